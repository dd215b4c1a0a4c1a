// The points around an edit shield the rest of the image from it. So a round tries many edits that
// lie apart, in one solve, and judges each by the change of error in its own cell.

#include "methods/optimise/exchange.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "encoder/search/block_errors.h"
#include "methods/optimise/proposals.h"
#include "methods/optimise/tonal.h"

namespace stipple {
namespace {

// Every solve starts close to its solution, and later rounds mend what it leaves. More steps gain
// less than more rounds do. Without refits EED has fewer solves in which to catch up.
Stop warm_stop(Mode mode, bool refit) {
  if (mode == Mode::homogeneous) return {0, 1};
  return {0, mode == Mode::eed && !refit ? 6 : 2};
}

void move_points(const std::vector<Edit>& edits, Sketch& sketch) {
  for (const Edit& edit : edits) {
    if (edit.from) sketch.known.at(edit.from->x, edit.from->y) = 0;
  }
  std::erase_if(sketch.points, [&](const Point& point) { return !sketch.has(point); });
  for (const Edit& edit : edits) {
    if (!edit.to) continue;
    sketch.known.at(edit.to->x, edit.to->y) = 1;
    sketch.points.push_back(*edit.to);
  }
}

void copy_pixel(const Planes& from, const Point& at, Planes& to) {
  for (std::size_t channel = 0; channel < to.size(); ++channel) {
    to[channel].at(at.x, at.y) = from[channel].at(at.x, at.y);
  }
}

void copy_cells(const Cells& cells, const std::vector<bool>& chosen, const Plane& from, Plane& to) {
  const Size blocks = blocks_of(to.size());
  std::vector<float> marks(blocks.area());
  cells.copy(chosen, std::vector<float>(marks.size(), 1), marks);
  for (int y = 0; y < to.height(); ++y) {
    const float* mark = &marks[static_cast<std::size_t>(y / kBlock) * blocks.width];
    for (int x = 0; x < to.width(); x += kBlock) {
      if (mark[x / kBlock] != 0) std::copy_n(from.row(y) + x, kBlock, to.row(y) + x);
    }
  }
}

// The value with which a point keeps its peak above the slope that it steps along.
float carried_value(const Plane& u, const Point& from, const Point& to) {
  const float behind = u.at(std::clamp(2 * from.x - to.x, 0, u.width() - 1),
                            std::clamp(2 * from.y - to.y, 0, u.height() - 1));
  return u.at(from.x, from.y) + (u.at(to.x, to.y) - behind) / 2;
}

class ExchangeSearch {
 public:
  ExchangeSearch(Task& task, const ExchangePlan& plan, const Sketch& start)
      : task_(task),
        plan_(plan),
        stop_(warm_stop(task.mode, plan.refit)),
        current_(task),
        trial_(task),
        adjoint_(task),
        trial_adjoint_(task),
        line_search_(task, LineSearch::Directions::conjugate),
        proposer_(task, plan) {
    current_.copy_from(start);
  }

  void return_to(const Sketch& sketch) {
    current_.copy_from(sketch);
    task_.diffusion->set_mask(current_.known);
    adjoint_.start_from(Adjoint(task_));
  }

  [[nodiscard]] const Sketch& current() const { return current_; }

  /// Solves afresh, as inpaint() would, and returns the squared error.
  double converge(const Progress& progress) {
    const double believed = task_.error_of(current_.u);
    task_.diffusion->solve(current_.u, progress);
    const double error = task_.error_of(current_.u);
    // EED is slow to settle at sharp edges. The search then needs longer solves.
    constexpr double kSelfDeception = 1.03;
    constexpr int kMostSteps = 8;
    if (error > kSelfDeception * believed) stop_.steps = std::min(2 * stop_.steps, kMostSteps);
    return error;
  }

  /// An exchange may raise the squared error by a random share of `temperature`.
  ExchangeCounts round(std::int64_t attempts, float temperature) {
    constexpr int kRoundsPerRefit = 4;  // For the values in cells whose edits fail.
    if (plan_.refit && round_++ % kRoundsPerRefit == 0) refit(current_, adjoint_, 1);
    if (plan_.kind == Exchange::guided) adjoint_.of_error(current_, stop_);
    const std::vector<Edit> edits = proposer_.propose(current_, adjoint_.field(), attempts);
    const std::vector<bool> kept = choose(edits, try_out(edits), temperature);
    adopt(edits, kept);
    ExchangeCounts counts;
    for (std::size_t i = 0; i < edits.size(); ++i) {
      if (!edits[i].to) continue;
      ++counts.tried;
      if (kept[i]) ++counts.kept;
    }
    return counts;
  }

 private:
  void settle(Sketch& sketch) {
    task_.diffusion->set_mask(sketch.known);
    task_.diffusion->settle(sketch.u, stop_);
  }

