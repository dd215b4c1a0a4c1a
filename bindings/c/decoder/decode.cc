#include "stipple/decode.h"

#include "bindings/c/decoder/call.h"
#include "bindings/c/decoder/images.h"
#include "stipple/stipple.h"

namespace capi = stipple::capi;

static_assert(STIPPLE_PROBE_BYTES == stipple::kProbeBytes);

stipple_status stipple_probe(stipple_context* context, const void* file, size_t file_size,
                             stipple_image* image) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_image& result = capi::required(image, "image");
    result = capi::layout_to_c(stipple::probe(capi::file_from_c(file, file_size), runtime));
  });
}

stipple_status stipple_decode(stipple_context* context, const void* file, size_t file_size,
                              stipple_image* image) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_image& result = capi::required(image, "image");
    result = capi::ImageForC(stipple::decode_raster(capi::file_from_c(file, file_size), runtime))
                 .release();
  });
}

stipple_status stipple_decode_into(stipple_context* context, const void* file, size_t file_size,
                                   const stipple_image* target, stipple_metadata** metadata) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    const stipple_image& to = capi::required(target, "target");
    const stipple::Metadata found =
        stipple::decode_into(capi::file_from_c(file, file_size), capi::memory_from_c(to),
                             capi::layout_from_c(to), runtime);
    if (metadata != nullptr) *metadata = capi::metadata_to_c(found).release();
  });
}

stipple_status stipple_stored_mask(stipple_context* context, const void* file, size_t file_size,
                                   stipple_image* mask) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_image& result = capi::required(mask, "mask");
    result = capi::ImageForC(stipple::stored_mask(capi::file_from_c(file, file_size), runtime))
                 .release();
  });
}
