// Which files are tried for which input, target and effort. The table is at the end.

#include "encoder/strategy.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "decoder/parts.h"
#include "decoder/values/values.h"
#include "encoder/edges/screen.h"
#include "encoder/edges/with_edges.h"
#include "encoder/exact.h"
#include "encoder/residual/residual.h"
#include "encoder/residual/survey.h"
#include "encoder/residual/with_residual.h"
#include "encoder/with_samples.h"
#include "format/edges/tile.h"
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

bool always(ModeDecision& /*decision*/) { return true; }

bool has_no_winner(ModeDecision& decision) { return !decision.has_winner(); }

bool leaves_all_open(const EncodeOptions& options) {
  return !options.mode && !options.samples && options.edges != true;
}

bool is_left_open(ModeDecision& decision) { return leaves_all_open(decision.options()); }

// Lossy parts under a bound take far longer than the file that has none, whose size tells whether
// they can win.
bool is_bound_loose(ModeDecision& decision) {
  constexpr double kMostBits = 1.3;  // A sample.
  const int effort = decision.options().effort;
  const Survey& survey = decision.survey();
  // On wider measurements they save some percent at most, for ten times the time.
  const bool is_narrow = survey.type() == SampleType::uint8 || survey.content == Content::picture;
  return effort >= (is_narrow ? 2 : 7) &&
         8 * static_cast<double>(decision.leader().file.size()) <
             kMostBits * static_cast<double>(survey.pixels.sample_count());
}

// Under a bound, the codes of the lossy parts must be fine enough to keep it.
bool may_be_lossy(ModeDecision& decision) {
  if (!decision.bound()) return true;
  if (decision.bound()->is_percent || (decision.has_winner() && !is_bound_loose(decision)))
    return false;
  return decision.job().goal.max_error().has_value();
}

bool is_loosely_bound_picture(ModeDecision& decision) {
  return leaves_all_open(decision.options()) && decision.survey().content != Content::measurement &&
         may_be_lossy(decision);
}

bool wants_samples(ModeDecision& decision) {
  return decision.options().edges != true && may_be_lossy(decision);
}

// In a preview, the luck of a whole search outweighs what one pass tells of a mode.
bool is_preview(ModeDecision& decision) {
  constexpr std::size_t kPreviewPixels = 1 << 15;
  const EncodeOptions& options = decision.options();
  return !options.mode && options.samples != Samples::points &&
         decision.survey().pixels.size().area() <= kPreviewPixels && wants_samples(decision);
}

bool looks_sharp(ModeDecision& decision) {
  return is_left_open(decision) && !decision.options().edges &&
         edges_may_pay(decision.job().source);
}

bool wants_edges(ModeDecision& decision) {
  return may_be_lossy(decision) && (decision.options().edges == true || looks_sharp(decision));
}

bool has_flat_regions(ModeDecision& decision) {
  constexpr std::size_t kMostPixels = 1 << 22;  // Edges take several times the memory of a scan.
  const Survey& survey = decision.survey();
  return survey.content == Content::labels && survey.type() == SampleType::uint8 &&
         survey.pixels.size().area() <= kMostPixels && looks_sharp(decision);
}

// Where edges flatten out, means over fewer of them can do better.
bool edges_flatten_out(ModeDecision& decision) {
  constexpr double kFlatFrom = 63'096;  // 48 dB, as seen on the training graphics.
  const Trial& lossy = decision.leader();
  const Original& original = decision.job().goal.original();
  const double peak = original.unit() * original.header().max_value;
  return is_left_open(decision) && lossy.code.has(kEdgesPart) && !lossy.is_exact &&
         peak * peak >= kFlatFrom * lossy.errors.mean_square;
}

double share_of_lossless(ModeDecision& decision) {
  const Original& original = decision.job().goal.original();
  return static_cast<double>(decision.max_bytes().value_or(decision.leader().file.size())) /
         static_cast<double>(estimate_lossless_bytes(original.samples(), original.holes()) + 1);
}

bool nears_lossless(ModeDecision& decision) {
  return is_left_open(decision) && share_of_lossless(decision) >= kResidualFrom;
}

bool leader_needs_a_residual(ModeDecision& decision) {
  const Trial& lossy = decision.leader();
  if (lossy.is_exact || lossy.code.has(kResidualPart)) return false;
  return !lossy.is_allowed || decision.job().goal.is_underfilled(lossy.file.size()) ||
         (!decision.max_bytes() && lossy.code.has(kEdgesPart) &&
          share_of_lossless(decision) >= kOverEdgesFrom);
}

// How each is made

// A residual states its bound in codes, which says nothing once they are mapped.
Code stating_bound(Code code, ErrorBound bound) {
  if (!code.header.mapped) return code;
  ValueMap map = *value_map_of(code);
  map.bound = bound;
  code[kValuesPart] = write_value_map(map);
  return code;
}

// Under a bound, the lossy part is made at a price for bits, and a residual then keeps the bound.
template <class Encode>
void offer_lossy(ModeDecision& decision, const EncodeOptions& options, double coarseness,
                 const Encode& encode) {
  const EncodeJob job = decision.job().with(options);
  if (!decision.bound()) return decision.offer(encode(job));
  const Goal price(coarseness * job.goal.likely_lambda(), job.goal.original());
  if (std::optional<Code> code = encode(job.with(price)))
    decision.offer(stating_bound(with_error_bound(job, *std::move(code), *job.goal.max_error()),
                                 *decision.bound()));
}

