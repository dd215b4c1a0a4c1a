#pragma once

#include <optional>
#include <vector>

#include "codec/random.h"
#include "encoder/cells.h"
#include "encoder/tonal.h"
#include "encoder/window.h"

namespace stipple {

/// A change to a window's points: it takes one away, puts one in, or both.
struct Move {
  static constexpr int kNoPoint = -1;
  int removed = kNoPoint;
  std::optional<Point> added;
  /// The expected growth of the file.
  float bits = 0;
  int kind = 0;
};

/// How often each kind of move is proposed.
struct MoveMix {
  int remove = 0;  ///< Sparsification.
  int add = 0;     ///< With `remove`, a nonlocal exchange: lambda is the price at which they trade.
  int shift = 0;   ///< An exchange with a site nearby.
  int retone = 0;  ///< One level up or down.
};

/// Proposes moves for a window from one snapshot of its reconstruction. A point that has changed
/// since then is left alone.
class Proposer {
 public:
  Proposer(Window& window, float lambda, MoveMix mix, Random& random);

  [[nodiscard]] const TonalModel& model() const { return model_; }

  /// As many moves as fit side by side, one for each cell that it claims.
  [[nodiscard]] std::vector<Move> propose(Cells& cells);

  void note_accepted(const Move& move);

 private:
  enum class Kind { remove, add, shift, retone };
  struct Candidate {
    Kind kind = Kind::remove;
    int point = Move::kNoPoint;
    Cells::Disc disc;
  };

  void list_candidates(MoveMix mix);
  [[nodiscard]] std::optional<Move> shape(const Candidate& candidate);
  [[nodiscard]] std::optional<Move> addition(const Cells::Disc& around);
  [[nodiscard]] std::optional<Move> shift(int index);
  [[nodiscard]] std::optional<Move> retone(int index);
  [[nodiscard]] float bits_of(const Point& point, int except) const;
  [[nodiscard]] bool is_free(int x, int y) const;
  [[nodiscard]] int level_for(float value) const;

  const Window& window_;
  float lambda_;
  Random& random_;
  TonalModel model_;
  Planes smooth_errors_;
  PointIndex index_;
  std::vector<Point> points_;  // As they were in the snapshot.
  std::vector<bool> changed_;
  std::vector<bool> occupied_;  // For each pixel.
  std::vector<Candidate> candidates_;
};

}  // namespace stipple
