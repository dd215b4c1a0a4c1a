#pragma once

#include "encoder/mode_decision.h"
#include "stipple/encode.h"

namespace stipple {

/// Takes the decision's winner, and says what was found and given up.
[[nodiscard]] Encoded report_on(ModeDecision& decision);

/// The same without a file.
[[nodiscard]] Encoded report_on(const Survey& survey, const SampleErrors& errors);

[[nodiscard]] double psnr_of(double mean_square, double peak);

inline constexpr const char* kLossyLabelsWarning =
    "this looks like a mask or labels, which a lossy target can change; with no target they stay "
    "exact";
inline constexpr const char* kLossyPaletteWarning =
    "a lossy file holds the palette's colours, and not its indices";

}  // namespace stipple