void samples(ModeDecision& decision) {
  offer_lossy(decision, decision.options(), 1, encode_samples);
}

template <Mode kMode>
void means_in_mode(ModeDecision& decision) {
  EncodeOptions forced = decision.options();
  forced.mode = kMode;
  offer_lossy(decision, forced, 1, encode_samples);
}

void edges(ModeDecision& decision) {
  offer_lossy(decision, decision.options(), kEdgesUnderABound, encode_with_edges);
}

void means_over_edges(ModeDecision& decision) {
  EncodeOptions both = decision.options();
  both.samples = Samples::means;
  offer_lossy(decision, both, 1, encode_with_edges);
}

void plain_grey(ModeDecision& decision) { decision.offer(decision.job().source.skeleton); }

void offer_residual_over(const Code& code, ModeDecision& decision) {
  const EncodeJob& job = decision.job();
  if (decision.bound()) {
    return decision.offer(
        stating_bound(with_error_bound(job, code, *job.goal.max_error()), *decision.bound()));
  }
  const std::optional<double> lambda = job.goal.fixed_lambda();
  if (!lambda) return decision.offer(with_residual_to_goal(job, code, decision.leader()));
  // The bound whose uniform errors suit the price: a step's error falls by ln(4) of itself for
  // each bit.
  const double step = std::sqrt(8 * *lambda / unit_error(code.header));
  decision.offer(with_error_bound(
      job, code, static_cast<int>(std::min<double>(step / 2, code.header.max_value))));
}

void residual_alone(ModeDecision& decision) {
  Code code = decision.job().source.skeleton;
  code[kOpacityPart].clear();  // The residual keeps the ends of alpha by itself.
  offer_residual_over(code, decision);
}

void residual_over_leader(ModeDecision& decision) {
  offer_residual_over(Code(decision.leader().code), decision);
}

void within_the_bound(ModeDecision& decision) {
  decision.offer_exact(encode_exactly(
      decision.survey(), {*decision.bound(), decision.options().effort}, decision.pool()));
}

// It is abandoned as soon as it cannot win, which for a photograph is after a few rows.
void lossless(ModeDecision& decision) {
  std::uint64_t bytes = decision.max_bytes().value_or(UINT64_MAX);
  Survey survey = decision.survey();
  if (decision.has_winner()) bytes = decision.leader().file.size();
  if (!decision.bound() && (decision.has_leader() || survey.has_alpha())) {
    // Hidden colour need not come back, and at a price for bits the leader's error is worth some.
    const Goal& goal = decision.job().goal;
    if (goal.original().is_faithful()) survey.pixels = view_of(goal.original().samples());
    if (const std::optional<double> lambda = goal.fixed_lambda(); lambda && is_left_open(decision))
      bytes += static_cast<std::uint64_t>(
          std::min(decision.leader().weighted_error / (8 * *lambda), static_cast<double>(bytes)));
  }
  // Beside lossy parts, the strong coder's time counts for little.
  const int effort = std::max(decision.options().effort, 2);
  decision.offer_exact(encode_exactly(survey, {{}, effort, bytes}, decision.pool()));
}

// Outlines can hold flat regions exactly, in fewer bytes than a scan over their pixels.
void exact_edges(ModeDecision& decision) {
  constexpr double kBitsOfAnError = 30;  // Of one sample that takes the next value in use.
  const EncodeJob& job = decision.job();
  const std::vector<ValueCount>& values = decision.survey().histogram.entries;
  Key step = UINT8_MAX;
  for (std::size_t i = 1; i < values.size(); ++i)
    step = std::min(step, values[i].key - values[i - 1].key);
  const Goal price(
      unit_error(job.source.header()) * static_cast<double>(step * step) / kBitsOfAnError,
      job.goal.original());
  std::optional<Code> code = encode_with_edges(job.with(price));
  if (code && reconstruct(*code, job.pool).samples == job.goal.original().samples().samples)
    decision.offer(std::move(code));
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
  void (*offer)(ModeDecision&);
  unsigned targets;
  int least_effort;
  bool (*has_a_chance)(ModeDecision&);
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
    {residual_alone,               kBound,                       2,      is_loosely_bound_picture},
    {residual_over_leader,         kLossy,                       1,      leader_needs_a_residual},
    {within_the_bound,             kBound | kLossless,           1,      has_no_winner},
    {lossless,                     kQuality | kPsnr,             1,      always},
    {lossless,                     kBound,                       2,      always},
    {exact_edges,                  kLossy | kBound | kLossless,  2,      has_flat_regions},
});
// clang-format on

Targets target_of(const ModeDecision& decision) {
  if (const std::optional<ErrorBound> bound = decision.bound())
    return bound->value > 0 ? kBound : kLossless;
  if (decision.max_bytes()) return kSize;
  return std::holds_alternative<Psnr>(decision.options().target) ? kPsnr : kQuality;
}

}  // namespace

void try_candidates(ModeDecision& decision) {
  for (const Candidate& candidate : kCandidates) {
    if ((candidate.targets & target_of(decision)) == 0 ||
        decision.options().effort < candidate.least_effort || !candidate.has_a_chance(decision))
      continue;
    candidate.offer(decision);
    if (candidate.is_final && decision.has_winner()) return;
  }
}

}  // namespace stipple
