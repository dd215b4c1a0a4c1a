#include "tools/io/tiff_description.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <optional>

#include "tools/io/frames.h"
#include "tools/io/number_text.h"

namespace stipple::io {
namespace {

// ImageJ has a line "key=value" for each entry, after one for its version.
template <class Number>
std::optional<Number> imagej_number(std::string_view text, const std::string& key) {
  const std::size_t at = text.find("\n" + key + "=");
  if (at == std::string_view::npos) return std::nullopt;
  Number number = 0;
  if (std::from_chars(text.data() + at + key.size() + 2, text.data() + text.size(), number).ec !=
      std::errc())
    return std::nullopt;
  return number;
}

std::uint64_t imagej_count(std::string_view text, const std::string& key) {
  return std::max<std::uint64_t>(imagej_number<std::uint64_t>(text, key).value_or(1), 1);
}

// An empty value removes the entry.
void set_imagej_entry(std::string& text, const std::string& key, const std::string& value) {
  const std::string start = "\n" + key + "=";
  const std::string line = value.empty() ? "" : start + value;
  if (const std::size_t at = text.find(start); at != std::string::npos) {
    text.replace(at, text.find('\n', at + 1) - at, line);
  } else {
    text.insert(text.size() - (text.ends_with('\n') ? 1 : 0), line);
  }
}

constexpr std::string_view kTifffileStart = "{\"shape\": [";

std::uint64_t tifffile_samples(std::string_view text) {
  text = text.substr(kTifffileStart.size(), text.find(']') - kTifffileStart.size());
  std::uint64_t samples = 1;
  while (!text.empty()) {
    std::uint64_t length = 1;
    std::from_chars(text.data(), text.data() + text.size(), length);
    if (__builtin_mul_overflow(samples, length, &samples)) return UINT64_MAX;
    text.remove_prefix(std::min(text.find(' '), text.size() - 1) + 1);
  }
  return samples;
}

}  // namespace

bool is_imagej_description(std::string_view text) { return text.starts_with("ImageJ="); }

bool is_tifffile_description(std::string_view text) { return text.starts_with(kTifffileStart); }

bool is_ome_description(std::string_view text) {
  return text.starts_with('<') && text.find("OME>") != std::string_view::npos;
}

std::uint64_t count_described_slices(std::string_view text, std::uint64_t slice_samples) {
  if (is_imagej_description(text)) return imagej_count(text, "images");
  if (is_tifffile_description(text) && text.find("\"truncated\": true") != std::string_view::npos)
    return std::max<std::uint64_t>(tifffile_samples(text) / slice_samples, 1);
  return 1;
}

std::string imagej_description_of_part(std::string text, std::uint64_t first, std::uint64_t count) {
  if (first == 0 && count == imagej_count(text, "images")) return text;
  const std::array<std::string, 3> axes{"channels", "slices", "frames"};
  std::array<std::uint64_t, 3> lengths{};
  std::ranges::transform(axes, lengths.begin(),
                         [&](const std::string& axis) { return imagej_count(text, axis); });
  const std::vector<AxisRange> box =
      box_of_frames(lengths, first, count).value_or(std::vector<AxisRange>{{}, {0, count}, {}});

  set_imagej_entry(text, "images", std::to_string(count));
  for (std::size_t i = 0; i < axes.size(); ++i)
    set_imagej_entry(text, axes[i], box[i].count > 1 ? std::to_string(box[i].count) : "");
  if (box[0].count == 1) set_imagej_entry(text, "mode", "");
  if (std::ranges::count(box, 1U, &AxisRange::count) >= 2) set_imagej_entry(text, "hyperstack", "");
  if (const std::optional<double> origin = imagej_number<double>(text, "zorigin"))
    set_imagej_entry(text, "zorigin", shortest(*origin - static_cast<double>(box[1].first)));
  return text;
}

}  // namespace stipple::io
