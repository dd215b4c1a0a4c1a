// Corrections to a base are whole steps away from it, so that a good base stays as it is.

#include <cstdlib>

#include "decoder/residual/channel.h"
#include "decoder/residual/scan.h"
#include "decoder/residual/step_coder.h"

namespace stipple {
namespace {

class CorrectionModel {
 public:
  CorrectionModel(StripChannel& channel, Guides guides)
      : channel_(channel),
        guides_(guides),
        up_(-channel.samples.stride()),
        steps_(channel, guides) {}

  // Corrections gather near other corrections, and where the base has detail.
  void mark_activity(int y, std::uint16_t* activity) const {
    const int width = channel_.samples.size().width;
    const std::uint16_t* base = channel_.base.row(y);
    for (int x = 0; x < width; ++x)
      activity[x] = curvature(base + x) > channel_.bound.step() ? 1 : 0;
    if (y > 0) mark_unequal(channel_.samples.row(y - 1), base + up_, width, activity);
    for (const StripChannel& guide : guides_)
      mark_unequal(guide.samples.row(y), guide.base.row(y), width, activity);
  }

  template <class Coder>
  void code(Coder& coder, int x, int y, int left_of_run) {
    const std::uint16_t* base = channel_.base.row(y) + x;
    steps_.code(coder, x - y * up_, {*base * kFractionOne, curvature(base), left_of_run});
  }

 private:
  [[nodiscard]] int curvature(const std::uint16_t* at) const {
    return std::abs(at[-1] + at[1] - 2 * at[0]) + std::abs(at[up_] + at[-up_] - 2 * at[0]);
  }

  StripChannel& channel_;
  Guides guides_;
  std::ptrdiff_t up_;
  StepCoder steps_;
};

}  // namespace

template <class Coder>
void code_corrections(Coder& coder, StripChannel& channel, Guides guides) {
  CorrectionModel model(channel, guides);
  ChannelScan(coder, channel, model).run();
}

template void code_corrections(RangeEncoder&, StripChannel&, Guides);
template void code_corrections(RangeDecoder&, StripChannel&, Guides);

}  // namespace stipple
