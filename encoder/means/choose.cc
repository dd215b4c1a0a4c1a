#include "encoder/means/choose.h"

#include <cmath>

#include "decoder/means/rows.h"

namespace stipple {
namespace {

// Fitted on the training photographs.
// About what a coefficient costs in a skipped cell, and in an active one.
constexpr float kSignificanceBits = 12;
constexpr float kActiveBits = 6;
// A grid must gain this much for each cell to be worth its zeros and the decoder's time.
constexpr float kLeastBitsPerCell = 0.001F;

class CoefficientChooser final : public CoefficientSource {
 public:
  CoefficientChooser(const PlaneAims& aims, RangeEncoder& coder) : aims_(aims), coder_(coder) {}

  bool has_details(const MeansStage& stage, int top, int bottom) override {
    const int width = stage.means.width();
    seam_ =
        static_cast<std::size_t>(aims_.top_share * static_cast<double>(stage.means.size().area()));
    const float enough = kLeastBitsPerCell * static_cast<float>(Size{width, bottom - top}.area());
    float gain = 0;
    for (int y = top; y < bottom && gain <= enough; ++y) {
      measure_row(stage, y);
      for (int x = 0; x < width; ++x) gain += std::max(0.0F, best_gain(stage, x, y) - kActiveBits);
    }
    row_ = -1;
    return syntax_.code_has_details(coder_, gain > enough);
  }

  bool is_run_significant(const MeansStage& stage, int x, int y,
                          std::span<const std::uint8_t> activities, int activity) override {
    if (y != row_) measure_row(stage, y);
    bool significant = false;
    for (int i = 0; i < std::ssize(activities) && !significant; ++i)
      significant = activities[i] < DetailSyntax::kActivityClasses &&
                    best_gain(stage, x + i, y) > kSignificanceBits;
    return syntax_.code_run_significance(coder_, stage.depth, activity, significant);
  }

  bool is_significant(const MeansStage& stage, int x, int y, int activity, bool is_first) override {
    return syntax_.code_significance(coder_, activity, is_first,
                                     best_gain(stage, x, y) > kSignificanceBits);
  }

  int coefficient(const MeansStage& stage, const DetailForecast& forecast) override {
    constexpr auto kLargest = static_cast<float>((1 << DetailSyntax::kMaxOctaves) - 1);
    constexpr float kSurelyZero = 0.45F;
    if (forecast.y != row_) measure_row(stage, forecast.y);
    const float aim = wanted_.at(forecast.x, forecast.direction);
    const float steps = std::clamp((aim - forecast.value) * stage.per_step, -kLargest, kLargest);
    const int best = std::abs(steps) < kSurelyZero ? 0 : cheapest(stage, forecast, steps);
    if (aims_.watcher != nullptr) aims_.watcher->detail(aims_.plane, stage, forecast, aim, best);
    return syntax_.code_coefficient(coder_, {stage.depth, forecast.direction}, forecast.odds, best);
  }

 private:
  // Finds the details wanted in a row, and how far the guess is from them.
  void measure_row(const MeansStage& stage, int y) {
    row_ = y;
    const Size size{stage.means.width(), kDetails + 1};
    if (wanted_.size() != size) wanted_ = Plane(size);
    detail_misses_row(aims_.means[stage.depth], stage.pixels, y, size.width,
                      {wanted_.row(0), wanted_.row(1), wanted_.row(2), wanted_.row(kDetails)});
  }

  [[nodiscard]] float worth_at(const MeansStage& stage, int x, int y) const {
    const bool is_top = Size{stage.means.width(), y}.area() + x < seam_;
    return (is_top ? aims_.top_worth : aims_.worth) * aims_.weight_at(stage, x, y);
  }

  // About the bits that the best of a cell's details is worth.
  [[nodiscard]] float best_gain(const MeansStage& stage, int x, int y) const {
    const float miss = wanted_.at(x, kDetails) * stage.per_step;
    if (miss < 0.5F) return 0;
    return worth_at(stage, x, y) * (miss < 1 ? 2 * miss - 1 : miss * miss);
  }

  [[nodiscard]] int cheapest(const MeansStage& stage, const DetailForecast& forecast,
                             float steps) const {
    const float worth = worth_at(stage, forecast.x, forecast.y);
    const auto cost = [&](int coefficient) {
      return coefficient_cost(syntax_, stage, forecast, steps, worth, coefficient);
    };
    int best = 0;
    float least = cost(0);
    const auto inner = static_cast<int>(steps);
    for (const int coefficient : {inner, inner + (steps > 0 ? 1 : -1)}) {
      if (coefficient == 0) continue;
      if (const float tried = cost(coefficient); tried < least) {
        least = tried;
        best = coefficient;
      }
    }
    return best;
  }

  const PlaneAims& aims_;
  RangeEncoder& coder_;
  DetailSyntax syntax_;
  std::size_t seam_ = 0;
  int row_ = -1;
  Plane wanted_;  // A row for each direction, and one for the largest miss.
};

}  // namespace

std::unique_ptr<CoefficientSource> make_chooser(const PlaneAims& aims, RangeEncoder& coder) {
  return std::make_unique<CoefficientChooser>(aims, coder);
}

}  // namespace stipple
