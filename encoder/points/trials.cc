#include "encoder/points/trials.h"

#include <algorithm>
#include <numbers>

#include "codec/base/portable_math.h"

namespace stipple {
namespace {

// The share of its disc that a move keeps to itself. Less fits more moves into a solve, and lets
// more of each one's error spill into the cells of the others.
constexpr float kScreenReach = 0.5F;
constexpr float kConfirmReach = 0.75F;
constexpr float kDirectReach = 0.7F;
constexpr float kScreenSlack = 2;     // Bits that a screened move may seem to lose.
constexpr float kPixelsPerMove = 40;  // However dense the points, a solve holds no more moves.

constexpr int kGone = -1;  // In place of x: indices must last as long as the moves.

void apply(const Move& move, std::vector<Point>& points) {
  for (const int index : move.removed) {
    if (index != Move::kNoPoint) points[index].x = kGone;
  }
  if (move.added) points.push_back(*move.added);
}

void drop_removed(std::vector<Point>& points) {
  std::erase_if(points, [](const Point& point) { return point.x == kGone; });
}

class Trials {
 public:
  Trials(Window& window, float lambda, const TonalModel& model)
      : window_(window),
        lambda_(lambda),
        cells_(window.size()),
        errors_(window.errors_of(model.planes)),
        filled_(window.size().area()) {}

  // Takes from the queue as many moves as fit side by side, and finds the cost of each.
  std::vector<Move> measure(std::vector<Move>& queue, float reach) {
    std::vector<Move> moves;
    cells_.clear();
    std::erase_if(queue, [&](const Move& move) {
      if (is_outdated(move)) return true;
      const Cells::Disc disc{move.disc.x, move.disc.y, reach * move.disc.radius};
      if (!cells_.is_free(disc)) return false;
      cells_.claim(disc);
      moves.push_back(move);
      return true;
    });
    if (moves.empty()) return moves;
    std::vector<Point> trial = window_.points();
    for (const Move& move : moves) apply(move, trial);
    drop_removed(trial);
    trial_errors_ = window_.errors_of(window_.solve(trial));
    const std::vector<float> changes = cells_.changes(errors_, trial_errors_);
    for (std::size_t i = 0; i < moves.size(); ++i)
      moves[i].cost = changes[i] / lambda_ + moves[i].bits;
    return moves;
  }

  // Makes those moves of the last measure() that pay.
  void keep_good(const std::vector<Move>& moves) {
    std::vector<bool> kept(moves.size());
    for (std::size_t i = 0; i < moves.size(); ++i) {
      kept[i] = moves[i].cost < 0 && !is_outdated(moves[i]);
      if (!kept[i]) continue;
      apply(moves[i], window_.points());
      if (moves[i].added) filled_[pixel_of(*moves[i].added)] = true;
    }
    cells_.copy(kept, trial_errors_, errors_);
  }

 private:
  [[nodiscard]] std::size_t pixel_of(const Point& point) const {
    return Size{window_.size().width, point.y}.area() + point.x;
  }

  // Another move has taken one of its points, or its site.
  [[nodiscard]] bool is_outdated(const Move& move) const {
    const auto is_gone = [&](int index) {
      return index != Move::kNoPoint && window_.points()[index].x == kGone;
    };
    return is_gone(move.removed[0]) || is_gone(move.removed[1]) ||
           (move.added && filled_[pixel_of(*move.added)]);
  }

  Window& window_;
  float lambda_;
  Cells cells_;
  std::vector<float> errors_;
  std::vector<float> trial_errors_;
  std::vector<bool> filled_;
};

// The Metropolis rule, drawn in advance as a discount on each move's bits.
void heat(std::vector<Move>& moves, float temperature, Random& random) {
  for (Move& move : moves) {
    move.bits +=
        temperature * static_cast<float>(std::numbers::ln2 * portable::log2(1 - random.unit()));
  }
}

// The moves that deserve a closer look, the best first.
std::vector<Move> screen(std::vector<Move> queue, int solves, Trials& trials) {
  std::vector<Move> promising;
  for (int solve = 0; solve < solves; ++solve) {
    for (const Move& move : trials.measure(queue, kScreenReach)) {
      if (move.cost < kScreenSlack) promising.push_back(move);
    }
  }
  std::stable_sort(promising.begin(), promising.end(),
                   [](const Move& a, const Move& b) { return a.cost < b.cost; });
  return promising;
}

}  // namespace

void try_moves(Window& window, float lambda, const TrialPlan& plan, Random& random) {
  const bool screens = plan.screenings > 0;
  const float room =
      static_cast<float>(window.size().area() * (screens ? plan.screenings : plan.confirmations)) /
      kPixelsPerMove;
  const TonalModel model(window);
  std::vector<Move> queue = propose_moves(window, model, lambda, plan.mix, room, random);
  if (plan.temperature > 0) heat(queue, plan.temperature, random);
  Trials trials(window, lambda, model);
  if (screens) queue = screen(std::move(queue), plan.screenings, trials);
  for (int solve = 0; solve < plan.confirmations && !queue.empty(); ++solve) {
    trials.keep_good(trials.measure(queue, screens ? kConfirmReach : kDirectReach));
  }
  drop_removed(window.points());
}

}  // namespace stipple
