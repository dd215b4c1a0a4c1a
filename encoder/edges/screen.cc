// Edges win where nearly all of the detail sits in few pixels, and the others are flat, evenly
// shaded or evenly noisy. Detail is the squared Laplacian. The limits lie between the training
// photographs and the training graphics, with and without added noise.

#include "encoder/edges/screen.h"

#include <algorithm>
#include <numeric>

#include "codec/base/samples.h"

namespace stipple {
namespace {

// Of pixels spread evenly over the image.
struct Laplacians {
  std::vector<float> of_all_planes;
  std::vector<float> of_luma;
};

float squared_laplacian(const Plane& plane, int x, int y) {
  const float sum = plane.at(x - 1, y) + plane.at(x + 1, y) + plane.at(x, y - 1) +
                    plane.at(x, y + 1) - 4 * plane.at(x, y);
  return sum * sum;
}

Laplacians sample_details(const Source& source) {
  constexpr std::size_t kProbes = 1 << 14;
  const Size inner{source.header().size.width - 2, source.header().size.height - 2};
  if (inner.width < 1 || inner.height < 1) return {};
  const auto width = static_cast<std::size_t>(inner.width);
  std::size_t stride = 1 + inner.area() / kProbes;
  while (std::gcd(stride, width) > 1) ++stride;  // So that probes meet every column.
  Laplacians details;
  for (std::size_t i = 0; i < inner.area(); i += stride) {
    const int x = 1 + static_cast<int>(i % width);
    const int y = 1 + static_cast<int>(i / width);
    if (source.weights && source.weights->at(x, y) == 0) continue;
    float sum = 0;
    for (const LayerTarget& layer : source.layers) {
      for (const Plane& plane : layer.full) sum += squared_laplacian(plane, x, y);
    }
    details.of_all_planes.push_back(sum);
    details.of_luma.push_back(squared_laplacian(source.layers[0].full[0], x, y));
  }
  return details;
}

double mean_detail(const std::vector<float>& details) {
  return std::accumulate(details.begin(), details.end(), 0.0) / static_cast<double>(details.size());
}

// That which one pixel in `part` exceeds.
double detail_of_busiest(std::vector<float> details, int part) {
  const auto place = details.begin() + std::ssize(details) / part;
  std::ranges::nth_element(details, place, std::greater{});
  return *place;
}

// How far the mean detail stands out from the typical one.
double prominence(const std::vector<float>& details, double rounding) {
  return mean_detail(details) / (detail_of_busiest(details, 2) + rounding);
}

// The same against texture: the part of the busier pixels' detail that even noise does not explain.
double prominence_over_noise(const std::vector<float>& details, double rounding) {
  // For Gaussian noise, in multiples of the median: the mean, and what a seventh exceeds.
  constexpr double kMeanOfNoise = 2.2;
  constexpr double kSeventhOfNoise = 4.72;
  constexpr double kMargin = 0.05;
  const double median = detail_of_busiest(details, 2);
  const double noise = kSeventhOfNoise * median;
  const double texture = std::max(detail_of_busiest(details, 7) - noise, 0.0) + kMargin * noise;
  return (mean_detail(details) - kMeanOfNoise * median) / (texture + rounding);
}

}  // namespace

bool edges_may_pay(const Source& source) {
  constexpr double kLeastProminence = 120;
  constexpr double kLeastOverNoise = 11;
  // In a small image, outlines take up more of the pixels, and a trial costs little.
  constexpr std::size_t kSmallArea = 1 << 16;
  constexpr double kSmallLeastProminence = 40;
  const Header& header = source.header();
  const Laplacians details = sample_details(source);
  if (details.of_luma.empty()) return true;
  const double unit = kWhite / static_cast<double>(header.max_value);
  const double rounding = unit * unit / 2;
  const double least = header.size.area() <= kSmallArea ? kSmallLeastProminence : kLeastProminence;
  return prominence(details.of_all_planes, rounding) >= least ||
         prominence_over_noise(details.of_luma, rounding) >= kLeastOverNoise;
}

}  // namespace stipple
