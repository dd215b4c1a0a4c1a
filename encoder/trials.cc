#include "encoder/trials.h"

#include <algorithm>
#include <span>

#include "encoder/block_errors.h"

namespace stipple {
namespace {

// Errors that spill from one cell into the next pile up, and proposals go stale.
constexpr int kTrialsPerSnapshot = 8;
constexpr int kGone = -1;  // In place of x. Indices must last as long as the snapshot.

void apply(const Move& move, std::vector<Point>& points) {
  if (move.removed == Move::kNoPoint) {
    points.push_back(*move.added);
  } else {
    points[move.removed] = move.added.value_or(Point{kGone});
  }
}

void drop_removed(std::vector<Point>& points) {
  std::erase_if(points, [](const Point& point) { return point.x == kGone; });
}

}  // namespace

void try_moves(Window& window, float lambda, MoveMix mix, int trials, float slack, Random& random) {
  Cells cells(window.size());
  std::vector<Point> trial;
  for (int done = 0; done < trials; done += kTrialsPerSnapshot) {
    Proposer proposer(window, lambda, mix, random);
    std::vector<float> errors = block_errors(proposer.model().planes, window.target());
    for (int round = 0; round < std::min(kTrialsPerSnapshot, trials - done); ++round) {
      const std::vector<Move> moves = proposer.propose(cells);
      if (moves.empty()) break;
      trial = window.points();
      for (const Move& move : moves) apply(move, trial);
      drop_removed(trial);
      const std::vector<float> trial_errors = block_errors(window.solve(trial), window.target());
      const std::vector<float> changes = cells.changes(errors, trial_errors);
      std::vector<bool> accepted(moves.size());
      for (std::size_t i = 0; i < moves.size(); ++i) {
        accepted[i] = changes[i] + lambda * moves[i].bits < lambda * slack;
        // STAT(moves[i].kind, accepted[i], changes[i] / lambda + moves[i].bits);
        if (!accepted[i]) continue;
        apply(moves[i], window.points());
        proposer.note_accepted(moves[i]);
      }
      cells.copy(accepted, trial_errors, errors);
    }
    drop_removed(window.points());
  }
}

}  // namespace stipple
