// What both modules export.

#include "bindings/web/wasm/host.h"
#include "bindings/web/wasm/values.h"
#include "stipple/decode.h"
#include "stipple/stack.h"

namespace stipple::web {
namespace {

// An instance serves one object, and JavaScript frees both by dropping the instance.
Decoder* live_decoder = nullptr;
StackReader* stack_reader = nullptr;

void give_frame(const Frame& frame) {
  give_number("index", frame.index);
  give_raster(frame.raster);
}

}  // namespace

STIPPLE_EXPORT("decode") void export_decode() {
  give_raster(decode_raster(take_array<std::uint8_t>("file"), take_runtime()));
}

STIPPLE_EXPORT("isStack") void export_is_stack() {
  give_number("isStack", is_stack(take_array<std::uint8_t>("file")));
}

STIPPLE_EXPORT("createDecoder") void export_create_decoder() {
  live_decoder = new Decoder(take_runtime());
}

STIPPLE_EXPORT("pushPacket") void export_push_packet() {
  const std::vector<Frame> frames = live_decoder->push(take_array<std::uint8_t>("packet"));
  if (frames.size() > 1) {
    throw Error(ErrorCode::unsupported,
                "the packet has several frames, as in a stored stack; read that with openStack");
  }
  give_frame(frames[0]);
  give_number("lostFrames", live_decoder->lost_frames());
}

STIPPLE_EXPORT("openStack") void export_open_stack() {
  const auto read = [](std::uint64_t offset, std::span<std::uint8_t> to) {
    host_read("file", static_cast<double>(offset), to.data(), to.size());
  };
  stack_reader = new StackReader(ByteSource{take_number<std::uint64_t>("size").value_or(0), read},
                                 {.first = take_number<std::uint64_t>("first").value_or(0),
                                  .end = take_number<std::uint64_t>("end"),
                                  .partial = take_number<bool>("partial").value_or(false)},
                                 take_runtime());
  const StackInfo& info = stack_reader->info();
  give_layout(info.layout);
  give_metadata(info.first.metadata);
  give_array("noData", info.first.no_data);
  give_number("frames", info.frames);
  give_number("allFrames", info.all_frames);
  give_number("keyFrames", info.key_frames);
  if (info.damage) give_array("damage", *info.damage);
}

STIPPLE_EXPORT("nextFrame") void export_next_frame() {
  if (const std::optional<Frame> frame = stack_reader->next()) give_frame(*frame);
}

}  // namespace stipple::web
