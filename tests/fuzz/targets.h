#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace stipple::fuzz {

/// It may refuse its input with an Error. Anything else that goes wrong is a finding.
using Target = void (*)(std::span<const std::uint8_t> input);

/// Null if there is none.
[[nodiscard]] Target target_named(std::string_view name);

/// Throws only for a finding.
void run_target(Target target, std::span<const std::uint8_t> input);

}  // namespace stipple::fuzz
