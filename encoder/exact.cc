// Which coders are tried for an exact or bounded file. The table is at the end.

#include "encoder/exact.h"

#include <algorithm>
#include <utility>

#include "decoder/exact.h"
#include "decoder/pyramid/pyramid.h"
#include "decoder/values/nearest_codes.h"
#include "decoder/values/values.h"
#include "encoder/input/volume.h"
#include "encoder/metadata/metadata.h"
#include "encoder/pyramid/pyramid.h"
#include "encoder/realtime/realtime.h"
#include "encoder/strong/strong.h"
#include "encoder/values/quantise.h"
#include "format/values/value_syntax.h"

namespace stipple {
namespace {

constexpr std::uint32_t kShortCodes = UINT16_MAX + 1;

class ExactSearch {
 public:
  ExactSearch(const Survey& survey, const ExactRequest& request, ThreadPool& pool)
      : survey_(survey), request_(request), pool_(pool), max_bytes_(request.max_bytes) {
    const PixelLayout& layout = survey.pixels.layout;
    skeleton_.header = {survey.pixels.size(), layout.channels};
    skeleton_.header.mapped = {layout.type, is_plain(layout.type) ? layout.max_value : 0};
    add_metadata(survey.metadata, skeleton_);
    // No coder need go on once it takes more than the samples themselves.
    max_bytes_ = std::min(max_bytes_, stored_bytes());
  }

  // When a coder has a chance

  bool is_hasty() { return request_.effort == 1 && !has_mode(); }
  bool is_careful() { return request_.effort > 1 && !has_mode(); }

  bool looks_drawn() {
    constexpr double kRepeatsOfADrawing = 0.4;
    return is_careful() && survey_.content != Content::measurement &&
           levels().map.code_count() <= kShortCodes &&
           share_of_repeats(view_of(levels().codes)) > kRepeatsOfADrawing;
  }

  bool may_be_a_surface() {
    // After offers, it is tried only from the default effort.
    return is_careful() && request_.effort >= (is_volume() ? 7 : (best_ ? 5 : 2));
  }

  bool suits_pyramid() {
    const bool has_steps = request_.bound.value > 0 && !request_.bound.is_percent;
    if (survey_.pixels.layout.channels > 1) return false;
    return has_mode() ||
           (is_careful() && (is_volume() || (has_steps && survey_.content != Content::labels)));
  }

  bool suits_eed() {
    return suits_pyramid() && !has_mode() && best_ && best_->code.has(kPyramidPart);
  }

  // The pyramid may have too many levels, or break the bound.
  bool was_left_to_pyramid() { return !best_ && !levels_ && !has_overrun_; }

  bool has_none() { return !best_; }

  // How each is made

  void realtime() {
    offer(levels(), kRealtimePart, [&](const CodeGrid& grid, Carry& carry, std::uint64_t) {
      return std::optional(write_realtime(grid, carry.realtime, pool_));
    });
  }

  template <bool kOffers>
  void strong() {
    const StrongSettings settings{kOffers, has_neighbouring_frames()};
    offer(levels(), kStrongPart, [&](CodeGrid grid, Carry& carry, std::uint64_t bytes) {
      std::optional<Raster> before;
      if (carry.frame)
        grid.before = &before.emplace(nearest_codes(levels().map, view_of(*carry.frame)));
      return write_strong(grid, settings, carry.strong, bytes, pool_);
    });
  }

  template <Mode kMode>
  void pyramid() {
    FineCodes fine = quantise_finely(survey_, request_.bound, pyramid::kMaxLevels);
    if (fine.quantised.map.levels > pyramid::kMaxLevels) return;
    // In three dimensions, a second rehearsal gains next to nothing.
    const int second_from = request_.frames > 1 ? 7 : 5;
    const PyramidChoice choice{fine.tolerance, request_.mode.value_or(kMode),
                               request_.effort < 3 ? 0 : (request_.effort < second_from ? 1 : 2)};
    if (offer(fine.quantised, kPyramidPart,
              [&](const CodeGrid& grid, Carry& carry, std::uint64_t bytes) {
                return write_pyramid(grid, choice, carry.pyramid, bytes, pool_);
              }))
      best_->code.header.mode = choice.mode;
  }

  void stored() {
    if (stored_bytes() > request_.max_bytes) return;
    best_ = {skeleton_};
    // Without parts, each code is half of this, and so an escape.
    best_->code.header.max_value = UINT16_MAX;
    best_->code[kValuesPart] = write_value_map(stored_map(survey_));
    if (request_.carry == nullptr) return;
    best_->carry = *request_.carry;
    best_->carry.keep_frame(best_->code, survey_.pixels, request_.frames);
  }

