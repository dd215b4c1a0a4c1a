#include "decoder/means/details.h"

#include <algorithm>
#include <cmath>

#include "codec/base/unroll.h"
#include "decoder/means/detail_context.h"

namespace stipple {
namespace {

// Keeps every sum finite, whatever a file says.
constexpr float kLargestDetail = 1024;

Logit output_logit(std::int32_t output) {
  static_assert(kLogitOne == 1 << (kOutputBits - 1));
  return std::clamp(output >> 1, -12 * kLogitOne, 12 * kLogitOne);
}

void refine_cell(MeansStage& stage, const DetailNetwork& network, DetailContext& view, int x, int y,
                 CoefficientSource& source) {
  alignas(64) DetailOutputs outputs;  // NOLINT(*-member-init): written next.
  forecast_details(network, view.inputs(), outputs);
  const bool has_columns = 2 * x + 1 < stage.size.width;
  const bool has_rows = 2 * y + 1 < stage.size.height;
  const std::array<bool, kDetails> exists{has_columns, has_rows, has_columns && has_rows};
  const Details guess = details_at(stage.pixels, x, y);
  Details details{};
  DetailMemo memo;
  CoefficientGrid::Cell stored{};
  STIPPLE_UNROLL(3)
  for (int k = 0; k < kDetails; ++k) {
    if (!exists[k]) continue;
    const std::int32_t* out = &outputs[std::size_t{kDetailOutputs} * k];
    const float forecast = guess[k] + view.gain() * (kOutputUnit * static_cast<float>(out[kShift]));
    const DetailOdds odds{output_logit(out[kNonzeroOdds]), output_logit(out[kNegativeOdds]),
                          output_logit(out[kBeyondOneOdds]), output_logit(out[kBeyondTwoOdds])};
    const int coefficient =
        source.coefficient(stage, {x, y, k, forecast, odds, &view.inputs(), guess[k], view.gain()});
    details[k] = forecast;
    if (coefficient != 0) {
      details[k] += static_cast<float>(coefficient) * stage.step;
      const int limited =
          std::clamp(coefficient, -CoefficientGrid::kLimit, CoefficientGrid::kLimit);
      stored[k] = static_cast<std::int8_t>(limited);
      memo.magnitude[k] = static_cast<std::uint8_t>(std::abs(limited));
      memo.magnitude[kDetails] += memo.magnitude[k];
      if (k + 1 < kDetails) {
        view.add_coefficient(k, coefficient);
        forecast_details(network, view.inputs(), outputs);
      }
    }
    details[k] = std::min(std::max(details[k], -kLargestDetail), kLargestDetail);
    memo.surprise[k] = 2 * (details[k] - guess[k]);
    memo.size += std::abs(memo.surprise[k]);
  }
  view.memo(x) = memo;
  stored[kDetails] = static_cast<std::int8_t>(memo.magnitude[kDetails]);
  if (stored[kDetails] != 0) {
    stage.coefficients.row(y)[x] = stored;
    view.mark_stored(x);
  }
  put_cell(stage.means.at(x, y), details, stage.pixels, x, y);
}

void refine_run(MeansStage& stage, const DetailNetwork& network, DetailContext& view, int left,
                int y, CoefficientSource& source) {
  const std::span activities(view.activities() + left,
                             std::min(DetailSyntax::kRun, stage.means.width() - left));
  // An active cell adds a multiple of 2^8 to this, and a skipped one its class.
  int tally = 0;
  for (const std::uint8_t activity : activities)
    tally += activity % DetailContext::kActive + (activity / DetailContext::kActive << 8);
  const int active = tally >> 8;
  const bool has_significant =
      active < std::ssize(activities) &&
      source.is_run_significant(stage, left, y, activities, tally % (1 << 8));
  if (active == 0 && !has_significant) return;
  bool is_first = true;
  for (int x = left; x < left + std::ssize(activities); ++x) {
    const int activity = activities[x - left];
    const bool is_skipped = activity < DetailContext::kActive;
    if (is_skipped) {
      if (!has_significant || !source.is_significant(stage, x, y, activity, is_first)) continue;
      is_first = false;
    }
    view.describe(x, is_skipped);
    refine_cell(stage, network, view, x, y, source);
  }
}

}  // namespace

void refine_rows(MeansStage& stage, const DetailNetwork& network, int top, int bottom,
                 CoefficientSource& source) {
  DetailContext view(stage);
  for (int y = top; y < bottom; ++y) {
    view.start_row(y);
    for (int left = 0; left < stage.means.width(); left += DetailSyntax::kRun)
      refine_run(stage, network, view, left, y, source);
  }
}

}  // namespace stipple
