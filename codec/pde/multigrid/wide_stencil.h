#pragma once

#include <array>

#include "codec/pde/multigrid/links.h"
#include "codec/pde/operator.h"

namespace stipple {

/// Like Stencil, but 5x5: what the biharmonic operator becomes on a coarser grid.
class WideStencil final : public Operator {
 public:
  static constexpr std::array<Offset, 12> kOffsets{{
      // clang-format off
                               {1, 0}, {2, 0},
      {-2, 1}, {-1, 1}, {0, 1}, {1, 1}, {2, 1},
      {-2, 2}, {-1, 2}, {0, 2}, {1, 2}, {2, 2},
      // clang-format on
  }};

  explicit WideStencil(Size size);

  [[nodiscard]] Links links();

  void residual(const Plane& u, Forcing forcing, Plane& out, ThreadPool& pool) const override;
  void relax(const Plane& u, Forcing forcing, const Plane& gain, Step step, Plane& next,
             ThreadPool& pool) const override;
  void stable_gain(const Plane* sink, Plane& gain, ThreadPool& pool) const override;

 private:
  Planes weights_;  // One for each offset.
};

}  // namespace stipple
