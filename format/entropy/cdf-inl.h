// Finds and learns the symbols of a CdfTable.

#if defined(STIPPLE_CDF_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_CDF_INL_H
#undef STIPPLE_CDF_INL_H
#else
#define STIPPLE_CDF_INL_H
#endif

#include <cstring>

#include "codec/base/shorts-inl.h"
#include "format/entropy/cdf.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// A view, which lets a loop keep the table's addresses in registers.
class Cdfs {
 public:
  explicit Cdfs(CdfTable& table) : firsts_(table.firsts.data()), rates_(table.rates.data()) {}

  [[nodiscard]] HWY_INLINE std::size_t symbol_at(std::size_t context, int slot) const {
    const std::int16_t* firsts = firsts_ + kSymbols * context;
    std::size_t beyond = 0;
    STIPPLE_UNROLL(2)
    for (int i = 0; i < kSymbols; i += kShortLanes)
      beyond += hn::CountTrue(ShortTag(), load(firsts + i) > shorts(slot));
    return kSymbols - 1 - beyond;
  }

  [[nodiscard]] HWY_INLINE SlotRange range_of(std::size_t context, std::size_t symbol) const {
    SlotRange range = 0;
    std::memcpy(&range, firsts_ + kSymbols * context + symbol, sizeof range);
    return range;
  }

  [[nodiscard]] HWY_INLINE std::int16_t rate_of(std::size_t context) const {
    return static_cast<std::int16_t>(rates_[context]);
  }

  /// Every symbol keeps a slot.
  HWY_INLINE void learn(std::size_t context, std::size_t symbol) const {
    std::int16_t* firsts = firsts_ + kSymbols * context;
    const unsigned rate = rates_[context];
    STIPPLE_UNROLL(2)
    for (int i = 0; i < kSymbols; i += kShortLanes) {
      const Shorts now = load(firsts + i);
      store(now + hn::MulHigh(load(&kCertainties[symbol][i]) - now, shorts(static_cast<int>(rate))),
            firsts + i);
    }
    // Last, as Clang 14 for WebAssembly would load the lanes above from the changed rate.
    rates_[context] = static_cast<std::uint16_t>(rate - (rate * rate >> 16U));
  }

 private:
  static constexpr int kSymbols = CdfTable::kSymbols;

  // What each symbol draws the distribution towards.
  alignas(32) static constexpr auto kCertainties = [] {
    std::array<std::array<std::int16_t, kSymbols>, kSymbols> rows{};
    for (int symbol = 0; symbol < kSymbols; ++symbol) {
      for (int i = 0; i < kSymbols; ++i)
        rows[symbol][i] = static_cast<std::int16_t>(i <= symbol ? i : rans::kSlots - kSymbols + i);
    }
    return rows;
  }();

  std::int16_t* firsts_;
  std::uint16_t* rates_;
};

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
