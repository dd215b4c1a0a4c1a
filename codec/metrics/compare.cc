#include "codec/metrics/compare.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numeric>
#include <string>

#include "codec/base/checks.h"
#include "codec/base/pixel_view.h"
#include "codec/base/thread_pool.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// An image, and what is white in the numbers that are compared.
struct Picture : PixelView {
  int width = layout.width;
  int height = layout.height;
  int channels = layout.channels;
  double white = layout.max_value;
  bool hides_colour = channels % 2 == 0;
};

Picture picture_of(const PixelView& pixels, const Metadata& metadata) {
  Picture picture{pixels};
  picture.hides_colour = has_alpha(pixels.layout, metadata);
  return picture;
}

std::string shape_of(const Picture& image) {
  constexpr std::array kChannels{"grey", "grey with alpha", "RGB", "RGB with alpha"};
  return std::to_string(image.width) + "x" + std::to_string(image.height) + " " +
         kChannels[image.channels - 1];
}

// One row, rescaled so that `white` is white.
void read_row(const Picture& image, int y, double white, std::vector<double>& row) {
  row.resize(image.row_samples());
  load_numbers(image.type(), image.row(y), row);
  if (white == image.white) return;
  // At the precision of floats, a picture equals its own copy in floats.
  for (double& sample : row) sample = static_cast<float>(sample * white / image.white);
}

// Reads a row of each. What neither image shows, or both mark as unknown, is 0 in both.
void read_rows(const Picture& a, const Picture& b, int y, double white, std::vector<double>& row_a,
               std::vector<double>& row_b) {
  read_row(a, y, white, row_a);
  read_row(b, y, white, row_b);
  for (std::size_t i = 0; i < row_a.size() && facts_of(a.type()).is_float(); ++i) {
    const bool is_unknown =
        std::isnan(row_a[i]) ? std::isnan(row_b[i]) : std::isinf(row_a[i]) && row_a[i] == row_b[i];
    if (is_unknown) row_a[i] = row_b[i] = 0;
  }
  const int colours = a.channels - 1;
  for (std::size_t i = 0; i < row_a.size() && a.hides_colour; i += a.channels) {
    if (row_a[i + colours] != 0 || row_b[i + colours] != 0) continue;
    std::fill_n(&row_a[i], colours, 0);
    std::fill_n(&row_b[i], colours, 0);
  }
}

struct Errors {
  double mean_square = 0;
  double largest = 0;
};

Errors measure_errors(const Picture& a, const Picture& b) {
  if (a.size() != b.size() || a.channels != b.channels) {
    throw Error(ErrorCode::invalid_argument,
                "cannot compare " + shape_of(a) + " to " + shape_of(b));
  }
  Errors errors;
  std::vector<double> row_a;
  std::vector<double> row_b;
  for (int y = 0; y < a.height; ++y) {
    read_rows(a, b, y, a.white, row_a, row_b);
    for (std::size_t i = 0; i < row_a.size(); ++i) {
      const double error = std::abs(row_a[i] - row_b[i]);
      errors.mean_square += error * error;
      errors.largest = std::max(errors.largest, error);
    }
  }
  if (!std::isfinite(errors.mean_square)) {
    throw Error(ErrorCode::invalid_argument,
                "cannot compare samples that are NaN or infinite in one image only");
  }
  errors.mean_square /= static_cast<double>(a.sample_count());
  return errors;
}

double peak_ratio_db(double peak, double mean_square) {
  if (mean_square == 0) return std::numeric_limits<double>::infinity();
  return 10 * std::log10(peak * peak / mean_square);
}

constexpr int kWindowTaps = 11;

