#include "encoder/points/moves.h"

#include <algorithm>
#include <cmath>

#include "codec/pde/blur.h"
#include "encoder/points/quantise.h"
#include "encoder/points/rate.h"
#include "encoder/search/point_index.h"

namespace stipple {
namespace {

// Fitted on the training photographs. Distances are in radii of a move's disc.
constexpr float kMinRadius = 4;        // In pixels.
constexpr float kClearance = 0.3F;     // From the next window's moves.
constexpr float kAddSpread = 0.8F;     // How far from a point additions are sought,
constexpr int kAddTries = 10;          // among how many sites,
constexpr float kAddGain = 1.5F;       // and how far their values overshoot the error.
constexpr float kShiftSpread = 0.28F;  // How far a point may shift,
constexpr float kShiftFollow = 0.7F;   // how much of the image's slope its value follows,
constexpr float kShiftDither = 0.5F;   // and the noise on that, in steps.
constexpr float kRetoneHope = 3;       // Bits that a level worth trying may be predicted to lose.
constexpr int kMergeLevels = 2;        // Points whose levels lie further apart do not merge.

constexpr int kNoPoint = Move::kNoPoint;

class Proposer {
 public:
  Proposer(const Window& window, const TonalModel& model, float lambda, Random& random)
      : window_(window),
        model_(model),
        lambda_(lambda),
        random_(random),
        points_(window.points()),
        planes_(plane_count(window.settings().role)),
        index_(window.size(), points_) {
    ThreadPool serial;
    constexpr std::array<float, 3> kBinomial{0.375F, 0.25F, 0.0625F};
    for (const Plane& errors : model.errors)
      blur(errors, kBinomial, smooth_errors_.emplace_back(window.size()), serial);
  }

  std::vector<Move> propose(MoveMix mix, float wanted) && {
    const auto count = static_cast<float>(points_.size());
    const float share =
        std::min(1.0F, wanted / (1 + count * (mix.remove + mix.merge + mix.add + mix.shift)));
    for (int index = 0; index < std::ssize(points_); ++index) {
      if (random_.unit() < share && window_.may_change(points_[index].x, points_[index].y, 0))
        propose_for(index, mix);
    }
    // Additions must also reach places that have no point near them.
    for (int i = draw(mix.add * (4 + share * count / 4)); i > 0; --i) {
      const Point place{random_.below(window_.size().width), random_.below(window_.size().height)};
      add_near(disc_at(place, index_.nearest(place.x, place.y, kNoPoint)));
    }
    random_.shuffle(moves_);
    return std::move(moves_);
  }

 private:
  struct Subject {
    int index;
    const Point& point;
    const Neighbours& near;
    Cells::Disc disc;
    float bits;
  };

  void propose_for(int index, MoveMix mix) {
    const Point& point = points_[index];
    const Neighbours near = index_.nearest(point.x, point.y, index);
    const Subject subject{index, point, near, disc_at(point, near), bits_of(point, near)};
    if (draw(mix.remove) > 0) offer({{index, kNoPoint}, std::nullopt, subject.disc, -subject.bits});
    for (int i = draw(mix.merge); i > 0; --i) merge(subject);
    for (int i = draw(mix.add); i > 0; --i) add_near(subject.disc);
    for (int i = draw(mix.shift); i > 0; --i) shift(subject);
    for (int plane = 0; plane < planes_; ++plane) {
      if (draw(mix.retone) > 0) retone(subject, plane);
    }
  }

  // Of a few random sites, the one where a level best makes up for the error around it.
  void add_near(const Cells::Disc& around) {
    Point best;
    float best_gain = 0;
    for (int tries = 0; tries < kAddTries; ++tries) {
      Point point = site_near(around.x, around.y, kAddSpread * around.radius);
      if (!window_.may_change(point.x, point.y, 0)) continue;
      float gain = 0;
      for (int plane = 0; plane < planes_; ++plane) {
        const float now = model_.planes[plane].at(point.x, point.y);
        const float wanted = -kAddGain * smooth_errors_[plane].at(point.x, point.y);
        point.level[plane] = nearest_level(now + wanted, window_.settings());
        const float change = window_.anchor(point).value[plane] - now;
        gain += change * (2 * wanted - change);
      }
      if (gain > best_gain) {
        best_gain = gain;
        best = point;
      }
    }
    if (best_gain == 0) return;
    const Neighbours near = index_.nearest(best.x, best.y, kNoPoint);
    if (!is_taken(near))
      offer({{kNoPoint, kNoPoint}, best, disc_at(best, near), bits_of(best, near)});
  }

