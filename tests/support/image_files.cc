#include "tests/support/image_files.h"

#include <zlib.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>

// It needs <cstdio> before it.
#include <jpeglib.h>

#include "codec/base/random.h"
#include "tools/io/bytes.h"
#include "tools/io/tiff_handle.h"

#ifdef STIPPLE_HAS_WEBP
#include <webp/encode.h>
#endif

namespace stipple::testing {

std::string file_of(const Image& image, io::ImageFormat format) {
  return file_of(to_raster(image), format);
}

std::string file_of(const Raster& image, io::ImageFormat format) {
  return std::string(io::text_of(io::make_image_file(image, format)));
}

Raster parse_as_stored(const std::string& file) {
  return io::parse_raster({file.begin(), file.end()});
}

Image parse(const std::string& file) { return io::parse_image({file.begin(), file.end()}); }

std::string refusal(const std::string& file, const Runtime& runtime) {
  try {
    (void)io::parse_image({file.begin(), file.end()}, runtime);
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

std::string joined(const io::Warnings& warnings) {
  std::string lines;
  for (const io::Warning& warning : warnings) lines += warning.message + "\n";
  return lines;
}

std::string warnings_of(const std::string& file) {
  io::Warnings warnings;
  (void)io::parse_image({file.begin(), file.end()}, {}, &warnings);
  return joined(warnings);
}

std::string word(std::uint32_t value, int bytes, std::endian order) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> (8 * i));
  if (order == std::endian::big) std::reverse(text.begin(), text.end());
  return text;
}

std::string deflated(const std::string& bytes) {
  uLongf size = compressBound(bytes.size());
  std::vector<std::uint8_t> packed(size);
  compress(packed.data(), &size, io::bytes_of(bytes).data(), bytes.size());
  return std::string(io::text_of(packed).substr(0, size));
}

std::string icc_profile(const std::string& space, std::size_t size) {
  // The size, version 2.1, a display's, the two spaces, the signature, and D50. It has no tags.
  std::string profile(132, '\0');
  profile.replace(0, 4, word(size, 4))
      .replace(8, 16, word(0x02100000, 4) + "mntr" + space + "XYZ ");
  profile.replace(36, 4, "acsp")
      .replace(68, 12, word(0xF6D6, 4) + word(0x10000, 4) + word(0xD32D, 4));
  for (Random random(size); profile.size() < size;) profile += static_cast<char>(random.below(256));
  return profile;
}

std::string with_chunk(std::string png, const std::string& type, const std::string& content) {
  constexpr std::size_t kEndOfHeader = 33;
  const std::string covered = type + content;
  const uLong checksum = crc32_z(0, io::bytes_of(covered).data(), covered.size());
  return png.insert(kEndOfHeader, word(content.size(), 4) + covered + word(checksum, 4));
}

std::string jpeg_of(const Image& image, JpegCoding coding) {
  jpeg_error_mgr errors{};
  jpeg_compress_struct state{};
  state.err = jpeg_std_error(&errors);
  jpeg_create_compress(&state);
  unsigned char* memory = nullptr;
  unsigned long size = 0;
  jpeg_mem_dest(&state, &memory, &size);
  state.image_width = image.width;
  state.image_height = image.height;
  state.input_components = image.channels;
  state.in_color_space =
      std::array{JCS_GRAYSCALE, JCS_UNKNOWN, JCS_RGB, JCS_CMYK}.at(image.channels - 1);
  jpeg_set_defaults(&state);
  jpeg_set_quality(&state, 100, TRUE);
  state.comp_info[0].h_samp_factor = state.comp_info[0].v_samp_factor = 1;
  if (coding == JpegCoding::progressive) jpeg_simple_progression(&state);
  if (coding == JpegCoding::arithmetic) state.arith_code = TRUE;
  jpeg_start_compress(&state, TRUE);
  Image copy = image;
  for (int y = 0; y < image.height; ++y) {
    JSAMPROW row = bytes_in(copy).data() + y * copy.width * copy.channels;
    jpeg_write_scanlines(&state, &row, 1);
  }
  jpeg_finish_compress(&state);
  jpeg_destroy_compress(&state);
  std::string file(io::text_of({memory, size}));
  std::free(memory);
  return file;
}

std::string with_segment(std::string jpeg, int number, const std::string& content) {
  return jpeg.insert(2, word(0xFFE0 + number, 2) + word(content.size() + 2, 2) + content);
}

std::string with_profile(std::string jpeg, const std::string& profile) {
  // The parts end up in reverse order, which the standard allows.
  constexpr std::size_t kPartBytes = 65519;
  const std::size_t parts = (profile.size() + kPartBytes - 1) / kPartBytes;
  for (std::size_t part = 0; part < parts; ++part) {
    jpeg = with_segment(jpeg, 2,
                        std::string("ICC_PROFILE") + '\0' + word(part + 1, 1) + word(parts, 1) +
                            profile.substr(part * kPartBytes, kPartBytes));
  }
  return jpeg;
}

std::string tiff_of(const std::vector<TiffTags>& directories, const std::string& data,
                    std::endian order) {
  const auto number = [=](std::size_t value, int bytes) { return word(value, bytes, order); };
  std::string file =
      (order == std::endian::big ? "MM" : "II") + number(42, 2) + number(0, 4) + data;
  std::size_t link = 4;
  for (const TiffTags& tags : directories) {
    std::string directory = number(tags.size(), 2);
    for (const auto& [tag, values] : tags) {
      const bool is_long = *std::max_element(values.begin(), values.end()) > 0xFFFF;
      std::string content;
      for (const std::uint32_t value : values) content += number(value, is_long ? 4 : 2);
      directory +=
          number(tag, 2) + number(is_long ? TIFF_LONG : TIFF_SHORT, 2) + number(values.size(), 4);
      directory += content.size() > 4 ? number(file.size(), 4)
                                      : content + std::string(4 - content.size(), '\0');
      if (content.size() > 4) file += content;
    }
    file.replace(link, 4, number(file.size(), 4));
    link = file.size() + directory.size();
    file += directory + number(0, 4);
  }
  return file;
}

TiffTags tiff_page(std::uint32_t width, std::uint32_t height, std::uint32_t bytes,
                   TiffTags changes) {
  changes.insert({{TIFFTAG_IMAGEWIDTH, {width}},
                  {TIFFTAG_IMAGELENGTH, {height}},
                  {TIFFTAG_BITSPERSAMPLE, {8}},
                  {TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_MINISBLACK}},
                  {TIFFTAG_STRIPOFFSETS, {8}},
                  {TIFFTAG_STRIPBYTECOUNTS, {bytes}}});
  return changes;
}

