#pragma once

#include "format/points/layer.h"

// The encoder's choice of a layer's settings, by rules fitted on the training photographs.

namespace stipple {

/// The coarsest quantiser that gives back every integer sample.
[[nodiscard]] Quantiser exact_quantiser(const Header& header, Role role);

/// Whether a layer is better solved at half size.
[[nodiscard]] bool should_halve(Role role, double lambda);

/// All settings, from the share of the layer's pixels at which a DetailMap finds details.
[[nodiscard]] LayerSettings first_settings(const Header& header, Role role, bool halved,
                                           double lambda, double detail_density);

/// The quantiser and the contrast, for a layer that stores this share of its pixels.
[[nodiscard]] LayerSettings tuned(const Header& header, LayerSettings settings, double lambda,
                                  double density);

}  // namespace stipple
