#include "codec/base/number_text.h"

#include <array>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "codec/base/sample_type.h"

// WebAssembly's C++ library has no to_chars() for floats.

namespace stipple {
namespace {

constexpr int kDigitsOfADouble = 17;

std::string printed(const char* format, int precision, double value) {
  std::array<char, 64> text{};
  std::snprintf(text.data(), text.size(), format, precision, value);
  return text.data();
}

}  // namespace

double rounded_to_digits(double value, int digits) {
  return std::strtod(printed("%.*e", digits - 1, value).c_str(), nullptr);
}

int significant_digits(SampleType type, double value) {
  const Key key = nearest_key(type, value);
  // Beyond the highest float, every number would pass for it.
  const double limit = std::abs(value) * (1 + std::ldexp(1, -facts_of(type).mantissa_bits - 2));
  int digits = 1;
  for (; digits < kDigitsOfADouble; ++digits) {
    const double rounded = rounded_to_digits(value, digits);
    if (nearest_key(type, rounded) == key && std::isfinite(rounded) &&
        (std::abs(value) < number_of(type, facts_of(type).highest) || std::abs(rounded) <= limit))
      break;
  }
  return digits;
}

std::string sample_text(SampleType type, double value) {
  constexpr double kHuge = 1e10;
  if (std::isnan(value)) return "nan";
  if (std::isinf(value)) return value > 0 ? "inf" : "-inf";
  if (value == std::floor(value) && std::abs(value) < kHuge) return printed("%.*f", 0, value);
  std::string text = printed("%.*g", significant_digits(type, value), value);
  for (char& letter : text) letter = letter == ',' ? '.' : letter;  // In the caller's locale.
  return text;
}

}  // namespace stipple
