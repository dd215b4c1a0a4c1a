#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>

#include "decoder/residual/channel.h"
#include "decoder/residual/linear_predictor.h"
#include "format/entropy/difference_model.h"

namespace stipple {

struct SampleForecast {
  /// In sixteenths, within the range of the samples. The sample decodes to a whole number of steps
  /// from the nearest whole value, or to an end of the range.
  int predicted = 0;
  /// How much the picture varies here, in samples.
  int activity = 0;
  int left_of_run = 0;
};

/// Codes a sample as a number of the bound's steps, whose spread it takes from the errors of the
/// predictions nearby, in this channel and in the guides.
class StepCoder {
 public:
  StepCoder(StripChannel& channel, Guides guides)
      : channel_(channel),
        guides_(guides),
        up_(-channel.samples.stride()),
        step_(channel.bound.step()) {
    channel.errors = Sheet<int>(channel.samples.size());
  }

  /// Codes the sample `at` cells from the sheet's origin. Returns the error of the prediction,
  /// limited to a few times what is usual here, so that an outlier cannot upset a predictor.
  template <class Coder>
  int code(Coder& coder, std::ptrdiff_t at, const SampleForecast& given) {
    std::uint16_t* sample = channel_.samples.row(0) + at;
    const int max_value = channel_.bound.max_value;
    const int centre = nearest_whole(given.predicted);
    const int lean = (given.predicted - centre * kFractionOne) / step_;
    const int side = lean < 0 ? -1 : 1;
    DifferenceForecast<4> forecast = forecast_at(at, given, side * lean, side);
    forecast.below = steps(side > 0 ? centre : max_value - centre);
    forecast.above = steps(side > 0 ? max_value - centre : centre);
    const int wanted = Coder::kDecodes ? 0 : side * steps(*sample - centre);
    const int count = side * differences_.code(coder, wanted, forecast);
    const int value = std::clamp(centre + count * step_, 0, max_value);
    *sample =
        static_cast<std::uint16_t>(step_ == 1 ? value : step_off_reserved(coder, value, sample));
    const int error = *sample * kFractionOne - given.predicted;
    channel_.errors.row(0)[at] = error;
    const int limit = usual_error_ + kFractionOne / 2;
    return std::clamp(error, -limit, limit);
  }

 private:
  // The nearest whole number of steps.
  [[nodiscard]] int steps(int distance) const {
    return step_ == 1 ? distance : (distance + (distance < 0 ? -step_ : step_) / 2) / step_;
  }

  [[nodiscard]] DifferenceForecast<4> forecast_at(std::ptrdiff_t at, const SampleForecast& given,
                                                  int lean, int side) {
    const int* errors = channel_.errors.row(0) + at;
    const auto size = [&](std::ptrdiff_t to) { return std::abs(errors[to]); };
    const int near = 2 * (size(-1) + size(up_)) + size(up_ - 1) + size(up_ + 1);
    const int far = size(-2) + size(-3) + size(up_ - 2) + size(up_ + 2) + size(up_ + 3) +
                    size(2 * up_ - 1) + size(2 * up_) + size(2 * up_ + 1);
    int guided = 0;
    int guide_error = 0;
    for (const StripChannel& guide : guides_) {
      const int* other = guide.errors.row(0) + at;
      guide_error = other[0];
      guided += 2 * std::abs(other[0]) + std::abs(other[1]) + std::abs(other[-up_]);
    }
    usual_error_ = (near + far) / 16;
    const int spread = usual_error_ / step_;
    // Classes of magnitudes are about as wide as the usual error.
    const int scale = std::max(0, octave_steps(spread, 0) - kFractionBits - 1);
    const int coarse = std::min(scale, 2);
    const int level = octave_steps(spread >> scale, 2);
    const auto in_classes = [&](int amount) {
      return (step_ == 1 ? amount : amount / step_) >> scale;
    };
    const auto leaning = [&](int error) {
      return std::clamp((in_classes(side * error) + 4) >> 3, -2, 2);
    };
    return {.scale = scale,
            .size = {context_of(level, coarse, scale == 0 ? lean / 2 : 0),
                     context_of(octave_steps(in_classes(near) / 16, 1), coarse,
                                octave_steps(given.left_of_run, 0)),
                     context_of(octave_steps(in_classes(guided) / 8, 1), coarse),
                     context_of(octave_steps(in_classes(4 * given.activity), 1), coarse)},
            .sign = {context_of(level / 2, coarse, lean),
                     context_of(leaning(errors[-1]), leaning(errors[up_])),
                     context_of(leaning(guide_error)), context_of(side)}};
  }

  // Keeps pinned values exact, and steps off a reserved one towards the original. As that is not
  // reserved itself, the error only shrinks.
  template <class Coder>
  int step_off_reserved(Coder& coder, int value, const std::uint16_t* sample) {
    const Bound& bound = channel_.bound;
    for (const int end : {0, bound.max_value}) {
      if (!bound.pins_ends || std::abs(value - end) > bound.error) continue;
      const ContextId context =
          context_of(value == end, sample[-1] == end, sample[up_] == end, sample[up_ + 1] == end);
      if (ends_.code(coder, *sample == end, {context})) return end;
    }
    if (!bound.reserves(value)) return value;
    const bool rises =
        value == 0 || (value < bound.max_value && coder.code(*sample > value, kEvenOdds));
    do {
      value += rises ? 1 : -1;
    } while (value > 0 && value < bound.max_value && bound.reserves(value));
    return value;
  }

  StripChannel& channel_;
  Guides guides_;
  std::ptrdiff_t up_;
  int step_;
  int usual_error_ = 0;
  DifferenceModel<4, 11> differences_{Variance::small};
  HashedModel<1, 6> ends_{Variance::large};
};

}  // namespace stipple
