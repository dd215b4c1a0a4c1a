#include "decoder/points/inpainter.h"

#include <string>

#include "decoder/points/modes.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// By the number of the mode.
constexpr std::array kMakers{make_homogeneous, make_biharmonic, make_eed, make_wavelet,
                             make_spline};

}  // namespace

std::vector<Anchor> to_anchors(const Layer& layer) {
  const float step = layer.settings.quantiser.step();
  std::vector<Anchor> anchors;
  anchors.reserve(layer.points.size());
  for (const Point& point : layer.points)
    anchors.push_back(to_anchor(point, layer.settings.role, step));
  return anchors;
}

std::unique_ptr<Inpainter> make_inpainter(Mode mode, const InpainterSetup& setup,
                                          ThreadPool& pool) {
  static_assert(kMakers.size() == kCodecModeNames.size());
  return kMakers[static_cast<std::size_t>(mode)](setup, pool);
}

}  // namespace stipple
