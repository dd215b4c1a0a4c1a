#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "tools/report/results.h"

namespace stipple::report {

class GeometricMean {
 public:
  /// An absent value is left out.
  void add(std::optional<double> value);

  [[nodiscard]] std::optional<double> value() const;
  [[nodiscard]] int count() const { return count_; }

 private:
  double sum_of_logs_ = 0;
  int count_ = 0;
};

/// One mode of stipple against one peer.
struct Score {
  const Entrant* own = nullptr;
  const Entrant* peer = nullptr;
  /// stipple's bytes over the peer's at equal PSNR, for each of stipple's files.
  GeometricMean ratio = {};
  /// How many files stipple made. Those below the peer's curve have no ratio.
  int points = 0;
  /// mean_size_ratio() of each image, by metric.
  std::array<GeometricMean, kMetrics.size()> curve_ratios = {};

  /// In per cent. Below 0, stipple's files are the smaller.
  [[nodiscard]] std::optional<double> bd_rate(std::size_t metric) const;
};

/// Over these images. The scores point into `entrants`.
[[nodiscard]] std::vector<Score> scores_of(std::span<const Entrant> entrants,
                                           std::span<const ImageResults> images);

/// CPU seconds for a megapixel.
struct Speed {
  const Entrant* entrant = nullptr;
  double encode = 0;
  double decode = 0;
};

/// Of each entrant that made files, from the file nearest in size to each target.
[[nodiscard]] std::vector<Speed> speeds_of(const Results& results);

}  // namespace stipple::report
