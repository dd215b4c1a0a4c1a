#pragma once

#include <array>
#include <cstddef>
#include <string_view>

namespace stipple {

/// How unknown pixels are filled in. Files store these numbers.
enum class Mode { homogeneous = 0, biharmonic = 1, eed = 2 };

/// The modes' names, by number.
inline constexpr std::array<std::string_view, 3> kModeNames{"homogeneous", "biharmonic", "eed"};

constexpr std::string_view name_of(Mode mode) {
  return kModeNames.at(static_cast<std::size_t>(mode));
}

}  // namespace stipple
