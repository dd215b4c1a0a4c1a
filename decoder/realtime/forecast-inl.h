// What the real-time coder expects of a vector of samples. Sums and differences wrap at 16 bits.

#if defined(STIPPLE_REALTIME_FORECAST_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_REALTIME_FORECAST_INL_H
#undef STIPPLE_REALTIME_FORECAST_INL_H
#else
#define STIPPLE_REALTIME_FORECAST_INL_H
#endif

#include "codec/base/shorts-inl.h"
#include "decoder/realtime/band.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// The same sample in each of a band's arrays.
struct BandCells {
  /// A hole has a stand-in.
  std::int16_t* value;
  /// The size of its prediction's error, in sixteenths.
  std::int16_t* miss;
  /// -1 for a hole, and outside the plane; else 0.
  std::int16_t* hole;
  /// Codes, or null.
  const std::int16_t* guide;
};

struct LaneForecast {
  Shorts west;
  Shorts north;
  Shorts north_east;
  /// What a hole stands in with.
  Shorts centre;
  /// The nearest code, and how many sixteenths the prediction lies from it towards `lean`, which is
  /// -1 or 0 for down or up.
  Shorts guess;
  Shorts fraction;
  Shorts lean;
  /// The usual miss, and 2^shift: the step in which residuals are counted.
  Shorts scale;
  Shorts shift;
  Shorts step;
  Shorts context;

  /// A difference, counted towards the lean; and back.
  [[nodiscard]] HWY_INLINE Shorts leaning(Shorts difference) const {
    return hn::Xor(difference, lean) - lean;
  }
};

HWY_INLINE Shorts neighbour(const std::int16_t* cell, int index) {
  return load(cell + realtime::SkewedBand::distance(realtime::kNeighbours[index]));
}

HWY_INLINE Shorts ones_where(ShortMask mask) { return hn::Neg(hn::VecFromMask(ShortTag(), mask)); }

HWY_INLINE Shorts distance_between(Shorts a, Shorts b) {
  return hn::Abs(clamped(a - b, shorts(realtime::kWidestDifference)));
}

/// Whether codes are at least `least`, as unsigned numbers.
HWY_INLINE ShortMask reaches(Shorts codes, int least) {
  const Shorts sign = shorts(INT16_MIN);
  return hn::Xor(codes, sign) > shorts(least - 1 + INT16_MIN);
}

/// The median of W, N and W + N - NW, or beside holes the first of W, N and NE that is none.
HWY_INLINE Shorts centre_of(const BandCells& at) {
  const Shorts corner = neighbour(at.value, 2);
  const Shorts a = neighbour(at.value, 0) - corner;
  const Shorts b = neighbour(at.value, 1) - corner;
  const Shorts median =
      corner + hn::Min(hn::Max(hn::SaturatedAdd(a, b), hn::Min(a, b)), hn::Max(a, b));
  const auto is_hole = [&](int index)
                           HWY_ATTR { return hn::MaskFromVec(neighbour(at.hole, index)); };
  Shorts first = neighbour(at.value, 0);
  for (const int index : {3, 1, 0})
    first = hn::IfThenElse(is_hole(index), first, neighbour(at.value, index));
  return hn::IfThenElse(hn::Or(hn::Or(is_hole(0), is_hole(1)), is_hole(2)), first, median);
}

/// In sixteenths, from the centre. Neighbours beyond an edge count only as far as `reach`.
HWY_INLINE Shorts weighted_sum(const BandCells& at, const realtime::Taps& taps, int levels,
                               const LaneForecast& forecast) {
  using namespace realtime;
  const Shorts corner = neighbour(at.value, 2);
  const Shorts slope = hn::Max(hn::Min(distance_between(forecast.west, corner),
                                       distance_between(forecast.north, forecast.north_east)),
                               hn::Min(distance_between(forecast.north, corner),
                                       distance_between(forecast.west, neighbour(at.value, 4))));
  Shorts reach = hn::ShiftRight<3>(forecast.scale) + slope + slope + shorts(2);
  const auto term = [&](Shorts difference, int tap) HWY_ATTR {
    return hn::MulFixedPoint15(hn::ShiftLeft<6>(difference), shorts(taps.weights[tap] * 128));
  };
  Shorts sum = shorts(0);
  if (at.guide != nullptr) {
    const Shorts own = load(at.guide);
    Shorts widest = shorts(0);
    STIPPLE_UNROLL(4)
    for (int i = 0; i < kTaps - kOwnTaps; ++i) {
      const Shorts other = neighbour(at.guide, i);
      const Shorts difference = hn::IfThenZeroElse(
          hn::Or(reaches(own, levels), reaches(other, levels)),
          hn::AndNot(neighbour(at.hole, i), clamped(other - own, shorts(kWidestDifference))));
      sum = sum + term(difference, kOwnTaps + i);
      widest = hn::Max(widest, hn::Abs(difference));
    }
    reach = reach + widest + widest;
  }
  reach = hn::Min(reach, shorts(kWidestDifference));
  STIPPLE_UNROLL(6)
  for (int i = 0; i < kOwnTaps; ++i) {
    const Shorts difference = clamped(neighbour(at.value, i) - forecast.centre, reach);
    sum = sum + term(hn::AndNot(neighbour(at.hole, i), difference), i);
  }
  return sum;
}

