#include "tools/io/png_file.h"

#include <png.h>
#include <zlib.h>

#include <algorithm>
#include <array>
#include <bit>
#include <csetjmp>
#include <cstdio>
#include <new>
#include <string>

#include "stipple/checks.h"
#include "tools/io/bytes.h"
#include "tools/io/convert.h"
#include "tools/io/png_chunks.h"

namespace stipple::io {
namespace {

constexpr bool kSwapBytes = std::endian::native == std::endian::little;

// libpng's state, and the one place that its errors jump to.
class PngSession {
 public:
  enum class Direction { read, write };

  explicit PngSession(Direction direction)
      : direction_(direction),
        png_((direction == Direction::read ? png_create_read_struct : png_create_write_struct)(
            PNG_LIBPNG_VER_STRING, this, on_error, keep_message)),
        info_(png_create_info_struct(png_)) {
    if (info_ == nullptr) {
      destroy();
      throw std::bad_alloc();
    }
    // The limits are ours to check, with a better message.
    png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
  }
  ~PngSession() { destroy(); }
  PngSession(const PngSession&) = delete;
  PngSession& operator=(const PngSession&) = delete;

  // Calls step(png, info). Errors leave it by longjmp, so it must hold nothing with a destructor.
  template <class Step>
  void run(const Step& step) {
    if (setjmp(png_jmpbuf(png_)) != 0) fail();
    step(png_, info_);
  }

  // The last one, such as a wrong checksum on a chunk that libpng then skipped; else empty.
  [[nodiscard]] std::string warning() const { return message_.data(); }

 private:
  static void keep_message(png_structp png, png_const_charp message) {
    auto& text = static_cast<PngSession*>(png_get_error_ptr(png))->message_;
    std::snprintf(text.data(), text.size(), "%s", message);
  }

  [[noreturn]] static void on_error(png_structp png, png_const_charp message) {
    keep_message(png, message);
    png_longjmp(png, 1);
  }

  [[noreturn]] void fail() const {
    const std::string cause = message_.data();
    throw_if_out_of_memory(cause);
    if (direction_ == Direction::read) refuse_damaged("PNG", cause);
    throw Error(ErrorCode::io_failure, "cannot make a PNG: " + cause);
  }

  void destroy() {
    if (direction_ == Direction::read) {
      png_destroy_read_struct(&png_, &info_, nullptr);
    } else {
      png_destroy_write_struct(&png_, &info_);
    }
  }

  std::array<char, 256> message_{};
  Direction direction_;
  png_structp png_;
  png_infop info_;
};

void take_bytes(png_structp png, png_bytep to, std::size_t count) {
  ByteSpan& rest = *static_cast<ByteSpan*>(png_get_io_ptr(png));
  if (count > rest.size()) png_error(png, kTruncated.data());
  std::copy_n(rest.data(), count, to);
  rest = rest.subspan(count);
}

void append_bytes(png_structp png, png_bytep from, std::size_t count) {
  auto& file = *static_cast<std::vector<std::uint8_t>*>(png_get_io_ptr(png));
  try {
    file.insert(file.end(), from, from + count);
    return;
  } catch (const std::bad_alloc&) {
    // An exception must not pass through libpng, nor a longjmp leave a handler.
  }
  png_error(png, "out of memory");
}

struct PngHeader {
  png_uint_32 width = 0;
  png_uint_32 height = 0;
  std::size_t stored_row_bytes = 0;
};

PngHeader read_header(PngSession& session, ByteSpan& rest) {
  PngHeader header;
  session.run([&](png_structp png, png_infop info) {
    png_set_read_fn(png, &rest, take_bytes);
    // Skips every chunk that the samples do not depend on, so none is inflated or held,
    // and any may be large.
    png_set_chunk_malloc_max(png, 0);
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(png, info);
    header = {png_get_image_width(png, info), png_get_image_height(png, info),
              png_get_rowbytes(png, info)};
  });
  return header;
}

struct PngLayout {
  int channels = 0;
  int max_value = 0;
  int passes = 0;
  png_colorp colours = nullptr;
  int colour_count = 0;
  png_bytep alphas = nullptr;
  int alpha_count = 0;
};

// Asks libpng for rows as a Raster holds them.
PngLayout choose_layout(PngSession& session) {
  PngLayout layout;
  session.run([&](png_structp png, png_infop info) {
    int depth = png_get_bit_depth(png, info);
    if (png_get_color_type(png, info) == PNG_COLOR_TYPE_PALETTE) {
      png_get_PLTE(png, info, &layout.colours, &layout.colour_count);
      png_get_tRNS(png, info, &layout.alphas, &layout.alpha_count, nullptr);
      png_set_check_for_invalid_index(png, 0);  // It misses some.
      depth = 8;
    } else if (png_get_valid(png, info, PNG_INFO_tRNS) != 0) {
      png_set_expand(png);
      depth = std::max(depth, 8);
    }
    png_set_packing(png);
    if (kSwapBytes) png_set_swap(png);
    layout.passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    layout.channels = png_get_channels(png, info);
    layout.max_value = (1 << depth) - 1;
  });
  return layout;
}

struct PngPalette {
  std::vector<png_color> colours;
  std::vector<png_byte> alphas;

