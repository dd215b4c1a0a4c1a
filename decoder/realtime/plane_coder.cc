#include "decoder/realtime/plane_coder.h"

#include <bit>
#include <optional>

#include "decoder/realtime/band.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decoder/realtime/plane_coder.cc"
#include <hwy/foreach_target.h>

#include "decoder/realtime/forecast-inl.h"
#include "format/entropy/cdf-inl.h"
#include "format/entropy/rans-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace realtime_kernel {
namespace {

using namespace realtime;
using LaneValues = std::array<std::int16_t, kLanes>;
constexpr int kVectors = kLanes / kShortLanes;

static_assert(kLanes == rans::kLanes);

// What passes between the vectors and the loops over single lanes.
struct alignas(32) StepLanes {
  LaneValues contexts;
  LaneValues symbols;
  LaneValues shifts;
  LaneValues residuals;
  LaneValues slots;
  LaneValues rates;
  RansSymbols::Lanes ranges;

  [[nodiscard]] HWY_INLINE std::size_t context(int lane) const {
    return static_cast<std::uint16_t>(contexts[lane]);
  }
  [[nodiscard]] HWY_INLINE std::size_t symbol(int lane) const {
    return static_cast<std::uint16_t>(symbols[lane]);
  }

  // Compilers would rather move lanes in and out of registers, which takes longer.
  HWY_INLINE void keep_in_memory() { asm("" : "+m"(*this)); }
};

struct SymbolWriter {
  static constexpr bool kDecodes = false;
  RansSymbols& written;

  [[nodiscard]] HWY_INLINE int code(const Cdfs& cdfs, int context, int symbol) const {
    written.add(cdfs.range_of(context, symbol));
    cdfs.learn(context, symbol);
    return symbol;
  }

  HWY_INLINE void code_lanes(const Cdfs& cdfs, StepLanes& step, LaneSpan lanes) const {
    SlotRange* const ranges = written.add(lanes);
    const auto look_up = [&](int lane) HWY_ATTR {
      step.rates[lane] = cdfs.rate_of(step.context(lane));
      return cdfs.range_of(step.context(lane), step.symbol(lane));
    };
    if (lanes.end - lanes.first < kLanes) {
      for (int lane = lanes.first; lane < lanes.end; ++lane)
        ranges[lane - lanes.first] = look_up(lane);
      return;
    }
    STIPPLE_UNROLL(16)
    for (int lane = 0; lane < kLanes; ++lane) ranges[lane] = look_up(lane);
  }
};

struct SymbolReader {
  static constexpr bool kDecodes = true;
  RansDecoder& rans;

  [[nodiscard]] HWY_INLINE int code(const Cdfs& cdfs, int context, int /*unknown*/) const {
    const auto symbol = static_cast<int>(cdfs.symbol_at(context, rans.slot()));
    rans.take(cdfs.range_of(context, symbol));
    cdfs.learn(context, symbol);
    return symbol;
  }

  HWY_INLINE void code_lanes(const Cdfs& cdfs, StepLanes& step, LaneSpan lanes) const {
    store_slots(rans, step.slots);
    step.keep_in_memory();
    STIPPLE_UNROLL(16)
    for (int lane = 0; lane < kLanes; ++lane) {
      const std::size_t context = step.context(lane);
      const std::size_t symbol = cdfs.symbol_at(context, step.slots[lane]);
      step.symbols[lane] = static_cast<std::int16_t>(symbol);
      step.ranges[lane] = cdfs.range_of(context, symbol);
      step.rates[lane] = cdfs.rate_of(context);
    }
    step.keep_in_memory();
    take_lanes(rans, step.ranges, lanes);
  }
};

HWY_INLINE int code_raw(RawBitWriter& bits, int value, int count) {
  bits.write_short(value, count);
  return value & ((1 << count) - 1);
}

HWY_INLINE int code_raw(RawBitReader& bits, int /*unknown*/, int count) {
  return static_cast<int>(bits.read_short(count));
}

HWY_INLINE Shorts symbols_for(const LaneForecast& forecast, Shorts codes, Shorts residual,
                              ShortMask is_hole) {
  // Steps round to nearest, so those below zero are counted from one less.
  const Shorts shifted = clamped(residual, shorts(1000)) + hn::ShiftRight<1>(forecast.step);
  const ShortMask is_negative = shifted < shorts(0);
  const Shorts size = hn::IfThenElse(is_negative, forecast.step - shorts(1) - shifted, shifted);
  const auto has_steps = [&](int count)
                             HWY_ATTR { return size > forecast.step * shorts(count) - shorts(1); };
  Shorts rank = shorts(0);
  STIPPLE_UNROLL(5)
  for (const int count : {1, 2, 3, 4, 6}) rank = rank + ones_where(has_steps(count));
  const Shorts classes = shorts(kOnTarget + 1) - rank - rank - ones_where(is_negative);
  Shorts symbols =
      hn::IfThenElse(has_steps(10), shorts(kEscape), hn::Min(classes, shorts(kOnTarget)));
  const ShortMask is_single = hn::And(forecast.shift == shorts(0), rank < shorts(4));
  const auto prefer = [&](Shorts neighbour, int symbol) HWY_ATTR {
    symbols = hn::IfThenElse(hn::AndNot(is_single, codes == neighbour), shorts(symbol), symbols);
  };
  prefer(forecast.north_east, kAsNorthEast);
  prefer(forecast.north, kAsNorth);
  prefer(forecast.west, kAsWest);
  return hn::IfThenZeroElse(is_hole, symbols);
}

template <class Symbols, class Bits>
class BandCoder {
 public:
  BandCoder(const CodePlane& plane, const Taps& taps, Model& model, Bits& bits)
      : plane_(plane),
        taps_(taps),
        cdfs_(model.table),
        bits_(bits),
        codes_(plane.size.width, 0),
        values_(plane.size.width, 0),
        misses_(plane.size.width, 0),
        holes_(plane.size.width, -1) {
    if (taps.has_guide) guide_.emplace(plane.size.width, 0);
  }

