#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "decoder/residual/channel.h"
#include "decoder/residual/window.h"
#include "format/entropy/hashed_model.h"

namespace stipple {

/// Walks a channel in raster order. Where the surroundings are flat, one flag says that a run of
/// samples all have their expected value: the base's, or else that of the sample before. A model
/// codes the others, and has these members:
///
///     void mark_activity(int y, std::uint16_t* activity)  sets non-zero where row y is not flat
///     void code(Coder&, int x, int y, int left_of_run)  with what is left of a run that failed
template <class Coder, class Model>
class ChannelScan {
 public:
  ChannelScan(Coder& coder, StripChannel& channel, Model& model)
      : coder_(coder),
        channel_(channel),
        model_(model),
        width_(channel.samples.size().width),
        activity_(width_ + 2 * kClearance + kWindowLanes) {}

  void run() {
    for (int y = 0; y < channel_.samples.size().height; ++y) {
      code_row(y);
      channel_.samples.finish_row(y);
    }
    channel_.samples.finish();
  }

 private:
  static constexpr int kClearance = 3;
  static constexpr int kLongestRun = 32;

  void code_row(int y) {
    samples_ = channel_.samples.row(y);
    skip_ = channel_.skip.row(y);
    base_ = channel_.base.empty() ? nullptr : channel_.base.row(y);
    model_.mark_activity(y, &activity_[kClearance]);
    std::fill(activity_.begin() + kClearance + width_, activity_.end(), 0);
    int single_until = 0;  // After a run fails, samples are coded singly up to the odd one.
    for (int x = 0; x < width_;) {
      if (y == 0) lend_upwards(x);
      if (skip_[x] != 0) {
        samples_[x] = base_ != nullptr
                          ? base_[x]
                          : stand_in(samples_ + x, skip_ + x, channel_.samples.stride());
        ++x;
        continue;
      }
      const int run = x < single_until ? 0 : flat_run(x);
      if (run > 0) {
        if (code_run(x, run)) {
          x += run;
          continue;
        }
        single_until = x + run;
      }
      const int usual = expected(x);
      model_.code(coder_, x, y, std::max(0, single_until - x));
      if (samples_[x] != usual) single_until = 0;
      ++x;
    }
  }

  // The first row has none above it, so its last sample stands in for the nearest of those.
  void lend_upwards(int x) {
    for (int y = -2; y < 0; ++y) std::fill_n(channel_.samples.row(y) + x - 2, 6, samples_[x - 1]);
  }

  [[nodiscard]] int expected(int x) const { return base_ != nullptr ? base_[x] : samples_[x - 1]; }

  [[nodiscard]] int flat_run(int x) const {
    if (activity_[x + kClearance] != 0) return 0;
    for (int i = x - kClearance; i < x; ++i) {
      if (samples_[i] != (base_ != nullptr ? base_[i] : samples_[x - channel_.samples.stride()]))
        return 0;
    }
    const int most = std::min(kLongestRun, width_ - x) + 2 * kClearance;
    int flat = 0;
    while (flat < most && activity_[x + flat] == 0) ++flat;
    return flat - 2 * kClearance;
  }

  bool code_run(int x, int run) {
    bool holds = !Coder::kDecodes;
    for (int i = x; holds && i < x + run; ++i) {
      holds = channel_.bound.accepts(samples_[i], base_ != nullptr ? base_[i] : samples_[x - 1]) ||
              skip_[i] != 0;
    }
    holds = runs_.code(
        coder_, holds,
        {context_of(octave_steps(run, 0)), history_ % 16, base_ != nullptr ? 0U : samples_[x - 1]});
    history_ = 2 * history_ + (holds ? 0 : 1);
    if (!holds) return false;
    if (base_ != nullptr) {
      std::copy_n(base_ + x, run, samples_ + x);
    } else {
      std::fill_n(samples_ + x, run, samples_[x - 1]);
    }
    return true;
  }

  Coder& coder_;
  StripChannel& channel_;
  Model& model_;
  int width_;
  std::vector<std::uint16_t> activity_;
  HashedModel<3, 8> runs_{Variance::large};
  /// A bit for each of the last runs, set if it failed.
  ContextId history_ = 0;
  std::uint16_t* samples_ = nullptr;
  const std::uint8_t* skip_ = nullptr;
  const std::uint16_t* base_ = nullptr;
};

/// For mark_activity(): adds the places where two rows of sheets differ.
inline void mark_unequal(const std::uint16_t* a, const std::uint16_t* b, int width,
                         std::uint16_t* activity) {
  for (int x = 0; x < width; x += kWindowLanes) {
    store_row(widened(activity + x) | (widened(a + x) ^ widened(b + x)), activity + x);
  }
}

/// A mark_activity() for no base: the two rows above vary, or a guide changes from the last to
/// this.
inline void mark_variation(const StripChannel& channel, Guides guides, int y,
                           std::uint16_t* activity) {
  const int width = channel.samples.size().width;
  std::fill_n(activity, width, 0);
  if (y == 0) return;
  const std::uint16_t* above = channel.samples.row(y - 1);
  mark_unequal(above, above - 1, width, activity);
  mark_unequal(above, channel.samples.row(y - 2), width, activity);
  for (const StripChannel& guide : guides)
    mark_unequal(guide.samples.row(y), guide.samples.row(y - 1), width, activity);
}

}  // namespace stipple
