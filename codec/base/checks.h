#pragma once

#include "stipple/checks.h"

namespace stipple {

/// Tells the caller how much is done, and throws Error if the caller cancels.
void report_progress(const Runtime& runtime, double done);

}  // namespace stipple
