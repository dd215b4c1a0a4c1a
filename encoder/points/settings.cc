#include "encoder/points/settings.h"

#include <algorithm>
#include <cmath>

#include "codec/base/portable_math.h"
#include "codec/base/samples.h"

namespace stipple {
namespace {

// A coarser lattice saves a bit for each point. One too coarse loses far more than one too fine,
// above all on thin lines, so the limits err on the fine side.
Lattice lattice_for(Role role, double detail_density) {
  constexpr std::array kLeastDensities{0.16, 0.04, 0.012, 0.004, 0.0016, 0.0008, 0.0004};
  constexpr double kChromaSharpness = 0.7;  // Its guide places its edges.
  if (role == Role::chroma) detail_density *= kChromaSharpness;
  return {static_cast<int>(std::count_if(kLeastDensities.begin(), kLeastDensities.end(),
                                         [&](double least) { return detail_density < least; }))};
}

int release_for(Mode mode, double detail_density) {
  constexpr double kCrowded =
      0.5;  // Where points touch they make no spikes, and a release only blurs.
  if (detail_density >= kCrowded) return 0;
  if (mode == Mode::eed) return 1;
  return mode == Mode::homogeneous ? 3 : 2;
}

int nearest_within(double value, int highest) {
  return static_cast<int>(std::clamp(std::round(value), 0.0, static_cast<double>(highest)));
}

}  // namespace

Quantiser exact_quantiser(const Header& header, Role role) {
  // Half a step in each of three planes must add up to less than half a unit in each sample.
  const bool is_mixed = header.channels >= 3 && role != Role::alpha;
  const float largest = kWhite / static_cast<float>(header.max_value) * (is_mixed ? 1.0F / 3 : 1);
  // With 8-bit grey the levels are the samples; otherwise float rounding needs some room.
  const float room = header.max_value == 255 && !is_mixed ? 1 : 0.95F;
  Quantiser quantiser;
  while (quantiser.fineness < Quantiser::kFinest && quantiser.step() > largest * room)
    ++quantiser.fineness;
  return quantiser;
}

bool should_halve(Role role, double lambda) {
  constexpr double kFineLambda = 3;  // About 42 dB, where chroma's finest detail begins to count.
  return role == Role::chroma && lambda > kFineLambda;
}

LayerSettings first_settings(const Header& header, Role role, bool halved, double lambda,
                             double detail_density) {
  constexpr double kPointsPerDetail = 0.5;
  const LayerSettings settings{role, halved, lattice_for(role, detail_density),
                               {},   0,      release_for(header.mode, detail_density)};
  return tuned(header, settings, lambda, std::min(kPointsPerDetail * detail_density, 1.0));
}

LayerSettings tuned(const Header& header, LayerSettings settings, double lambda, double density) {
  const bool is_chroma = settings.role == Role::chroma;
  // A value's error is spread over 1 / density pixels, and halving the step costs one bit.
  const double step = (is_chroma ? 6 : 7) * std::sqrt(lambda * density);
  settings.quantiser.fineness =
      nearest_within(Quantiser::kPerOctave * portable::log2(Quantiser{}.step() / step),
                     exact_quantiser(header, settings.role).fineness);
  // The coarser the levels, the higher a step must be to count as an edge.
  constexpr double kGradientGrowth = 0.7;
  const double gradient = (is_chroma ? 0.39 : 0.5) * portable::pow(step, kGradientGrowth);
  settings.contrast = nearest_within(2 * portable::log2(gradient / LayerSettings{}.edge_gradient()),
                                     LayerSettings::kContrasts - 1);
  return settings;
}

}  // namespace stipple
