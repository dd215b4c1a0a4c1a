// Inpaints the samples of a pass, one after the other.

#if defined(STIPPLE_PYRAMID_INPAINTER_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_PYRAMID_INPAINTER_INL_H
#undef STIPPLE_PYRAMID_INPAINTER_INL_H
#else
#define STIPPLE_PYRAMID_INPAINTER_INL_H
#endif

#include <bit>

#include "codec/network/least_squares-inl.h"
#include "decoder/pyramid/box.h"
#include "decoder/pyramid/green.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE::pyramid_kernel {

using namespace pyramid;

using EightTag = hn::RebindToSigned<GroupTag>;

/// A sample's known neighbours, and what they give.
struct Inpainted {
  /// In sixteenths, like the prediction. A bit for each that is a level, and each that is a hole.
  alignas(32) std::array<std::int32_t, kNeighbours> values{};
  std::uint32_t valid = 0;
  std::uint32_t holes = 0;

  int base = 0;
  /// From the base, and no further than a reach. 0 for those that are no level.
  alignas(32) LeastSquares::Inputs differences{};
  float change = 0;
  int predicted = 0;

  /// In steps: the usual correction in this pass and in earlier ones, and how far the eight nearest
  /// lie from the base.
  float own_scale = 0;
  float coarse_scale = 0;
  float spread = 0;
};

class Inpainter {
 public:
  Inpainter(Box& box, const Pass& pass, const PassStencil& stencil)
      : box_(box), pass_(pass), stencil_(stencil), last_(box.highest() / 32 * 16) {
    for (std::size_t i = 0; i < pass.neighbours.size(); ++i) {
      for (int axis = 0; axis < 3; ++axis)
        moves_[i][axis] = pass.neighbours[i][axis] * pass.strides[axis];
      margin_ = std::max(margin_, std::abs(moves_[i][0]));
      const int say = 160 / (10 + 3 * static_cast<int>(i));
      (pass.neighbours[i][pass.axis] % 2 == 0 ? own_says_ : coarse_says_)[i] = say;
    }
  }

  /// Stores visit(place) for each sample of the rows that wants_row(number) picks. It calls
  /// gather(), and for a level then inpaint().
  template <class Wants, class Visit>
  HWY_INLINE void walk(const Wants& wants_row, const Visit& visit) {
    const Triple extent = box_.extent();
    Triple first{};
    Triple strides = pass_.strides;
    first[pass_.axis] = strides[pass_.axis];
    strides[pass_.axis] *= 2;
    for (int z = first[2]; z < extent[2]; z += strides[2]) {
      for (int y = first[1]; y < extent[1]; y += strides[1]) {
        if (!wants_row(y / strides[1])) continue;
        start_row(y, z);
        for (int x = first[0]; x < extent[0]; x += strides[0]) {
          Cell& cell = *box_.cell({x, y, z}) = kOutside;
          cell = visit(Triple{x, y, z});
          if (cell % 256 != 0) last_ = static_cast<int>(cell / 256);
        }
      }
    }
  }

  HWY_INLINE const Inpainted& gather(Triple at) {
    const Cell* const own = box_.cell(at);
    const int width = box_.extent()[0];
    if (at[0] >= margin_ && at[0] < width - margin_) {
      STIPPLE_UNROLL(24)
      for (int i = 0; i < kNeighbours; ++i) cells_[i] = own[distances_[i]];
    } else {
      STIPPLE_UNROLL(8)
      for (int i = 0; i < kNeighbours; ++i)
        cells_[i] = own[is_within(at[0] + moves_[i][0], width) ? distances_[i] : 0];
    }
    const EightTag tag;
    const hn::RebindToUnsigned<EightTag> cells;
    std::uint32_t missing = 0;
    std::uint32_t outside = 0;
    STIPPLE_UNROLL(3)
    for (int i = 0; i < kNeighbours; i += kGroupLanes) {
      const auto cell = hn::LoadU(cells, &cells_[i]);
      const auto low = hn::BitCast(tag, hn::And(cell, hn::Set(cells, 255)));
      const auto is_missing = low == hn::Zero(tag);
      missing |= bits_of(tag, is_missing) << i;
      outside |= bits_of(cells, cell == hn::Zero(cells)) << i;
      hn::StoreU(hn::BitCast(tag, hn::ShiftRight<8>(cell)), tag, &sample_.values[i]);
      hn::StoreU(hn::IfThenZeroElse(is_missing, low - hn::Set(tag, 128)), tag, &steps_[i]);
    }
    sample_.valid = ~missing & ((1U << kNeighbours) - 1);
    sample_.holes = missing & ~outside;
    return sample_;
  }

  HWY_INLINE void inpaint() {
    const std::uint32_t valid = sample_.valid;
    const auto& values = sample_.values;
    sample_.base = valid % 4 == 3 ? (values[0] + values[1]) / 2
                                  : (valid != 0 ? values[std::countr_zero(valid)] : last_);
    take_differences();
    const Weights& weights = stencil_.weights[stencil_.weights.size() > 1 ? direction() : 0];
    sample_.change = std::clamp(weighted(weights), -0x1p24F, 0x1p24F);
    sample_.predicted =
        std::clamp(sample_.base + static_cast<int>(sample_.change), 0, box_.highest());
  }

