#include "tools/report/scores.h"

#include <algorithm>
#include <cmath>

#include "tools/report/curve.h"

namespace stipple::report {
namespace {

void add_image(Score& score, std::span<const Point> ours, std::span<const Point> theirs) {
  const Curve curve(theirs, kPsnr);
  for (const Point& point : ours) {
    ++score.points;
    if (const std::optional<double> bytes = curve.bytes_at(point.psnr))
      score.ratio.add(static_cast<double>(point.bytes) / *bytes);
  }
  for (std::size_t i = 0; i < kMetrics.size(); ++i)
    score.curve_ratios[i].add(mean_size_ratio({ours, kMetrics[i]}, {theirs, kMetrics[i]}));
}

const Point& nearest_in_size(const std::vector<Point>& points, std::uint64_t bytes) {
  const auto distance = [&](const Point& point) {
    return std::abs(std::log(static_cast<double>(point.bytes) / static_cast<double>(bytes)));
  };
  return *std::min_element(points.begin(), points.end(), [&](const Point& a, const Point& b) {
    return distance(a) < distance(b);
  });
}

}  // namespace

void GeometricMean::add(std::optional<double> value) {
  if (!value) return;
  sum_of_logs_ += std::log(*value);
  ++count_;
}

std::optional<double> GeometricMean::value() const {
  return count_ > 0 ? std::optional(std::exp(sum_of_logs_ / count_)) : std::nullopt;
}

std::optional<double> Score::bd_rate(std::size_t metric) const {
  const std::optional<double> mean = curve_ratios[metric].value();
  return mean ? std::optional(100 * (*mean - 1)) : std::nullopt;
}

std::vector<Score> scores_of(std::span<const Entrant> entrants,
                             std::span<const ImageResults> images) {
  std::vector<Score> scores;
  for (std::size_t own = 0; own < entrants.size(); ++own) {
    for (std::size_t peer = 0; peer < entrants.size(); ++peer) {
      if (entrants[own].role != Role::own || entrants[peer].role == Role::own) continue;
      Score& score = scores.emplace_back(Score{&entrants[own], &entrants[peer]});
      for (const ImageResults& image : images)
        add_image(score, image.series[own].points, image.series[peer].points);
    }
  }
  return scores;
}

std::vector<Speed> speeds_of(const Results& results) {
  std::vector<Speed> speeds;
  for (std::size_t i = 0; i < results.entrants.size(); ++i) {
    Speed sum{&results.entrants[i]};
    double megapixels = 0;
    for (const ImageResults& image : results.images) {
      if (image.series[i].points.empty()) continue;
      for (const std::uint64_t target : image.targets) {
        const Point& point = nearest_in_size(image.series[i].points, target);
        sum.encode += point.encode_seconds;
        sum.decode += point.decode_seconds;
        megapixels += image.pixels() / 1e6;
      }
    }
    if (megapixels > 0 && sum.entrant->role != Role::payload)
      speeds.push_back({sum.entrant, sum.encode / megapixels, sum.decode / megapixels});
  }
  return speeds;
}

}  // namespace stipple::report