  void code_band(Symbols symbols, int top) {
    const auto [width, height] = plane_.size;
    const int rows = std::min(kLanes, height - top);
    for (SkewedBand* band : {&values_, &misses_, &holes_, guide_ ? &*guide_ : nullptr}) {
      if (top > 0 && band != nullptr) band->move_down();
    }
    if (!Symbols::kDecodes) codes_.take(plane_, plane_.codes, top);
    if (guide_) guide_->take(plane_, plane_.guide, top);
    for (int step = 0; step < width + kLag * (rows - 1); ++step) {
      first_lane_ = std::max(0, (step - width + kLag) / kLag);
      end_lane_ = std::min(rows, step / kLag + 1);
      step_ = step;
      at_ = static_cast<std::ptrdiff_t>(step) * SkewedBand::kStride;
      if (!is_flat() || !code_flat_step(symbols)) code_step(symbols);
    }
    if (Symbols::kDecodes) codes_.give(plane_, top);
  }

 private:
  HWY_INLINE BandCells cells(int lane) {
    return {values_.origin() + at_ + lane, misses_.origin() + at_ + lane,
            holes_.origin() + at_ + lane, guide_ ? guide_->origin() + at_ + lane : nullptr};
  }

  HWY_INLINE std::int16_t* codes(int lane) { return codes_.origin() + at_ + lane; }

  [[nodiscard]] HWY_INLINE ShortMask is_inside(int lane) const {
    const Shorts lanes = hn::Iota(ShortTag(), static_cast<std::int16_t>(lane));
    return hn::And(lanes > shorts(first_lane_ - 1), lanes < shorts(end_lane_));
  }

  // Each sample's four nearest neighbours are all holes, or all the same level.
  HWY_INLINE bool is_flat() {
    for (int lane = 0; lane < kLanes; lane += kShortLanes) {
      const BandCells at = cells(lane);
      const auto level = [&](int i) HWY_ATTR {
        return hn::Or(neighbour(at.value, i), neighbour(at.hole, i));
      };
      Shorts differences = shorts(0);
      STIPPLE_UNROLL(3)
      for (int i = 1; i < 4; ++i) {
        differences =
            hn::Or(differences, hn::Or(hn::Xor(level(0), level(i)),
                                       hn::Xor(neighbour(at.hole, 0), neighbour(at.hole, i))));
      }
      if (!hn::AllTrue(ShortTag(), hn::IfThenElseZero(is_inside(lane), differences) == shorts(0)))
        return false;
    }
    return true;
  }

