#include <bit>
#include <cstring>

#include "io/netpbm.h"

namespace stipple::io {

std::string netpbm_header(const Image& image) {
  const std::string width = std::to_string(image.width);
  const std::string height = std::to_string(image.height);
  const std::string max_value = std::to_string(image.max_value);
  const bool is_grey = image.channels <= 2;
  if (image.is_float()) {
    const char* byte_order = std::endian::native == std::endian::little ? "-1.0" : "1.0";
    return (is_grey ? "Pf\n" : "PF\n") + width + " " + height + "\n" + byte_order + "\n";
  }
  if (image.channels % 2 == 1) {
    return (is_grey ? "P5\n" : "P6\n") + width + " " + height + "\n" + max_value + "\n";
  }
  return "P7\nWIDTH " + width + "\nHEIGHT " + height + "\nDEPTH " + std::to_string(image.channels) +
         "\nMAXVAL " + max_value + "\nTUPLTYPE " + (is_grey ? "GRAYSCALE" : "RGB") +
         "_ALPHA\nENDHDR\n";
}

ByteSpan netpbm_raster(const Image& image, std::vector<std::uint8_t>& scratch) {
  if (const auto* bytes = std::get_if<std::vector<std::uint8_t>>(&image.samples)) return *bytes;
  if (const auto* words = std::get_if<std::vector<std::uint16_t>>(&image.samples)) {
    scratch.resize(2 * words->size());
    std::uint8_t* out = scratch.data();
    for (const std::uint16_t word : *words) {
      *out++ = static_cast<std::uint8_t>(word >> 8U);
      *out++ = static_cast<std::uint8_t>(word);
    }
    return scratch;
  }
  // PFM's rows run from the bottom up.
  const auto& floats = std::get<std::vector<float>>(image.samples);
  const std::size_t row_samples = floats.size() / image.height;
  const std::size_t row_bytes = row_samples * sizeof(float);
  scratch.resize(row_bytes * image.height);
  for (int y = 0; y < image.height; ++y) {
    std::memcpy(&scratch[(image.height - 1 - y) * row_bytes], &floats[y * row_samples], row_bytes);
  }
  return scratch;
}

}  // namespace stipple::io
