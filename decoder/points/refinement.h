#pragma once

#include <memory>

#include "codec/wavelet/shrinkage.h"
#include "decoder/points/inpainter.h"

namespace stipple {

/// Whether a rule, once oriented, is linear and symmetric. If so, a guide orients it for all planes
/// and the adjoint runs through its steps. If not, the adjoint is that of the first guess.
enum class Linearity { linear, nonlinear };

/// The size of the planes that the rule sees.
[[nodiscard]] Size refinement_size(const InpainterSetup& setup);

/// The gradient, in grey levels, that the layer's contrast stands for.
[[nodiscard]] float refinement_contrast(const InpainterSetup& setup);

/// Improves the biharmonic mode's result with a rule on one level of Haar cells: orients the rule
/// by that guess, then takes a few steps, restoring the points after each. If the layer releases
/// its points, the result moves part of the way to one more step, as for noisy data.
[[nodiscard]] std::unique_ptr<Inpainter> make_refinement(const InpainterSetup& setup,
                                                         std::unique_ptr<ShrinkRule> rule,
                                                         Linearity linearity, ThreadPool& pool);

}  // namespace stipple
