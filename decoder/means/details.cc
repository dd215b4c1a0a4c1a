#include "decoder/means/split.h"

#include <algorithm>
#include <cmath>

#include "codec/unroll.h"
#include "decoder/means/split_view.h"

namespace stipple {
namespace {

// Keeps every sum finite, whatever a file says.
constexpr float kLargestSplit = 1024;

Logit output_logit(std::int32_t output) {
  static_assert(kLogitOne == 1 << (kOutputBits - 1));
  return std::clamp(output >> 1, -12 * kLogitOne, 12 * kLogitOne);
}

void split_cell(MeansStage& stage, const SplitNetwork& network, SplitView& view, int x, int y,
                QuantumSource& source) {
  alignas(64) SplitOutputs outputs;  // NOLINT(*-member-init): written next.
  forecast_splits(network, view.inputs(), outputs);
  const bool has_columns = 2 * x + 1 < stage.size.width;
  const bool has_rows = 2 * y + 1 < stage.size.height;
  const std::array<bool, kSplits> exists{has_columns, has_rows, has_columns && has_rows};
  const Splits guess = splits_at(stage.pixels, x, y);
  Splits splits{};
  SplitMemo memo;
  QuantumGrid::Cell stored{};
  STIPPLE_UNROLL(3)
  for (int k = 0; k < kSplits; ++k) {
    if (!exists[k]) continue;
    const std::int32_t* out = &outputs[std::size_t{kSplitOutputs} * k];
    const float forecast = guess[k] + view.gain() * (kOutputUnit * static_cast<float>(out[kShift]));
    const SplitOdds odds{output_logit(out[kNonzeroOdds]), output_logit(out[kNegativeOdds]),
                         output_logit(out[kBeyondOneOdds]), output_logit(out[kBeyondTwoOdds])};
    const int quantum =
        source.quantum(stage, {x, y, k, forecast, odds, &view.inputs(), guess[k], view.gain()});
    splits[k] = forecast;
    if (quantum != 0) {
      splits[k] += static_cast<float>(quantum) * stage.step;
      const int limited = std::clamp(quantum, -QuantumGrid::kLimit, QuantumGrid::kLimit);
      stored[k] = static_cast<std::int8_t>(limited);
      memo.magnitude[k] = static_cast<std::uint8_t>(std::abs(limited));
      memo.magnitude[kSplits] += memo.magnitude[k];
      if (k + 1 < kSplits) {
        view.add_quantum(k, quantum);
        forecast_splits(network, view.inputs(), outputs);
      }
    }
    splits[k] = std::min(std::max(splits[k], -kLargestSplit), kLargestSplit);
    memo.surprise[k] = 2 * (splits[k] - guess[k]);
    memo.size += std::abs(memo.surprise[k]);
  }
  view.memo(x) = memo;
  stored[kSplits] = static_cast<std::int8_t>(memo.magnitude[kSplits]);
  if (stored[kSplits] != 0) {
    stage.quanta.row(y)[x] = stored;
    view.mark_stored(x);
  }
  put_cell(stage.means.at(x, y), splits, stage.pixels, x, y);
}

void split_run(MeansStage& stage, const SplitNetwork& network, SplitView& view, int left, int y,
               QuantumSource& source) {
  const std::span stirs(view.stirs() + left,
                        std::min(SplitSyntax::kRun, stage.means.width() - left));
  // A lively cell adds a multiple of 2^8 to this, and a calm one its class.
  int tally = 0;
  for (const std::uint8_t stir : stirs)
    tally += stir % SplitView::kLively + (stir / SplitView::kLively << 8);
  const int lively = tally >> 8;
  const bool may_wake =
      lively < std::ssize(stirs) && source.run_wakes(stage, left, y, stirs, tally % (1 << 8));
  if (lively == 0 && !may_wake) return;
  bool is_first = true;
  for (int x = left; x < left + std::ssize(stirs); ++x) {
    const int stir = stirs[x - left];
    const bool is_calm = stir < SplitView::kLively;
    if (is_calm) {
      if (!may_wake || !source.wakes(stage, x, y, stir, is_first)) continue;
      is_first = false;
    }
    view.describe(x, is_calm);
    split_cell(stage, network, view, x, y, source);
  }
}

}  // namespace

void split_rows(MeansStage& stage, const SplitNetwork& network, int top, int bottom,
                QuantumSource& source) {
  SplitView view(stage);
  for (int y = top; y < bottom; ++y) {
    view.start_row(y);
    for (int left = 0; left < stage.means.width(); left += SplitSyntax::kRun)
      split_run(stage, network, view, left, y, source);
  }
}

}  // namespace stipple
