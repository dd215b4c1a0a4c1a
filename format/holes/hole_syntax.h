#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <vector>

#include "format/entropy/hashed_model.h"

namespace stipple {

/// A row of bits, with zeros on both sides.
class BitRow {
 public:
  explicit BitRow(int width) : words_(width / 64 + 4) {}

  /// The 64 bits from column x on, the first lowest. x is at least -64.
  [[nodiscard]] std::uint64_t from(int x) const {
    const auto at = static_cast<unsigned>(x + 64);
    return words_[at / 64] >> (at % 64) | words_[at / 64 + 1] << 1U << (63 - at % 64);
  }
  /// The bits from column x - reach to x + reach.
  [[nodiscard]] ContextId around(int x, int reach) const {
    return static_cast<ContextId>(from(x - reach)) & ((2U << (2 * reach)) - 1);
  }
  /// Sets up to 63 bits from column x on.
  void set(int x, int count) {
    const std::uint64_t bits = (std::uint64_t{1} << count) - 1;
    words_[x / 64 + 1] |= bits << (x % 64);
    words_[x / 64 + 2] |= bits >> 1U >> (63 - x % 64);
  }
  void clear() { std::fill(words_.begin(), words_.end(), 0); }

 private:
  std::vector<std::uint64_t> words_;
};

/// Codes a picture of bits row by row. Away from outlines, one flag covers a run.
class OutlineModel {
 public:
  explicit OutlineModel(int width) : width_(width), rows_(kRows, BitRow(width)) {}

  /// Codes the next row, which the decoder overwrites.
  template <class Coder>
  void code_row(Coder& coder, BitRow& row) {
    std::rotate(rows_.begin(), rows_.end() - 1, rows_.end());
    rows_[0].clear();
    int single_until = 0;  // After a run fails, its bits are coded singly up to the odd one.
    for (int x = 0; x < width_;) {
      const bool last = (rows_[0].from(x - 1) & 1U) != 0;
      const std::uint64_t same = last ? ~std::uint64_t{0} : 0;
      const int run = x < single_until ? 0 : flat_run(x, same);
      if (run > 0) {
        const bool holds = std::countr_zero(row.from(x) ^ same) >= run;
        const bool clear_above = rows_[3].around(x + run / 2, run / 2) == 0;
        if (runs_.code(coder, holds,
                       {context_of(last, octave_steps(run, 0)), context_of(last, clear_above)})) {
          if (last) rows_[0].set(x, run);
          x += run;
          continue;
        }
        single_until = x + run;
      }
      const bool bit = bits_.code(coder, (row.from(x) & 1U) != 0, contexts(x, single_until - x));
      if (bit) rows_[0].set(x, 1);
      if (bit != last) single_until = 0;
      ++x;
    }
    row = rows_[0];
  }

 private:
  static constexpr int kRows = 7;
  static constexpr int kClearance = 3;
  static constexpr int kLongestRun = 30;

  // How many bits from x on have only `same` within kClearance in the two rows above.
  [[nodiscard]] int flat_run(int x, std::uint64_t same) const {
    const int left = x - kClearance;
    if (((rows_[0].from(left) ^ same) & ((1U << kClearance) - 1)) != 0) return 0;
    const std::uint64_t other = (rows_[1].from(left) ^ same) | (rows_[2].from(left) ^ same);
    return std::min({std::countr_zero(other) - 2 * kClearance, kLongestRun, width_ - x});
  }

  [[nodiscard]] HashedModel<6, 11>::Contexts contexts(int x, int left_of_run) const {
    const auto at = [&](int row, int reach) { return rows_[row].around(x, reach); };
    const ContextId nearest = context_of(at(0, 1), at(1, 1));
    return {context_of(at(0, 1), at(1, 0)),
            context_of(nearest, octave_steps(std::max(left_of_run, 0), 0)),
            context_of(at(0, 2), at(1, 2), at(2, 1)),
            context_of(nearest, rows_[1].around(x + 4, 2), rows_[2].from(x + 2) & 3U),
            context_of(nearest, at(2, 1), at(3, 1), at(4, 1), at(5, 0), at(6, 0)),
            context_of(nearest, at(2, 3), at(3, 3))};
  }

  int width_;
  /// The row being coded, and those above it.
  std::vector<BitRow> rows_;
  HashedModel<6, 11> bits_{Variance::large};
  HashedModel<2, 6> runs_{Variance::large};
};

}  // namespace stipple
