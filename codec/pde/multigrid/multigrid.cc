#include "codec/pde/multigrid/multigrid.h"

#include <algorithm>
#include <array>
#include <utility>

#include "codec/base/plane_math.h"
#include "codec/pde/fed.h"
#include "codec/pde/multigrid/rows.h"
#include "codec/pde/multigrid/wide_stencil.h"

namespace stipple {
namespace {

// At fourth order a known pixel weighs four times more, against the links, on each coarser grid.
// Doubling the FED cycle makes up for that, and still halves the work from grid to grid.
int smoothing_steps(Multigrid::Order order, std::size_t depth) {
  constexpr std::array kFourthOrder{3, 2, 4, 8, 16};
  if (order == Multigrid::Order::second) return 2;
  return kFourthOrder[std::min(depth, kFourthOrder.size() - 1)];
}

}  // namespace

Multigrid::Level::Level(const Operator& level_op, Links level_links, int smoothing)
    : op(&level_op),
      links(std::move(level_links)),
      steps(smoothing),
      gain(links.size()),
      scratch(links.size()) {}

Multigrid::Multigrid(const Operator& op, Links links, Order order, ThreadPool& pool)
    : pool_(pool), spline_(order == Order::second ? kLinearSpline : kQuadraticSpline) {
  levels_.emplace_back(op, std::move(links), smoothing_steps(order, 0));
  while (levels_.back().links.size().area() > 1) add_coarser_level(order);
}

void Multigrid::add_coarser_level(Order order) {
  const Size fine = levels_.back().links.size();
  const Size size = halved(fine);
  const int steps = smoothing_steps(order, levels_.size());
  if (order == Order::second) {
    auto stencil = std::make_unique<Stencil>(size);
    levels_.emplace_back(*stencil, Links(*stencil), steps).own_op = std::move(stencil);
  } else {
    auto stencil = std::make_unique<WideStencil>(size);
    levels_.emplace_back(*stencil, stencil->links(), steps).own_op = std::move(stencil);
  }
  Level& level = levels_.back();
  level.galerkin.emplace(spline_, order == Order::second ? 1 : 2, fine.width);
  level.sink.emplace(size);
  level.source = Plane(size);
  level.u = Plane(size);
}

void Multigrid::prepare(const Plane& unknown) {
  Level& finest = levels_.front();
  finest.op->stable_gain(nullptr, finest.gain, pool_);
  multiply(finest.gain, unknown, finest.gain, pool_);
  // What the known pixels drain from a correction of 1 everywhere else, negated.
  finest.op->residual(unknown, {}, finest.scratch, pool_);
  for (std::size_t index = 1; index < levels_.size(); ++index) {
    const Level& fine = levels_[index - 1];
    Level& level = levels_[index];
    const Plane* fine_sink = fine.forcing(nullptr).sink;
    Plane& sink = *level.sink;
    level.galerkin->coarsen(fine.links, fine_sink, index == 1 ? &unknown : nullptr, level.links,
                            pool_);
    restrict_to(spline_, index == 1 ? fine.scratch : *fine_sink, fine.gain, sink, pool_);
    if (index == 1) combine(-1, sink, 0, sink, sink, pool_);
    level.op->stable_gain(&sink, level.gain, pool_);
  }
}

void Multigrid::smooth(Level& level, const Plane* source, Plane& u) {
  fed_cycle(*level.op, level.forcing(source), level.gain, level.steps, u, level.scratch, pool_);
}

void Multigrid::cycle(std::size_t index, const Plane* source, Plane& u) {
  Level& level = levels_[index];
  smooth(level, source, u);
  if (index + 1 < levels_.size()) {
    Level& coarse = levels_[index + 1];
    level.op->residual(u, level.forcing(source), level.scratch, pool_);
    restrict_to(spline_, level.scratch, level.gain, coarse.source, pool_);
    clear(coarse.u, pool_);
    cycle(index + 1, &coarse.source, coarse.u);
    add_refined(spline_, coarse.u, level.gain, u, pool_);
  }
  smooth(level, source, u);
}

void Multigrid::start(const Plane* source, Plane& u) {
  Level& finest = levels_.front();
  finest.op->residual(u, {nullptr, source}, finest.scratch, pool_);
  for (std::size_t index = 1; index < levels_.size(); ++index) {
    const Level& fine = levels_[index - 1];
    restrict_to(spline_, index == 1 ? fine.scratch : fine.source, fine.gain, levels_[index].source,
                pool_);
    clear(levels_[index].u, pool_);
  }
  for (std::size_t index = levels_.size() - 1; index > 0; --index) {
    Level& level = levels_[index];
    Level& fine = levels_[index - 1];
    cycle(index, &level.source, level.u);
    add_refined(spline_, level.u, fine.gain, index == 1 ? u : fine.u, pool_);
  }
  cycle(0, source, u);
}

void Multigrid::precondition(const Plane& residual, Plane& correction) {
  clear(correction, pool_);
  cycle(0, &residual, correction);
}

}  // namespace stipple
