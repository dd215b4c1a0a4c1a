// What is known around the sample being coded.

#if defined(STIPPLE_STRONG_SURROUNDINGS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_STRONG_SURROUNDINGS_INL_H
#undef STIPPLE_STRONG_SURROUNDINGS_INL_H
#else
#define STIPPLE_STRONG_SURROUNDINGS_INL_H
#endif

#include <bit>

#include "decoder/strong/model.h"
#include "decoder/strong/window.h"
#include "format/entropy/mixer-inl.h"
#include "format/entropy/thresholds-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE::strong_kernel {

using namespace strong;

/// The mixer's heads, after those of the thresholds.
enum Head { kHoleHead = Question::kKinds, kKindHead, kFirstOfferHead };

struct Surroundings {
  static constexpr std::uint32_t kAll = kNearest<kAround.size()>;

  /// The windows of the channels that are coded before this one lie before it.
  ChannelWindows* own;
  int order;
  int levels;
  bool has_before = false;
  /// The last level that was coded.
  int last = 0;

  int x = 0;
  /// Of the column and the row.
  int parity = 0;
  /// By their places. A bit for each neighbour that is no hole, and for each that equals the
  /// western.
  alignas(64) std::array<std::int32_t, Voters::kCount> values{};
  std::uint32_t valid = 0;
  std::uint32_t same = 0;
  /// The usual miss of a prediction, in sixteenths.
  int scale = 0;

  [[nodiscard]] HWY_INLINE int near(int neighbour) const { return values[place_of(neighbour)]; }

  [[nodiscard]] HWY_INLINE bool has(std::uint32_t neighbours) const {
    return (valid & neighbours) == neighbours;
  }

  [[nodiscard]] HWY_INLINE bool is_flat(std::uint32_t neighbours) const {
    return (same & valid & neighbours) == neighbours;
  }

  [[nodiscard]] HWY_INLINE bool is_guided() const { return order > 0 || has_before; }

  [[nodiscard]] HWY_INLINE int first_valid() const {
    STIPPLE_UNROLL(6)
    for (int i = 0; i < 6; ++i) {
      if (has(1U << place_of(i))) return near(i);
    }
    return valid != 0 ? values[std::bit_width(valid) - 1] : last;
  }

  HWY_INLINE void gather(int column, int row) {
    x = column;
    parity = column % 2 + row % 2 * 2;
    const Cell* const block = &own->cells.at(x, {-4, -3});
    const Words west = words(block[place_of(kWest)]);
    std::uint32_t holes = 0;
    std::uint32_t equal = 0;
    STIPPLE_UNROLL(4)
    for (int i = 0; i < Voters::kCount; i += kWordLanes) {
      const Words cells = hn::LoadU(WordTag(), block + i);
      holes |= bits_of(WordTag(), hn::TestBit(cells, words(1))) << i;
      equal |= bits_of(WordTag(), cells == west) << i;
      hn::StoreU(hn::ShiftRight<1>(cells), WordTag(), &values[i]);
    }
    valid = kAll & ~holes;
    same = equal;
    const auto miss = [&](int i) { return own->errors.at(x, kAround[i]).miss; };
    scale = (4 * (miss(0) + miss(1)) + 3 * (miss(2) + miss(3)) + 2 * (miss(4) + miss(5) + miss(7)) +
             miss(6) + miss(8) + miss(9) + miss(15)) /
            24;
  }
};

}  // namespace stipple::HWY_NAMESPACE::strong_kernel
HWY_AFTER_NAMESPACE();

#endif
