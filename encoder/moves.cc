#include "encoder/moves.h"

#include <algorithm>
#include <cmath>

#include "codec/blur.h"
#include "encoder/quantise.h"
#include "encoder/rate.h"

namespace stipple {
namespace {

constexpr float kReach = 1.0F;
constexpr float kMinReach = 5;
constexpr float kClearance = 0.3F;
constexpr int kAddTries = 10;
constexpr float kAddGain = 1.6F;
constexpr float kAddSpread = 0.8F;
constexpr float kShiftSpread = 0.25F;
constexpr float kShiftFollow = 0.7F;
constexpr float kRetoneHope = 1;
constexpr float kBitsBias = 0;

}  // namespace

Proposer::Proposer(Window& window, float lambda, MoveMix mix, Random& random)
    : window_(window),
      lambda_(lambda),
      random_(random),
      model_(window),
      index_(window.size(), window.points()),
      points_(window.points()),
      changed_(points_.size()),
      occupied_(window.size().area()) {
  ThreadPool serial;
  constexpr std::array<float, 3> kBinomial{0.375F, 0.25F, 0.0625F};
  for (const Plane& errors : model_.errors)
    blur(errors, kBinomial, smooth_errors_.emplace_back(window.size()), serial);
  for (const Point& point : points_) occupied_[point.y * window.size().width + point.x] = true;
  list_candidates(mix);
}

void Proposer::list_candidates(MoveMix mix) {
  const auto [width, height] = window_.size();
  const auto disc_at = [&](int x, int y, int except) {
    const auto farthest = static_cast<float>(index_.nearest(x, y, except).bound());
    const float radius =
        std::min(kReach * std::sqrt(farthest), static_cast<float>(std::max(width, height)));
    return Cells::Disc{x, y, std::max(radius, kMinReach)};
  };
  const auto offer = [&](Kind kind, int point, const Cells::Disc& disc) {
    const int clearance = std::min(16, static_cast<int>(kClearance * disc.radius));
    if (window_.may_change(disc.x, disc.y, clearance)) candidates_.push_back({kind, point, disc});
  };
  const int total = mix.remove + mix.add + mix.shift + mix.retone;
  for (int i = 0; i < std::ssize(points_); ++i) {
    if (!window_.may_change(points_[i].x, points_[i].y, 0)) continue;
    const Cells::Disc disc = disc_at(points_[i].x, points_[i].y, i);
    int draw = random_.below(total);
    if ((draw -= mix.remove) < 0) {
      offer(Kind::remove, i, disc);
    } else if ((draw -= mix.add) < 0) {
      offer(Kind::add, Move::kNoPoint, disc);
    } else if ((draw -= mix.shift) < 0) {
      offer(Kind::shift, i, disc);
    } else {
      offer(Kind::retone, i, disc);
    }
  }
  // Additions must also reach places that have no point near them.
  for (std::size_t count = mix.add > 0 ? 1 + points_.size() * mix.add / total / 4 : 0; count > 0;
       --count) {
    const int x = random_.below(width);
    offer(Kind::add, Move::kNoPoint, disc_at(x, random_.below(height), Move::kNoPoint));
  }
  random_.shuffle(candidates_);
}

std::vector<Move> Proposer::propose(Cells& cells) {
  cells.clear();
  std::vector<Move> moves;
  std::size_t kept = 0;
  for (const Candidate& candidate : candidates_) {
    if (!cells.is_free(candidate.disc)) {
      candidates_[kept++] = candidate;
    } else if (std::optional<Move> move = shape(candidate)) {
      Cells::Disc disc = candidate.disc;
      if (move->added) {
        if (candidate.kind == Kind::add) {
          disc.x = move->added->x;
          disc.y = move->added->y;
          if (!cells.is_free(disc)) {
            candidates_[kept++] = candidate;
            continue;
          }
        }
        occupied_[move->added->y * window_.size().width + move->added->x] = true;
      }
      cells.claim(disc);
      move->kind = static_cast<int>(candidate.kind);
      moves.push_back(*move);
    }
  }
  candidates_.resize(kept);
  return moves;
}

void Proposer::note_accepted(const Move& move) {
  if (move.removed != Move::kNoPoint) changed_[move.removed] = true;
}

std::optional<Move> Proposer::shape(const Candidate& candidate) {
  if (candidate.kind == Kind::add) return addition(candidate.disc);
  if (changed_[candidate.point]) return std::nullopt;
  if (candidate.kind == Kind::shift) return shift(candidate.point);
  if (candidate.kind == Kind::retone) return retone(candidate.point);
  return Move{candidate.point, std::nullopt, -bits_of(points_[candidate.point], candidate.point)};
}

std::optional<Move> Proposer::addition(const Cells::Disc& around) {
  const Lattice lattice = window_.settings().lattice;
  const int spread = std::max(1, static_cast<int>(kAddSpread * around.radius) >> lattice.shift());
  std::optional<Point> best;
  float best_gain = 0;
  for (int tries = 0; tries < kAddTries; ++tries) {
    Point point{
        ((around.x >> lattice.shift()) + random_.between(-spread, spread)) * (1 << lattice.shift()),
        ((around.y >> lattice.shift()) + random_.between(-spread, spread)) *
            (1 << lattice.shift())};
    if (!lattice.contains(point.x, point.y)) point.x += 1 << lattice.shift();
    if (!is_free(point.x, point.y)) continue;
    float gain = 0;
    for (int plane = 0; plane < std::ssize(model_.planes); ++plane) {
      const float now = model_.planes[plane].at(point.x, point.y);
      const float wanted = -kAddGain * smooth_errors_[plane].at(point.x, point.y);
      point.level[plane] = level_for(now + wanted);
      const float change = window_.anchor(point).value[plane] - now;
      gain += change * (2 * wanted - change);
    }
    if (gain > best_gain) {
      best_gain = gain;
      best = point;
    }
  }
  if (!best) return std::nullopt;
  return Move{Move::kNoPoint, best, bits_of(*best, Move::kNoPoint)};
}

std::optional<Move> Proposer::shift(int index) {
  const Point& from = points_[index];
  const Lattice lattice = window_.settings().lattice;
  const int spacing = 1 << lattice.shift();
  const int spread =
      1 + static_cast<int>(kShiftSpread * std::sqrt(model_.areas[index]) * random_.unit() * 2) /
              spacing;
  for (int tries = 0; tries < 6; ++tries) {
    Point to{from.x + spacing * random_.between(-spread, spread),
             from.y + spacing * random_.between(-spread, spread)};
    if (!is_free(to.x, to.y)) continue;
    const float dither = (random_.unit() - 0.5F) * window_.settings().quantiser.step();
    for (int plane = 0; plane < std::ssize(model_.planes); ++plane) {
      const auto wanted = [&](const Point& at) {
        return model_.planes[plane].at(at.x, at.y) - model_.errors[plane].at(at.x, at.y);
      };
      to.level[plane] = level_for(window_.anchor(from).value[plane] +
                                  kShiftFollow * (wanted(to) - wanted(from)) + 0.5F * dither);
    }
    return Move{index, to, bits_of(to, index) - bits_of(from, index)};
  }
  return std::nullopt;
}

std::optional<Move> Proposer::retone(int index) {
  const Quantiser quantiser = window_.settings().quantiser;
  const int plane = random_.below(static_cast<int>(model_.planes.size()));
  const int direction = model_.slopes[plane][index] > 0 ? -1 : 1;
  Point to = points_[index];
  to.level[plane] += direction;
  if (std::abs(to.level[plane]) > quantiser.max_level()) return std::nullopt;
  const float bits = bits_of(to, index) - bits_of(points_[index], index);
  if (model_.change(index, plane, static_cast<float>(direction) * quantiser.step()) +
          lambda_ * bits >
      kRetoneHope * lambda_) {
    return shift(index);
  }
  return Move{index, to, bits};
}

float Proposer::bits_of(const Point& point, int except) const {
  const Neighbours near = index_.nearest(point.x, point.y, except);
  float bits = position_bits(near, window_.settings().lattice) + kBitsBias;
  for (int plane = 0; plane < std::ssize(model_.planes); ++plane)
    bits += level_bits(near, points_, plane, point.level[plane]);
  return bits;
}

bool Proposer::is_free(int x, int y) const {
  return window_.may_change(x, y, 0) && window_.settings().lattice.contains(x, y) &&
         !occupied_[y * window_.size().width + x];
}

int Proposer::level_for(float value) const {
  const LayerSettings& settings = window_.settings();
  return nearest_level(value, settings);
}

}  // namespace stipple
