#pragma once

#include <cstdint>
#include <span>
#include <vector>

// The envelope of a file: signature and version, sections with their lengths, and a check value.

namespace stipple {

/// The only one that is written or read.
inline constexpr int kFormatVersion = 1;

[[nodiscard]] bool starts_with_signature(std::span<const std::uint8_t> file);

/// There must be at least one section.
[[nodiscard]] std::vector<std::uint8_t> wrap(
    const std::vector<std::vector<std::uint8_t>>& sections);

/// As much of the first section as these first bytes of a file hold. Throws Error.
[[nodiscard]] std::span<const std::uint8_t> peek_first_section(std::span<const std::uint8_t> start);

/// The sections of an intact file. Throws Error for a foreign, newer, truncated or damaged one.
[[nodiscard]] std::vector<std::span<const std::uint8_t>> unwrap(std::span<const std::uint8_t> file);

}  // namespace stipple
