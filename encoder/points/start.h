#pragma once

#include "encoder/input/source.h"
#include "encoder/points/point_code.h"
#include "encoder/rate/goal.h"

// The codes from which a search can start, and the settings that suit a price per bit.

namespace stipple {

/// A code, and the price of a bit at which it was made.
struct Draft {
  PointCode code;
  double lambda = 1;
};

/// About the price at which storing every pixel exactly begins to pay.
[[nodiscard]] double exact_lambda(const Header& header);

/// Keeps lambda where costs stay finite, however far out of reach the goal is.
[[nodiscard]] double bounded_lambda(double lambda);

enum class Lattices { predicted, finer };

/// Predicts the lambda that meets the goal, and stores a few times more points than it will keep.
[[nodiscard]] Draft first_draft(const Source& source, const Goal& goal, Lattices lattices,
                                ThreadPool& pool);

/// Adapts each layer's quantiser and contrast to lambda and to the density that the layer has
/// reached.
void retune(const Source& source, Draft& draft);

}  // namespace stipple
