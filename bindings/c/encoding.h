#pragma once

#include "stipple/encode.h"
#include "stipple/stipple.h"

// The encoder's options and its report between C and C++.

namespace stipple::capi {

[[nodiscard]] stipple_encode_options encode_defaults();
[[nodiscard]] EncodeOptions encode_options_from_c(const stipple_encode_options& from,
                                                  const Runtime& runtime);
/// The caller's `struct_size` has been checked.
void report_to_c(const Encoded& encoded, stipple_encode_report& theirs);

}  // namespace stipple::capi
