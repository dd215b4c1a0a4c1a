#include <algorithm>
#include <cstdint>
#include <string>
#include <utility>

#include "format/holes/holes.h"
#include "format/holes/integer_samples.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// For each value, 0 or 1 + its index among the no-data values.
std::vector<std::uint8_t> kind_of_each_value(const std::vector<int>& values) {
  std::vector<std::uint8_t> kinds(kSampleValues);
  for (std::size_t i = 0; i < values.size(); ++i)
    kinds[values[i]] = static_cast<std::uint8_t>(i + 1);
  return kinds;
}

int nearest_allowed(int value, int max_value, const std::vector<std::uint8_t>& kind_of) {
  for (int distance = 1; distance <= max_value; ++distance) {
    for (const int other : {value + distance, value - distance}) {
      if (other >= 0 && other <= max_value && kind_of[other] == 0) return other;
    }
  }
  return value;
}

}  // namespace

HoleMap find_holes(const Image& image, std::vector<int> values) {
  if (values.empty()) return {};
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
  if (values.front() < 0 || values.back() > image.max_value) {
    throw Error(
        ErrorCode::invalid_argument,
        "no-data values must lie from 0 to " + std::to_string(image.max_value) + " for this image");
  }
  if (values.size() > kMaxNoDataValues) {
    throw Error(ErrorCode::invalid_argument,
                "there can be at most " + std::to_string(kMaxNoDataValues) + " no-data values");
  }
  const std::vector<std::uint8_t> kind_of = kind_of_each_value(values);
  HoleMap holes{std::move(values), std::vector<std::uint8_t>(image.sample_count())};
  visit_integers(image, [&](const auto* samples) {
    std::transform(samples, samples + holes.kinds.size(), holes.kinds.begin(),
                   [&](int sample) { return kind_of[sample]; });
  });
  return holes;
}

void apply_holes(Image& image, const HoleMap& holes) {
  if (holes.values.empty()) return;
  const std::vector<std::uint8_t> kind_of = kind_of_each_value(holes.values);
  std::vector<int> instead;
  for (const int value : holes.values)
    instead.push_back(nearest_allowed(value, image.max_value, kind_of));
  visit_integers(image, [&]<class Sample>(Sample* samples) {
    for (const int kind : holes.kinds) {
      Sample& sample = *samples++;
      if (kind != 0) {
        sample = static_cast<Sample>(holes.values[kind - 1]);
      } else if (kind_of[sample] != 0) {
        sample = static_cast<Sample>(instead[kind_of[sample] - 1]);
      }
    }
  });
}

}  // namespace stipple
