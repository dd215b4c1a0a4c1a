// A sample of a graphic is mostly a neighbour's, or one that came in the same surroundings before.
// Such values are offered in turn; any other is coded as a difference from a prediction.

#include <algorithm>
#include <array>
#include <cstdlib>
#include <span>

#include "decoder/residual/channel.h"
#include "decoder/residual/colour_line.h"
#include "decoder/residual/linear_predictor.h"
#include "decoder/residual/offers.h"
#include "decoder/residual/scan.h"
#include "decoder/residual/value_memory.h"
#include "decoder/residual/window.h"

namespace stipple {
namespace {

// A hash of each pixel's values in the guides.
SampleSheet hash_guides(Guides guides) {
  constexpr std::uint16_t kOddFactor = 40503;  // 2^16 over the golden ratio.
  if (guides.empty()) return {};
  const Size size = guides[0].samples.size();
  SampleSheet keys(size);
  for (const StripChannel& guide : guides) {
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; x += kWindowLanes) {
        store_row(widened(keys.row(y) + x) * kOddFactor + widened(guide.samples.row(y) + x),
                  keys.row(y) + x);
      }
    }
  }
  keys.finish();
  return keys;
}

class DrawingModel {
 public:
  DrawingModel(StripChannel& channel, Guides guides)
      : channel_(channel),
        guides_(guides),
        up_(-channel.samples.stride()),
        around_(nearest_before(up_)),
        keys_(hash_guides(guides)),
        offers_(channel.bound.max_value) {}

  void mark_activity(int y, std::uint16_t* activity) const {
    mark_variation(channel_, guides_, y, activity);
  }

  template <class Coder>
  void code(Coder& coder, int x, int y, int left_of_run) {
    place_ = x - y * up_;
    at_ = channel_.samples.row(0) + place_;
    left_of_run_ = octave_steps(left_of_run, 0);
    offers_.clear();
    if (!guides_.empty()) key_ = keys_.row(0)[place_];
    window_ = window_at(at_, up_);
    recall();
    const int value = guides_.empty() ? choose_alone(coder) : choose_guided(coder);
    *at_ = static_cast<std::uint16_t>(value);
    memory_.learn(*at_);
  }

 private:
  // A smaller difference belongs to a gradient, and a larger one to an edge.
  static constexpr int kGentle = 8;
  // The orders of the memory: twelve neighbours, four, and two or the guides alone.
  enum Order { widest, wide, narrow };

  void recall() {
    near_ = context_of(key_, at_[-1], at_[up_]);
    const ContextId four = context_of(near_, at_[up_ - 1], at_[up_ + 1]);
    ContextId twelve = four;
    for (const std::ptrdiff_t to : std::span(around_).subspan(4))
      twelve = context_of(twelve, at_[to]);
    memory_.recall({twelve, four, guides_.empty() ? near_ : key_});
  }

  // Returns the right one, or a negative number. Negative values are not offered.
  template <class Coder, std::size_t N>
  int offer(Coder& coder, const std::array<int, N>& values) {
    for (std::size_t source = 0; source < N; ++source) {
      const int value = values[source];
      if (offers_.is_open(value) && ask(coder, value, source)) return value;
    }
    return -1;
  }

  template <class Coder>
  int choose_alone(Coder& coder) {
    const int west = at_[-1];
    const int north = at_[up_];
    const int east = at_[up_ + 1];
    const int corner = at_[up_ - 1];
    const int first = west == corner ? north : west;
    const bool gentle = std::abs(west - north) + std::abs(north - east) < kGentle;
    predicted_ = kFractionOne *
                 std::clamp(west + north - corner, std::min(west, north), std::max(west, north));
    int value = offer(coder, std::to_array<int>({memory_.value(widest), first, west, north, east,
                                                 gentle ? first + 1 : -1, gentle ? first - 1 : -1,
                                                 at_[up_ + 2]}));
    if (value >= 0) return value;

    const int mean = (west + north) / 2;
    edges_.clear();
    for (const std::ptrdiff_t to : around_) edges_.add(std::array{at_[to] - mean});
    predicted_ = std::clamp(mean * kFractionOne + edges_.predict(), 0,
                            channel_.bound.max_value * kFractionOne);
    const auto [low, high] = std::minmax({west, north, east, corner});
    value = code_difference(
        coder, context_of(signed_steps(west - corner, 0), signed_steps(north - corner, 0)),
        (high - low) / 32);
    edges_.learn(value * kFractionOne - predicted_);
    return value;
  }

