// Tells pictures from measurements and labels.

#include "encoder/input/content.h"

#include <array>
#include <cstdlib>
#include <cstring>

#include "encoder/input/key_table.h"

namespace stipple {
namespace {

// How pairs of adjacent samples behave, if one value marks holes.
struct HoleEvidence {
  // Pairs of a hole and a valid sample, and those in which the valid one is far from the hole's.
  std::size_t rim = 0;
  std::size_t cliffs = 0;
  // Pairs of valid samples, and those that differ a little, and much.
  std::size_t valid = 0;
  std::size_t slopes = 0;
  std::size_t jumps = 0;

  void add(int a, int b, int hole, int small) {
    const int step = std::abs(a - b);
    if ((a == hole) != (b == hole)) {
      ++rim;
      cliffs += step > 3 * small ? 1 : 0;
    } else if (a != hole) {
      ++valid;
      slopes += step > 0 && step <= small ? 1 : 0;
      jumps += step > small ? 1 : 0;
    }
  }

  // Shadows fade into black and drawn shapes are anti-aliased, but a hole has cliffs all round.
  // Between its holes a depth map slopes gently, whereas a drawing is flat and a photograph rough.
  [[nodiscard]] bool suggests_holes() const {
    constexpr std::size_t kMinRim = 16;
    return rim >= kMinRim && cliffs * 100 >= rim * 97 && jumps * 100 <= valid * 6 &&
           slopes * 100 >= valid * 2;
  }
};

bool marks_holes(const PixelView& pixels, int hole, int small) {
  HoleEvidence evidence;
  std::vector<Key> above;
  std::vector<Key> row;
  pixels.load_row(0, row);
  for (int y = 1; y < pixels.layout.height; ++y) {
    row.swap(above);
    pixels.load_row(y, row);
    for (std::size_t x = 1; x < row.size(); ++x) {
      for (const Key other : {row[x - 1], above[x]})
        evidence.add(static_cast<int>(row[x]), static_cast<int>(other), hole, small);
    }
  }
  return evidence.suggests_holes();
}

// A pixel of so many bytes, with a row above and below it.
template <std::ptrdiff_t kStep>
struct InnerPixel {
  const std::uint8_t* own;
  std::ptrdiff_t down;

  [[nodiscard]] bool equals(std::ptrdiff_t to) const {
    return std::memcmp(own, own + to, kStep) == 0;
  }
  [[nodiscard]] bool is_at_border() const { return !equals(-kStep) || !equals(-down); }

  [[nodiscard]] bool lies_in_square() const {
    for (const std::ptrdiff_t side : {-kStep, kStep}) {
      for (const std::ptrdiff_t row : {-down, down}) {
        if (equals(side) && equals(row) && equals(side + row)) return true;
      }
    }
    return false;
  }

  // Its first sample differs by more than 1 from that across the border.
  [[nodiscard]] bool jumps() const {
    std::array<std::uint32_t, 2> words{};
    std::memcpy(words.data(), own, kStep == 3 ? 1 : kStep);
    std::memcpy(&words[1], own - (equals(-kStep) ? down : kStep), kStep == 3 ? 1 : kStep);
    return std::abs(std::int64_t{words[0]} - words[1]) > 1;
  }
};

// In a label map, nearly every pixel at a border lies in a square of four equal ones. In a drawing
// those pixels are blended, and in a smooth picture the two sides differ by one.
template <std::ptrdiff_t kStep>
bool has_hard_borders(const PixelView& pixels) {
  constexpr int kRows = 128;
  constexpr std::size_t kEnough = 1000;
  const auto [width, height] = pixels.size();
  const auto down = static_cast<std::ptrdiff_t>(pixels.layout.stride);
  std::size_t borders = 0;
  std::size_t hard = 0;
  std::size_t jumps = 0;
  for (int y = 1; y + 1 < height; y += 1 + height / kRows) {
    for (int x = 1; x + 1 < width; ++x) {
      const InnerPixel<kStep> pixel{pixels.row(y) + x * kStep, down};
      if (!pixel.is_at_border()) continue;
      ++borders;
      hard += pixel.lies_in_square() ? 1 : 0;
      jumps += pixel.jumps() ? 1 : 0;
    }
    if (borders > kEnough && (2 * hard < borders || 8 * jumps < borders)) return false;
  }
  return 100 * hard >= 85 * borders && 2 * jumps > borders;
}

bool has_few_colours(const PixelView& pixels) {
  constexpr std::size_t kFew = 64;
  const std::size_t step = pixels.layout.stride / pixels.layout.width;
  KeyTable colours;
  for (std::size_t i = 0; i < pixels.size().area() && colours.size() <= kFew; ++i) {
    Key colour = 0;
    std::memcpy(&colour, pixels.bytes + i * step, step);
    colours.add(colour, 1);
  }
  return colours.size() <= kFew;
}

bool looks_like_labels(const Survey& survey) {
  constexpr std::size_t kFewValues = 32;
  const PixelView& pixels = survey.pixels;
  if (facts_of(pixels.type()).is_float()) return false;
  if (pixels.layout.channels == 1) {
    if (survey.histogram.entries.size() <= kFewValues) return true;
    const int bytes = facts_of(pixels.type()).bytes;
    if (bytes == 1) return has_hard_borders<1>(pixels);
    return bytes == 2 ? has_hard_borders<2>(pixels) : has_hard_borders<4>(pixels);
  }
  return pixels.type() == SampleType::uint8 && pixels.layout.channels == 3 &&
         has_few_colours(pixels) && has_hard_borders<3>(pixels);
}

bool is_georeferenced(const Metadata& metadata) {
  return metadata.find_tag("tiff.33922") != nullptr || metadata.find_tag("tiff.34264") != nullptr;
}

}  // namespace

std::vector<Key> holes_of_depth_picture(const Survey& survey) {
  const PixelLayout& layout = survey.pixels.layout;
  if (layout.channels != 1 || !is_plain(layout.type)) return {};
  Key highest = 0;
  for (const ValueCount& entry : survey.histogram.entries)
    highest = entry.key == layout.max_value ? highest : entry.key;
  std::vector<Key> holes;
  for (const int value : {0, layout.max_value}) {
    if (survey.histogram.count_of(value) > 0 &&
        marks_holes(survey.pixels, value, std::max(2, static_cast<int>(highest / 64))))
      holes.push_back(value);
  }
  return holes;
}

Content content_of(const Survey& survey) {
  const PixelLayout& layout = survey.pixels.layout;
  const Metadata& metadata = survey.metadata;
  if (!metadata.palette.empty() || looks_like_labels(survey)) return Content::labels;
  if (!is_plain(layout.type) || metadata.has_data_bands) return Content::measurement;
  if (layout.channels >= 3) return Content::picture;
  const bool is_measured = layout.type == SampleType::uint16 || metadata.no_data ||
                           is_georeferenced(metadata) || !holes_of_depth_picture(survey).empty();
  return is_measured ? Content::measurement : Content::picture;
}

std::vector<double> suggest_no_data(const Image& image) {
  const PixelView pixels = view_of(image);
  const std::vector<Key> holes =
      holes_of_depth_picture({pixels, image.metadata, histogram_of(pixels)});
  return {holes.begin(), holes.end()};
}

}  // namespace stipple
