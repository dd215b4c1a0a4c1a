#include "format/entropy/logistic.h"

namespace stipple {
namespace {

using logistic::kReach;
using logistic::kStepShift;

constexpr auto make_squash_table() {
  constexpr std::uint64_t kUnit = std::uint64_t{1} << 32U;
  constexpr std::uint64_t kDecay = 4162825044;  // e^(-1/32), in kUnit.
  std::array<std::uint16_t, 2 * kReach + 1> table{};
  std::uint64_t odds = kUnit;
  for (int i = 0; i <= kReach; ++i) {
    const std::uint64_t p = (odds * kCertain + (kUnit + odds) / 2) / (kUnit + odds);
    table[kReach - i] = static_cast<std::uint16_t>(p);
    table[kReach + i] = static_cast<std::uint16_t>(kCertain - p);
    odds = odds * kDecay / kUnit;
  }
  return table;
}

// For each 16 probabilities, the first entry of the squash table that reaches their middle.
constexpr auto make_stretch_table() {
  constexpr auto kForward = make_squash_table();
  std::array<std::int16_t, kCertain / 16> table{};
  int entry = 0;
  for (int i = 0; i < kCertain / 16; ++i) {
    while (kForward[entry] < 16 * i + 8) ++entry;
    table[i] = static_cast<std::int16_t>(entry - kReach);
  }
  return table;
}

constexpr auto kStretch = make_stretch_table();

}  // namespace

constexpr std::array<std::uint16_t, 2 * kReach + 1> logistic::kSquash = make_squash_table();

Logit stretch(Probability p) { return kStretch[p / 16] * (1 << kStepShift); }

LogisticModel::LogisticModel(std::span<const std::int16_t> prior, int evidence) {
  weights_.reserve(prior.size());
  for (const int logit : prior) weights_.push_back({logit * (kLogitOne / 256), evidence});
}

}  // namespace stipple
