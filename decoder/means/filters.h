#pragma once

#include "codec/network/network.h"
#include "format/code.h"

namespace stipple {

inline constexpr NetworkShape kDetailShape{48, 32, 32, 16};
inline constexpr NetworkShape kLoopFilterShape{48, 24, 16, 4};
using DetailNetwork = Network<kDetailShape>;
using LoopFilterNetwork = Network<kLoopFilterShape>;

/// The trained filters of one kind of plane.
struct MeansFilters {
  /// Forecasts a cell's details, and the odds of their coefficients.
  DetailNetwork detail;
  /// Corrects a cell's four pixels once all details are known.
  LoopFilterNetwork loop_filter;
};

/// For planes that stand alone, and for chroma, which luma guides.
struct FilterSet {
  MeansFilters plain;
  MeansFilters guided;

  [[nodiscard]] const MeansFilters& of(Role role) const {
    return role == Role::chroma ? guided : plain;
  }
};

/// Trained weights are multiples of this. That costs 0.3 % of a file, and saves 6 KB of a decoder.
inline constexpr int kFilterGrain = 8;

/// From filters.inc, which bench/train/filters.cc writes.
[[nodiscard]] const FilterSet& trained_filters();

}  // namespace stipple
