#pragma once

#include <array>
#include <cstdint>

#include "format/points/layer.h"
#include "format/points/level_syntax.h"
#include "format/points/mask_syntax.h"

namespace stipple {

/// The log-odds, in 256ths, with which a layer's models start.
struct Priors {
  /// For square lattices, and for quincunxes.
  std::array<std::array<std::int16_t, mask_contexts::kCount>, 2> mask;
  /// For layers of one plane, and of two.
  std::array<std::array<std::int16_t, level_contexts::kCount>, kMaxLayerPlanes> level;

  [[nodiscard]] static int mask_table(const LayerSettings& settings) {
    return settings.lattice.index % 2;
  }
  [[nodiscard]] static int level_table(const LayerSettings& settings) {
    return plane_count(settings.role) - 1;
  }

  [[nodiscard]] LogisticModel mask_model(const LayerSettings& settings) const;
  [[nodiscard]] LogisticModel level_model(const LayerSettings& settings) const;
};

/// Written by bench/train/priors.cc.
extern const Priors kPriors;

}  // namespace stipple
