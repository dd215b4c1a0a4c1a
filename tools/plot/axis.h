#pragma once

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <locale>
#include <sstream>
#include <string>
#include <vector>

namespace stipple::plot {

/// Maps a range of values to a range of pixels.
class Axis {
 public:
  /// `margin` is the share of the range to add at each end.
  Axis(double low, double high, bool is_logarithmic, double margin, int first_pixel, int last_pixel)
      : is_logarithmic_(is_logarithmic), first_pixel_(first_pixel), last_pixel_(last_pixel) {
    low = place_of(low);
    high = place_of(high);
    // A range of mere rounding error is drawn as flat.
    constexpr double kFlat = 1e-13;
    constexpr double kTiny = 1e-200;
    const double size = std::max(std::abs(low), std::abs(high));
    const double pad =
        high - low > kFlat * size + kTiny ? margin * (high - low) : std::max(size / 10, 1.0);
    low_ = low - pad;
    high_ = high + pad;
  }

  [[nodiscard]] double pixel(double value) const {
    return std::lerp(first_pixel_, last_pixel_, (place_of(value) - low_) / (high_ - low_));
  }

  /// Multiples of 1, 2 or 5 times a power of ten.
  [[nodiscard]] std::vector<double> ticks() const {
    if (is_logarithmic_) return ticks_by_ratio();
    constexpr int kMostSteps = 9;
    const double least = (high_ - low_) / kMostSteps;
    const double power = std::pow(10.0, std::floor(std::log10(least)));
    double step = power;
    for (const int factor : {2, 5, 10}) step = step < least ? factor * power : step;
    std::vector<double> values;
    for (int i = 0; i <= kMostSteps; ++i) {
      const double value = (std::ceil(low_ / step) + i) * step;
      if (value <= high_) values.push_back(value);
    }
    return values;
  }

  /// With enough digits to differ from the next tick.
  [[nodiscard]] std::string label(double tick) const {
    constexpr int kUsualDigits = 6;
    const double shared_digits = std::log10(std::max(-low_, high_) / (high_ - low_));
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text << std::setprecision(std::max(kUsualDigits, static_cast<int>(shared_digits) + 3)) << tick;
    return text.str();
  }

 private:
  [[nodiscard]] double place_of(double value) const {
    return is_logarithmic_ ? std::log10(value) : value;
  }

  [[nodiscard]] std::vector<double> ticks_by_ratio() const {
    std::vector<double> values;
    for (auto power = static_cast<int>(std::floor(low_)); power <= high_; ++power) {
      for (const int factor : {1, 2, 5}) {
        const double value = factor * std::pow(10.0, power);
        if (place_of(value) >= low_ && place_of(value) <= high_) values.push_back(value);
      }
    }
    return values;
  }

  bool is_logarithmic_;
  double first_pixel_;
  double last_pixel_;
  double low_ = 0;
  double high_ = 0;
};

}  // namespace stipple::plot
