// Linear prediction from the samples before, and from those all round in the channels before.

#include <algorithm>
#include <cstdlib>

#include "decoder/residual/channel.h"
#include "decoder/residual/linear_predictor.h"
#include "decoder/residual/scan.h"
#include "decoder/residual/step_coder.h"

namespace stipple {
namespace {

class PhotographModel {
 public:
  PhotographModel(StripChannel& channel, Guides guides)
      : channel_(channel),
        guides_(guides),
        up_(-channel.samples.stride()),
        around_(nearest_before(up_)),
        steps_(channel, guides) {}

  void mark_activity(int y, std::uint16_t* activity) const {
    mark_variation(channel_, guides_, y, activity);
  }

  template <class Coder>
  void code(Coder& coder, int x, int y, int left_of_run) {
    const std::ptrdiff_t at = x - y * up_;
    const std::uint16_t* own = channel_.samples.row(0) + at;
    linear_.clear();
    const int start = add_own_taps(at);
    add_guide_taps(at);
    const int predicted =
        std::clamp(start + linear_.predict(), 0, channel_.bound.max_value * kFractionOne);
    const int activity = std::abs(own[-1] - own[up_ - 1]) + std::abs(own[up_] - own[up_ - 1]) +
                         std::abs(own[up_] - own[up_ + 1]);
    linear_.learn(steps_.code(coder, at, {predicted, activity, left_of_run}));
  }

 private:
  // Returns a first guess. Taps are differences from it and from the last guide, so that they are
  // little correlated and their weights are soon learnt.
  int add_own_taps(std::ptrdiff_t at) {
    const std::uint16_t* own = channel_.samples.row(0) + at;
    const int* errors = channel_.errors.row(0) + at;
    linear_.add(std::array{errors[-1] / 4, errors[up_] / 4});
    std::array<int, kNearestBefore> near;
    for (std::size_t i = 0; i < near.size(); ++i) near[i] = own[around_[i]];
    if (!guides_.empty()) {
      const std::uint16_t* guide = guides_.back().samples.row(0) + at;
      for (std::size_t i = 0; i < near.size(); ++i) near[i] -= guide[around_[i]] - guide[0];
    }
    const int twice = near[0] + near[1];
    for (int& tap : near) tap = 2 * tap - twice;
    linear_.add(near);
    return twice * (kFractionOne / 2);
  }

  void add_guide_taps(std::ptrdiff_t at) {
    std::array<int, 6> last{};
    for (const StripChannel& channel : guides_) {
      const std::uint16_t* guide = channel.samples.row(0) + at;
      const int here = guide[0];
      const std::array steps{guide[-1] - here,      guide[up_] - here, guide[up_ - 1] - here,
                             guide[up_ + 1] - here, guide[1] - here,   guide[-up_] - here};
      for (std::size_t i = 0; i < steps.size(); ++i) last[i] = steps[i] - last[i];
      linear_.add(last);
    }
  }

  StripChannel& channel_;
  Guides guides_;
  std::ptrdiff_t up_;
  NearestBefore around_;
  LinearPredictor<2 + kNearestBefore + 2 * 6> linear_;
  StepCoder steps_;
};

}  // namespace

template <class Coder>
void code_as_photograph(Coder& coder, StripChannel& channel, Guides guides) {
  PhotographModel model(channel, guides);
  ChannelScan(coder, channel, model).run();
}

template void code_as_photograph(RangeEncoder&, StripChannel&, Guides);
template void code_as_photograph(RangeDecoder&, StripChannel&, Guides);

}  // namespace stipple
