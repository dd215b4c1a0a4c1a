#include "stipple/decode.h"

#include "codec/base/checks.h"
#include "decoder/parts.h"
#include "decoder/pixels.h"
#include "decoder/values/values.h"
#include "format/container/envelope.h"
#include "stipple/error.h"

namespace stipple {

bool has_signature(std::span<const std::uint8_t> file) { return starts_with_signature(file); }

PixelLayout probe(std::span<const std::uint8_t> start, const Runtime& runtime) {
  return decoded_layout(read_header(start, runtime));
}

Raster decode_raster(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  report_progress(runtime, 0);
  ThreadPool pool(runtime.threads);
  Raster raster = decode_parts(code, pool).take_samples();
  report_progress(runtime, 1);
  return raster;
}

Image decode(std::span<const std::uint8_t> file, const Runtime& runtime) {
  Raster raster = decode_raster(file, runtime);
  if (raster.layout.type > SampleType::float32) {
    throw Error(ErrorCode::unsupported, "the samples are " +
                                            std::string(name_of(raster.layout.type)) +
                                            ", which an Image cannot hold; use decode_raster()");
  }
  return to_image(std::move(raster));
}

Metadata decode_into(std::span<const std::uint8_t> file, std::span<std::byte> memory,
                     const PixelLayout& layout, const Runtime& runtime) {
  check_destination(probe(file, runtime), memory.size(), layout);
  Raster raster = decode_raster(file, runtime);
  write_raster(raster, memory, layout);
  return std::move(raster.metadata);
}

}  // namespace stipple
