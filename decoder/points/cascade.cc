#include "decoder/points/cascade.h"

#include <utility>

#include "codec/base/plane_math.h"
#include "codec/pde/fed.h"
#include "codec/pde/transfer.h"

namespace stipple {
namespace {

// The size of the last step, for each level of a layer's release.
constexpr float kReleaseStep = 0.25F;

// Calls visit(x, y, weight) for the nodes of the first coarser grid that interpolate a pixel.
template <class Visit>
void for_each_parent(const Anchor& anchor, const Visit& visit) {
  for (const int y : {anchor.y / 2, (anchor.y + 1) / 2}) {
    for (const int x : {anchor.x / 2, (anchor.x + 1) / 2}) visit(x, y, 0.25F);
  }
}

struct Grid {
  Grid(Size size, int planes, bool finest, std::unique_ptr<GridOperator> made)
      : diffusion(std::move(made)), u(make_planes(size, planes)), scratch(size), gain(size) {
    if (finest) return;
    sink = Plane(size);
    sources = make_planes(size, planes);
  }

  std::unique_ptr<GridOperator> diffusion;
  Planes u;
  Plane scratch;
  Plane gain;
  Plane sink;      // The pull of the points; not on the finest grid.
  Planes sources;  // The pull times their values.
};

class Cascade final : public Inpainter {
 public:
  Cascade(const InpainterSetup& setup, const CascadeSchedule& schedule,
          const GridOperatorMaker& make_operator)
      : schedule_(schedule),
        role_(setup.settings.role),
        release_(kReleaseStep * static_cast<float>(setup.settings.release)) {
    for (Size size = setup.size;; size = coarser(size)) {
      const int depth = static_cast<int>(grids_.size());
      grids_.emplace_back(size, plane_count(role_), depth == 0, make_operator(size));
      if (depth > 0 && coarser(size) == size) break;
    }
  }

  Planes& inpaint(std::span<const Anchor> anchors, ThreadPool& pool) override {
    spread_points(anchors, pool);
    start_from_mean(anchors);
    for (std::size_t depth = grids_.size() - 1; depth > 0; --depth) {
      solve_coarse(grids_[depth], pool);
      for (int plane = 0; plane < plane_count(role_); ++plane) {
        prolong(grids_[depth].u[plane], grids_[depth - 1].u[plane], pool);
      }
    }
    solve_finest(anchors, pool);
    return grids_[0].u;
  }

  // The adjoint of a cycle on A u = b is the same cycle on A p = weights, from p = 0: p is the
  // sensitivity to b, and its residual the sensitivity to the starting guess and the pinned values.
  std::vector<float> pull_back(std::span<const Anchor> anchors, Plane& weights,
                               ThreadPool& pool) override {
    Grid& finest = grids_[0];
    const Operator& op = finest.diffusion->op();
    Plane p(weights.size());
    if (release_ > 0) {
      op.stable_gain(nullptr, finest.gain, pool);
      combine(release_, finest.gain, 0, finest.gain, p, pool);
      multiply(p, weights, p, pool);
      op.residual(p, {nullptr, &weights}, finest.scratch, pool);
      std::swap(weights, finest.scratch);
      p.fill(0);
    }
    pin(anchors);
    Plane left = reverse_cycles(finest, schedule_.finest, {nullptr, &weights}, p, pool);
    std::vector<float> gradient;
    gradient.reserve(anchors.size());
    for (const Anchor& anchor : anchors)
      gradient.push_back(std::exchange(left.at(anchor.x, anchor.y), 0.0F));

    const Plane by_source = pull_back_coarse(1, left, pool);
    for (std::size_t i = 0; i < anchors.size(); ++i) {
      for_each_parent(anchors[i], [&](int x, int y, float weight) {
        gradient[i] += weight * schedule_.pull * by_source.at(x, y);
      });
    }
    return gradient;
  }

 private:
  void spread_points(std::span<const Anchor> anchors, ThreadPool& pool) {
    Grid& first = grids_[1];
    first.sink.fill(0);
    for (Plane& source : first.sources) source.fill(0);
    for (const Anchor& anchor : anchors) {
      for_each_parent(anchor, [&](int x, int y, float weight) {
        first.sink.at(x, y) += weight * schedule_.pull;
        for (int plane = 0; plane < plane_count(role_); ++plane) {
          first.sources[plane].at(x, y) += weight * schedule_.pull * anchor.value[plane];
        }
      });
    }
    const auto coarsen = [&](const Plane& fine, Plane& coarse) {
      gather(fine, coarse, pool);
      if (schedule_.pull_growth != 1)
        combine(schedule_.pull_growth, coarse, 0, coarse, coarse, pool);
    };
    for (std::size_t depth = 2; depth < grids_.size(); ++depth) {
      coarsen(grids_[depth - 1].sink, grids_[depth].sink);
      for (int plane = 0; plane < plane_count(role_); ++plane) {
        coarsen(grids_[depth - 1].sources[plane], grids_[depth].sources[plane]);
      }
    }
  }

