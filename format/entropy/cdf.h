#pragma once

#include <cstdint>
#include <vector>

#include "format/entropy/rans.h"

namespace stipple {

/// For each context, an adaptive distribution of sixteen symbols. cdf-inl.h uses them. The last
/// symbol can become the likeliest, as rounding favours it.
struct CdfTable {
  static constexpr int kSymbols = 16;

  explicit CdfTable(int contexts) : firsts(kSymbols * contexts + 1), rates(contexts, INT16_MAX) {
    for (std::size_t i = 0; i < firsts.size(); ++i)
      firsts[i] = static_cast<std::int16_t>(i % kSymbols * (rans::kSlots / kSymbols));
  }

  /// Each symbol's first slot. The next context's zero stands for the end.
  std::vector<std::int16_t> firsts;
  /// In 65536ths. After n symbols it is about 1 / n, and it ends at 255.
  std::vector<std::uint16_t> rates;
};

}  // namespace stipple
