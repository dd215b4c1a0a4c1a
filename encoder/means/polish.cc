#include "encoder/means/polish.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>

#include "codec/base/portable_math.h"
#include "codec/base/random.h"
#include "decoder/means/means.h"
#include "encoder/means/judge.h"
#include "encoder/means/replay.h"
#include "encoder/rate/bisect.h"
#include "encoder/search/block_errors.h"
#include "format/container/file.h"

namespace stipple {
namespace {

// Fitted on the training photographs: the pixels that a nudge keeps to itself beyond its cell's
// side, and the bits by which each earlier trial puts it back in the queue.
constexpr float kNudgeClearance = 2;
constexpr float kBitsPerTrial = 3;

// Small images get more rounds, which cost them little.
int polishing_rounds(int effort, Size size) {
  constexpr std::array<double, kMaxEffort> kRounds{0, 2, 4, 7, 12, 24, 50, 100, 200};
  constexpr double kUsualPixels = 400'000;
  const double factor = std::sqrt(kUsualPixels / static_cast<double>(size.area()));
  return static_cast<int>(kRounds[effort - kMinEffort] * std::min(factor, 3.0));
}

// What each nudge of a round adds.
struct NudgeEffects {
  std::vector<float> bits;
  std::vector<float> errors;

  [[nodiscard]] bool pays(std::size_t i, double lambda) const {
    return errors[i] + lambda * bits[i] < 0;
  }
};

class Polisher {
 public:
  Polisher(const EncodeJob& job, MeansCoder& coder, const MeansChoice& choice, Code code)
      : job_(job),
        coder_(coder),
        choice_(choice),
        size_(code.header.size),
        ledger_(size_, code.header.channels),
        cells_(size_),
        random_(job.options.seed),
        best_(std::move(code)) {
    if (job.source.weights) weights_ = block_means(*job.source.weights);
    const double error = total(errors_of(decode_means(best_.header, best_[kMeansPart], job.pool)));
    best_rank_ = job.goal.rank(true, write_code(best_).size(), error);
    record(coder, choice, ledger_);
  }

  Code run(int rounds) && {
    State state = review();
    for (int round = 0; round < rounds && !state.nudges.empty(); ++round) {
      job_.progress.advance(1.0 / (rounds - round + 1));
      const std::vector<Nudge> nudges = spread(std::move(state.nudges));
      for (const Nudge& nudge : nudges) nudge.entry->coefficient += nudge.by;
      Replay trial = replay(coder_, choice_, size_, ledger_);
      const NudgeEffects effects{cells_.changes(state.bits, trial.bits),
                                 cells_.changes(state.errors, errors_of(trial.coded.planes))};
      trial = {};
      const double lambda = steered_lambda(state, effects);
      for (std::size_t i = 0; i < nudges.size(); ++i) {
        if (!effects.pays(i, lambda)) nudges[i].entry->coefficient -= nudges[i].by;
      }
      state = review();
    }
    return std::move(best_);
  }

 private:
  struct State {
    std::vector<float> bits;
    std::vector<float> errors;
    std::vector<Nudge> nudges;
    std::size_t bytes = 0;
    double surplus = 0;
  };

  static double total(const std::vector<float>& blocks) {
    return std::accumulate(blocks.begin(), blocks.end(), 0.0);
  }

  [[nodiscard]] std::vector<float> errors_of(std::span<const Plane> planes) const {
    std::vector<float> sums(blocks_of(size_).area());
    for (const LayerTarget& layer : job_.source.layers) {
      const std::vector<float> errors =
          block_errors(planes.first(layer.full.size()), layer.full, job_.pool);
      planes = planes.subspan(layer.full.size());
      for (std::size_t i = 0; i < sums.size(); ++i)
        sums[i] += layer.importance * (weights_.empty() ? 1 : weights_[i]) * errors[i];
    }
    return sums;
  }

  // Measures the ledger as it is, and keeps its code if that is the best so far.
  State review() {
    Replay now = replay(coder_, choice_, size_, ledger_);
    State state{std::move(now.bits), errors_of(now.coded.planes), std::move(now.nudges)};
    JudgedCode made = judge_means(job_, choice_.mode, std::move(now.coded));
    state.bytes = write_code(made.code).size();
    state.surplus = made.verdict.surplus;
    const Goal::Rank rank = job_.goal.rank(made.verdict.allowed, state.bytes, total(state.errors));
    if (rank < best_rank_ && !job_.goal.is_underfilled(state.bytes)) {
      best_rank_ = rank;
      best_ = std::move(made.code);
    }
    return state;
  }

  // Gives a cell each to as many nudges as fit: first the likely, the small and the untried.
  std::vector<Nudge> spread(std::vector<Nudge> queue) {
    for (Nudge& nudge : queue) {
      nudge.cost += kBitsPerTrial * static_cast<float>(nudge.entry->trials) +
                    rough_log2(nudge.disc.radius) + random_.unit();
    }
    std::ranges::stable_sort(queue, {}, &Nudge::cost);
    cells_.clear();
    std::vector<Nudge> chosen;
    for (Nudge nudge : queue) {
      nudge.disc.radius += kNudgeClearance;
      if (!cells_.is_free(nudge.disc)) continue;
      cells_.claim(nudge.disc);
      ++nudge.entry->trials;
      chosen.push_back(nudge);
    }
    return chosen;
  }

  // The price at which the nudges that pay bring the code to its goal, or nearest to it.
  [[nodiscard]] double steered_lambda(const State& state, const NudgeEffects& effects) const {
    if (job_.goal.fixed_lambda()) return choice_.lambda;
    const double error = total(state.errors);
    const auto surplus_at = [&](double lambda) {
      auto new_bytes = static_cast<double>(state.bytes);
      double new_error = error;
      for (std::size_t i = 0; i < effects.bits.size(); ++i) {
        if (!effects.pays(i, lambda)) continue;
        new_bytes += effects.bits[i] / 8;
        new_error += effects.errors[i];
      }
      const auto pixels = static_cast<double>(size_.area());
      return state.surplus + job_.goal.surplus(new_bytes, new_error / pixels) -
             job_.goal.surplus(static_cast<double>(state.bytes), error / pixels);
    };
    constexpr double kOctaves = 2;
    constexpr double kFineEnough = 0.01;
    const auto at = [&](double octaves) { return choice_.lambda * portable::exp2(octaves); };
    const auto surplus = [&](double octaves) { return surplus_at(at(octaves)); };
    return at(bisect({-kOctaves, kOctaves}, kFineEnough, surplus).high);
  }

  const EncodeJob& job_;
  MeansCoder& coder_;
  MeansChoice choice_;
  Size size_;
  Ledger ledger_;
  Cells cells_;
  Random random_;
  std::vector<float> weights_;  // Of blocks; empty if all are 1.
  Code best_;
  Goal::Rank best_rank_;
};

}  // namespace

Code polish(const EncodeJob& job, MeansCoder& coder, const MeansChoice& choice, Code code) {
  const int rounds = polishing_rounds(job.options.effort, code.header.size);
  if (rounds < 2) return code;
  return Polisher(job, coder, choice, std::move(code)).run(rounds);
}

}  // namespace stipple