  void shift(const Subject& subject) {
    const Point& from = subject.point;
    Point to = from;
    while (distance2(to, from) == 0) {
      to = site_near(from.x, from.y, 1 + kShiftSpread * subject.disc.radius * random_.unit());
    }
    if (!window_.may_change(to.x, to.y, 0)) return;
    const Neighbours near = index_.nearest(to.x, to.y, subject.index);
    if (is_taken(near)) return;
    for (int plane = 0; plane < planes_; ++plane) {
      const Plane& target = window_.target()[plane];
      const float dither =
          kShiftDither * (random_.unit() - 0.5F) * window_.settings().quantiser.step();
      const float slope = kShiftFollow * (target.at(to.x, to.y) - target.at(from.x, from.y));
      to.level[plane] =
          nearest_level(window_.anchor(from).value[plane] + slope + dither, window_.settings());
    }
    offer({{subject.index, kNoPoint}, to, subject.disc, bits_of(to, near) - subject.bits});
  }

  // Removing either point alone often costs too much, where one between them would serve for both.
  void merge(const Subject& subject) {
    constexpr int kPartners = 3;
    const auto near = subject.near.entries();
    if (near.empty()) return;
    const int partner =
        near[random_.below(std::min(kPartners, static_cast<int>(near.size())))].index;
    const Point& other = points_[partner];
    Point to =
        site_near((subject.point.x + other.x + 1) / 2, (subject.point.y + other.y + 1) / 2, 0);
    if (!window_.may_change(other.x, other.y, 0) || !window_.may_change(to.x, to.y, 0)) return;
    for (int plane = 0; plane < planes_; ++plane) {
      if (std::abs(subject.point.level[plane] - other.level[plane]) > kMergeLevels) return;
      to.level[plane] = (subject.point.level[plane] + other.level[plane] + random_.below(2)) >> 1;
    }
    if (distance2(to, other) > 0 && is_taken(index_.nearest(to.x, to.y, subject.index))) return;
    offer({{subject.index, partner}, to, {to.x, to.y, subject.disc.radius}, -subject.bits});
  }

  void retone(const Subject& subject, int plane) {
    const Quantiser quantiser = window_.settings().quantiser;
    const int direction = model_.slopes[plane][subject.index] > 0 ? -1 : 1;
    Point to = subject.point;
    to.level[plane] += direction;
    if (std::abs(to.level[plane]) > quantiser.max_level()) return;
    const float bits = bits_of(to, subject.near) - subject.bits;
    const float change =
        model_.change(subject.index, plane, static_cast<float>(direction) * quantiser.step());
    if (window_.weight_at(to.x, to.y) * change / lambda_ + bits < kRetoneHope)
      offer({{subject.index, kNoPoint}, to, subject.disc, bits});
  }

  void offer(const Move& move) {
    constexpr int kMaxClearance = 16;
    const int clearance = std::min(kMaxClearance, static_cast<int>(kClearance * move.disc.radius));
    if (window_.may_change(move.disc.x, move.disc.y, clearance)) moves_.push_back(move);
  }

  // A site of the lattice up to `distance` away, or at least a neighbouring one. It may lie
  // outside.
  Point site_near(int x, int y, float distance) {
    const Lattice lattice = window_.settings().lattice;
    const Size size = window_.size();
    const Size lines = lattice.lines(size);
    const int spread = std::max(1, static_cast<int>(distance) >> lattice.shift());
    for (;;) {
      const int column = lattice.line_at(x) + random_.between(-spread, spread);
      const int row = lattice.line_at(y) + random_.between(-spread, spread);
      if (column < 0 || row < 0 || column >= lines.width || row >= lines.height) return {-1, -1};
      if (lattice.has_site(column, row))
        return {lattice.pixel_of(column, size.width), lattice.pixel_of(row, size.height)};
    }
  }

  [[nodiscard]] Cells::Disc disc_at(const Point& place, const Neighbours& near) const {
    const auto widest = static_cast<float>(std::max(window_.size().width, window_.size().height));
    return {place.x, place.y,
            std::max(std::min(std::sqrt(static_cast<float>(near.bound())), widest), kMinRadius)};
  }

  [[nodiscard]] float bits_of(const Point& point, const Neighbours& near) const {
    float bits = position_bits(near, window_.settings().lattice);
    for (int plane = 0; plane < planes_; ++plane)
      bits += level_bits(near, points_, plane, point.level[plane]);
    return bits;
  }

  static bool is_taken(const Neighbours& near) {
    return !near.entries().empty() && near.entries()[0].distance2 == 0;
  }

  // A whole number whose mean is `mean`.
  int draw(float mean) { return static_cast<int>(mean + random_.unit()); }

  const Window& window_;
  const TonalModel& model_;
  float lambda_;
  Random& random_;
  const std::vector<Point>& points_;
  int planes_;
  PointIndex index_;
  Planes smooth_errors_;
  std::vector<Move> moves_;
};

}  // namespace

std::vector<Move> propose_moves(const Window& window, const TonalModel& model, float lambda,
                                MoveMix mix, float wanted, Random& random) {
  return Proposer(window, model, lambda, random).propose(mix, wanted);
}

}  // namespace stipple
