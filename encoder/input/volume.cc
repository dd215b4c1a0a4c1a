#include "encoder/input/volume.h"

#include <algorithm>

namespace stipple {

bool looks_like_volume(const Survey& survey, int frames) {
  constexpr int kFewestFrames = 4;
  constexpr std::size_t kLookedAt = 1 << 13;
  const PixelView& pixels = survey.pixels;
  if (frames < kFewestFrames || pixels.layout.channels > 1 ||
      survey.content != Content::measurement)
    return false;
  const Key background = std::ranges::max(survey.histogram.entries, {}, &ValueCount::count).key;
  std::size_t pairs = 0;
  std::size_t repeats = 0;
  std::size_t rims = 0;
  for (std::size_t i = 1; i < pixels.sample_count();
       i += pixels.sample_count() / kLookedAt / 2 * 2 + 1) {
    const Key own = pixels.key_at(i);
    const Key west = pixels.key_at(i - 1);
    if (own == west && (own == background || !survey.is_valid(own))) continue;
    ++pairs;
    repeats += own == west ? 1 : 0;
    rims += survey.is_valid(own) != survey.is_valid(west) ? 1 : 0;
  }
  return 4 * repeats < pairs && 50 * rims < pairs;
}

}  // namespace stipple
