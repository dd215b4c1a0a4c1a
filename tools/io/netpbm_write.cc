#include <cstring>

#include "tools/io/bytes.h"
#include "tools/io/netpbm.h"

namespace stipple::io {

std::string netpbm_header(const Raster& image, const Metadata& metadata) {
  const PixelLayout& layout = image.layout;
  const std::string width = std::to_string(layout.width);
  const std::string height = std::to_string(layout.height);
  const std::string max_value = std::to_string(layout.max_value);
  const bool is_grey = layout.channels <= 2;
  if (layout.type == SampleType::float32)
    return (is_grey ? "Pf\n" : "PF\n") + width + " " + height + "\n-1.0\n";
  if (layout.channels % 2 == 1) {
    return (is_grey ? "P5\n" : "P6\n") + width + " " + height + "\n" + max_value + "\n";
  }
  return "P7\nWIDTH " + width + "\nHEIGHT " + height + "\nDEPTH " +
         std::to_string(layout.channels) + "\nMAXVAL " + max_value + "\nTUPLTYPE " +
         (is_grey ? "GRAYSCALE" : "RGB") + (metadata.has_data_bands ? "" : "_ALPHA") + "\nENDHDR\n";
}

ByteSpan netpbm_raster(const Raster& image, std::vector<std::uint8_t>& scratch) {
  const PixelLayout& layout = image.layout;
  if (layout.type == SampleType::uint8) return image.bytes;
  scratch = image.bytes;
  if (layout.type == SampleType::uint16) {
    swap_bytes(scratch, 2);
    return scratch;
  }
  // PFM's rows run from the bottom up.
  const std::size_t row_bytes = scratch.size() / layout.height;
  for (int y = 0; y < layout.height; ++y)
    std::memcpy(&scratch[(layout.height - 1 - y) * row_bytes], &image.bytes[y * row_bytes],
                row_bytes);
  return scratch;
}

}  // namespace stipple::io
