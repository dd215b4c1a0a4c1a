// Which files are tried for which input, target and effort. The table is at the end.

#include "encoder/strategy.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "decoder/reconstruct.h"
#include "decoder/values/values.h"
#include "encoder/edges/screen.h"
#include "encoder/exact.h"
#include "encoder/with_edges.h"
#include "encoder/with_residual.h"
#include "encoder/with_samples.h"
#include "format/residual/residual.h"
#include "format/values/value_syntax.h"

namespace stipple {
namespace {

// A residual can beat the lossy parts from this share of the lossless size: on its own, and over
// edges, which leave few samples far off.
constexpr double kResidualFrom = 0.3;
constexpr double kOverEdgesFrom = 0.2;
// The errors of edges gather in few samples, so under an error bound they can be this much coarser
// than other lossy parts, in lambda.
constexpr double kEdgesUnderABound = 3;

// When a candidate has a chance

bool always(Contest& /*contest*/) { return true; }

bool has_no_winner(Contest& contest) { return !contest.has_winner(); }

bool leaves_all_open(const EncodeOptions& options) {
  return !options.mode && !options.samples && options.edges != true;
}

bool is_left_open(Contest& contest) { return leaves_all_open(contest.options()); }

// Under a bound, the codes of the lossy parts must be fine enough to keep it.
bool may_be_lossy(Contest& contest) {
  return !contest.bound() || (!contest.bound()->is_percent && contest.job().goal.max_error());
}

bool wants_samples(Contest& contest) {
  return contest.options().edges != true && may_be_lossy(contest);
}

// In a preview, the luck of a whole search outweighs what one pass tells of a mode.
bool is_preview(Contest& contest) {
  constexpr std::size_t kPreviewPixels = 1 << 15;
  const EncodeOptions& options = contest.options();
  return !options.mode && options.samples != Samples::points &&
         contest.survey().pixels.size().area() <= kPreviewPixels && wants_samples(contest);
}

bool looks_sharp(Contest& contest) {
  return is_left_open(contest) && !contest.options().edges && edges_may_pay(contest.job().source);
}

bool wants_edges(Contest& contest) {
  return may_be_lossy(contest) && (contest.options().edges == true || looks_sharp(contest));
}

bool has_flat_regions(Contest& contest) {
  constexpr std::size_t kMostPixels = 1 << 22;  // Edges take several times the memory of a scan.
  const Survey& survey = contest.survey();
  return survey.content == Content::labels && survey.type() == SampleType::uint8 &&
         survey.pixels.size().area() <= kMostPixels && looks_sharp(contest);
}

// Where edges flatten out, means over fewer of them can do better.
bool edges_flatten_out(Contest& contest) {
  constexpr double kFlatFrom = 63'096;  // 48 dB, as seen on the training graphics.
  const Contender& lossy = contest.leader();
  const Original& original = contest.job().goal.original();
  const double peak = original.unit() * original.header().max_value;
  return is_left_open(contest) && !lossy.code.edges.empty() && !lossy.is_exact &&
         peak * peak >= kFlatFrom * lossy.errors.mean_square;
}

double share_of_lossless(Contest& contest) {
  const Original& original = contest.job().goal.original();
  return static_cast<double>(contest.max_bytes().value_or(contest.leader().file.size())) /
         static_cast<double>(estimate_lossless_bytes(original.samples(), original.holes()) + 1);
}

bool nears_lossless(Contest& contest) {
  return is_left_open(contest) && share_of_lossless(contest) >= kResidualFrom;
}

bool leader_needs_a_residual(Contest& contest) {
  const Contender& lossy = contest.leader();
  if (lossy.is_exact || !lossy.code.residual.empty()) return false;
  return !lossy.is_allowed || contest.job().goal.is_underfilled(lossy.file.size()) ||
         (!contest.max_bytes() && !lossy.code.edges.empty() &&
          share_of_lossless(contest) >= kOverEdgesFrom);
}

// How each is made

// A residual states its bound in codes, which says nothing once they are mapped.
Code stating_bound(Code code, ErrorBound bound) {
  if (!code.header.mapped) return code;
  ValueMap map = *value_map_of(code);
  map.bound = bound;
  code.values = write_value_map(map);
  return code;
}

// Under a bound, the lossy part is made at a price for bits, and a residual then keeps the bound.
template <class Encode>
void offer_lossy(Contest& contest, const EncodeOptions& options, double coarseness,
                 const Encode& encode) {
  const EncodeJob job = contest.job().with(options);
  if (!contest.bound()) return contest.offer(encode(job));
  const Goal price(coarseness * job.goal.likely_lambda(), job.goal.original());
  if (std::optional<Code> code = encode(job.with(price)))
    contest.offer(stating_bound(with_error_bound(job, *std::move(code), *job.goal.max_error()),
                                *contest.bound()));
}

void samples(Contest& contest) { offer_lossy(contest, contest.options(), 1, encode_samples); }

template <Mode kMode>
void means_in_mode(Contest& contest) {
  EncodeOptions forced = contest.options();
  forced.mode = kMode;
  offer_lossy(contest, forced, 1, encode_samples);
}

void edges(Contest& contest) {
  offer_lossy(contest, contest.options(), kEdgesUnderABound, encode_with_edges);
}

void means_over_edges(Contest& contest) {
  EncodeOptions both = contest.options();
  both.samples = Samples::means;
  offer_lossy(contest, both, 1, encode_with_edges);
}

void plain_grey(Contest& contest) { contest.offer(contest.job().source.frame); }

void offer_residual_over(const Code& code, Contest& contest) {
  const EncodeJob& job = contest.job();
  const std::optional<double> lambda = job.goal.fixed_lambda();
  if (!lambda) return contest.offer(with_residual_to_goal(job, code, contest.leader()));
  // The bound whose uniform errors suit the price: a step's error falls by ln(4) of itself for
  // each bit.
  const double step = std::sqrt(8 * *lambda / unit_error(code.header));
  contest.offer(with_error_bound(
      job, code, static_cast<int>(std::min<double>(step / 2, code.header.max_value))));
}

void residual_alone(Contest& contest) {
  Code code = contest.job().source.frame;
  code.opacity.clear();  // The residual keeps the ends of alpha by itself.
  offer_residual_over(code, contest);
}

void residual_over_leader(Contest& contest) {
  offer_residual_over(Code(contest.leader().code), contest);
}

void within_the_bound(Contest& contest) {
  contest.offer_exact(
      encode_exactly(contest.survey(), *contest.bound(), UINT64_MAX, contest.pool()));
}

// It is abandoned as soon as it cannot win, which for a photograph is after a few rows.
void lossless(Contest& contest) {
  std::uint64_t bytes = contest.max_bytes().value_or(UINT64_MAX);
  Survey survey = contest.survey();
  if (contest.has_winner()) bytes = contest.leader().file.size();
  if (!contest.bound() && (contest.has_leader() || survey.has_alpha())) {
    // Hidden colour need not come back, and at a price for bits the leader's error is worth some.
    const Goal& goal = contest.job().goal;
    if (goal.original().is_faithful()) survey.pixels = view_of(goal.original().samples());
    if (const std::optional<double> lambda = goal.fixed_lambda(); lambda && is_left_open(contest))
      bytes += static_cast<std::uint64_t>(
          std::min(contest.leader().weighted_error / (8 * *lambda), static_cast<double>(bytes)));
  }
  contest.offer_exact(encode_exactly(survey, {}, bytes, contest.pool()));
}

// Outlines can hold flat regions exactly, in fewer bytes than a scan over their pixels.
void exact_edges(Contest& contest) {
  constexpr double kBitsOfAnError = 30;  // Of one sample that takes the next value in use.
  const EncodeJob& job = contest.job();
  const std::vector<ValueCount>& values = contest.survey().histogram.entries;
  Key step = UINT8_MAX;
  for (std::size_t i = 1; i < values.size(); ++i)
    step = std::min(step, values[i].key - values[i - 1].key);
  const Goal price(
      unit_error(job.source.header()) * static_cast<double>(step * step) / kBitsOfAnError,
      job.goal.original());
  std::optional<Code> code = encode_with_edges(job.with(price));
  if (code && reconstruct(*code, job.pool).samples == job.goal.original().samples().samples)
    contest.offer(std::move(code));
}

// The table

enum Targets : unsigned {
  kQuality = 1,
  kSize = 2,
  kPsnr = 4,
  kBound = 8,
  kLossless = 16,
  kSteered = kSize | kPsnr,
  kLossy = kQuality | kSteered,
};

struct Candidate {
  void (*offer)(Contest&);
  unsigned targets;
  int least_effort;
  bool (*has_a_chance)(Contest&);
  /// If it meets the target, nothing can beat it.
  bool is_final = false;
};

// In order: a row sees the leader of those above it.
// clang-format off
constexpr auto kCandidates = std::to_array<Candidate>({
    // File                        Targets                       Effort  When
    {lossless,                     kSize,                        1,      always, true},
    {within_the_bound,             kBound,                       1,      is_left_open},
    {samples,                      kLossy | kBound,              1,      wants_samples},
    {means_in_mode<Mode::wavelet>, kLossy | kBound,              5,      is_preview},
    {means_in_mode<Mode::spline>,  kLossy | kBound,              5,      is_preview},
    {edges,                        kLossy | kBound,              1,      wants_edges},
    {plain_grey,                   kLossy,                       1,      has_no_winner},
    {means_over_edges,             kSteered,                     1,      edges_flatten_out},
    {residual_alone,               kLossy,                       1,      nears_lossless},
    {residual_over_leader,         kLossy,                       1,      leader_needs_a_residual},
    {within_the_bound,             kBound | kLossless,           1,      has_no_winner},
    {lossless,                     kQuality | kPsnr | kBound,    1,      always},
    {exact_edges,                  kLossy | kBound | kLossless,  2,      has_flat_regions},
});
// clang-format on

Targets target_of(const Contest& contest) {
  if (const std::optional<ErrorBound> bound = contest.bound())
    return bound->value > 0 ? kBound : kLossless;
  if (contest.max_bytes()) return kSize;
  return std::holds_alternative<Psnr>(contest.options().target) ? kPsnr : kQuality;
}

}  // namespace

void try_candidates(Contest& contest) {
  for (const Candidate& candidate : kCandidates) {
    if ((candidate.targets & target_of(contest)) == 0 ||
        contest.options().effort < candidate.least_effort || !candidate.has_a_chance(contest))
      continue;
    candidate.offer(contest);
    if (candidate.is_final && contest.has_winner()) return;
  }
}

}  // namespace stipple
