// Predicts a sample linearly, with weights that are fitted to the samples before it.

#if defined(STIPPLE_STRONG_PREDICTOR_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_STRONG_PREDICTOR_INL_H
#undef STIPPLE_STRONG_PREDICTOR_INL_H
#else
#define STIPPLE_STRONG_PREDICTOR_INL_H
#endif

#include "codec/network/least_squares-inl.h"
#include "decoder/strong/surroundings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE::strong_kernel {

struct SampleForecast {
  /// The plane through the three nearest neighbours, and the same held between the two nearest.
  int plane = 0;
  int centre = 0;
  /// In sixteenths.
  int predicted = 0;
  /// How the guide's western and northern neighbours differ from its own sample.
  std::array<int, 2> changes{};
};

class SamplePredictor {
 public:
  SamplePredictor(ChannelModel& learnt, const Surroundings& at) : learnt_(learnt), at_(at) {}

  void start_frame() {
    const int guides = std::min(at_.order + (at_.has_before ? 1 : 0), 2);
    const int inputs = kTaps + 8 * guides;
    LeastSquares::Inputs start{};
    start[place_of(kWest) - kFirstTap] = start[place_of(kNorth) - kFirstTap] = 0.5F;
    if (learnt_.fits.empty() || learnt_.fits[0].count != inputs)
      learnt_.fits.assign(3, LeastSquares(inputs, start));
    forecast_ = {};
  }

  /// Neighbours beyond an edge count only as far as a reach.
  HWY_INLINE const SampleForecast& predict_sample() {
    constexpr float kReach = 4;
    const auto apart = [&](int a, int b) { return std::abs(at_.near(a) - at_.near(b)); };
    const int west = at_.near(kWest);
    const int north = at_.near(kNorth);
    forecast_.plane =
        at_.has(kNearest<3>) ? west + north - at_.near(kNorthWest) : at_.first_valid();
    forecast_.centre = at_.has(kNearest<3>) ? std::clamp(forecast_.plane, std::min(west, north),
                                                         std::max(west, north))
                                            : forecast_.plane;
    int slope = !at_.has(kNearest<6>)
                    ? 0
                    : std::max(std::min(apart(kWest, kNorthWest), apart(kNorth, kNorthNorth)),
                               std::min({apart(kNorth, kNorthWest), apart(kNorth, kNorthEast),
                                         apart(kWest, kWestWest)}));
    if (at_.order > 0) slope += describe_channel(at_.own[-1], &inputs_[kTaps]);
    if (at_.order > 1) {
      describe_channel(at_.own[-2], &inputs_[kTaps + 8]);
    } else if (at_.has_before) {
      slope += describe_before(&inputs_[kTaps + 8 * at_.order], forecast_.centre);
    }
    const std::uint32_t edges =
        limit_inputs(kReach * (static_cast<float>(at_.scale) / 16 + static_cast<float>(slope)) + 2);
    fit_ = &learnt_.fits[(edges & kNearest<6>) != 0 ? 2 : ((edges & kNearest<15>) != 0 ? 1 : 0)];
    const auto change = static_cast<int>(16 * predict(*fit_, inputs_, 0x1p24F));
    forecast_.predicted = std::clamp(16 * forecast_.centre + change, 0, 16 * (at_.levels - 1));
    return forecast_;
  }

  /// Also notes the error for later samples.
  HWY_INLINE void learn_from(int code) {
    constexpr int kLargestMiss = 1 << 22;
    const int error = 16 * code - forecast_.predicted;
    const int usual = at_.scale + (at_.order > 0 ? at_.own[-1].errors.at(at_.x).miss / 2 : 0);
    const int limited = std::clamp(error, -(5 * usual / 2 + 16), 5 * usual / 2 + 16);
    at_.own->errors.at(at_.x) = {limited,
                                 std::min({std::abs(error), 3 * usual + 64, kLargestMiss})};
    // Once a fit has settled, some of the examples are enough.
    if (++learnt_.samples % 3 != 0 && fit_->seen > 1000) return;
    const float spread = static_cast<float>(usual + 10) / 16;
    learn(*fit_, inputs_,
          static_cast<float>(forecast_.predicted - 16 * forecast_.centre + limited) / 16,
          1 / (spread * spread));
  }

 private:
  // The inputs of a fit start with the block's six inner columns. Errors take the three places of
  // samples that are not yet known.
  static constexpr int kFirstTap = 4;
  static constexpr int kTaps = 24;
  static constexpr auto kBitOfPlace = [] {
    std::array<std::int32_t, kFirstTap + kTaps> bits{};
    for (int i = 0; i < std::ssize(bits); ++i) bits[i] = 1 << i;
    return bits;
  }();

