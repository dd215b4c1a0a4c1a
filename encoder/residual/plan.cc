#include "encoder/residual/plan.h"

#include <algorithm>
#include <cstdint>
#include <functional>
#include <numeric>
#include <utility>

#include "codec/base/integer_samples.h"
#include "encoder/residual/level_cover.h"

namespace stipple {
namespace {

// Over the whole image, so that what a pixel decodes to does not depend on where its range ends.
std::vector<std::size_t> count_values(const Image& image, const HoleMap& holes, int channel) {
  std::vector<std::size_t> counts(image.max_value > UINT8_MAX ? kSampleValues : UINT8_MAX + 1);
  visit_integers(image, [&](const auto* samples) {
    for (std::size_t i = channel; i < image.sample_count(); i += image.channels)
      ++counts[samples[i]];
  });
  for (const int value : holes.values) counts[value] = 0;
  counts.resize(image.max_value + 1);
  return counts;
}

// A photograph has levels only if its values are sparse, as where 8 bits were scaled to 16.
bool levels_pay(const LevelTable& levels, const std::vector<std::size_t>& counts, Bound bound) {
  constexpr std::size_t kUsesOfALevel = 8;    // With fewer, a table costs more than it saves.
  constexpr std::size_t kValuesOfALevel = 4;  // With more, steps from a prediction do better.
  if (levels.size() * kUsesOfALevel > std::accumulate(counts.begin(), counts.end(), std::size_t{0}))
    return false;
  if (is_sparse(levels, bound)) return true;
  bound.error = 0;
  const LevelTable values = cover_values(counts, bound);
  return is_sparse(values, bound) && levels.size() * kValuesOfALevel >= values.size();
}

}  // namespace

void complete_plan(RangePlan& plan, const Image& image, const HoleMap& holes, bool has_base) {
  // An exact depth map costs less than its differences from any base.
  plan.uses_base = has_base && (plan.error > 0 || plan.kind != PictureKind::terrain);
  if (plan.uses_base) return;
  // With the same levels in red, green and blue, grey stays grey.
  const int colours = image.channels >= 3 && plan.error > 0 ? 3 : 1;
  for (int first = 0, end = colours; first < image.channels; first = end++) {
    const Bound bound = bound_of(image, holes, first, plan.error);
    std::vector<std::size_t> counts(image.max_value + 1);
    std::vector<int> exact;
    for (int channel = first; channel < end; ++channel) {
      const std::vector<std::size_t> own = count_values(image, holes, channel);
      std::transform(own.begin(), own.end(), counts.begin(), counts.begin(), std::plus());
      for (const int value : dominant_values(own, bound)) {
        if (std::ranges::count(exact, value) == 0) exact.push_back(value);
      }
    }
    const LevelTable levels = cover_values(counts, bound, exact);
    const bool needed = plan.kind != PictureKind::photograph && plan.error > 0;
    if (needed || levels_pay(levels, counts, bound))
      std::fill(plan.levels.begin() + first, plan.levels.begin() + end, levels);
  }
}

}  // namespace stipple
