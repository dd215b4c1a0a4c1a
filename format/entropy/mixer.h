#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "codec/base/pages.h"

namespace stipple {

/// A network that learns the odds of binary decisions as it codes them, from no prior. Each context
/// picks a row of a hashed table; the rows' sum, rectified and weighted, gives the log-odds.
/// mixer-inl.h runs it.
struct Mixer {
  /// Fifteen values in 4096ths, and last how much its rate of learning has fallen.
  struct alignas(32) Row {
    static constexpr int kSize = 16;
    std::array<std::int16_t, kSize> values{};
  };

  /// What belongs to one kind of question.
  struct Head {
    Row bias;
    /// In 8192ths.
    Row weights;
    /// The small errors that have not yet been learnt from.
    int debt = 0;
  };

  static constexpr int kHeads = 12;

  /// A question has one or two groups of contexts. The nth of each group share a table.
  static constexpr int kGroup = 8;

  [[nodiscard]] static constexpr int bits_for(std::size_t samples) {
    return samples > 1 << 16 ? 13 : (samples > 1 << 10 ? 11 : 8);
  }

  /// With 2^bits rows in each table.
  explicit Mixer(int bits) : table_bits(bits), rows(std::size_t{kGroup} << bits) {
    for (Head& head : heads) {
      // Units of both signs, which wake at different sums.
      for (int i = 0; i + 1 < Row::kSize; ++i) {
        head.bias.values[i] = static_cast<std::int16_t>((i / 2 - 3) * 1024);
        head.weights.values[i] = static_cast<std::int16_t>(i % 2 == 1 ? 4096 : -4096);
      }
    }
  }

  int table_bits;
  /// Looked up at random, which small pages make slow.
  std::vector<Row, HugePageAllocator<Row>> rows;
  std::array<Head, kHeads> heads;
};

}  // namespace stipple
