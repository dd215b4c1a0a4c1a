#include "methods/optimise/proposals.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "codec/base/plane_math.h"
#include "codec/pde/blur.h"
#include "encoder/search/block_errors.h"

namespace stipple {
namespace {

constexpr float kInfinity = std::numeric_limits<float>::infinity();
// An edit's radius, in spacings. A smaller one fits more edits in a round, and misjudges more.
constexpr float kReach = 0.8F;

// The guided exchange:
constexpr float kFarShare = 0.15F;    // Of its moves. Short steps pay far more often.
constexpr int kRivals = 20;           // Points that compete to depart.
constexpr int kDirections = 6;        // Targets that compete in a short step.
constexpr float kStrideShare = 0.3F;  // Of the short steps, which may exceed a pixel,
constexpr float kStride = 0.3F;       // by up to this share of their radius.

// Draws until `draw` finds room. When it fails this often in a row, the image is full.
template <class Draw>
auto persist(const Draw& draw) {
  constexpr int kDraws = 30;
  auto found = draw();
  for (int i = 1; i < kDraws && !found; ++i) found = draw();
  return found;
}

}  // namespace

EditProposer::EditProposer(Task& task, const ExchangePlan& plan)
    : task_(task),
      plan_(plan),
      cells_(task.size()),
      reach_(blocks_of(task.size())),
      costs_(task.size()),
      flux_(task.new_planes()) {}

void EditProposer::measure_reach(const Sketch& sketch) {
  const PointIndex index(task_.size(), sketch.points);
  Plane spacing(reach_.size());
  for (int y = 0; y < spacing.height(); ++y) {
    for (int x = 0; x < spacing.width(); ++x) {
      const Point centre{std::min(kBlock * x + kBlock / 2, task_.size().width - 1),
                         std::min(kBlock * y + kBlock / 2, task_.size().height - 1)};
      spacing.at(x, y) = kReach * std::sqrt(spacing2(index, centre, task_.size()));
    }
  }
  // A point in a crowd also acts on the open area beside it.
  blur(spacing, std::array{0.2F, 0.2F, 0.2F}, reach_, task_.pool);
}

Cells::Disc EditProposer::disc_at(const Point& point) const {
  return {point.x, point.y, reach_.at(point.x / kBlock, point.y / kBlock)};
}

const Point& EditProposer::random_point(const Sketch& sketch) {
  return sketch.points[task_.random.below(static_cast<int>(sketch.points.size()))];
}

void EditProposer::remember(const Point& point, float cost) { costs_.at(point.x, point.y) = cost; }

std::optional<Point> EditProposer::departure(const Sketch& sketch) {
  const int rivals = plan_.kind == Exchange::guided ? kRivals : 1;
  Point cheapest = random_point(sketch);
  for (int i = 1; i < rivals; ++i) {
    const Point& point = random_point(sketch);
    if (costs_.at(point.x, point.y) < costs_.at(cheapest.x, cheapest.y)) cheapest = point;
  }
  return cells_.is_free(disc_at(cheapest)) ? std::optional(cheapest) : std::nullopt;
}

std::optional<Point> EditProposer::arrival(const Sketch& sketch, const Planes& adjoint) {
  std::optional<Point> best;
  float best_score = -kInfinity;
  for (int i = 0; i < plan_.candidates; ++i) {
    const Point point = task_.random_pixel();
    if (sketch.has(point)) continue;
    float score = 0;
    for (std::size_t channel = 0; channel < adjoint.size(); ++channel) {
      const float error =
          sketch.u[channel].at(point.x, point.y) - task_.image[channel].at(point.x, point.y);
      // The adjoint is large where the error has one sign over a wide gap.
      score +=
          error * (plan_.kind == Exchange::guided ? adjoint[channel].at(point.x, point.y) : error);
    }
    if (score > best_score) {
      best_score = score;
      best = point;
    }
  }
  return best && cells_.is_free(disc_at(*best)) ? best : std::nullopt;
}

std::optional<Edit> EditProposer::short_step(const Sketch& sketch, const Planes& adjoint) {
  const Point& from = random_point(sketch);
  const Cells::Disc disc = disc_at(from);
  if (!cells_.is_free(disc)) return std::nullopt;
  const int longest = std::max(1, static_cast<int>(disc.radius * kStride));
  const int length = task_.random.unit() < kStrideShare ? task_.random.between(1, longest) : 1;
  std::optional<Edit> best;
  float best_score = -kInfinity;
  for (int i = 0; i < kDirections; ++i) {
    const Point to{from.x + task_.random.between(-length, length),
                   from.y + task_.random.between(-length, length)};
    if (to.x < 0 || to.y < 0 || to.x >= costs_.width() || to.y >= costs_.height()) continue;
    if (sketch.has(to)) continue;
    // To first order, the error falls by this when the point takes its flux along.
    float score = 0;
    for (std::size_t channel = 0; channel < adjoint.size(); ++channel) {
      score += flux_[channel].at(from.x, from.y) * adjoint[channel].at(to.x, to.y);
    }
    score /= static_cast<float>(distance2(from, to));
    if (score > best_score) {
      best_score = score;
      best = {from, to};
    }
  }
  return best;
}

std::vector<Edit> EditProposer::propose(const Sketch& sketch, const Planes& adjoint,
                                        std::int64_t attempts) {
  constexpr int kRoundsPerSurvey = 16;
  constexpr float kMemory = 0.95F;  // Costs fade, so that every point is tried again in the end.
  if (round_++ % kRoundsPerSurvey == 0) {
    measure_reach(sketch);
    combine(kMemory, costs_, 0, costs_, costs_, task_.pool);
  }
  if (plan_.kind == Exchange::guided) task_.diffusion->derive(sketch.u, flux_);
  cells_.clear();
  std::vector<Edit> edits;
  const float far_share = plan_.kind == Exchange::guided ? kFarShare : 1;
  bool has_far_room = true;
  for (; attempts > 0; --attempts) {
    if (has_far_room && task_.random.unit() < far_share) {
      const auto from = persist([&] { return departure(sketch); });
      const auto to = persist([&] { return arrival(sketch, adjoint); });
      has_far_room = from && to;
      if (has_far_room) {
        edits.insert(edits.end(), {{from, std::nullopt}, {std::nullopt, to}});
        cells_.claim(disc_at(*from));
        cells_.claim(disc_at(*to));
        continue;
      }
    }
    if (plan_.kind == Exchange::nonlocal) break;
    const auto step = persist([&] { return short_step(sketch, adjoint); });
    if (!step) break;
    edits.push_back(*step);
    cells_.claim(disc_at(*step->from));
  }
  return edits;
}

}  // namespace stipple
