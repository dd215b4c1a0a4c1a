#pragma once

#include <bitset>
#include <cstdint>
#include <span>
#include <vector>

#include "format/code.h"
#include "format/container/envelope.h"
#include "stipple/runtime.h"

namespace stipple {

/// The parts that a reader knows, by their numbers. Any other needs a newer one.
using KnownParts = std::bitset<kPartNumbers>;

[[nodiscard]] Streams code_sections(const Code& code);

[[nodiscard]] inline std::vector<std::uint8_t> write_code(const Code& code) {
  return wrap(code_sections(code));
}

/// The header alone, from a file's first bytes and without its check value. Throws Error.
[[nodiscard]] Header peek_header(std::span<const std::uint8_t> start, KnownParts known,
                                 const Runtime& runtime);

/// Throws Error for anything but the sections of a file within the caller's limits. It does not
/// look into the parts.
[[nodiscard]] Code read_streams(SectionViews sections, KnownParts known, const Runtime& runtime);

[[noreturn]] void refuse_parts();

}  // namespace stipple
