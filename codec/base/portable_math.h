#pragma once

#include <cmath>
#include <numbers>

// libm's results differ in their last bits between systems, and one flipped decision changes the
// whole file. These are good to about seven digits, and the same everywhere.

namespace stipple::portable {

inline double log2(double x) {
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent) * std::numbers::sqrt2;  // Around 1.
  const double z = (mantissa - 1) / (mantissa + 1);
  const double z2 = z * z;
  const double atanh = z * (1 + z2 * (1.0 / 3 + z2 * (1.0 / 5 + z2 / 7)));
  return exponent - 0.5 + 2 * std::numbers::log2e * atanh;
}

inline double exp2(double x) {
  const double whole = std::round(x);
  const double rest = (x - whole) * std::numbers::ln2;
  double series = 1;
  for (int term = 7; term > 0; --term) series = 1 + series * rest / term;
  return std::ldexp(series, static_cast<int>(whole));
}

inline double pow(double base, double exponent) { return exp2(exponent * log2(base)); }

}  // namespace stipple::portable
