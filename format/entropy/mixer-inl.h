// Codes a decision with a Mixer.

#if defined(STIPPLE_MIXER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_MIXER_INL_H
#undef STIPPLE_MIXER_INL_H
#else
#define STIPPLE_MIXER_INL_H
#endif

#include <cstdlib>
#include <span>

#include "codec/base/shorts-inl.h"
#include "format/entropy/either_coder.h"
#include "format/entropy/hashed_model.h"
#include "format/entropy/mixer.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {

namespace mixing {

constexpr int kSize = Mixer::Row::kSize;
using Vectors = std::array<Shorts, kSize / kShortLanes>;

// Rates, in 32768ths.
constexpr int kFirstRate = 3800;
constexpr int kLastRate = 320;
constexpr int kAgeing = 600;
constexpr int kBiasRate = 66;
constexpr int kWeightRate = 550;
// A smaller error would round to no change. Such errors add up, and are learnt from as one.
constexpr int kLeastError = 2048;

HWY_INLINE void learn(Mixer::Head& head, Mixer::Row* table, std::span<const std::uint32_t> slots,
                      const Vectors& hidden, int error) {
  Vectors slopes;
  Vectors floors;
  STIPPLE_UNROLL(2)
  for (int v = 0, i = 0; i < kSize; ++v, i += kShortLanes) {
    const ShortMask is_age =
        hn::Iota(ShortTag(), static_cast<std::int16_t>(i)) == shorts(kSize - 1);
    const Shorts weights = load(&head.weights.values[i]);
    const Shorts slope =
        hn::IfThenElseZero(hidden[v] > shorts(0), hn::MulFixedPoint15(weights, shorts(error / 2)));
    const Shorts change = hn::MulFixedPoint15(hidden[v], shorts(error * kWeightRate / kCertain));
    store(hn::SaturatedAdd(weights, change), &head.weights.values[i]);
    store(
        hn::SaturatedAdd(load(&head.bias.values[i]), hn::MulFixedPoint15(slope, shorts(kBiasRate))),
        &head.bias.values[i]);
    slopes[v] = hn::IfThenElse(is_age, shorts(-(std::abs(error) * kAgeing >> 16)), slope);
    floors[v] = hn::IfThenElse(is_age, shorts(kLastRate - kFirstRate), shorts(INT16_MIN));
  }
  STIPPLE_UNROLL(8)
  for (const std::uint32_t slot : slots) {
    std::int16_t* const row = table[slot].values.data();
    const Shorts rate = shorts(row[kSize - 1]) + shorts(kFirstRate);
    STIPPLE_UNROLL(2)
    for (int v = 0, i = 0; i < kSize; ++v, i += kShortLanes) {
      store(
          hn::Max(hn::SaturatedAdd(load(row + i), hn::MulFixedPoint15(slopes[v], rate)), floors[v]),
          row + i);
    }
  }
}

}  // namespace mixing

using IdTag = hn::CappedTag<std::uint32_t, Mixer::kGroup>;
using Ids = hn::Vec<IdTag>;
inline constexpr int kIdLanes = static_cast<int>(hn::MaxLanes(IdTag()));

HWY_INLINE Ids ids(std::uint32_t value) { return hn::Set(IdTag(), value); }

/// The contexts of one question.
class ContextList {
 public:
  template <class... Parts>
  HWY_INLINE void add(Parts... parts) {
    ids_[size_++] = context_of(parts...);
  }

  HWY_INLINE void add_lanes(Ids lanes) {
    hn::StoreU(lanes, IdTag(), &ids_[size_]);
    size_ += kIdLanes;
  }

  /// Turns each into its row's place among all of a mixer's.
  HWY_INLINE std::span<const std::uint32_t> hash(int table_bits) {
    for (std::size_t i = 0; i < size_; i += kIdLanes) {
      const Ids numbers = hn::Iota(IdTag(), static_cast<std::uint32_t>(i));
      Ids id = hn::LoadU(IdTag(), &ids_[i]) + numbers;
      id = hn::Xor(id, hn::ShiftRight<15>(id)) * ids(0x9E3779B1U);
      hn::StoreU(hn::ShiftRightSame(id, 32 - table_bits) +
                     hn::ShiftLeftSame(hn::And(numbers, ids(Mixer::kGroup - 1)), table_bits),
                 IdTag(), &ids_[i]);
    }
    return {ids_.data(), size_};
  }

 private:
  alignas(32) std::array<ContextId, std::size_t{2} * Mixer::kGroup> ids_{};
  std::size_t size_ = 0;
};

/// Uses the contexts up.
HWY_INLINE bool code_mixed_inline(EitherCoder& coder, bool bit, Mixer& mixer, int head_number,
                                  ContextList& contexts) {
  using namespace mixing;
  Mixer::Head& head = mixer.heads[head_number];
  Mixer::Row* const table = mixer.rows.data();
  const std::span<const std::uint32_t> slots = contexts.hash(mixer.table_bits);
  Vectors hidden;
  STIPPLE_UNROLL(2)
  for (int v = 0; v * kShortLanes < kSize; ++v)
    hidden[v] = load(&head.bias.values[v * kShortLanes]);
  STIPPLE_UNROLL(8)
  for (const std::uint32_t slot : slots) {
    STIPPLE_UNROLL(2)
    for (int v = 0; v * kShortLanes < kSize; ++v)
      hidden[v] = hn::SaturatedAdd(hidden[v], load(&table[slot].values[v * kShortLanes]));
  }
  Shorts terms = shorts(0);
  STIPPLE_UNROLL(2)
  for (int v = 0; v * kShortLanes < kSize; ++v) {
    hidden[v] = hn::Max(hidden[v], shorts(0));
    terms = terms + hn::MulFixedPoint15(hidden[v], load(&head.weights.values[v * kShortLanes]));
  }
  const Probability one = squash(hn::GetLane(hn::SumOfLanes(ShortTag(), terms)) * 64);
  bit = coder.code(bit, one);
  int error = bit ? kCertain - one : one;
  if (error < kLeastError) {
    if ((head.debt += error) < kLeastError) return bit;
    head.debt -= error = kLeastError;
  }
  learn(head, table, slots, hidden, bit ? error : -error);
  return bit;
}

HWY_NOINLINE inline bool code_mixed(EitherCoder& coder, bool bit, Mixer& mixer, int head_number,
                                    ContextList& contexts) {
  return code_mixed_inline(coder, bit, mixer, head_number, contexts);
}

}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