  // The differences of a channel's nearest neighbours from its own sample, and its error there.
  // Returns the largest of the two nearest.
  HWY_INLINE int describe_channel(ChannelWindows& guide, float* inputs) {
    const Cell own = guide.cells.at(at_.x);
    std::array<int, 6> changes{};
    for (int i = 0; i < std::ssize(changes); ++i) {
      const Cell other = guide.cells.at(at_.x, kAround[i]);
      if (!is_hole(own | other) && at_.has(1U << place_of(i))) changes[i] = code_in(other - own);
      inputs[i] = static_cast<float>(changes[i]);
    }
    inputs[6] = static_cast<float>(guide.errors.at(at_.x).signed_error) / 16;
    inputs[7] = 0;
    if (&guide == at_.own - 1) forecast_.changes = {changes[kWest], changes[kNorth]};
    return std::max(std::abs(changes[kWest]), std::abs(changes[kNorth]));
  }

  // The same for the frame before, where the sample's own difference takes the place of an error.
  HWY_INLINE int describe_before(float* inputs, int centre) {
    const Cell own = at_.own->before.at(at_.x);
    std::array<int, kOwnBefore> changes{};
    for (int i = 0; i < kOwnBefore; ++i) {
      const Cell other = at_.own->before.at(at_.x, kAroundBefore[i]);
      if (!is_hole(own | other)) changes[i] = code_in(other - own);
      inputs[i] = static_cast<float>(changes[i]);
    }
    inputs_[kTaps - 1] = is_hole(own) ? 0 : static_cast<float>(code_in(own) - centre);
    if (at_.order == 0) forecast_.changes = {changes[kWest], changes[kNorth]};
    return std::min(std::abs(changes[kWest]), std::abs(changes[kNorth]));
  }

  // Completes the inputs. Returns a bit for each neighbour that is a hole, or out of reach.
  HWY_INLINE std::uint32_t limit_inputs(float reach) {
    const GroupTag floats;
    const hn::RebindToSigned<GroupTag> integers;
    const auto limited = [&](auto input) HWY_ATTR {
      return hn::Min(hn::Max(input, hn::Set(floats, -reach)), hn::Set(floats, reach));
    };
    const auto error = [&](int i) {
      return static_cast<float>(at_.own->errors.at(at_.x, kAround[i]).signed_error) / 16;
    };
    const std::array<float, 3> extras{
        error(kWest), error(kNorth),
        at_.has_before && at_.order < 2 ? inputs_[kTaps - 1] : error(kNorthEast)};
    std::uint32_t edges = ~at_.valid;
    STIPPLE_UNROLL(3)
    for (int i = 0; i < kTaps; i += kGroupLanes) {
      const auto bits = hn::LoadU(integers, &kBitOfPlace[kFirstTap + i]);
      const auto difference =
          hn::LoadU(integers, &at_.values[kFirstTap + i]) - hn::Set(integers, forecast_.centre);
      const auto is_valid =
          hn::TestBit(hn::Set(integers, static_cast<std::int32_t>(at_.valid)), bits);
      auto input = hn::ConvertTo(floats, hn::IfThenElseZero(is_valid, difference));
      edges |= bits_of(floats, limited(input) != input) << (kFirstTap + i);
      STIPPLE_UNROLL(3)
      for (int extra = 0; extra < 3; ++extra) {
        const int place = kTaps - 9 + 4 * extra;
        if (place < i || place >= i + kGroupLanes) continue;
        input = hn::IfThenElse(
            hn::RebindMask(floats, bits == hn::Set(integers, kBitOfPlace[kFirstTap + place])),
            hn::Set(floats, extras[extra]), input);
      }
      hn::StoreU(limited(input), floats, &inputs_[i]);
    }
    for (int i = kTaps; i < learnt_.fits[0].count; i += kGroupLanes)
      hn::StoreU(limited(hn::LoadU(floats, &inputs_[i])), floats, &inputs_[i]);
    return edges;
  }

  ChannelModel& learnt_;
  const Surroundings& at_;
  SampleForecast forecast_;
  LeastSquares* fit_ = nullptr;
  alignas(32) LeastSquares::Inputs inputs_{};
};

}  // namespace stipple::HWY_NAMESPACE::strong_kernel
HWY_AFTER_NAMESPACE();

#endif