  // Whether each sample repeats its western neighbour, with the first kind of hole for any hole.
  HWY_INLINE bool code_flat_step(Symbols& symbols) {
    const auto repeated = [&](const BandCells& at) HWY_ATTR {
      return hn::IfThenElse(hn::MaskFromVec(neighbour(at.hole, 0)), shorts(plane_.levels),
                            neighbour(at.value, 0));
    };
    bool holds = !Symbols::kDecodes;
    for (int lane = 0; holds && lane < kLanes; lane += kShortLanes) {
      const Shorts own = load(codes(lane));
      const ShortMask agrees = hn::And(own == repeated(cells(lane)),
                                       hn::VecFromMask(ShortTag(), reaches(own, plane_.levels)) ==
                                           neighbour(cells(lane).hole, 0));
      holds = hn::AllFalse(ShortTag(), hn::AndNot(agrees, is_inside(lane)));
    }
    holds = symbols.code(cdfs_, kFlatSteps + flat_history_, holds ? kOnTarget : 0) == kOnTarget;
    flat_history_ = (2 * flat_history_ + (holds ? 1 : 0)) % 4;
    for (int lane = 0; holds && lane < kLanes; lane += kShortLanes) {
      const BandCells at = cells(lane);
      const ShortMask inside = is_inside(lane);
      if (Symbols::kDecodes) store(repeated(at), codes(lane));
      store(hn::IfThenElseZero(inside, neighbour(at.value, 0)), at.value);
      store(shorts(0), at.miss);
      store(hn::IfThenElse(inside, neighbour(at.hole, 0), shorts(-1)), at.hole);
    }
    return holds;
  }

  HWY_INLINE void code_step(Symbols& symbols) {
    std::array<LaneForecast, kVectors> forecasts;
    auto& [contexts, chosen, shifts, residuals, slots, rates, ranges] = lanes_;
    for (int lane = 0; lane < kLanes; lane += kShortLanes) {
      const LaneForecast& forecast = forecasts[lane / kShortLanes] =
          forecast_lanes(cells(lane), taps_, plane_.levels);
      store(forecast.context, &contexts[lane]);
      store(forecast.shift, &shifts[lane]);
      const Shorts own = Symbols::kDecodes ? shorts(0) : load(codes(lane));
      const Shorts residual = forecast.leaning(own - forecast.guess);
      store(Symbols::kDecodes ? own : residual, &residuals[lane]);
      store(Symbols::kDecodes ? own
                              : symbols_for(forecast, own, residual, reaches(own, plane_.levels)),
            &chosen[lane]);
    }
    const Cdfs cdfs = cdfs_;
    lanes_.keep_in_memory();
    symbols.code_lanes(
        cdfs, lanes_,
        {static_cast<std::uint8_t>(first_lane_), static_cast<std::uint8_t>(end_lane_)});
    for (std::uint32_t learning = lanes_that_learn(); learning != 0; learning &= learning - 1) {
      const int lane = std::countr_zero(learning);
      cdfs.learn(lanes_.context(lane), lanes_.symbol(lane));
    }
    for (std::uint32_t open = lanes_with_more(chosen, shifts); open != 0; open &= open - 1) {
      const int lane = std::countr_zero(open);
      const int more =
          chosen[lane] == kHole
              ? code_hole_kind(symbols, static_cast<std::uint16_t>(*codes(lane)) - plane_.levels)
              : code_residual(symbols, chosen[lane], shifts[lane], residuals[lane]);
      if (Symbols::kDecodes) residuals[lane] = static_cast<std::int16_t>(more);
    }
    for (int lane = 0; lane < kLanes; lane += kShortLanes) {
      const LaneForecast& forecast = forecasts[lane / kShortLanes];
      const Shorts symbol = load(&chosen[lane]);
      if (Symbols::kDecodes)
        store(codes_for(forecast, symbol, load(&residuals[lane])), codes(lane));
      record_lanes(cells(lane), forecast, load(codes(lane)), symbol == shorts(kHole),
                   is_inside(lane));
    }
  }

  // Learning takes longer than coding, so a context that has settled learns from few of its
  // symbols.
  [[nodiscard]] HWY_INLINE std::uint32_t lanes_that_learn() const {
    constexpr int kSettled = 300;
    std::uint32_t bits = 0x0101U << step_ % 8;
    for (int lane = 0; lane < kLanes; lane += kShortLanes)
      bits |= bits_of(load(&lanes_.rates[lane]) > shorts(kSettled)) << lane;
    return bits & ((1U << end_lane_) - (1U << first_lane_));
  }

