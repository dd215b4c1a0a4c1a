#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

// The envelope of a file: signature and version, sections with their lengths, and a check value.

namespace stipple {

/// Of an image, and of a stack's packets.
inline constexpr int kFormatVersion = 1;
inline constexpr int kStackVersion = 2;

[[nodiscard]] std::array<std::uint8_t, 2> signature_of(int version);

/// Throws Error unless the bytes begin as a file of this version does.
void check_signature(std::span<const std::uint8_t> file, int version);

[[nodiscard]] std::uint32_t crc_of(std::span<const std::uint8_t> bytes);

using SectionViews = std::vector<std::span<const std::uint8_t>>;

/// Adds each with its length. There must be at least one.
void put_sections(const std::vector<std::vector<std::uint8_t>>& sections,
                  std::vector<std::uint8_t>& file);

/// Moves the position to their end. Throws Error.
[[nodiscard]] SectionViews read_sections(std::span<const std::uint8_t> file, std::size_t& position);

[[nodiscard]] bool starts_with_signature(std::span<const std::uint8_t> file);

/// There must be at least one section.
[[nodiscard]] std::vector<std::uint8_t> wrap(
    const std::vector<std::vector<std::uint8_t>>& sections);

/// As much of the first section as these first bytes of a file hold. Throws Error.
[[nodiscard]] std::span<const std::uint8_t> peek_first_section(std::span<const std::uint8_t> start);

/// The sections of an intact file. Throws Error for a foreign, newer, truncated or damaged one.
[[nodiscard]] SectionViews unwrap(std::span<const std::uint8_t> file);

}  // namespace stipple
