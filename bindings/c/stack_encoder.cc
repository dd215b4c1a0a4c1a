#include <algorithm>
#include <climits>
#include <tuple>

#include "bindings/c/decoder/call.h"
#include "bindings/c/decoder/images.h"
#include "bindings/c/encoding.h"
#include "stipple/stack.h"
#include "stipple/stipple.h"

namespace capi = stipple::capi;

struct stipple_encoder {
  stipple::Encoder encoder;
  bool strips = false;
  /// Lent to the caller, as a copy that failed would lose a packet.
  std::vector<std::uint8_t> packets = {};
};

stipple_status stipple_encoder_new(stipple_context* context, const stipple_encode_options* options,
                                   const stipple_stack_options* stack, stipple_encoder** encoder) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_encoder*& result = capi::required(encoder, "encoder");
    const stipple_encode_options chosen = capi::over_defaults(options, capi::encode_defaults());
    const stipple_stack_options plan = capi::over_defaults(stack, {});
    const auto interval = static_cast<int>(std::clamp<int64_t>(plan.key_interval, -1, INT_MAX));
    result = new stipple_encoder{stipple::Encoder(capi::encode_options_from_c(chosen, runtime),
                                                  {interval, plan.frames}, runtime),
                                 chosen.strip != 0};
  });
}

void stipple_encoder_free(stipple_encoder* encoder) { delete encoder; }

stipple_status stipple_encoder_push(stipple_context* context, stipple_encoder* encoder,
                                    const stipple_image* frame, const uint8_t** packets,
                                    size_t* size) {
  return capi::call(context, [&](const stipple::Runtime&) {
    stipple_encoder& state = capi::required(encoder, "encoder");
    const stipple_image& image = capi::required(frame, "frame");
    const uint8_t*& start = capi::required(packets, "packets");
    size_t& length = capi::required(size, "size");
    const stipple::Metadata metadata = capi::metadata_from_c(image.metadata);
    state.packets = state.encoder.push(capi::memory_from_c(image), capi::layout_from_c(image),
                                       state.strips ? metadata.stripped() : metadata);
    state.packets.reserve(1);  // fwrite() and memcpy() take no NULL, even for no bytes.
    start = state.packets.data();
    length = state.packets.size();
  });
}

void stipple_encoder_request_key_frame(stipple_encoder* encoder) {
  if (encoder != nullptr) encoder->encoder.request_key_frame();
}

stipple_status stipple_encoder_report(stipple_context* context, const stipple_encoder* encoder,
                                      stipple_encode_report* report, double* psnr) {
  return capi::call(context, [&](const stipple::Runtime&) {
    stipple_encode_report& result = capi::required(report, "report");
    std::ignore = capi::size_of_growing_struct(report);
    const stipple::Encoded summary = capi::required(encoder, "encoder").encoder.summary();
    capi::report_to_c(summary, result);
    if (psnr != nullptr) *psnr = summary.psnr;
  });
}
