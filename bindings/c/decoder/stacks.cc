#include <optional>

#include "bindings/c/decoder/call.h"
#include "bindings/c/decoder/images.h"
#include "stipple/stack.h"
#include "stipple/stipple.h"

namespace capi = stipple::capi;

static_assert(STIPPLE_PACKET_HEAD_BYTES == stipple::kPacketHeadBytes);

struct stipple_decoder {
  stipple::Decoder decoder;
  std::vector<stipple::Frame> frames = {};
  std::size_t taken = 0;
};

struct stipple_reader {
  stipple::StackReader reader;
  /// A frame waits here until it has been copied, so that running out of memory skips none.
  std::optional<stipple::Frame> due = std::nullopt;
};

namespace {

stipple_frame frame_to_c(const stipple::Frame& frame) {
  return {frame.index, capi::ImageForC(frame.raster).release()};
}

}  // namespace

int stipple_is_stack(const void* start, size_t size) {
  return start != nullptr && stipple::is_stack(capi::file_from_c(start, size)) ? 1 : 0;
}

stipple_status stipple_packet_size(stipple_context* context, const void* start, size_t size,
                                   uint64_t* packet_size) {
  return capi::call(context, [&](const stipple::Runtime&) {
    uint64_t& result = capi::required(packet_size, "packet_size");
    result = stipple::packet_size(capi::file_from_c(start, size)).value_or(0);
  });
}

stipple_status stipple_decoder_new(stipple_context* context, stipple_decoder** decoder) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_decoder*& result = capi::required(decoder, "decoder");
    result = new stipple_decoder{stipple::Decoder(runtime)};
  });
}

void stipple_decoder_free(stipple_decoder* decoder) { delete decoder; }

stipple_status stipple_decoder_push(stipple_context* context, stipple_decoder* decoder,
                                    const void* packet, size_t size) {
  return capi::call(context, [&](const stipple::Runtime&) {
    stipple_decoder& state = capi::required(decoder, "decoder");
    state.frames.clear();
    state.taken = 0;
    state.frames = state.decoder.push(capi::file_from_c(packet, size));
  });
}

stipple_status stipple_decoder_next(stipple_context* context, stipple_decoder* decoder,
                                    stipple_frame* frame) {
  return capi::call(context, [&](const stipple::Runtime&) {
    stipple_decoder& state = capi::required(decoder, "decoder");
    stipple_frame& result = capi::required(frame, "frame");
    if (state.taken == state.frames.size()) {
      result = {};
      return;
    }
    result = frame_to_c(state.frames[state.taken]);
    ++state.taken;
  });
}

uint64_t stipple_decoder_lost_frames(const stipple_decoder* decoder) {
  return decoder != nullptr ? decoder->decoder.lost_frames() : 0;
}

stipple_status stipple_reader_new(stipple_context* context, const void* file, size_t file_size,
                                  const stipple_selection* selection, stipple_reader** reader) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_reader*& result = capi::required(reader, "reader");
    const stipple_selection given = capi::over_defaults(selection, {});
    stipple::FrameSelection chosen{.first = given.first, .partial = given.partial != 0};
    if (given.end != 0) chosen.end = given.end;
    result = new stipple_reader{
        stipple::StackReader(capi::file_from_c(file, file_size), chosen, runtime)};
  });
}

void stipple_reader_free(stipple_reader* reader) { delete reader; }

stipple_status stipple_reader_info(stipple_context* context, const stipple_reader* reader,
                                   stipple_stack_info* info) {
  return capi::call(context, [&](const stipple::Runtime&) {
    const stipple::StackInfo& from = capi::required(reader, "reader").reader.info();
    const std::size_t their_size = capi::size_of_growing_struct(&capi::required(info, "info"));
    const stipple_stack_info ours{.struct_size = sizeof ours,
                                  .frame = capi::layout_to_c(from.layout),
                                  .frames = from.frames,
                                  .all_frames = from.all_frames,
                                  .packets = from.packets,
                                  .key_frames = from.key_frames,
                                  .damage = from.damage ? from.damage->c_str() : nullptr};
    capi::write_growing_struct(&ours, sizeof ours, info, their_size);
  });
}

stipple_status stipple_reader_next(stipple_context* context, stipple_reader* reader,
                                   stipple_frame* frame) {
  return capi::call(context, [&](const stipple::Runtime&) {
    stipple_reader& state = capi::required(reader, "reader");
    stipple_frame& result = capi::required(frame, "frame");
    if (!state.due) state.due = state.reader.next();
    result = state.due ? frame_to_c(*state.due) : stipple_frame{};
    state.due.reset();
  });
}
