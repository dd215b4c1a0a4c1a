#include "decoder/means/detail_context.h"

#include <algorithm>
#include <cmath>

#include "codec/base/unroll.h"
#include "decoder/means/rows.h"

namespace stipple {
namespace {

// Where each kind of input starts.
enum DetailInput {
  kNearMeans = 0,                                  // 12, less the cell's own.
  kFarMeans = 12,                                  // 8; chroma has what its guide suggests instead.
  kLeftSurprise = 20,                              // 3 directions.
  kAboveSurprise = 23,                             // 3.
  kAboveLeft = 26,                                 // The first 2.
  kAboveRight = 28,                                // 2.
  kOwnChange = 30,                                 // 2.
  kLeftCoefficients = DetailInputs::kDifferences,  // 3.
  kAboveCoefficients = 35,                         // 3.
  kFarCoefficients = 38,                           // 3.
  kOwnCoefficients = 41,                           // 2.
  kParentCoefficients = 43,
  kOuterCoefficients,
  kSiblingCoefficients,
  kDepthInput,
  kScaleInput,
};

constexpr int kMemoMargin = 2;
// How much a guide's details add to a cell's activity, beside its own means.
constexpr float kGuideActivity = 0.25F;

}  // namespace

DetailContext::DetailContext(const MeansStage& stage)
    : stage_(stage),
      memos_(std::size_t{3} * (stage.means.width() + 2 * kMemoMargin)),
      contrasts_(stage.means.width() + kMaxLanes),
      activities_(contrasts_.size() + 2) {
  for (std::size_t row = 0; row < 3; ++row)
    rows_[row] = &memos_[row * memos_.size() / 3 + kMemoMargin];
  if (stage.guide_means != nullptr) {
    for (Plane& plane : guide_surprises_) plane = Plane({stage.means.width(), kDetails});
  }
  inputs_.values[kDepthInput] = depth_input(stage.depth);
}

void DetailContext::start_row(int y) {
  y_ = y;
  const int width = stage_.means.width();
  rows_ = {rows_[2], rows_[0], rows_[1]};
  std::fill_n(rows_[0], width, DetailMemo{});
  mean_contrast_row(stage_.means, y, contrasts_.data());
  std::array<float*, kDetails> guide{};
  if (stage_.guide_means != nullptr) {
    std::swap(guide_surprises_[0], guide_surprises_[1]);
    for (int k = 0; k < kDetails; ++k) guide[k] = guide_surprises_[0].row(k);
    surprise_rows(*stage_.guide_means, *stage_.guide_pixels, y, {1.0F / 8, 0}, guide);
  }
  activity_row(contrasts_.data(), guide, kGuideActivity,
               kActive / stage_.skip_steps * stage_.per_step, kActive,
               std::span(activities_).subspan(1, width));
  for (const int x : stored_) std::fill_n(&activities_[x], 3, kActive);
  stored_.clear();
  for (int x = 0; x < width && stage_.sibling != nullptr; ++x) {
    if (stage_.sibling->magnitude(x, y) != 0) activities_[x + 1] = kActive;
  }
}

void DetailContext::describe(int x, bool is_flagged) {
  const float* mean = stage_.means.row(y_) + x;
  const std::ptrdiff_t down = stage_.means.stride();
  const float own = *mean;
  const std::array<float, 12> near{
      mean[-1],   mean[1],        mean[-down - 1], mean[-down], mean[-down + 1], mean[down - 1],
      mean[down], mean[down + 1], mean[-2],        mean[2],     mean[-2 * down], mean[2 * down]};
  float* values = inputs_.values.data();
  STIPPLE_UNROLL(12)
  for (int i = 0; i < 12; ++i) values[kNearMeans + i] = near[i] - own;
  if (stage_.guide_means == nullptr) {
    describe_far_means(mean);
  } else {
    describe_guide(x);
  }
  const DetailMemo& left = rows_[0][x - 1];
  const DetailMemo* above = &rows_[1][x];
  STIPPLE_UNROLL(3)
  for (int k = 0; k < kDetails; ++k) {
    values[kLeftSurprise + k] = left.surprise[k];
    values[kAboveSurprise + k] = above->surprise[k];
    if (k == 2) break;
    values[kAboveLeft + k] = above[-1].surprise[k];
    values[kAboveRight + k] = above[1].surprise[k];
    values[kOwnChange + k] = values[kOwnCoefficients + k] = 0;
  }
  describe_coefficients(x, is_flagged);
  size_ = contrasts_[x] + (left.size + above->size) / 8;
  rescale();
}

void DetailContext::add_coefficient(int direction, int coefficient) {
  const float change = static_cast<float>(coefficient) * stage_.step;
  inputs_.values[kOwnChange + direction] = 2 * change;
  inputs_.values[kOwnCoefficients + direction] = count_input(std::abs(coefficient));
  size_ += std::abs(change) / 2;
  rescale();
}

void DetailContext::describe_far_means(const float* mean) {
  const std::ptrdiff_t down = stage_.means.stride();
  const float own = *mean;
  const std::array<float, 8> far{mean[-2 * down - 1], mean[-2 * down + 1], mean[-down - 2],
                                 mean[-down + 2],     mean[down - 2],      mean[down + 2],
                                 mean[2 * down - 1],  mean[2 * down + 1]};
  STIPPLE_UNROLL(8)
  for (int i = 0; i < 8; ++i) inputs_.values[kFarMeans + i] = far[i] - own;
}

// Fits the plane to its guide by a straight line, over the eight means around the cell and the
// details to its left and above. The guide's details here then suggest the cell's own.
void DetailContext::describe_guide(int x) {
  constexpr float kSurpriseWeight = 4;
  const float step = stage_.step;
  const float* guide = stage_.guide_means->row(y_) + x;
  const std::ptrdiff_t down = stage_.guide_means->stride();
  const std::array<float, 8> near{guide[-1],    guide[1],         guide[-down - 1],
                                  guide[-down], guide[-down + 1], guide[down - 1],
                                  guide[down],  guide[down + 1]};
  // Four sums side by side, which a compiler can keep in one vector.
  std::array<float, 4> both{};
  std::array<float, 4> guide2{step * step};
  std::array<float, 4> own2{step * step / 16};
  const auto add = [&](int lane, float guide_step, float own_step) {
    both[lane] += guide_step * own_step;
    guide2[lane] += guide_step * guide_step;
    own2[lane] += own_step * own_step;
  };
  STIPPLE_UNROLL(8)
  for (int i = 0; i < 8; ++i) add(i % 4, near[i] - *guide, inputs_.values[kNearMeans + i]);
  STIPPLE_UNROLL(2)
  for (int k = 0; k < 2; ++k) {
    const float left = x > 0 ? guide_surprises_[0].at(x - 1, k) : 0;
    add(k, kSurpriseWeight * left, kSurpriseWeight / 2 * rows_[0][x - 1].surprise[k]);
    add(2 + k, kSurpriseWeight * guide_surprises_[1].at(x, k),
        kSurpriseWeight / 2 * rows_[1][x].surprise[k]);
  }
  const float slope = sum_of(both) / sum_of(guide2);
  float* values = &inputs_.values[kFarMeans];
  STIPPLE_UNROLL(3)
  for (int k = 0; k < kDetails; ++k) {
    const float surprise = guide_surprises_[0].at(x, k);
    values[k] = 4 * slope * surprise;
    values[kDetails + k] = step * rough_log2(1 + 2 * std::abs(surprise) * stage_.per_step);
  }
  values[6] = 2 * step * slope * sum_of(both) / sum_of(own2);  // How well the line fits.
  values[7] = step / 4 * rough_log2(sum_of(guide2) * stage_.per_step * stage_.per_step);
}

void DetailContext::describe_coefficients(int x, bool is_flagged) {
  const DetailMemo* here = &rows_[0][x];
  const DetailMemo* above = &rows_[1][x];
  const DetailMemo* higher = &rows_[2][x];
  float* values = inputs_.values.data();
  STIPPLE_UNROLL(3)
  for (int k = 0; k < kDetails; ++k) {
    values[kLeftCoefficients + k] = count_input(here[-1].magnitude[k]);
    values[kAboveCoefficients + k] = count_input(above->magnitude[k]);
    values[kFarCoefficients + k] = count_input(above[-1].magnitude[k] + above[1].magnitude[k] +
                                               here[-2].magnitude[k] + higher->magnitude[k]);
  }
  values[kParentCoefficients] = count_input(stage_.parents.magnitude(x / 2, y_ / 2));
  values[kOuterCoefficients] =
      count_input(stage_.parents.magnitude_around(x / 2, y_ / 2) + above[-2].magnitude[kDetails] +
                  above[2].magnitude[kDetails] + higher[-1].magnitude[kDetails] +
                  higher[1].magnitude[kDetails]) /
      2;
  // A skipped cell's sibling has no coefficients, so one input serves for both.
  const int sibling = stage_.sibling != nullptr ? 1 + stage_.sibling->magnitude(x, y_) : 0;
  values[kSiblingCoefficients] = is_flagged ? -4 : count_input(sibling);
}

void DetailContext::rescale() {
  const float scale = size_ + kScaleFloorSteps * stage_.step;
  inputs_.scale = 1 / scale;
  inputs_.values[kScaleInput] = rough_log2(scale * stage_.per_step) / 2;
}

}  // namespace stipple