  PngPalette(const Raster& indices, const Metadata& metadata) {
    if (metadata.palette.empty()) return;
    const auto narrow = [](int sample) { return static_cast<png_byte>((sample + 128) / 257); };
    for (const auto [red, green, blue, alpha] : metadata.palette) {
      colours.push_back({narrow(red), narrow(green), narrow(blue)});
      alphas.push_back(narrow(alpha));
    }
    // PNG allows no index without a colour, and no more colours than its depth has indices.
    colours.resize(std::clamp<std::size_t>(colours.size(), 1 + std::ranges::max(indices.bytes),
                                           1 + indices.layout.max_value));
    while (!alphas.empty() && (alphas.back() == UINT8_MAX || alphas.size() > colours.size()))
      alphas.pop_back();
  }
};

}  // namespace

bool is_png(ByteSpan file) { return text_of(file).starts_with("\x89PNG"); }

StoredImage parse_png(ByteSpan file, const Runtime& runtime) {
  PngSession session(PngSession::Direction::read);
  ByteSpan rest = file;
  const PngHeader header = read_header(session, rest);
  check_size(header.width, header.height, runtime);
  if (std::uint64_t{header.height} * header.stored_row_bytes > kBestDeflateRatio * file.size()) {
    refuse_damaged("PNG", kTruncated);
  }
  StoredImage stored;
  read_png_chunks(file, stored);

  const PngLayout layout = choose_layout(session);
  stored.allocate(header.width, header.height, layout.channels, plain_type(layout.max_value),
                  runtime, layout.max_value);
  for (int i = 0; i < layout.colour_count; ++i) {
    const auto [red, green, blue] = layout.colours[i];
    stored.image.metadata.palette.push_back(
        palette_colour(red, green, blue, i < layout.alpha_count ? layout.alphas[i] : UINT8_MAX));
  }
  const PixelLayout& image = stored.image.layout;
  std::uint8_t* const pixels = stored.image.bytes.data();
  session.run([&](png_structp png, png_infop info) {
    const std::size_t row_bytes = png_get_rowbytes(png, info);
    for (int pass = 0; pass < layout.passes; ++pass) {
      for (int y = 0; y < image.height; ++y) png_read_row(png, pixels + y * row_bytes, nullptr);
    }
    png_read_end(png, nullptr);
  });
  if (layout.colour_count > 0) stored.check_indices();
  if (!session.warning().empty()) stored.warn({"irregular PNG: " + session.warning(), false});
  return stored;
}

int png_max_value(int max_value, int channels) {
  if (channels == 1 && (max_value == 1 || max_value == 3 || max_value == 15)) return max_value;
  return max_value <= 255 ? 255 : 65535;
}

std::vector<std::uint8_t> make_png(const Raster& raster, const Metadata& metadata) {
  const PixelLayout& image = raster.layout;
  constexpr std::array kColourTypes{PNG_COLOR_TYPE_GRAY, PNG_COLOR_TYPE_GRAY_ALPHA,
                                    PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGB_ALPHA};
  const int depth = std::popcount(static_cast<unsigned>(image.max_value));
  const std::size_t row_bytes = raster.bytes.size() / image.height;
  const std::uint8_t* const pixels = raster.bytes.data();
  const PngPalette palette(raster, metadata);
  const std::vector<PngChunk> chunks = png_chunks_for(metadata);

  std::vector<std::uint8_t> file;
  PngSession session(PngSession::Direction::write);
  session.run([&](png_structp png, png_infop info) {
    png_set_write_fn(png, &file, append_bytes, [](png_structp /*png*/) {});
    png_set_IHDR(
        png, info, image.width, image.height, depth,
        palette.colours.empty() ? kColourTypes[image.channels - 1] : PNG_COLOR_TYPE_PALETTE,
        PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    // Diffused pictures are smooth: one cheap filter leaves runs and small numbers.
    png_set_filter(png, PNG_FILTER_TYPE_BASE, PNG_FILTER_UP);
    png_set_compression_level(png, Z_BEST_SPEED);
    png_set_compression_strategy(png, Z_RLE);
    if (!palette.colours.empty())
      png_set_PLTE(png, info, palette.colours.data(), static_cast<int>(palette.colours.size()));
    if (!palette.alphas.empty())
      png_set_tRNS(png, info, palette.alphas.data(), static_cast<int>(palette.alphas.size()),
                   nullptr);
    png_write_info_before_PLTE(png, info);
    for (const PngChunk& chunk : chunks) {
      png_write_chunk(png, bytes_of(chunk.type).data(), chunk.content.data(), chunk.content.size());
    }
    png_write_info(png, info);
    png_set_packing(png);
    if (kSwapBytes) png_set_swap(png);
    for (int y = 0; y < image.height; ++y) png_write_row(png, pixels + y * row_bytes);
    png_write_end(png, nullptr);
  });
  return file;
}

}  // namespace stipple::io