std::string tiled_tiff_of(const Image& image, int compression) {
  constexpr int kSide = 16;
  std::vector<std::uint8_t> file;
  const io::TiffHandle tiff(file, "w8");
  const auto set = [&](int tag, int value) {
    tiff.require(TIFFSetField(tiff.get(), tag, value) == 1);
  };
  set(TIFFTAG_IMAGEWIDTH, image.width);
  set(TIFFTAG_IMAGELENGTH, image.height);
  set(TIFFTAG_BITSPERSAMPLE, 8);
  set(TIFFTAG_SAMPLESPERPIXEL, 3);
  set(TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG);
  set(TIFFTAG_TILEWIDTH, kSide);
  set(TIFFTAG_TILELENGTH, kSide);
  set(TIFFTAG_COMPRESSION, compression);
  set(TIFFTAG_PHOTOMETRIC, compression == COMPRESSION_JPEG ? PHOTOMETRIC_YCBCR : PHOTOMETRIC_RGB);
  if (compression == COMPRESSION_JPEG) set(TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
  for (int top = 0; top < image.height; top += kSide) {
    for (int left = 0; left < image.width; left += kSide) {
      std::vector<std::uint8_t> tile;
      for (int i = 0; i < kSide * kSide; ++i) {
        const int x = std::min(left + i % kSide, image.width - 1);
        const int y = std::min(top + i / kSide, image.height - 1);
        const std::uint8_t* pixel = view_of(image).bytes + 3 * (y * image.width + x);
        tile.insert(tile.end(), pixel, pixel + 3);
      }
      tiff.require(TIFFWriteTile(tiff.get(), tile.data(), left, top, 0, 0) > 0);
    }
  }
  tiff.require(TIFFFlush(tiff.get()) == 1);
  return std::string(io::text_of(file));
}

std::string npy_of(const std::string& entries, const std::string& items) {
  const std::string text = "{" + entries + "}\n";
  return "\x93NUMPY" + word(1, 2, std::endian::little) + word(text.size(), 2, std::endian::little) +
         text + items;
}

std::string bmp_of(int width, int height, int bits, int compression, const std::string& tables,
                   const std::string& data) {
  const auto little = [](std::uint32_t value, int bytes = 4) {
    return word(value, bytes, std::endian::little);
  };
  const auto start = static_cast<std::uint32_t>(54 + tables.size());
  return "BM" + little(start + data.size()) + little(0) + little(start) + little(40) +
         little(width) + little(height) + little(1, 2) + little(bits, 2) + little(compression) +
         little(data.size()) + little(3780) + little(3780) +
         little(bits <= 8 ? tables.size() / 4 : 0) + little(0) + tables + data;
}

std::string small_gif(int frames) {
  const auto bytes = [](std::initializer_list<std::uint8_t> list) {
    return std::string(list.begin(), list.end());
  };
  std::string file =
      "GIF89a" + bytes({2, 0, 2, 0, 0x81, 0, 0, 10, 20, 30, 40, 50, 60, 70, 80, 90, 0, 0, 0});
  // The codes are clear, 0, 1 and 2 in three bits, then 3 and end in four.
  for (int i = 0; i < frames; ++i)
    file += bytes(
        {0x21, 0xF9, 4, 1, 0, 0, 3, 0, 0x2C, 0, 0, 0, 0, 2, 0, 2, 0, 0, 2, 3, 0x44, 0x34, 0x05, 0});
  return file + ";";
}

std::string webp_of([[maybe_unused]] const Image& image) {
  std::string file;
#ifdef STIPPLE_HAS_WEBP
  std::uint8_t* bytes = nullptr;
  const std::size_t size = WebPEncodeLosslessRGBA(view_of(image).bytes, image.width, image.height,
                                                  4 * image.width, &bytes);
  file.assign(bytes, bytes + size);
  WebPFree(bytes);
#endif
  return file;
}

std::string exif_of(std::uint32_t orientation, std::endian order) {
  return tiff_of({TiffTags{{TIFFTAG_ORIENTATION, {orientation}}}}, "", order);
}

}  // namespace stipple::testing
