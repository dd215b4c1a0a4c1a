#pragma once

#include <vector>

#include "encoder/input/survey.h"

// Which values mean "unknown". Each take_ function sets a survey's no-data values and their source,
// if it finds any.

namespace stipple {

/// The keys whose counts the functions below need from a histogram.
[[nodiscard]] std::vector<Key> likely_no_data(const PixelLayout& layout, const Metadata& metadata,
                                              const std::vector<double>& given);

/// Warns of a value that no sample has. Throws Error for one that none can have.
void take_given_no_data(const std::vector<double>& given, Survey& survey);

/// From the metadata's value, or else from what lies under its mask.
void take_declared_no_data(Survey& survey);

/// A usual mark, or a far plane, that stands apart from the other samples.
void take_evident_no_data(Survey& survey);

}  // namespace stipple
