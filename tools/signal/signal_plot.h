#pragma once

#include <string>
#include <string_view>

#include "stipple/fit.h"
#include "tools/signal/signal_file.h"

namespace stipple::io {

/// An SVG picture of a signal of at least two samples, its fit and the knots. Titles and labels
/// may hold any bytes; they are shown as text.
[[nodiscard]] std::string plot_fit(const SignalFile& file, const SignalFit& fit,
                                   std::string_view title, std::string_view subtitle);

}  // namespace stipple::io
