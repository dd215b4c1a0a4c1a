#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "encoder/search/cells.h"
#include "methods/optimise/exchange.h"

namespace stipple {

/// What happens in one cell: a point leaves, a point arrives, or both, which is a short step.
struct Edit {
  std::optional<Point> from;
  std::optional<Point> to;
};

/// Fills the image with edits that are far enough apart to be judged from one solve.
class EditProposer {
 public:
  EditProposer(Task& task, const ExchangePlan& plan);

  /// One edit for each of cells(), for at most `attempts` exchanges. As many points leave as
  /// arrive. In a nonlocal exchange, the n-th departure belongs to the n-th arrival. A guided one
  /// needs the adjoint field, and the diffusion linearised at the sketch.
  [[nodiscard]] std::vector<Edit> propose(const Sketch& sketch, const Planes& adjoint,
                                          std::int64_t attempts);
  [[nodiscard]] const Cells& cells() const { return cells_; }

  /// Records what a point's departure cost, so that the cheap ones are tried more often.
  void remember(const Point& point, float cost);

 private:
  void measure_reach(const Sketch& sketch);
  [[nodiscard]] Cells::Disc disc_at(const Point& point) const;
  [[nodiscard]] const Point& random_point(const Sketch& sketch);
  [[nodiscard]] std::optional<Point> departure(const Sketch& sketch);
  [[nodiscard]] std::optional<Point> arrival(const Sketch& sketch, const Planes& adjoint);
  [[nodiscard]] std::optional<Edit> short_step(const Sketch& sketch, const Planes& adjoint);

  Task& task_;
  ExchangePlan plan_;
  Cells cells_;
  Plane reach_;  // For each block, how far an edit there is felt.
  Plane costs_;
  Planes flux_;
  std::int64_t round_ = 0;
};

}  // namespace stipple
