#pragma once

// Included before every source. Debian's Emscripten has libc++ 13, which lacks parts of C++20.

#include <version>

#ifndef __cpp_lib_bit_cast
namespace std {
template <class To, class From>
[[nodiscard]] constexpr To bit_cast(const From& from) noexcept {
  return __builtin_bit_cast(To, from);
}
}  // namespace std
#endif

#ifndef __cpp_lib_ranges
#include <range/v3/algorithm.hpp>
namespace std::ranges {
using namespace ::ranges::cpp20;
}  // namespace std::ranges
#endif
