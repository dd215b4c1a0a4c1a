#pragma once

#include <algorithm>
#include <array>

#include "format/entropy/difference_model.h"

namespace stipple {

/// The values that were offered for a sample, and were wrong.
class Offers {
 public:
  explicit Offers(int max_value) : max_value_(max_value) {}

  void clear() { count_ = 0; }
  [[nodiscard]] int count() const { return count_; }
  void add(int value) { values_[count_++] = value; }

  [[nodiscard]] bool has(int value) const {
    bool found = false;
    for (int i = 0; i < count_; ++i) found |= values_[i] == value;
    return found;
  }
  [[nodiscard]] bool is_open(int value) const {
    return value >= 0 && value <= max_value_ && !has(value);
  }

  /// Codes a value by how many of those not offered lie between it and `centre`.
  template <class Coder, class Model, class Forecast>
  int code_other(Coder& coder, Model& model, int value, int centre, Forecast forecast) {
    std::sort(values_.begin(), values_.begin() + count_);
    const int last = std::max(0, max_value_ - count_);
    const int middle = std::min(rank_of(centre), last);
    forecast.below = middle;
    forecast.above = last - middle;
    value = middle + model.code(coder, rank_of(value) - middle, forecast);
    for (int i = 0; i < count_; ++i) value += values_[i] <= value ? 1 : 0;
    return std::min(value, max_value_);
  }

 private:
  [[nodiscard]] int rank_of(int value) const {
    int rank = value;
    for (int i = 0; i < count_; ++i) rank -= values_[i] < value ? 1 : 0;
    return rank;
  }

  static constexpr int kMost = 9;  // The longest list of any model.

  int max_value_;
  std::array<int, kMost> values_{};
  int count_ = 0;
};

}  // namespace stipple
