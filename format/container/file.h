#pragma once

#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "format/code.h"
#include "stipple/runtime.h"

namespace stipple {

/// The parts that a reader knows, by their numbers. Any other needs a newer one.
using KnownParts = std::bitset<kPartNumbers>;

[[nodiscard]] std::vector<std::uint8_t> write_code(const Code& code);

/// The header alone, from a file's first bytes and without its check value. Throws Error.
[[nodiscard]] Header peek_header(std::span<const std::uint8_t> start, KnownParts known,
                                 const Runtime& runtime);

/// Throws Error for anything but an intact file within the caller's limits. It does not look into
/// the parts.
[[nodiscard]] Code read_streams(std::span<const std::uint8_t> file, KnownParts known,
                                const Runtime& runtime);

[[noreturn]] void refuse_parts();

}  // namespace stipple
