#include "encoder/values/scale_search.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <vector>

namespace stipple {
namespace {

class ScaleJudge {
 public:
  explicit ScaleJudge(const Survey& survey) : type_(survey.type()) {
    for (const ValueCount& entry : survey.histogram.entries) {
      if (survey.is_in_scene(entry.key)) numbers_.push_back(survey.number(entry.key));
    }
  }

  /// Ascending.
  [[nodiscard]] const std::vector<double>& numbers() const { return numbers_; }

  /// The rounding that a few operations on such floats leave.
  [[nodiscard]] double tolerance() const {
    return 4 * spacing_at(std::max(std::abs(numbers_.front()), std::abs(numbers_.back())));
  }

  /// How many of the probes it gives exactly; nothing if the samples do not lie on it.
  [[nodiscard]] std::optional<std::size_t> hits(const LinearScale& scale) const {
    const double step = scale.step / scale.divisor;
    // On a finer scale, any floats would seem to lie.
    if (step < 4 * spacing_at(std::abs(numbers_[numbers_.size() / 2]))) return std::nullopt;
    const double allowed = 16 * tolerance() <= step ? tolerance() : 0;
    std::size_t exact = 0;
    std::size_t off = 0;
    // Floats of a narrower type lie on a fine scale too, but the largest skip every other index.
    const double large =
        std::max(-numbers_[numbers_.size() / 16], numbers_[numbers_.size() * 15 / 16]) * 0.75;
    std::array<bool, 2> has_parity{step >= 1, step >= 1};
    for (std::size_t i = 0; i < numbers_.size(); i += stride()) {
      const std::optional<std::int64_t> index = nearest_index(scale, numbers_[i]);
      const double error =
          index ? std::abs(number_of(type_, nearest_key(type_, scale.number_at(*index))) -
                           numbers_[i])
                : HUGE_VAL;
      exact += error == 0 ? 1 : 0;
      if (index && std::abs(numbers_[i]) >= large) has_parity[*index & 1] = true;
      if (error > allowed && 20 * ++off > probes()) return std::nullopt;
    }
    return has_parity[0] && has_parity[1] ? std::optional(exact) : std::nullopt;
  }

  [[nodiscard]] FoundScale verdict(const LinearScale& scale, std::size_t exact) const {
    return {scale, 16 * exact >= 15 * probes()};
  }

 private:
  [[nodiscard]] std::size_t stride() const { return 1 + numbers_.size() / 256; }
  [[nodiscard]] std::size_t probes() const { return (numbers_.size() + stride() - 1) / stride(); }

  [[nodiscard]] double spacing_at(double magnitude) const {
    const Key key = std::max<Key>(nearest_key(type_, magnitude), 1);
    return number_of(type_, key) - number_of(type_, key - 1);
  }

  SampleType type_;
  std::vector<double> numbers_;
};

// Ascending.
std::vector<double> usual_divisors() {
  std::vector<double> divisors{255, 1023, 4095, 32767, 65535};
  for (int power = 1; power <= 1'000'000; power *= 10) {
    for (const int factor : {1, 2, 4, 5, 8}) divisors.push_back(factor * power);
  }
  for (int power = 16; power <= 1 << 24; power *= 2) divisors.push_back(power);
  std::ranges::sort(divisors);
  return divisors;
}

// Programs divide, or multiply by a reciprocal in either precision, and the three round
// differently.
std::optional<FoundScale> best_arithmetic(const ScaleJudge& judge, double divisor) {
  std::optional<FoundScale> best;
  std::size_t most = 0;
  for (const LinearScale& scale :
       {LinearScale{0, 1, divisor}, LinearScale{0, static_cast<float>(1 / divisor)},
        LinearScale{0, 1 / divisor}}) {
    const std::optional<std::size_t> exact = judge.hits(scale);
    if (!exact || (best && *exact <= most)) continue;
    best = judge.verdict(scale, *exact);
    most = *exact;
  }
  return best;
}

// From a rough step. Each further sample makes it precise enough for the next.
LinearScale fitted_scale(const std::vector<double>& numbers, double step) {
  double index = 0;
  for (std::size_t i = 1; i < numbers.size(); ++i) {
    index += std::round((numbers[i] - numbers[i - 1]) / step);
    if (index >= 8) step = (numbers[i] - numbers[0]) / index;
  }
  return {numbers[0], step};
}

}  // namespace

std::optional<FoundScale> find_linear_scale(const Survey& survey) {
  constexpr std::size_t kFewest = 8;
  constexpr int kMostParts = 8;
  const ScaleJudge judge(survey);
  const std::vector<double>& numbers = judge.numbers();
  if (numbers.size() < kFewest) return std::nullopt;
  for (const double divisor : usual_divisors()) {
    if (const auto found = best_arithmetic(judge, divisor)) return found;
  }
  double gap = HUGE_VAL;
  for (std::size_t i = 1; i < numbers.size(); ++i) {
    if (numbers[i] - numbers[i - 1] > judge.tolerance())
      gap = std::min(gap, numbers[i] - numbers[i - 1]);
  }
  for (int parts = 1; parts <= kMostParts && std::isfinite(gap); ++parts) {
    const LinearScale scale = fitted_scale(numbers, gap / parts);
    if (!std::isfinite(scale.step)) break;
    if (const auto exact = judge.hits(scale)) return judge.verdict(scale, *exact);
  }
  return std::nullopt;
}

KeyScale choose_key_scale(const Survey& survey) {
  // Samples that range over more doublings than this are smoother in their logarithm.
  constexpr int kMostDoublings = 8;
  const int mantissa_bits = facts_of(survey.type()).mantissa_bits;
  std::vector<Key> magnitudes;
  std::uint64_t used = std::uint64_t{1} << mantissa_bits;
  for (const auto [key, count] : survey.histogram.entries) {
    if (!survey.is_valid(key)) continue;
    magnitudes.push_back(key < 0 ? ~key : key);
    used |= magnitudes.back();
  }
  if (magnitudes.empty()) return {};
  const auto exponent_at = [&](int percentile) {
    const auto place = magnitudes.begin() + std::ssize(magnitudes) * percentile / 100;
    std::nth_element(magnitudes.begin(), place, magnitudes.end());
    return std::max(static_cast<int>(*place >> mantissa_bits), 1);
  };
  const int top = exponent_at(98);
  return {std::countr_zero(used), top - exponent_at(25) > kMostDoublings ? exponent_at(1) : top};
}

}  // namespace stipple