  template <class Coder>
  int choose_guided(Coder& coder) {
    const std::uint16_t* key = keys_.row(0) + place_;
    const SampleWindow keys = window_at(key, up_);
    akin_ = pattern_where(2, [&](int row) { return keys[row] == key_; });
    const ColourLine line = ColourLine::through(channel_, guides_, place_, around_);
    predicted_ = line.predicted;
    gap_ = octave_steps(line.gap, 0);
    const bool gentle = line.span < kGentle;
    const int value = offer(
        coder,
        std::to_array<int>({memory_.value(wide), memory_.value(narrow), nearest_whole(predicted_),
                            gentle ? at_[-1] : -1, gentle ? at_[up_] : -1}));
    if (value >= 0) return value;
    return code_difference(coder, context_of(gap_, octave_steps(line.span, 0)), line.gap / 64);
  }

  template <class Coder>
  bool ask(Coder& coder, int value, std::size_t source) {
    const auto level = static_cast<std::uint16_t>(value);
    const Pattern pattern =
        pattern_where(1, [&](int row) { return window_[row] == level; }) |
        (guides_.empty() ? pattern_where(2, [&](int row) { return window_[row] > level; }) : akin_);
    const ContextId rank = std::min(offers_.count(), 3);
    const auto vote = [&](Order order) {
      if (memory_.value(order) == value) return memory_.hits(order);
      return offers_.has(memory_.value(order)) ? 0 : -memory_.hits(order);
    };
    const auto step = [&](std::ptrdiff_t to) {
      return (signed_steps(at_[to] - value, 0) + 1) >> 1;
    };
    const bool hit = choices_.code(
        coder, *at_ == value,
        {context_of(source, offers_.count(), left_of_run_),
         pattern_context(rank, pattern & shape("........ ...3.... ..333... ......33")),
         pattern_context(rank, pattern & shape("..333... .33333.. .33333.. ......33")),
         pattern_context(rank, pattern & shape("........ ..111... 11111111 ...11111")),
         context_of(rank, signed_steps(predicted_ - value * kFractionOne, 1), gap_),
         context_of(rank, step(-1), step(up_), step(up_ - 1), step(up_ + 1)),
         context_of(rank, vote(widest), vote(wide), vote(narrow)), context_of(rank, key_, value),
         context_of(near_, value)});
    if (!hit) offers_.add(value);
    return hit;
  }

  // `least_error` is a low guess at the size of the difference.
  template <class Coder>
  int code_difference(Coder& coder, ContextId own, int least_error) {
    const int centre = nearest_whole(predicted_);
    const int scale = octave_steps(least_error, 0);
    const auto [low, high] =
        std::minmax<int>({centre, at_[-1], at_[up_], at_[up_ - 1], at_[up_ + 1]});
    const auto step = [&](std::ptrdiff_t to) { return signed_steps(at_[to] - centre, 0) / 2; };
    const ContextId range =
        context_of(scale, octave_steps(high - centre, 0), octave_steps(centre - low, 0));
    const ContextId form = context_of(scale, step(-1), step(up_), step(up_ + 1));
    const ContextId history = context_of(scale, octave_steps(last_error_, 0), offers_.has(centre));
    const DifferenceForecast<4> forecast{
        .scale = scale,
        .size = {range, context_of(scale, own), form, history},
        .sign = {range, context_of(predicted_ - centre * kFractionOne), form, own}};
    const int value = offers_.code_other(coder, others_, *at_, centre, forecast);
    last_error_ = std::abs(value - centre);
    return value;
  }

  StripChannel& channel_;
  Guides guides_;
  std::ptrdiff_t up_;
  NearestBefore around_;
  SampleSheet keys_;
  HashedModel<9, 13> choices_{Variance::large};
  DifferenceModel<4, 12> others_{Variance::medium};
  LinearPredictor<kNearestBefore> edges_;
  ValueMemory memory_;
  int last_error_ = 0;

  // About the sample being coded.
  std::ptrdiff_t place_ = 0;
  std::uint16_t* at_ = nullptr;
  SampleWindow window_{};
  ContextId near_ = 0;
  int predicted_ = 0;
  int left_of_run_ = 0;
  Offers offers_;

  // And what the guides say of it. Neighbours are akin if they equal it there.
  std::uint16_t key_ = 0;
  Pattern akin_ = 0;
  int gap_ = 0;
};

}  // namespace

template <class Coder>
void code_as_drawing(Coder& coder, StripChannel& channel, Guides guides) {
  DrawingModel model(channel, guides);
  ChannelScan(coder, channel, model).run();
}

template void code_as_drawing(RangeEncoder&, StripChannel&, Guides);
template void code_as_drawing(RangeDecoder&, StripChannel&, Guides);

}  // namespace stipple
