#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "codec/pde/multigrid/conjugate_gradients.h"
#include "codec/pde/multigrid/galerkin.h"
#include "codec/pde/multigrid/links.h"
#include "codec/pde/operator.h"

namespace stipple {

/// Multigrid for A u = source at the unknown pixels. The known pixels of u stay as they are.
///
/// The grids are allocated once and prepared once for each mask; any number of solves may follow.
/// Coarse operators are Galerkin products, so they see every known pixel at every scale, and the
/// smoother is a short FED cycle.
class Multigrid final : public Preconditioner {
 public:
  /// The order of the operator, which sets the transfers, the coarse stencils and the smoothing.
  enum class Order { second, fourth };

  /// `links` is the matrix of `op`. Both must outlive this object, and may change before prepare().
  Multigrid(const Operator& op, Links links, Order order, ThreadPool& pool);

  void prepare(const Plane& unknown) override;

  /// One V-cycle.
  void precondition(const Plane& residual, Plane& correction) override;

  /// Full multigrid: corrects u from the coarsest grid upwards. From any start, that leaves about
  /// half a grey level of error at second order and a few at fourth.
  void start(const Plane* source, Plane& u);

 private:
  struct Level {
    Level(const Operator& level_op, Links level_links, int smoothing);

    [[nodiscard]] Forcing forcing(const Plane* right_side) const {
      return {sink ? &*sink : nullptr, right_side};
    }

    const Operator* op;
    Links links;
    int steps;   // Of the smoother.
    Plane gain;  // Zero at known pixels.
    Plane scratch;
    // The rest is empty on the finest grid.
    std::unique_ptr<Operator> own_op;
    std::optional<Galerkin> galerkin;  // From the next finer grid to this one.
    std::optional<Plane> sink;
    Plane source;
    Plane u;
  };

  void add_coarser_level(Order order);
  void smooth(Level& level, const Plane* source, Plane& u);
  void cycle(std::size_t index, const Plane* source, Plane& u);

  ThreadPool& pool_;
  Spline spline_;
  std::vector<Level> levels_;
};

}  // namespace stipple
