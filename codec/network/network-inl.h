// Runs a Network: on one set of inputs, with its outputs across the lanes, or on a set in each
// lane.

#if defined(STIPPLE_NETWORK_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_NETWORK_INL_H
#undef STIPPLE_NETWORK_INL_H
#else
#define STIPPLE_NETWORK_INL_H
#endif

#include <cstring>

#include "codec/base/simd-inl.h"
#include "codec/network/network.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

/// Adds the products of the low halves and of the high halves.
HWY_INLINE Words add_pair_products(Words sum, Words a, Words b) {
#if HWY_TARGET == HWY_SCALAR || HWY_ARCH_ARM
  const Words low =
      hn::ShiftRight<16>(hn::ShiftLeft<16>(a)) * hn::ShiftRight<16>(hn::ShiftLeft<16>(b));
  return sum + low + hn::ShiftRight<16>(a) * hn::ShiftRight<16>(b);
#else
  const hn::Repartition<std::int16_t, WordTag> halves;
  Words odd = words(0);
  sum = hn::ReorderWidenMulAccumulate(WordTag(), hn::BitCast(halves, a), hn::BitCast(halves, b),
                                      sum, odd);
  return hn::RearrangeToOddPlusEven(sum, odd);
#endif
}

/// Of numbers that fit in 16 bits.
HWY_INLINE Words pair_of(Words low, Words high) {
  return hn::OrAnd(hn::ShiftLeft<16>(high), low, words(0xFFFF));
}

/// An input, from its value times kValueOne.
HWY_INLINE Words network_input(Floats value) {
  const Floats bounded = hn::Min(hn::Max(value, splat(-INT16_MAX)), splat(INT16_MAX));
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3  // Highway's own spends time on overflow.
  return Words{_mm512_cvttps_epi32(bounded.raw)};
#elif HWY_ARCH_X86 && HWY_TARGET == HWY_AVX2
  return Words{_mm256_cvttps_epi32(bounded.raw)};
#else
  return hn::ConvertTo(WordTag(), bounded);
#endif
}

HWY_INLINE Words rectified(Words sums) {
  return hn::Min(hn::Max(hn::ShiftRight<kWeightBits>(sums), words(0)), words(INT16_MAX));
}

template <int kIn, int kOut>
HWY_INLINE std::array<Words, kOut / kWordLanes> multiply_one(const NetworkLayer<kIn, kOut>& layer,
                                                             const std::int16_t* in) {
  std::array<Words, kOut / kWordLanes> sums;
  STIPPLE_UNROLL(8)
  for (std::size_t v = 0; v < sums.size(); ++v)
    sums[v] = hn::Load(WordTag(), &layer.biases[v * kWordLanes]);
  STIPPLE_UNROLL(8)
  for (std::size_t pair = 0; pair < kIn / 2; ++pair) {
    std::int32_t both = 0;
    std::memcpy(&both, in + 2 * pair, sizeof both);
    STIPPLE_UNROLL(8)
    for (std::size_t v = 0; v < sums.size(); ++v)
      sums[v] = add_pair_products(sums[v], words(both),
                                  hn::Load(WordTag(), &layer.pairs[pair][v * kWordLanes]));
  }
  return sums;
}

HWY_INLINE void store_halves(Words values, std::int16_t* out) {
  const hn::Rebind<std::int16_t, WordTag> halves;
  hn::StoreU(hn::DemoteTo(halves, values), halves, out);
}

template <std::size_t N>
HWY_INLINE void store_rectified(const std::array<Words, N>& sums, std::int16_t* out) {
  STIPPLE_UNROLL(8)
  for (std::size_t v = 0; v < N; ++v)
    store_halves(hn::Max(hn::ShiftRight<kWeightBits>(sums[v]), words(0)), out + v * kWordLanes);
}

template <NetworkShape kShape>
HWY_INLINE void run_one(const Network<kShape>& network, const std::int16_t* inputs,
                        std::int32_t* outputs) {
  // NOLINTBEGIN(*-member-init): each is written whole before it is read.
  std::array<std::int16_t, kShape.first> first;
  std::array<std::int16_t, kShape.second> second;
  // NOLINTEND(*-member-init)
  store_rectified(multiply_one(network.first, inputs), first.data());
  store_rectified(multiply_one(network.second, first.data()), second.data());
  const auto sums = multiply_one(network.third, second.data());
  STIPPLE_UNROLL(8)
  for (std::size_t v = 0; v < sums.size(); ++v)
    hn::StoreU(sums[v], WordTag(), outputs + v * kWordLanes);
}

/// Outputs `first` to `first` + kCount - 1.
template <int kCount, int kIn, int kOut>
HWY_INLINE std::array<Words, kCount> multiply_each(const NetworkLayer<kIn, kOut>& layer,
                                                   const Words* pairs, int first) {
  std::array<Words, kCount> sums;
  STIPPLE_UNROLL(8)
  for (int out = 0; out < kCount; ++out) sums[out] = words(layer.biases[first + out]);
  for (int pair = 0; pair < kIn / 2; ++pair) {
    STIPPLE_UNROLL(8)
    for (int out = 0; out < kCount; ++out)
      sums[out] = add_pair_products(sums[out], pairs[pair], words(layer.pairs[pair][first + out]));
  }
  return sums;
}

template <int kIn, int kOut>
HWY_INLINE std::array<Words, kOut / 2> rectify_each(const NetworkLayer<kIn, kOut>& layer,
                                                    const Words* pairs) {
  constexpr int kAtOnce = 8;  // As many sums as stay in any machine's registers.
  std::array<Words, kOut / 2> results;
  for (int first = 0; first < kOut; first += kAtOnce) {
    const auto sums = multiply_each<kAtOnce>(layer, pairs, first);
    STIPPLE_UNROLL(4)
    for (int out = 0; out < kAtOnce; out += 2)
      results[(first + out) / 2] = pair_of(rectified(sums[out]), rectified(sums[out + 1]));
  }
  return results;
}

/// The inputs come in pairs.
template <NetworkShape kShape>
HWY_INLINE std::array<Words, kShape.outputs> run_each(const Network<kShape>& network,
                                                      const Words* pairs) {
  const auto first = rectify_each(network.first, pairs);
  const auto second = rectify_each(network.second, first.data());
  return multiply_each<kShape.outputs>(network.third, second.data(), 0);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