  void refit(Sketch& sketch, Adjoint& adjoint, int steps) {
    line_search_.restart(sketch);
    for (int step = 0; step < steps; ++step) {
      adjoint.of_error(sketch, stop_);
      line_search_.step(adjoint, sketch, stop_);
      if (task_.mode == Mode::eed) task_.diffusion->settle(sketch.u, {0, stop_.steps - 1});
    }
  }

  // Returns what each edit adds to the squared error.
  std::vector<float> try_out(const std::vector<Edit>& edits) {
    constexpr int kRefitSteps = 2;
    trial_.copy_from(current_);
    for (const auto& [from, to] : edits) {
      if (!to) continue;
      copy_pixel(task_.image, *to, trial_.u);
      if (!from || !plan_.refit) continue;
      for (std::size_t channel = 0; channel < trial_.u.size(); ++channel) {
        trial_.u[channel].at(to->x, to->y) = carried_value(current_.u[channel], *from, *to);
      }
    }
    move_points(edits, trial_);
    settle(trial_);
    if (plan_.refit) {
      trial_adjoint_.start_from(adjoint_);
      refit(trial_, trial_adjoint_, kRefitSteps);
    }
    return proposer_.cells().changes(block_errors(current_.u, task_.image),
                                     block_errors(trial_.u, task_.image));
  }

  std::vector<bool> choose(const std::vector<Edit>& edits, const std::vector<float>& costs,
                           float temperature) {
    const auto accepts = [&](float cost) { return cost < temperature * task_.random.unit(); };
    std::vector<bool> kept(edits.size());
    std::vector<std::pair<float, std::size_t>> departures;
    std::vector<std::pair<float, std::size_t>> arrivals;
    for (std::size_t i = 0; i < edits.size(); ++i) {
      const auto& [from, to] = edits[i];
      if (from && to) {
        kept[i] = accepts(costs[i]);
      } else if (from) {
        departures.emplace_back(costs[i], i);
        proposer_.remember(*from, costs[i]);
      } else {
        arrivals.emplace_back(costs[i], i);
      }
    }
    if (plan_.kind == Exchange::guided) {  // The cheapest departure pays for the best arrival.
      std::sort(departures.begin(), departures.end());
      std::sort(arrivals.begin(), arrivals.end());
    }
    for (std::size_t n = 0; n < arrivals.size(); ++n) {
      kept[departures[n].second] = kept[arrivals[n].second] =
          accepts(departures[n].first + arrivals[n].first);
    }
    return kept;
  }

  void adopt(const std::vector<Edit>& edits, const std::vector<bool>& kept) {
    // A point can lie in another edit's cell. It must have the value that goes with its own fate.
    std::vector<Edit> adopted;
    for (std::size_t i = 0; i < edits.size(); ++i) {
      const auto& [from, to] = edits[i];
      if (kept[i]) adopted.push_back(edits[i]);
      if (kept[i] && to) copy_pixel(trial_.u, *to, current_.u);
      if (!kept[i] && from) copy_pixel(current_.u, *from, trial_.u);
    }
    for (std::size_t channel = 0; channel < trial_.u.size(); ++channel) {
      copy_cells(proposer_.cells(), kept, trial_.u[channel], current_.u[channel]);
    }
    move_points(adopted, current_);
    settle(current_);
  }

  Task& task_;
  ExchangePlan plan_;
  Stop stop_;
  Sketch current_;
  Sketch trial_;
  Adjoint adjoint_;
  Adjoint trial_adjoint_;
  LineSearch line_search_;
  EditProposer proposer_;
  std::int64_t round_ = 0;
};

}  // namespace

ExchangeCounts exchange_points(Task& task, const ExchangePlan& plan, Sketch& sketch,
                               const Progress& progress) {
  constexpr int kRoundsPerCheck = 16;
  constexpr double kAstray = 1.5;  // Above this multiple of the least error, the search goes back.
  // The first temperature, as a share of the squared error that falls to each point.
  const double heat = plan.kind == Exchange::guided ? 0.3 : 0;
  const auto points = static_cast<double>(sketch.points.size());
  ExchangeSearch search(task, plan, sketch);
  ExchangeCounts total;
  std::int64_t rounds = 0;
  double least_error = task.error_of(sketch.u);
  while (total.tried < plan.attempts && least_error > 0) {
    const double left = 1 - static_cast<double>(total.tried) / static_cast<double>(plan.attempts);
    progress(1 - left);
    const auto temperature = static_cast<float>(heat * left * left * least_error / points);
    const ExchangeCounts counts = search.round(plan.attempts - total.tried, temperature);
    total.tried += std::max<std::int64_t>(counts.tried, 1);  // An almost full mask may offer none.
    total.kept += counts.kept;
    // Only a converged error counts, lest the search win by what its short solves leave undone.
    if (++rounds % kRoundsPerCheck != 0 && total.tried < plan.attempts) continue;
    const double error = search.converge([&](double) { progress(1 - left); });
    if (error < least_error) {
      least_error = error;
      sketch.copy_from(search.current());
    }
    if (!std::isfinite(error) || error > kAstray * least_error) search.return_to(sketch);
  }
  return total;
}

}  // namespace stipple
