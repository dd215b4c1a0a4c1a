#pragma once

#include "format/code.h"
#include "format/entropy/stream.h"
#include "format/values/value_map.h"

namespace stipple {

inline constexpr PartNumber kValuesPart{7};

/// The type is not written: the header has it.
[[nodiscard]] Streams write_value_map(const ValueMap& map);

/// Throws Error. A table may have at most `max_table` entries.
[[nodiscard]] ValueMap read_value_map(SampleType type, const Streams& streams,
                                      std::size_t max_table);

}  // namespace stipple
