#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

namespace stipple {

/// A trained table of multiples of kGrain, in the form that makes the smallest compressed download:
/// the low bytes of the quotients, and apart from them the high ones, which are nearly all zero.
template <std::size_t N, int kGrain>
class PackedTable {
 public:
  constexpr explicit PackedTable(const std::array<std::int16_t, N>& table) {
    for (std::size_t i = 0; i < N; ++i) {
      const int quotient = table[i] / kGrain;
      low_[i] = static_cast<std::int8_t>(quotient);
      high_[i] = static_cast<std::int8_t>((quotient - low_[i]) / 256);
    }
  }

  [[nodiscard]] constexpr std::array<std::int16_t, N> unpacked() const {
    std::array<std::int16_t, N> table{};
    for (std::size_t i = 0; i < N; ++i)
      table[i] = static_cast<std::int16_t>(kGrain * (low_[i] + 256 * high_[i]));
    return table;
  }

 private:
  std::array<std::int8_t, N> low_{};
  std::array<std::int8_t, N> high_{};
};

}  // namespace stipple
