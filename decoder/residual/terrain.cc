// A sample of a depth map is nearly always one of a few values: that of the surface, one level off,
// or a neighbour's beyond an edge. They are offered in turn, each judged by where it occurs nearby.

#include <algorithm>
#include <array>
#include <cstdlib>

#include "decoder/residual/channel.h"
#include "decoder/residual/offers.h"
#include "decoder/residual/scan.h"
#include "decoder/residual/surface_predictor.h"
#include "decoder/residual/window.h"

namespace stipple {
namespace {

class TerrainModel {
 public:
  explicit TerrainModel(StripChannel& channel)
      : channel_(channel), up_(-channel.samples.stride()), offers_(channel.bound.max_value) {}

  void mark_activity(int y, std::uint16_t* activity) const {
    mark_variation(channel_, {}, y, activity);
  }

  template <class Coder>
  void code(Coder& coder, int x, int y, int left_of_run) {
    at_ = channel_.samples.row(y) + x;
    window_ = window_at(at_, up_);
    if (channel_.has_holes) {
      const SampleWindow skip = window_at(channel_.skip.row(y) + x, up_);
      known_ = pattern_where(3, [&](int row) { return skip[row] == 0; });
    }
    left_of_run_ = octave_steps(left_of_run, 0);
    const int anchor = at_[-1] == at_[up_ - 1] ? at_[up_] : at_[-1];
    predicted_ = anchor * kFractionOne + surface_.predict(window_, at_, up_, anchor);
    const int first = std::clamp(nearest_whole(predicted_), 0, channel_.bound.max_value);
    offers_.clear();
    const int value = ask(coder, first, 0) ? first : choose_other(coder, first);
    *at_ = static_cast<std::uint16_t>(value);
    surface_.learn(value - anchor);
  }

 private:
  template <class Coder>
  int choose_other(Coder& coder, int first) {
    const int side = predicted_ < first * kFractionOne ? -1 : 1;
    const int west = at_[-1];
    const int north = at_[up_];
    const int east = at_[up_ + 1];
    const int furthest = std::max({west, north, east}, [&](int a, int b) {
      return std::abs(a - first) < std::abs(b - first);
    });
    int source = 0;
    for (const int value : std::to_array<int>({west, north, east, first + side, first - side,
                                               furthest + 1, furthest - 1, at_[up_ + 2]})) {
      ++source;
      if (offers_.is_open(value) && ask(coder, value, source)) return value;
    }
    const auto [low, high] = std::minmax<int>(
        {first, west, north, east, at_[up_ - 1], at_[up_ + 2], at_[2 * up_], at_[-2]});
    const std::array contexts{
        context_of(0), context_of(octave_steps(high - first, 0), octave_steps(first - low, 0)),
        context_of(octave_steps(first, 1))};
    return offers_.code_other(coder, others_, *at_, first,
                              DifferenceForecast<3>{.size = contexts, .sign = contexts});
  }

  template <class Coder>
  bool ask(Coder& coder, int value, int source) {
    const auto level = static_cast<std::uint16_t>(value);
    const Pattern pattern =
        known_ & (pattern_where(1, [&](int row) { return window_[row] == level; }) |
                  pattern_where(2, [&](int row) { return window_[row] > level; }));
    const ContextId state = std::min(offers_.count(), 3) + (offers_.has(value - 1) ? 4 : 0) +
                            (offers_.has(value + 1) ? 8 : 0);
    const auto step = [&](std::ptrdiff_t to) {
      static constexpr std::array kClasses{0, 1, 1, 1, 1, 2, 2, 3, 4, 5, 6, 6, 7, 7, 7, 7, 8};
      return kClasses[std::clamp(at_[to] - value, -8, 8) + 8];
    };
    const ContextId steps = context_of(state, step(-1), step(up_), step(up_ + 1));
    const ContextId distance =
        context_of(state, signed_steps(predicted_ - value * kFractionOne, 2));
    const ContextId column =
        context_of(state, step(2 * up_), step(3 * up_), step(4 * up_), step(5 * up_));
    const bool hit = choices_.code(
        coder, *at_ == value,
        {context_of(source, offers_.count(), left_of_run_), context_of(steps, step(up_ - 1)),
         context_of(steps, step(-8), step(-9), step(up_ - 8), step(up_ + 8)),
         pattern_context(distance, pattern & shape("........ ........ ...11... .......1")),
         pattern_context(column, pattern & shape("........ ........ ...33... .......3")),
         pattern_context(state, pattern & shape("........ ..333... .33333.. ......33")),
         pattern_context(state, pattern & shape("..333... ..333... ..333... .......3")),
         pattern_context(state, pattern & shape("........ ........ 33333333 ....3333")),
         pattern_context(state, pattern & shape("........ 11111111 ...11... .......1")),
         context_of(steps, value)});
    if (!hit) offers_.add(value);
    return hit;
  }

  StripChannel& channel_;
  std::ptrdiff_t up_;
  HashedModel<10, 12> choices_{Variance::medium};
  DifferenceModel<3, 10> others_{Variance::large};
  SurfacePredictor surface_;

  // About the sample being coded.
  std::uint16_t* at_ = nullptr;
  SampleWindow window_{};
  Pattern known_ = ~Pattern{0};
  int predicted_ = 0;
  int left_of_run_ = 0;
  Offers offers_;
};

}  // namespace

template <class Coder>
void code_as_terrain(Coder& coder, StripChannel& channel) {
  TerrainModel model(channel);
  ChannelScan(coder, channel, model).run();
}

template void code_as_terrain(RangeEncoder&, StripChannel&);
template void code_as_terrain(RangeDecoder&, StripChannel&);

}  // namespace stipple
