#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <utility>

#include "codec/base/pixel_view.h"
#include "tools/io/convert.h"
#include "tools/io/tags.h"
#include "tools/io/tiff_blocks.h"
#include "tools/io/tiff_description.h"
#include "tools/io/tiff_file.h"
#include "tools/io/tiff_page.h"
#include "tools/io/tiff_tags.h"

namespace stipple::io {
namespace {

using namespace std::string_view_literals;

void straighten_alpha(Raster& image) {
  const PixelView pixels = view_of(image);
  const SampleType type = pixels.type();
  const int colours = pixels.layout.channels - 1;
  const double white = pixels.layout.max_value;
  std::vector<Key> row;
  for (int y = 0; y < pixels.layout.height; ++y) {
    pixels.load_row(y, row);
    for (std::size_t pixel = 0; pixel < row.size(); pixel += colours + 1) {
      const double alpha = number_of(type, row[pixel + colours]);
      for (Key& key : std::span(row).subspan(pixel, alpha > 0 ? colours : 0)) {
        const double value = number_of(type, key) * white / alpha;
        key =
            key_of_number(type, is_plain(type) ? std::min(std::floor(value + 0.5), white) : value);
      }
    }
    store_keys(type, row, &image.bytes[y * pixels.layout.stride]);
  }
}

void interpret_bands(const TiffLayout& layout, StoredImage& stored) {
  const std::vector<std::uint8_t>& extra = layout.extra_samples;
  if (extra.empty()) return;
  if (extra.size() == 1 && extra[0] != EXTRASAMPLE_UNSPECIFIED && facts_of(layout.type).white > 0) {
    if (extra[0] != EXTRASAMPLE_ASSOCALPHA) return;
    straighten_alpha(stored.image);
    stored.warn({"its colour is multiplied by alpha, and is divided by that", false});
    return;
  }
  stored.image.metadata.has_data_bands = true;
  if (extra != std::vector<std::uint8_t>{EXTRASAMPLE_UNSPECIFIED})
    stored.add_tag(kExtraSamplesTag, extra);
}

// A scan must look right in any viewer, and a measurement must keep its values.
void interpret_white_as_zero(const TiffLayout& layout, StoredImage& stored) {
  const Metadata& metadata = stored.image.metadata;
  const bool is_picture =
      layout.type == SampleType::uint8 && !metadata.no_data && !metadata.has_data_bands;
  if (is_picture) invert(stored.image);
  stored.add_tag(kWhiteIsZeroTag, std::array{static_cast<std::uint8_t>(is_picture ? 1 : 0)});
}

void read_palette(const TiffHandle& tiff, Raster& indices) {
  const std::uint16_t* red = nullptr;
  const std::uint16_t* green = nullptr;
  const std::uint16_t* blue = nullptr;
  if (TIFFGetField(tiff.get(), TIFFTAG_COLORMAP, &red, &green, &blue) != 1) {
    refuse_damaged("TIFF", "its palette is missing");
  }
  std::vector<PaletteColour>& palette = indices.metadata.palette;
  for (int i = 0; i <= indices.layout.max_value; ++i)
    palette.push_back({red[i], green[i], blue[i], UINT16_MAX});
  indices.layout.max_value = facts_of(indices.layout.type).white;

  // Entries have 16 bits, into which writers put 8 in the low byte, in the high one, or in both.
  for (const int factor : {1, 256}) {
    const auto is_narrow = [=](const PaletteColour& colour) {
      return std::all_of(colour.begin(), colour.begin() + 3, [=](int entry) {
        return entry % factor == 0 && entry / factor <= UINT8_MAX;
      });
    };
    if (!std::ranges::all_of(palette, is_narrow)) continue;
    for (PaletteColour& colour : palette)
      colour = palette_colour(colour[0] / factor, colour[1] / factor, colour[2] / factor);
    return;
  }
}

void read_mask(TiffHandle& tiff, std::uint64_t offset, const Runtime& runtime,
               StoredImage& stored) {
  const TiffLayout layout = open_tiff_page(tiff, offset, runtime);
  const PixelLayout& image = stored.image.layout;
  if (layout.type != SampleType::uint8 || layout.channels != 1 ||
      std::cmp_not_equal(layout.width, image.width) ||
      std::cmp_not_equal(layout.height, image.height)) {
    stored.warn({"its mask is not one band of the image's size, and is dropped", false});
    return;
  }
  StoredImage mask;
  read_tiff_blocks(tiff, layout, runtime, mask);
  for (std::uint8_t& byte : mask.image.bytes) byte = byte == 0 ? 0 : UINT8_MAX;
  stored.image.metadata.mask = std::move(mask.image.bytes);
}

}  // namespace

bool is_tiff(ByteSpan file) {
  const std::string_view start = text_of(file).substr(0, 4);
  return start == "II*\0"sv || start == "MM\0*"sv || start == "II+\0"sv || start == "MM\0+"sv;
}

StoredImage read_tiff_page(TiffHandle& tiff, const TiffPage& page, const Runtime& runtime,
                           std::optional<std::uint64_t> samples_at) {
  const TiffLayout layout = open_tiff_page(tiff, page.offset, runtime);
  StoredImage stored;
  read_tiff_tags(tiff, stored);
  if (samples_at) {
    read_plain_samples(tiff, layout, *samples_at, runtime, stored);
  } else {
    read_tiff_blocks(tiff, layout, runtime, stored);
  }
  interpret_bands(layout, stored);
  if (layout.colours == TiffLayout::Colours::inverted) interpret_white_as_zero(layout, stored);
  if (layout.colours == TiffLayout::Colours::palette) {
    read_palette(tiff, stored.image);
  } else if (layout.channels == 1 && layout.bits % 8 != 0 &&
             !std::has_single_bit<unsigned>(layout.bits)) {
    stored.add_tag(kUnscaledTag);
  }
  // Georeferencing is that of the stored rows.
  const Orientation orientation =
      orientation_numbered(tiff.field<std::uint16_t>(TIFFTAG_ORIENTATION).value_or(0));
  if (stored.image.metadata.find_tag("tiff.34735") == nullptr) {
    stored.orientation = orientation;
  } else if (orientation != Orientation::upright) {
    stored.warn({"its orientation is neither applied nor kept, as it is georeferenced"});
  }
  if (page.mask) read_mask(tiff, *page.mask, runtime, stored);
  return stored;
}

StoredImage parse_tiff(ByteSpan file, const Runtime& runtime) {
  TiffHandle tiff{InputFile(file)};
  const TiffContents contents = list_tiff_contents(tiff, 1);
  const TiffLayout layout = open_tiff_page(tiff, contents.pages[0].offset, runtime);
  if (count_described_slices(tiff_description(tiff), layout.samples()) > 1)
    refuse_stack("a TIFF of several slices");
  StoredImage stored = read_tiff_page(tiff, contents.pages[0], runtime);
  if (contents.has_previews) stored.warn({std::string(kTiffPreviewsLost)});
  return stored;
}

}  // namespace stipple::io
