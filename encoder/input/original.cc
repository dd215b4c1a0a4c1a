#include "encoder/input/original.h"

#include <algorithm>
#include <cmath>

#include "decoder/holes/holes.h"
#include "decoder/opacity/opacity.h"
#include "decoder/parts.h"
#include "decoder/values/values.h"
#include "encoder/holes/fill_holes.h"
#include "encoder/holes/simplify.h"
#include "encoder/metadata/metadata.h"
#include "encoder/opacity/find_opacity.h"
#include "format/container/file.h"
#include "format/holes/holes.h"
#include "format/values/value_syntax.h"

namespace stipple {
namespace {

LossyCodes with_simpler_holes(LossyCodes lossy, int radius) {
  if (lossy.holes.values.empty()) return lossy;
  lossy.codes = fill_holes(std::move(lossy.codes), lossy.holes);
  simplify_holes(lossy.header, lossy.is_guessed, radius, lossy.holes);
  apply_holes(lossy.codes, lossy.holes);
  return lossy;
}

}  // namespace

Original::Original(const Survey& survey, bool is_bounded)
    : survey_(survey), is_bounded_(is_bounded), metadata_(survey.metadata) {
  take(lossy_codes(survey, {}));
}

void Original::take(LossyCodes lossy) {
  lossy_ = std::move(lossy);
  opacity_ = is_bounded_ ? HoleMap() : find_opacity(survey_, lossy_);
}

std::vector<std::string> Original::make_room(std::uint64_t max_bytes, ThreadPool& pool) {
  // Beyond the first share of the bytes, too few are left for the scene. What must then give way
  // does so down to the second.
  constexpr double kTolerable = 0.85;
  constexpr double kComfortable = 0.5;
  constexpr int kWidestRadius = 64;
  const auto share = [&] {
    return static_cast<double>(write_code(skeleton(pool)).size()) / static_cast<double>(max_bytes);
  };
  std::vector<std::string> warnings;
  if (share() <= kTolerable) return warnings;
  LossyCodes whole = lossy_;

  take(lossy_codes(survey_, {.outliers = false, .guessed_holes = false}));
  if (share() > kTolerable && essential_metadata(metadata_) != metadata_) {
    metadata_ = essential_metadata(std::move(metadata_));
    warnings.emplace_back(
        "its resolution, georeferencing, no-data tag, mask and other tags do not fit the size, and "
        "are dropped");
  }
  const double least = share();
  LossyCodes bare = std::move(lossy_);
  take(std::move(whole));
  if (share() <= std::max(kTolerable, least)) return warnings;

  is_whole_ = false;
  const LossyCodes inliers = lossy_codes(survey_, {.outliers = false});
  bool fits = false;
  for (int radius = 0; !fits && radius <= kWidestRadius; radius = radius * 3 / 2 + 1) {
    take(radius == 0 ? inliers : with_simpler_holes(inliers, radius));
    fits = share() <= (radius == 0 ? kTolerable : least + kComfortable * (1 - least));
  }
  if (!fits) take(std::move(bare));
  const std::uint64_t changed = errors_of(samples()).changed_holes;
  warnings.push_back(changed == 0
                         ? "its outliers do not fit the size, and are dropped"
                         : "its holes do not fit the size, and are simplified: " +
                               std::to_string(changed) + " samples become unknown, or cease to be");
  return warnings;
}

Code Original::skeleton(ThreadPool& pool) const {
  Code code{header()};
  if (!holes().values.empty()) code[kHolesPart] = write_holes(header(), holes(), pool);
  if (!opacity_.values.empty()) code[kOpacityPart] = write_opacity(header(), opacity_, pool);
  add_metadata(metadata_, code);
  if (header().mapped) code[kValuesPart] = write_value_map(*lossy_.map);
  return code;
}

Image Original::decoded_from(Planes planes, ThreadPool& pool) const {
  Image image = to_samples(header(), std::move(planes), pool);
  apply_opacity(image, opacity_, clears_hidden_colour(header(), holes()));
  apply_holes(image, holes());
  return image;
}

SampleErrors Original::errors_of(const Image& codes) const {
  if (!lossy_.map) return stipple::errors_of(survey_, view_of(codes));
  return stipple::errors_of(
      survey_, view_of(apply_value_map(*lossy_.map, view_of(codes), survey_.pixels.layout)));
}

std::optional<int> Original::whole_bound(double max_error) const {
  const double rounding = errors_of(samples()).largest;
  if (rounding > max_error || unit() == 0) return std::nullopt;
  double spare = max_error - rounding;
  if (facts_of(survey_.type()).is_float() || unit() != 1) {  // The decoded value is rounded too.
    const Key top = std::max({survey_.scene.high, ~survey_.scene.low, Key{1}});
    spare = std::max(spare - (survey_.number(top) - survey_.number(top - 1)), 0.0);
  }
  return static_cast<int>(std::min<double>(spare / unit(), header().max_value));
}

double Original::unit() const {
  return lossy_.map ? lossy_.map->linear.step / lossy_.map->linear.divisor : 1;
}

double Original::span() const {
  const double codes = unit() > 0 ? survey_.scene.span / unit() : 0;
  return std::clamp<double>(codes, 1, header().max_value) / header().max_value;
}

}  // namespace stipple
