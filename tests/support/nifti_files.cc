#include "tests/support/nifti_files.h"

#include <zlib.h>

#include "tests/support/image_files.h"

namespace stipple::testing {

std::string nifti_header_of(const NiftiDrawing& drawing) {
  const bool is_old = drawing.version == 1;
  std::string header(is_old ? 352 : 544, '\0');
  const auto put = [&](std::size_t at, std::uint64_t bits, std::size_t bytes) {
    for (std::size_t i = 0; i < bytes; ++i)
      header[at + (drawing.order == std::endian::little ? i : bytes - 1 - i)] =
          static_cast<char>(bits >> (8 * i));
  };
  const auto put_reals = [&](std::size_t old_at, std::size_t at, const std::vector<double>& reals) {
    for (std::size_t i = 0; i < reals.size(); ++i) {
      if (is_old)
        put(old_at + 4 * i, std::bit_cast<std::uint32_t>(static_cast<float>(reals[i])), 4);
      if (!is_old) put(at + 8 * i, std::bit_cast<std::uint64_t>(reals[i]), 8);
    }
  };
  put(0, header.size() - 4, 4);
  const std::string magic = is_old ? "n+1" : std::string("n+2\0\r\n\x1A\n", 8);
  header.replace(is_old ? 344 : 4, magic.size(), magic);
  std::vector<std::int64_t> dim = drawing.dimensions;
  dim.insert(dim.begin(), std::ssize(dim));
  dim.resize(8, 1);
  for (std::size_t i = 0; i < dim.size(); ++i)
    put(is_old ? 40 + 2 * i : 16 + 8 * i, dim[i], is_old ? 2 : 8);
  put(is_old ? 70 : 12, drawing.datatype, 2);
  put(is_old ? 72 : 14, drawing.bits, 2);
  put_reals(76, 104, {-1, 1, 2, 3, 2});
  put_reals(112, 176, {2, -5});
  put_reals(136, 216, {drawing.start_time});
  put(is_old ? 252 : 344, 1, is_old ? 2 : 4);
  put(is_old ? 254 : 348, 1, is_old ? 2 : 4);
  // The quaternion turns z to -y, and the negative pixdim[0] mirrors that.
  put_reals(256, 352, {0.5, 0.5, -0.5, 10, drawing.origin_y, 30});
  put_reals(280, 400, {0, 2, 0, 10, 0, 0, 3, drawing.origin_y, -1, 0, 0, 30});
  if (!drawing.extension.empty()) {
    header[header.size() - 4] = 1;
    header += word(drawing.extension.size() + 8, 4, drawing.order) + word(6, 4, drawing.order) +
              drawing.extension;
  }
  if (is_old) put_reals(108, 0, {static_cast<double>(header.size())});
  if (!is_old) put(168, header.size(), 8);
  return header;
}

std::string gzipped(const std::string& bytes) {
  const std::string stream = deflated(bytes);
  const uLong check = crc32_z(0, io::bytes_of(bytes).data(), bytes.size());
  // zlib's own wrapping takes two bytes before the data, and four after.
  return std::string("\x1F\x8B\x08\0\0\0\0\0\0\3", 10) + stream.substr(2, stream.size() - 6) +
         word(check, 4, std::endian::little) + word(bytes.size(), 4, std::endian::little);
}

}  // namespace stipple::testing
