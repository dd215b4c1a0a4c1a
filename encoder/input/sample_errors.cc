#include "encoder/input/sample_errors.h"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <vector>

namespace stipple {
namespace {

class ErrorSums {
 public:
  explicit ErrorSums(const Survey& survey)
      : channels_(survey.pixels.layout.channels),
        hides_colour_(survey.has_alpha() && !survey.keeps_hidden),
        valid_(survey.pixels.sample_count() - survey.unknown_samples()) {
    for (const Key key : survey.no_data) no_data_.push_back(survey.number(key));
  }

  template <class Number>
  void add_row(const Number* wanted, const Number* decoded, std::size_t count) {
    if (std::is_integral_v<Number> && no_data_.empty() && !hides_colour_) {
      add_plain_row(wanted, decoded, count);
      return;
    }
    for (std::size_t i = 0; i < count; i += channels_) {
      const std::size_t last = i + channels_ - 1;
      if (hides_colour_ && wanted[last] == 0 && decoded[last] == 0) continue;
      for (std::size_t c = i; c <= last; ++c) {
        if (wanted[c] != decoded[c]) add(wanted[c], decoded[c]);
      }
    }
  }

  void add(double wanted, double decoded, std::uint64_t count = 1) {
    const double miss = std::abs(wanted - decoded);
    if (is_valid(wanted) && is_valid(decoded)) {
      valid_squares_ += miss * miss * static_cast<double>(count);
      largest_ = std::max(largest_, miss);
    } else if (!std::isnan(wanted) || !std::isnan(decoded)) {
      other_squares_ += miss * miss * static_cast<double>(count);
      changed_holes_ += count;
      valid_ -= is_valid(wanted) ? count : 0;
    }
  }

  [[nodiscard]] SampleErrors errors(std::size_t samples) const {
    // An error too small to square is still one.
    const double least = largest_ > 0 ? std::numeric_limits<double>::denorm_min() : 0;
    return {std::max((valid_squares_ + other_squares_) / static_cast<double>(samples), least),
            std::sqrt(valid_squares_ / static_cast<double>(std::max<std::uint64_t>(valid_, 1))),
            largest_, changed_holes_};
  }

 private:
  template <class Number>
  void add_plain_row(const Number* wanted, const Number* decoded, std::size_t count) {
    std::int64_t squares = 0;
    std::int64_t largest = 0;
    for (std::size_t i = 0; i < count; ++i) {
      const auto miss = static_cast<std::int64_t>(wanted[i] - decoded[i]);
      squares += miss * miss;
      largest = std::max(largest, miss * miss);
    }
    valid_squares_ += static_cast<double>(squares);
    largest_ = std::max(largest_, std::sqrt(static_cast<double>(largest)));
  }

  [[nodiscard]] bool is_valid(double number) const {
    bool is_known = std::isfinite(number);
    for (const double no_data : no_data_) is_known &= number != no_data;
    return is_known;
  }

  int channels_;
  bool hides_colour_;
  std::vector<double> no_data_;
  std::uint64_t valid_;
  std::uint64_t changed_holes_ = 0;
  double valid_squares_ = 0;
  double other_squares_ = 0;
  double largest_ = 0;
};

}  // namespace

[[gnu::flatten]] SampleErrors errors_of(const Survey& survey, const Histogram& histogram,
                                        std::span<const Key> decoded) {
  ErrorSums sums(survey);
  const Key* next = decoded.data();
  for (const auto [key, count] : histogram.entries) {
    if (const Key other = *next++; other != key)
      sums.add(survey.number(key), survey.number(other), count);
  }
  return sums.errors(survey.pixels.sample_count());
}

[[gnu::flatten]] SampleErrors errors_of(const Survey& survey, const PixelView& decoded) {
  const PixelView& wanted = survey.pixels;
  const std::size_t count = wanted.row_samples();
  ErrorSums sums(survey);
  std::vector<double> numbers(is_plain(wanted.type()) ? 0 : 2 * count);
  for (int y = 0; y < wanted.layout.height; ++y) {
    if (std::memcmp(wanted.row(y), decoded.row(y), wanted.layout.stride) == 0) continue;
    if (wanted.type() == SampleType::uint8) {
      sums.add_row(wanted.row(y), decoded.row(y), count);
    } else if (wanted.type() == SampleType::uint16) {
      sums.add_row(&wanted.samples<std::uint16_t>()[y * count],
                   &decoded.samples<std::uint16_t>()[y * count], count);
    } else {
      load_numbers(wanted.type(), wanted.row(y), std::span(numbers).first(count));
      load_numbers(wanted.type(), decoded.row(y), std::span(numbers).last(count));
      sums.add_row(numbers.data(), &numbers[count], count);
    }
  }
  return sums.errors(wanted.sample_count());
}

}  // namespace stipple
