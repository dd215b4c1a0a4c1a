#pragma once

#include <functional>

#include "codec/pde/operator.h"
#include "decoder/points/inpainter.h"

namespace stipple {

/// The operator of one grid of a cascade.
class GridOperator {
 public:
  GridOperator() = default;
  GridOperator(const GridOperator&) = delete;
  GridOperator& operator=(const GridOperator&) = delete;
  virtual ~GridOperator() = default;

  [[nodiscard]] virtual const Operator& op() const = 0;
  /// Lets a nonlinear operator follow the image.
  virtual void adapt(const Planes& /*u*/, std::span<const Anchor> /*pinned*/,
                     ThreadPool& /*pool*/) {}
};

template <class LinearOperator>
class FixedOperator final : public GridOperator {
 public:
  explicit FixedOperator(Size size) : op_(size) {}
  [[nodiscard]] const Operator& op() const override { return op_; }

 private:
  LinearOperator op_;
};

struct CascadeSchedule {
  /// FED cycles, each after adapting the operator.
  struct Cycles {
    int count = 1;
    int steps = 1;
  };
  Cycles finest;
  Cycles coarser;
  /// How hard a point pulls on the first coarser grid, and the factor for each further one.
  float pull = 1;
  float pull_growth = 1;
};

/// Called for each grid in turn, from the finest to the coarsest.
using GridOperatorMaker = std::function<std::unique_ptr<GridOperator>(Size size)>;

/// Cascadic FED: solves on a 2x2 grid, then on each finer one from the interpolated result. Points
/// are pinned on the finest grid. On the others they pull on the four nodes around them, which
/// keeps their exact positions in play.
///
/// The short cycles leave each point the wide footprint that it had on the coarser grids, where a
/// converged solve would shrink it to a spike.
[[nodiscard]] std::unique_ptr<Inpainter> make_cascade(const InpainterSetup& setup,
                                                      const CascadeSchedule& schedule,
                                                      const GridOperatorMaker& make_operator);

}  // namespace stipple