HWY_INLINE Shorts context_of_lanes(const BandCells& at, const LaneForecast& forecast) {
  const ShortMask is_fine = forecast.shift == shorts(0);
  const Shorts scale = ones_where(forecast.scale > shorts(4)) +
                       ones_where(forecast.scale > shorts(11)) + hn::Min(forecast.shift, shorts(2));
  const Shorts corner = neighbour(at.value, 2);
  const Shorts repeats =
      ones_where(forecast.west == forecast.north) +
      hn::ShiftLeft<1>(ones_where(hn::Or(forecast.west == corner, forecast.north == corner)));
  Shorts context =
      hn::ShiftLeft<2>(scale) +
      hn::IfThenElse(is_fine, hn::Min(hn::ShiftRight<1>(forecast.fraction), shorts(3)), repeats);
  // How many steps a neighbour lies from the guess: from -1 to 1, and perhaps beyond.
  const Shorts step = forecast.step;
  const auto add_place = [&](Shorts value, bool is_wide) HWY_ATTR {
    const Shorts off = forecast.leaning(value - forecast.guess) + hn::ShiftRight<1>(step);
    Shorts place = ones_where(off > shorts(-1)) + ones_where(off > step - shorts(1));
    if (is_wide) {
      place = place + ones_where(off > hn::Not(step)) + ones_where(off > step + step - shorts(1));
    }
    context = context * shorts(is_wide ? 5 : 3) + place;
  };
  add_place(forecast.west, true);
  add_place(forecast.north, true);
  add_place(forecast.north_east, false);
  Shorts holes = shorts(0);
  STIPPLE_UNROLL(4)
  for (int i = 0; i < 4; ++i) holes = holes + holes - neighbour(at.hole, i);
  return hn::IfThenElse(holes == shorts(0), context,
                        shorts(realtime::kBesideHoles) + hn::ShiftLeft<4>(scale) + holes);
}

HWY_INLINE Shorts usual_miss(const BandCells& at) {
  const Shorts near = neighbour(at.miss, 0) + neighbour(at.miss, 1);
  return hn::ShiftRight<3>(near + near + neighbour(at.miss, 2) + neighbour(at.miss, 3) +
                           neighbour(at.miss, 4) + neighbour(at.miss, 5));
}

HWY_INLINE LaneForecast forecast_lanes(const BandCells& at, const realtime::Taps& taps,
                                       int levels) {
  LaneForecast forecast;
  forecast.west = neighbour(at.value, 0);
  forecast.north = neighbour(at.value, 1);
  forecast.north_east = neighbour(at.value, 3);
  forecast.centre = centre_of(at);
  forecast.scale = usual_miss(at);
  const Shorts sum = weighted_sum(at, taps, levels, forecast);
  const Shorts whole = hn::ShiftRight<4>(sum + shorts(8));
  const Shorts fraction = sum - hn::ShiftLeft<4>(whole);
  forecast.guess = forecast.centre + whole;
  forecast.lean = hn::ShiftRight<15>(fraction);
  forecast.fraction = hn::Abs(fraction);
  forecast.shift = shorts(0);
  forecast.step = shorts(1);
  STIPPLE_UNROLL(6)
  for (int shift = 1; shift <= 6; ++shift) {
    const ShortMask is_wider = forecast.scale > shorts((32 << shift) - 17);
    forecast.shift = forecast.shift + ones_where(is_wider);
    forecast.step = forecast.step + hn::IfThenElseZero(is_wider, forecast.step);
  }
  forecast.context = context_of_lanes(at, forecast);
  return forecast;
}

/// Records coded samples for their neighbours. An outlier's miss is limited.
HWY_INLINE void record_lanes(const BandCells& at, const LaneForecast& forecast, Shorts codes,
                             ShortMask is_hole, ShortMask is_inside) {
  constexpr int kLargestMiss = 4000;
  const Shorts residual = clamped(forecast.leaning(codes - forecast.guess), shorts(1000));
  const Shorts most = hn::ShiftLeft<2>(forecast.scale) + shorts(64);
  const Shorts miss = hn::Min(
      hn::Min(hn::Abs(hn::ShiftLeft<4>(residual) - forecast.fraction), most), shorts(kLargestMiss));
  store(hn::IfThenElseZero(is_inside, hn::IfThenElse(is_hole, forecast.centre, codes)), at.value);
  store(hn::IfThenElseZero(is_inside, hn::IfThenElse(is_hole, forecast.scale, miss)), at.miss);
  store(hn::VecFromMask(ShortTag(), hn::Or(is_hole, hn::Not(is_inside))), at.hole);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
