#pragma once

#include <span>
#include <vector>

#include "codec/base/region.h"

// Wavelet shrinkage in an undecimated tight frame A, after Chan, Setzer and Steidl. At each level a
// cell is a square of samples of the low band, `spacing` apart, named by its top left sample. The
// separable filters turn it into as many coefficients, of which the first is the next low band.

namespace stipple {

/// The cells of one level.
struct LevelCells {
  int level = 0;  ///< From 0, the finest.
  const Plane* samples = nullptr;
  /// What the coarser levels made of the low band. Null at the coarsest, which keeps it.
  const Plane* restored_low = nullptr;
  /// What each cell gives back to each of its samples, row by row.
  Planes* shares = nullptr;

  [[nodiscard]] int spacing() const { return 1 << level; }
};

/// A bank of filters, and what becomes of their detail coefficients.
class ShrinkRule {
 public:
  ShrinkRule() = default;
  ShrinkRule(const ShrinkRule&) = delete;
  ShrinkRule& operator=(const ShrinkRule&) = delete;
  virtual ~ShrinkRule() = default;

  [[nodiscard]] virtual std::span<const float> low_pass() const = 0;
  /// Fills the cells' shares.
  virtual void shrink(const LevelCells& cells, const Strip& strip) = 0;
  /// Learns where the edges are from the cells of a guide.
  virtual void orient(const LevelCells& /*cells*/, const Strip& /*strip*/) {}
};

/// How far a step looks from a pixel.
constexpr int shrinkage_reach(int taps, int levels) { return (taps - 1) * ((1 << levels) - 1); }

/// The step u -> Aᵀ T(A u). It knows no borders: planes need a mirrored margin of its reach.
class Shrinkage {
 public:
  /// Serves the pixels where `wanted` is not zero, none of which may lie in the margin.
  Shrinkage(ShrinkRule& rule, int levels, const Plane& wanted);

  /// Covers the wanted pixels.
  [[nodiscard]] const Region& region() const { return region_; }

  void orient(const Plane& guide, ThreadPool& pool);
  /// `out` must not be `u`.
  void apply(const Plane& u, Plane& out, ThreadPool& pool);

 private:
  struct Level {
    Region cells;
    Region low_region;
    Plane low;  // What this level hands to the next, and later gets back.
  };

  void analyse(const Plane& u, ThreadPool& pool);
  [[nodiscard]] LevelCells cells_of(const Plane& u, int level);

  ShrinkRule& rule_;
  Region region_;
  std::vector<Level> levels_;
  Planes shares_;
  std::vector<Term> terms_;
};

/// Copies `plane` into the middle of one that is `margin` larger on every side.
[[nodiscard]] Plane with_margin(const Plane& plane, int margin);

/// Copies `plane` into the middle of `padded`, which is that much larger.
void copy_inside_margin(const Plane& plane, int margin, Plane& padded);

/// Fills the margin with mirror images of what it surrounds.
void mirror_margin(Plane& plane, int margin);

}  // namespace stipple