  void start_from_mean(std::span<const Anchor> anchors) {
    for (int plane = 0; plane < plane_count(role_); ++plane) {
      double sum = 0;
      for (const Anchor& anchor : anchors) sum += anchor.value[plane];
      grids_.back().u[plane].fill(
          anchors.empty() ? middle_of(role_)
                          : static_cast<float>(sum / static_cast<double>(anchors.size())));
    }
  }

  void solve_coarse(Grid& grid, ThreadPool& pool) const {
    const Operator& op = grid.diffusion->op();
    for (int cycle = 0; cycle < schedule_.coarser.count; ++cycle) {
      grid.diffusion->adapt(grid.u, {}, pool);
      op.stable_gain(&grid.sink, grid.gain, pool);
      for (int plane = 0; plane < plane_count(role_); ++plane) {
        fed_cycle(op, {&grid.sink, &grid.sources[plane]}, grid.gain, schedule_.coarser.steps,
                  grid.u[plane], grid.scratch, pool);
      }
    }
  }

  void solve_finest(std::span<const Anchor> anchors, ThreadPool& pool) {
    Grid& grid = grids_[0];
    const Operator& op = grid.diffusion->op();
    for (int cycle = 0; cycle < schedule_.finest.count; ++cycle) {
      grid.diffusion->adapt(grid.u, anchors, pool);
      op.stable_gain(nullptr, grid.gain, pool);
      pin(anchors);
      for (int plane = 0; plane < plane_count(role_); ++plane) {
        for (const Anchor& anchor : anchors)
          grid.u[plane].at(anchor.x, anchor.y) = anchor.value[plane];
        fed_cycle(op, {}, grid.gain, schedule_.finest.steps, grid.u[plane], grid.scratch, pool);
      }
    }
    if (release_ == 0) return;
    // One step with the points let go takes the tips off them.
    op.stable_gain(nullptr, grid.gain, pool);
    for (Plane& plane : grid.u) {
      op.relax(plane, {}, grid.gain, {release_, 0}, grid.scratch, pool);
      std::swap(plane, grid.scratch);
    }
  }

  void pin(std::span<const Anchor> anchors) {
    for (const Anchor& anchor : anchors) grids_[0].gain.at(anchor.x, anchor.y) = 0;
  }

  // Returns the residual.
  static Plane reverse_cycles(Grid& grid, CascadeSchedule::Cycles cycles, Forcing forcing, Plane& p,
                              ThreadPool& pool) {
    for (int cycle = 0; cycle < cycles.count; ++cycle) {
      fed_cycle(grid.diffusion->op(), forcing, grid.gain, cycles.steps, p, grid.scratch, pool);
    }
    Plane residual(p.size());
    grid.diffusion->op().residual(p, forcing, residual, pool);
    return residual;
  }

  // From the sensitivity to the finer grid's starting guess, that to this grid's source.
  Plane pull_back_coarse(std::size_t depth, const Plane& finer, ThreadPool& pool) {
    Grid& grid = grids_[depth];
    Plane weights(grid.gain.size());
    gather(finer, weights, pool);
    Plane p(weights.size());
    const Plane left = reverse_cycles(grid, schedule_.coarser, {&grid.sink, &weights}, p, pool);
    if (depth + 1 < grids_.size()) {
      prolong(pull_back_coarse(depth + 1, left, pool), weights, pool);
      combine(1, p, schedule_.pull_growth, weights, p, pool);
    }
    return p;
  }

  CascadeSchedule schedule_;
  Role role_;
  float release_;
  std::vector<Grid> grids_;
};

}  // namespace

std::unique_ptr<Inpainter> make_cascade(const InpainterSetup& setup,
                                        const CascadeSchedule& schedule,
                                        const GridOperatorMaker& make_operator) {
  return std::make_unique<Cascade>(setup, schedule, make_operator);
}

}  // namespace stipple