  [[nodiscard]] std::optional<ExactCode> take_best() { return std::move(best_); }

 private:
  [[nodiscard]] bool has_mode() const { return request_.mode.has_value(); }

  [[nodiscard]] bool has_neighbouring_frames() const {
    return request_.frames > 1 || (request_.carry != nullptr && request_.carry->frame);
  }

  [[nodiscard]] bool is_volume() const { return looks_like_volume(survey_, request_.frames); }

  [[nodiscard]] std::uint64_t stored_bytes() const {
    constexpr std::uint64_t kMapBytes = 16;
    return survey_.pixels.memory().size() + byte_count(skeleton_[kMetadataPart]) + kMapBytes;
  }

  // The samples, gathered into as few levels as keep the bound.
  Quantised& levels() {
    if (!levels_)
      levels_ = quantise(survey_, request_.bound, is_hasty() ? kShortCodes : ValueMap::kMaxLevels);
    return *levels_;
  }

  // write(grid, carry, bytes) gives the part's streams, and leaves in the grid what they decode to.
  template <class Write>
  bool offer(Quantised& quantised, PartNumber part, const Write& write) {
    ExactCode made{skeleton_, {}, request_.carry != nullptr ? *request_.carry : Carry()};
    made.code[kValuesPart] = write_value_map(quantised.map);
    std::uint64_t bytes = byte_count(made.code[kValuesPart]) + byte_count(made.code[kMetadataPart]);
    if (bytes > max_bytes_) return false;
    std::optional<Streams> streams = write(grid_of(quantised.codes, quantised.map, request_.frames),
                                           made.carry, max_bytes_ - bytes);
    has_overrun_ = !streams || (bytes += byte_count(*streams)) > max_bytes_;
    if (has_overrun_) return false;
    made.code[part] = *std::move(streams);
    if (!measure(quantised, made)) return false;
    best_ = std::move(made);
    max_bytes_ = bytes - 1;
    return true;
  }

  // Whether it keeps the bound, which a step of the pyramid onto a no-data value can break.
  bool measure(const Quantised& quantised, ExactCode& made) const {
    const bool keeps_frame = request_.carry != nullptr && Carry::leaves_frame(made.code);
    std::optional<Raster> samples;
    if (keeps_frame || !quantised.errors)
      samples = apply_value_map(quantised.map, view_of(quantised.codes), survey_.pixels.layout);
    made.errors = quantised.errors ? *quantised.errors : errors_of(survey_, view_of(*samples));
    made.carry.frame.reset();
    if (keeps_frame) made.carry.keep_frame(made.code, view_of(*samples), request_.frames);
    if (request_.carry == nullptr) made.carry = {};
    return made.errors.changed_holes == 0 &&
           (request_.bound.is_percent || made.errors.largest <= request_.bound.value);
  }

  const Survey& survey_;
  const ExactRequest& request_;
  ThreadPool& pool_;
  std::uint64_t max_bytes_;
  bool has_overrun_ = false;
  Code skeleton_;
  std::optional<Quantised> levels_;
  std::optional<ExactCode> best_;
};

struct ExactCoder {
  void (ExactSearch::*offer)();
  int least_effort;
  bool (ExactSearch::*has_a_chance)();
};

// In order: each gives up once it takes as much as the best above it.
// clang-format off
constexpr auto kExactCoders = std::to_array<ExactCoder>({
    // Coder                                   Effort  When
    {&ExactSearch::realtime,                   1,      &ExactSearch::is_hasty},
    {&ExactSearch::strong<true>,               2,      &ExactSearch::looks_drawn},
    {&ExactSearch::strong<false>,              2,      &ExactSearch::may_be_a_surface},
    {&ExactSearch::pyramid<Mode::biharmonic>,  1,      &ExactSearch::suits_pyramid},
    {&ExactSearch::pyramid<Mode::eed>,         7,      &ExactSearch::suits_eed},
    {&ExactSearch::strong<false>,              1,      &ExactSearch::was_left_to_pyramid},
    {&ExactSearch::stored,                     1,      &ExactSearch::has_none},
});
// clang-format on

}  // namespace

std::optional<ExactCode> encode_exactly(const Survey& survey, const ExactRequest& request,
                                        ThreadPool& pool) {
  ExactSearch search(survey, request, pool);
  for (const ExactCoder& coder : kExactCoders) {
    if (request.effort >= coder.least_effort && (search.*coder.has_a_chance)())
      (search.*coder.offer)();
  }
  return search.take_best();
}

}  // namespace stipple