// The window of Wang et al. along one axis, cut to fit a short side.
std::vector<double> window_for(int side) {
  constexpr double kSigma = 1.5;
  std::vector<double> taps(std::min(side, kWindowTaps));
  const double centre = static_cast<double>(taps.size() - 1) / 2;
  for (std::size_t i = 0; i < taps.size(); ++i) {
    const double distance = (static_cast<double>(i) - centre) / kSigma;
    taps[i] = std::exp(-distance * distance / 2);
  }
  const double sum = std::accumulate(taps.begin(), taps.end(), 0.0);
  for (double& tap : taps) tap /= sum;
  return taps;
}

// Weighted means over a window. The two variances are only ever needed as their sum.
struct Moments {
  double a = 0;
  double b = 0;
  double squares = 0;
  double product = 0;

  void add(double weight, const Moments& other) {
    a += weight * other.a;
    b += weight * other.b;
    squares += weight * other.squares;
    product += weight * other.product;
  }

  // The two factors of equation 13 of the paper, for samples in 0..1.
  [[nodiscard]] double luminance() const {
    constexpr double kC1 = 0.01 * 0.01;
    return (2 * a * b + kC1) / (a * a + b * b + kC1);
  }
  [[nodiscard]] double structure() const {
    constexpr double kC2 = 0.03 * 0.03;
    return (2 * (product - a * b) + kC2) / (squares - (a * a + b * b) + kC2);
  }
};

// Sums or means over the windows of one channel.
struct Similarity {
  double whole = 0;
  double structure = 0;
};
using Similarities = std::array<Similarity, 4>;

// The moments of one row of both images, in every window across it.
void moments_across(const Picture& a, const Picture& b, int y, const std::vector<double>& across,
                    std::vector<Moments>& moments) {
  std::vector<double> row_a;
  std::vector<double> row_b;
  read_rows(a, b, y, 1, row_a, row_b);
  moments.resize(row_a.size() - (across.size() - 1) * a.channels);
  for (std::size_t i = 0; i < moments.size(); ++i) {
    Moments sum;
    for (std::size_t k = 0; k < across.size(); ++k) {
      const double p = row_a[i + k * a.channels];
      const double q = row_b[i + k * a.channels];
      sum.add(across[k], {p, q, p * p + q * q, p * q});
    }
    moments[i] = sum;
  }
}

Similarities sums_of_windows(const std::vector<std::vector<Moments>>& rows,
                             const std::vector<double>& down, int channels) {
  Similarities sums;
  for (std::size_t start = 0; start < rows[0].size(); start += channels) {
    for (int channel = 0; channel < channels; ++channel) {
      Moments window;
      for (std::size_t k = 0; k < down.size(); ++k) window.add(down[k], rows[k][start + channel]);
      sums[channel].whole += window.luminance() * window.structure();
      sums[channel].structure += window.structure();
    }
  }
  return sums;
}

Similarities mean_similarities(const Picture& a, const Picture& b, ThreadPool& pool) {
  const std::vector<double> across = window_for(a.width);
  const std::vector<double> down = window_for(a.height);
  const auto rows_below = static_cast<int>(down.size()) - 1;
  const Size windows{a.width + 1 - static_cast<int>(across.size()), a.height - rows_below};
  std::vector<Similarities> sums(windows.height);
  pool.for_bands(windows, [&](int top, int bottom) {
    std::vector<std::vector<Moments>> rows(down.size());
    for (int y = top - rows_below; y < bottom; ++y) {
      std::rotate(rows.begin(), rows.begin() + 1, rows.end());
      moments_across(a, b, y + rows_below, across, rows.back());
      if (y >= top) sums[y] = sums_of_windows(rows, down, a.channels);
    }
  });
  Similarities means;
  for (int channel = 0; channel < a.channels; ++channel) {
    for (const Similarities& row : sums) {
      means[channel].whole += row[channel].whole;
      means[channel].structure += row[channel].structure;
    }
    means[channel].whole /= static_cast<double>(windows.area());
    means[channel].structure /= static_cast<double>(windows.area());
  }
  return means;
}

