#include "stipple/encode.h"

#include <algorithm>
#include <tuple>

#include "bindings/c/decoder/call.h"
#include "bindings/c/decoder/images.h"
#include "bindings/c/encoding.h"
#include "stipple/stipple.h"

namespace capi = stipple::capi;

void stipple_encode_options_init(stipple_encode_options* options, size_t struct_size) {
  const stipple_encode_options defaults = capi::encode_defaults();
  capi::write_growing_struct(&defaults, sizeof defaults, options, struct_size);
}

stipple_status stipple_encode(stipple_context* context, const stipple_image* image,
                              const stipple_encode_options* options, stipple_encoded* encoded) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_encoded& result = capi::required(encoded, "encoded");
    const stipple_encode_options chosen = capi::over_defaults(options, capi::encode_defaults());
    const stipple_image& original = capi::required(image, "image");
    if (chosen.report != nullptr) std::ignore = capi::size_of_growing_struct(chosen.report);
    const stipple::Metadata metadata = capi::metadata_from_c(original.metadata);
    const stipple::Encoded made =
        stipple::encode_pixels(capi::memory_from_c(original), capi::layout_from_c(original),
                               chosen.strip != 0 ? metadata.stripped() : metadata,
                               capi::encode_options_from_c(chosen, runtime), runtime);
    auto file = capi::allocate(made.file.size());
    std::ranges::copy(made.file, file.get());
    if (chosen.report != nullptr) capi::report_to_c(made, *chosen.report);
    result = {file.release(), made.file.size(), made.psnr};
  });
}
