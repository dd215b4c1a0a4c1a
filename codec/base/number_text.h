#pragma once

#include <string>

#include "stipple/pixels.h"

namespace stipple {

/// The fewest digits that give this sample back in its type, with an exponent only if it is huge or
/// tiny: "-9999", "0.1", "-3.4028235e+38", "nan".
[[nodiscard]] std::string sample_text(SampleType type, double value);

/// How many significant digits a number has in that form.
[[nodiscard]] int significant_digits(SampleType type, double value);

/// The double nearest to a number's first significant digits.
[[nodiscard]] double rounded_to_digits(double value, int digits);

}  // namespace stipple
