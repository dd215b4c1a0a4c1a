#include "encoder/means/replay.h"

#include <algorithm>
#include <atomic>
#include <cmath>
#include <deque>
#include <utility>

#include "codec/base/portable_math.h"
#include "encoder/search/block_errors.h"

namespace stipple {
namespace {

// A nudge that seems to lose more bits than this hardly ever pays.
constexpr float kHopelessBits = 5;
// Nor does one to a detail that its forecast misses by fewer steps than this.
constexpr float kCloseSteps = 0.35F;

// Sums of integers do not depend on the order in which threads add to them.
using BitTally = std::vector<std::atomic<int>>;
constexpr int kTallyPerBit = 1024;

class TallyingCoder {
 public:
  explicit TallyingCoder(RangeEncoder& coder) : coder_(coder) {}

  bool code(bool bit, Probability one) {
    spent_ += costs_[(bit ? one : kCertain - one) >> kShift];
    return coder_.code(bit, one);
  }

  int take_spent() { return std::exchange(spent_, 0); }

 private:
  static constexpr int kShift = 4;
  using Costs = std::array<std::int16_t, (kCertain >> kShift)>;

  static const Costs& costs() {
    static const Costs kCosts = [] {
      Costs table{};
      for (int i = 0; i < std::ssize(table); ++i)
        table[i] =
            static_cast<std::int16_t>(-kTallyPerBit * portable::log2((i + 0.5) / table.size()));
      return table;
    }();
    return kCosts;
  }

  RangeEncoder& coder_;
  const Costs& costs_ = costs();
  int spent_ = 0;
};

bool has_coefficients(const Ledger::Cell& cell) {
  return (cell[0].coefficient | cell[1].coefficient | cell[2].coefficient) != 0;
}

struct ReplayBooks {
  Ledger& ledger;
  Size size;
  BitTally tally;
};

class CoefficientReplayer final : public CoefficientSource {
 public:
  CoefficientReplayer(const PlaneAims& aims, RangeEncoder& coder, ReplayBooks& books,
                      std::vector<Nudge>& nudges)
      : aims_(aims), coder_(coder), books_(books), nudges_(nudges) {}

  bool has_details(const MeansStage& stage, int top, int bottom) override {
    bool any = false;
    for (int y = top; y < bottom && !any; ++y)
      any = std::ranges::any_of(row(stage, y), has_coefficients);
    syntax_.code_has_details(coder_, any);
    coder_.take_spent();
    return any;
  }

  bool is_run_significant(const MeansStage& stage, int x, int y,
                          std::span<const std::uint8_t> activities, int activity) override {
    const auto cells = row(stage, y).subspan(x);
    bool any = false;
    for (std::size_t i = 0; i < activities.size() && !any; ++i)
      any = activities[i] < DetailSyntax::kActivityClasses && has_coefficients(cells[i]);
    syntax_.code_run_significance(coder_, stage.depth, activity, any);
    // What significant a run costs is charged to the first cell that significant.
    if (!any) charge(stage, x + static_cast<int>(activities.size() / 2), y);
    return any;
  }

  bool is_significant(const MeansStage& stage, int x, int y, int activity, bool is_first) override {
    return syntax_.code_significance(coder_, activity, is_first,
                                     has_coefficients(row(stage, y)[x]));
  }

  int coefficient(const MeansStage& stage, const DetailForecast& forecast) override {
    const Details wanted = details_at(aims_.means[stage.depth], forecast.x, forecast.y);
    Ledger::Entry& entry = row(stage, forecast.y)[forecast.x][forecast.direction];
    const float steps = (wanted[forecast.direction] - forecast.value) * stage.per_step;
    if (entry.coefficient != 0 || std::abs(steps) > kCloseSteps)
      propose(stage, forecast, steps, entry);
    syntax_.code_coefficient(coder_, {stage.depth, forecast.direction}, forecast.odds,
                             entry.coefficient);
    charge(stage, forecast.x, forecast.y);
    return entry.coefficient;
  }

 private:
  std::span<Ledger::Cell> row(const MeansStage& stage, int y) {
    return books_.ledger.row(aims_.plane, stage.depth, y);
  }

  [[nodiscard]] Cells::Disc disc_of(const MeansStage& stage, int x, int y) const {
    return {std::min((2 * x + 1) << stage.depth, books_.size.width - 1),
            std::min((2 * y + 1) << stage.depth, books_.size.height - 1),
            static_cast<float>(2 << stage.depth)};
  }

  void charge(const MeansStage& stage, int x, int y) {
    const Cells::Disc disc = disc_of(stage, x, y);
    books_.tally[block_at(books_.size, disc.x, disc.y)].fetch_add(coder_.take_spent(),
                                                                  std::memory_order_relaxed);
  }

  void propose(const MeansStage& stage, const DetailForecast& forecast, float steps,
               Ledger::Entry& entry) {
    const float worth = aims_.worth * aims_.weight_at(stage, forecast.x, forecast.y);
    const auto cost = [&](int coefficient) {
      return coefficient_cost(syntax_, stage, forecast, steps, worth, coefficient);
    };
    const int now = entry.coefficient;
    const float present = cost(now);
    const int nearer = steps > static_cast<float>(now) ? 1 : -1;
    Nudge nudge{&entry, nearer, disc_of(stage, forecast.x, forecast.y),
                cost(now + nearer) - present};
    if (now * nearer > 0 && cost(now - nearer) - present < nudge.cost) {
      nudge.by = -nearer;
      nudge.cost = cost(now - nearer) - present;
    }
    if (nudge.cost < kHopelessBits && std::abs(now + nudge.by) < 1 << DetailSyntax::kMaxOctaves)
      nudges_.push_back(nudge);
  }

  const PlaneAims& aims_;
  TallyingCoder coder_;
  ReplayBooks& books_;
  std::vector<Nudge>& nudges_;
  DetailSyntax syntax_;
};

}  // namespace

CodedMeans record(MeansCoder& coder, const MeansChoice& choice, Ledger& ledger) {
  const MeansWatcher recorder{[&](int plane, const MeansStage& stage, const DetailForecast& at,
                                  float /*aim*/, int coefficient) {
    ledger.row(plane, stage.depth, at.y)[at.x][at.direction].coefficient = coefficient;
  }};
  return coder.code(choice, &recorder);
}

Replay replay(MeansCoder& coder, const MeansChoice& choice, Size size, Ledger& ledger) {
  ReplayBooks books{ledger, size, BitTally(blocks_of(size).area())};
  std::deque<std::vector<Nudge>> lists;
  Replay result;
  result.coded = coder.code(choice, nullptr, [&](const PlaneAims& aims, RangeEncoder& stream) {
    return std::make_unique<CoefficientReplayer>(aims, stream, books, lists.emplace_back());
  });
  result.bits.reserve(books.tally.size());
  for (const std::atomic<int>& spent : books.tally)
    result.bits.push_back(static_cast<float>(spent) / kTallyPerBit);
  for (const std::vector<Nudge>& list : lists)
    result.nudges.insert(result.nudges.end(), list.begin(), list.end());
  return result;
}

}  // namespace stipple
