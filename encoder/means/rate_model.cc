#include "encoder/means/rate_model.h"

#include <cmath>
#include <span>

#include "codec/base/plane_math.h"
#include "codec/base/portable_math.h"
#include "decoder/means/descent.h"
#include "decoder/means/guess.h"

namespace stipple {
namespace {

// Fitted on the training photographs. A detail of r times the root of lambda takes
// kBitsPerOctave * log2(1 + (r / kKnee)^kPower) / kPower bits.
constexpr double kBitsPerOctave = 1.45;
constexpr double kGuidedShare = 0.7;
constexpr double kKnee = 1;
constexpr double kPower = 5;
// The error left of a small detail, as a share of its own, and of a large one, in lambdas.
constexpr double kSmallError = 1.15;
constexpr double kLargeError = 1;

// A few rows tell enough.
void count_details(const Plane& fine, const Plane& means, float to_root_error,
                   RateModel::Counts& counts) {
  constexpr int kEnoughCells = 1 << 14;
  const int apart = std::clamp(static_cast<int>(means.size().area() / kEnoughCells), 1,
                               std::max(means.height() / 32, 1));
  Plane misses({means.width(), kDetails});
  for (int y = apart / 2; y < means.height(); y += apart) {
    surprise_rows(means, fine, y, detail_taps(Mode::biharmonic),
                  {misses.row(0), misses.row(1), misses.row(2)});
    for (int k = 0; k < kDetails; ++k) {
      for (const float miss : std::span(misses.row(k), means.width())) {
        const float octaves = rough_log2(std::abs(miss) * to_root_error) - RateModel::kLeastOctave;
        const auto bin = static_cast<int>(octaves * RateModel::kPerOctave);
        if (bin >= 0) counts[std::min(bin, RateModel::kBins - 1)] += apart;
      }
    }
  }
}

template <class Measure>
double sum_over(const RateModel::Counts& counts, const Measure& of_root_error) {
  double sum = 0;
  for (int bin = 0; bin < RateModel::kBins; ++bin) {
    if (counts[bin] == 0) continue;
    const double octaves = RateModel::kLeastOctave + (bin + 0.5) / RateModel::kPerOctave;
    sum += counts[bin] * of_root_error(portable::exp2(octaves));
  }
  return sum;
}

}  // namespace

RateModel::RateModel(const Source& source, ThreadPool& pool)
    : pixels_(static_cast<double>(source.header().size.area())) {
  const std::vector<float> steps = means_steps(source.header().size, {});
  for (const LayerTarget& layer : source.layers) {
    const float scale = MeansSettings{}.step() * std::sqrt(layer.importance);
    for (const Plane& plane : layer.full) {
      const Planes pyramid = pyramid_of(copy_of(plane, pool), pool);
      for (std::size_t depth = 0; depth + 1 < pyramid.size(); ++depth) {
        count_details(pyramid[depth], pyramid[depth + 1], scale / steps[depth],
                      layer.role == Role::chroma ? guided_ : plain_);
      }
    }
  }
}

double RateModel::bytes(double lambda) const {
  const auto bits = [knee = kKnee * std::sqrt(lambda)](double root_error) {
    return kBitsPerOctave / kPower * portable::log2(1 + portable::pow(root_error / knee, kPower));
  };
  return (sum_over(plain_, bits) + kGuidedShare * sum_over(guided_, bits)) / 8;
}

double RateModel::mean_squared_error(double lambda) const {
  const auto left = [&](double root_error) {
    return std::min(kSmallError * root_error * root_error, kLargeError * lambda);
  };
  return (sum_over(plain_, left) + sum_over(guided_, left)) / pixels_;
}

}  // namespace stipple
