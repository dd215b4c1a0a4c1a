#include "encoder/holes/find_holes.h"

#include <algorithm>
#include <string>
#include <utility>

#include "codec/base/integer_samples.h"
#include "decoder/holes/holes.h"
#include "stipple/error.h"

namespace stipple {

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

}  // namespace stipple