 private:
  [[nodiscard]] static bool is_within(int at, int extent) {
    return static_cast<unsigned>(at) < static_cast<unsigned>(extent);
  }

  // A neighbour outside the box is read from the sample's own cell, which says so.
  void start_row(int y, int z) {
    const Triple extent = box_.extent();
    for (std::size_t i = 0; i < pass_.neighbours.size(); ++i) {
      const bool is_inside =
          is_within(y + moves_[i][1], extent[1]) && is_within(z + moves_[i][2], extent[2]);
      distances_[i] = is_inside ? box_.index_of(moves_[i]) : 0;
    }
  }

  // Neighbours beyond an edge count only as far as a reach.
  HWY_INLINE void take_differences() {
    constexpr float kReach = 4;
    const EightTag tag;
    const GroupTag floats;
    // Sums of weighted corrections lie above those of their weights.
    auto own = hn::Zero(tag);
    auto coarse = hn::Zero(tag);
    auto spread = hn::Zero(tag);
    STIPPLE_UNROLL(3)
    for (int i = 0; i < kNeighbours; i += kGroupLanes) {
      const auto is_valid = hn::TestBit(hn::Set(tag, static_cast<std::int32_t>(sample_.valid >> i)),
                                        hn::LoadU(tag, kBits.data()));
      const auto difference = hn::IfThenElseZero(
          is_valid, hn::LoadU(tag, &sample_.values[i]) - hn::Set(tag, sample_.base));
      hn::StoreU(hn::ConvertTo(floats, difference), floats, &sample_.differences[i]);
      if (i < 8) spread = spread + hn::Abs(difference);
      const auto size = hn::IfThenElseZero(
          is_valid, hn::ShiftLeft<8>(hn::Abs(hn::LoadU(tag, &steps_[i]))) + hn::Set(tag, 1));
      own = own + size * hn::LoadU(tag, &own_says_[i]);
      coarse = coarse + size * hn::LoadU(tag, &coarse_says_[i]);
    }
    const auto sum = [&](auto lanes) HWY_ATTR { return hn::GetLane(hn::SumOfLanes(tag, lanes)); };
    const auto mean = [](int sums) {
      return static_cast<float>(sums >> 8) / static_cast<float>(std::max(sums & 255, 1));
    };
    const auto step = static_cast<float>(box_.step());
    const float wide = static_cast<float>(sum(spread)) / 8;
    const float narrow = std::abs(sample_.differences[0]) + std::abs(sample_.differences[2]);
    sample_.own_scale = mean(sum(own));
    sample_.coarse_scale = mean(sum(coarse));
    sample_.spread = wide / step;
    const auto reach =
        hn::Set(floats, kReach * (std::min(wide, narrow) + sample_.own_scale * step) + step);
    STIPPLE_UNROLL(3)
    for (int i = 0; i < kNeighbours; i += kGroupLanes) {
      const auto difference = hn::LoadU(floats, &sample_.differences[i]);
      hn::StoreU(hn::Min(hn::Max(difference, hn::Neg(reach)), reach), floats,
                 &sample_.differences[i]);
    }
  }

  [[nodiscard]] HWY_INLINE float weighted(const Weights& weights) const {
    return sum_of_products(weights.data(), sample_.differences.data(), kNeighbours);
  }

  // A gradient below one step is noise.
  [[nodiscard]] HWY_INLINE int direction() const {
    constexpr float kTangent = 0.40625F;  // Of half the angle between two directions.
    std::array<float, 3> gradient{};
    float steepest = 0;
    for (int axis = 0; axis < 3; ++axis) {
      gradient[axis] = weighted(stencil_.gradient[axis]);
      steepest = std::max(steepest, std::abs(gradient[axis]));
    }
    const float least = steepest > static_cast<float>(box_.step()) ? kTangent * steepest : steepest;
    int index = 0;
    for (int axis = 2; axis >= 0; --axis)
      index = 3 * index + 1 + (gradient[axis] > least ? 1 : 0) - (gradient[axis] < -least ? 1 : 0);
    return index;
  }

  static constexpr std::array<std::int32_t, 8> kBits{1, 2, 4, 8, 16, 32, 64, 128};

  Box& box_;
  const Pass& pass_;
  const PassStencil& stencil_;
  std::array<Triple, kNeighbours> moves_{};
  std::array<std::ptrdiff_t, kNeighbours> distances_{};
  int margin_ = 0;
  /// The weight of each neighbour's correction in the scales.
  std::array<std::int32_t, kNeighbours> own_says_{};
  std::array<std::int32_t, kNeighbours> coarse_says_{};
  int last_;

  alignas(32) std::array<Cell, kNeighbours> cells_{};
  /// Those that corrected each neighbour.
  alignas(32) std::array<std::int32_t, kNeighbours> steps_{};
  Inpainted sample_;
};

}  // namespace stipple::HWY_NAMESPACE::pyramid_kernel
HWY_AFTER_NAMESPACE();

#endif