// The means of 2x2 pixels of both images, without an odd last row or column.
std::array<Image, 2> both_halved(const Picture& a, const Picture& b) {
  std::array<Image, 2> halves;
  halves.fill(Image::floats(a.width / 2, a.height / 2, a.channels));
  std::array<std::vector<double>, 2> rows;
  for (int y = 0; y < 2 * halves[0].height; ++y) {
    read_rows(a, b, y, 1, rows[0], rows[1]);
    for (std::size_t side = 0; side < 2; ++side) {
      const std::size_t length = static_cast<std::size_t>(a.width / 2) * a.channels;
      float* const half = &std::get<std::vector<float>>(halves[side].samples)[y / 2 * length];
      for (std::size_t i = 0; i < length; ++i) {
        const double* const pair = &rows[side][2 * i - i % a.channels];
        half[i] += static_cast<float>((pair[0] + pair[a.channels]) / 4);
      }
    }
  }
  return halves;
}

constexpr std::array kScaleWeights{0.0448, 0.2856, 0.3001, 0.2363, 0.1333};

// From the finest scale to the last that holds a whole window.
std::vector<Similarities> similarities_by_scale(const Picture& a, const Picture& b,
                                                ThreadPool& pool) {
  std::vector<Similarities> scales{mean_similarities(a, b, pool)};
  std::array<Image, 2> halves;
  while (scales.size() < kScaleWeights.size() &&
         std::min(a.width, a.height) >> scales.size() >= kWindowTaps) {
    const auto half = [&](int side) {
      return picture_of(view_of(halves[side]), {.has_data_bands = !a.hides_colour});
    };
    halves = scales.size() == 1 ? both_halved(a, b) : both_halved(half(0), half(1));
    scales.push_back(mean_similarities(half(0), half(1), pool));
  }
  return scales;
}

double multiscale_similarity(const std::vector<Similarities>& scales, int channel) {
  const double weights =
      std::accumulate(kScaleWeights.begin(), kScaleWeights.begin() + scales.size(), 0.0);
  double product = 1;
  for (std::size_t i = 0; i < scales.size(); ++i) {
    const Similarity& similarity = scales[i][channel];
    const double factor = i + 1 == scales.size() ? similarity.whole : similarity.structure;
    product *= std::pow(std::max(factor, 0.0), kScaleWeights[i] / weights);
  }
  return product;
}

Comparison compare_pictures(const Picture& a, const Picture& b, const Runtime& runtime) {
  const Errors errors = measure_errors(a, b);
  ThreadPool pool(runtime.threads);
  const std::vector<Similarities> scales = similarities_by_scale(a, b, pool);
  double ssim = 0;
  double ms_ssim = 0;
  for (int channel = 0; channel < a.channels; ++channel) {
    ssim += scales[0][channel].whole;
    ms_ssim += multiscale_similarity(scales, channel);
  }
  return {.psnr = peak_ratio_db(a.white, errors.mean_square),
          .mean_squared_error = errors.mean_square,
          .ssim = ssim / a.channels,
          .largest_error = errors.largest,
          .ms_ssim = ms_ssim / a.channels};
}

Picture picture_of(const Image& image) { return picture_of(view_of(image), image.metadata); }

}  // namespace

double mean_squared_error(const Image& a, const Image& b) {
  return measure_errors(picture_of(a), picture_of(b)).mean_square;
}

double psnr(const Image& a, const Image& b) {
  return peak_ratio_db(a.max_value, mean_squared_error(a, b));
}

Comparison compare(const Image& a, const Image& b, const Runtime& runtime) {
  return compare_pictures(picture_of(a), picture_of(b), runtime);
}

Comparison compare_at_peak(const Raster& a, const Raster& b, std::optional<double> peak,
                           const Runtime& runtime) {
  Picture first = picture_of(view_of(a), a.metadata);
  Picture second = picture_of(view_of(b), b.metadata);
  if (peak) second.white = first.white = *peak;
  return compare_pictures(first, second, runtime);
}

}  // namespace stipple
