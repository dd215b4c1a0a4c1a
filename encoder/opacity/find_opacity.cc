#include "encoder/opacity/find_opacity.h"

#include "decoder/opacity/opacity.h"
#include "encoder/holes/find_holes.h"

namespace stipple {

HoleMap find_opacity(const Survey& survey, LossyCodes& lossy) {
  const std::optional<ValueMap>& map = lossy.map;
  const int opaque = map ? static_cast<int>(map->levels) - 1 : lossy.header.max_value;
  // On another scale, the ends of the codes' range are not those of alpha.
  const bool is_nominal =
      !map || (map->linear.origin == 0 && map->linear.number_at(opaque) == survey.peak());
  if (!survey.has_alpha() || !is_nominal) return {};
  HoleMap opacity = find_holes(alpha_of(lossy.codes), {0, opaque});
  if (clears_hidden_colour(lossy.header, lossy.holes)) clear_hidden_colour(lossy.codes);
  return opacity;
}

}  // namespace stipple
