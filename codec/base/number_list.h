#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace stipple {

/// Adds a number unless the list has it. One NaN stands for all.
inline void add_once(double number, std::vector<double>& list) {
  const auto is_same = [&](double other) {
    return other == number || (std::isnan(other) && std::isnan(number));
  };
  if (std::ranges::none_of(list, is_same)) list.push_back(number);
}

}  // namespace stipple