  // A bit for each lane whose symbol leaves its code open.
  [[nodiscard]] HWY_INLINE std::uint32_t lanes_with_more(const LaneValues& chosen,
                                                         const LaneValues& shifts) const {
    const Shorts hole = shorts(plane_.count - plane_.levels > 1 ? kHole : -1);
    std::uint32_t bits = 0;
    for (int lane = 0; lane < kLanes; lane += kShortLanes) {
      const Shorts symbol = load(&chosen[lane]);
      const ShortMask is_class =
          hn::And(symbol > shorts(kAsNorthEast),
                  hn::Or(symbol<shorts(kFirstSingle), load(&shifts[lane])> shorts(0)));
      bits |= bits_of(hn::And(hn::Or(is_class, symbol == hole), is_inside(lane))) << lane;
    }
    return bits;
  }

  HWY_INLINE int code_residual(Symbols& symbols, int symbol, int shift, int residual) {
    if (symbol != kEscape) {
      const auto [steps, bits] = kClasses[symbol - kFirstClass];
      const int least = steps * (1 << shift) - (1 << shift >> 1);
      return least + code_raw(bits_, residual - least, shift + bits);
    }
    const unsigned folded = 2 * residual ^ residual >> 15;
    const int length =
        symbols.code(cdfs_, kEscapeLengths + shift, static_cast<int>(std::bit_width(folded / 2)));
    const int result = 1 << length | code_raw(bits_, static_cast<int>(folded), length);
    return result >> 1 ^ -(result & 1);
  }

  HWY_INLINE int code_hole_kind(Symbols& symbols, int kind) {
    last_kind_ =
        kOnTarget - symbols.code(cdfs_, kHoleKinds + last_kind_, std::max(kOnTarget - kind, 0));
    return last_kind_ < kOnTarget ? last_kind_ : code_raw(bits_, kind, 8);
  }

  // `more` is the residual or the kind of hole, for the lanes that have one; else 0.
  [[nodiscard]] HWY_INLINE Shorts codes_for(const LaneForecast& forecast, Shorts symbol,
                                            Shorts more) const {
    const Shorts steps = hn::ShiftRight<1>(shorts(kOnTarget + 1) - symbol);
    const Shorts single = hn::IfThenElse(hn::TestBit(symbol, shorts(1)), hn::Neg(steps), steps);
    const ShortMask is_single =
        hn::And(symbol > shorts(kFirstSingle - 1), forecast.shift == shorts(0));
    Shorts codes = forecast.guess + forecast.leaning(hn::IfThenElse(is_single, single, more));
    codes = hn::IfThenElse(symbol == shorts(kAsWest), forecast.west, codes);
    codes = hn::IfThenElse(symbol == shorts(kAsNorth), forecast.north, codes);
    codes = hn::IfThenElse(symbol == shorts(kAsNorthEast), forecast.north_east, codes);
    return hn::IfThenElse(symbol == shorts(kHole), shorts(plane_.levels) + more, codes);
  }

  CodePlane plane_;
  Taps taps_;
  Cdfs cdfs_;
  Bits& bits_;
  SkewedBand codes_;
  SkewedBand values_;
  SkewedBand misses_;
  SkewedBand holes_;
  std::optional<SkewedBand> guide_;
  int flat_history_ = 0;
  int last_kind_ = 0;

  // The step being coded.
  StepLanes lanes_{};
  int step_ = 0;
  std::ptrdiff_t at_ = 0;
  int first_lane_ = 0;
  int end_lane_ = 0;
};

}  // namespace
}  // namespace realtime_kernel

namespace {

void write_realtime(const realtime::CodePlane& plane, const realtime::Taps& taps,
                    realtime::Model& model, RansSymbols& symbols, RawBitWriter& bits) {
  using namespace realtime_kernel;
  BandCoder<SymbolWriter, RawBitWriter> coder(plane, taps, model, bits);
  for (int top = 0; top < plane.size.height; top += kLanes) coder.code_band({symbols}, top);
}

void read_realtime(const realtime::CodePlane& plane, const realtime::Taps& taps,
                   realtime::Model& model, RansDecoder& symbols, RawBitReader& bits) {
  using namespace realtime_kernel;
  BandCoder<SymbolReader, RawBitReader> coder(plane, taps, model, bits);
  for (int top = 0; top < plane.size.height; top += kLanes) coder.code_band({symbols}, top);
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple::realtime {

void write_plane(const CodePlane& plane, const Taps& taps, Model& model, RansSymbols& symbols,
                 RawBitWriter& bits) {
  STIPPLE_DISPATCH(write_realtime)(plane, taps, model, symbols, bits);
}

void read_plane(const CodePlane& plane, const Taps& taps, Model& model, RansDecoder& symbols,
                RawBitReader& bits) {
  STIPPLE_DISPATCH(read_realtime)(plane, taps, model, symbols, bits);
}

}  // namespace stipple::realtime
#endif
