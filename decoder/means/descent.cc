#include "decoder/means/descent.h"

#include <atomic>
#include <cmath>
#include <utility>

#include "codec/base/colour.h"
#include "decoder/means/guess.h"
#include "decoder/means/loop_filter.h"

namespace stipple {
namespace {

// An error on a coarse grid also spoils the forecasts below it, so its steps are a little finer.
constexpr float kStepShrink = 0.95F;
constexpr int kShrinkDepths = 4;

// The homogeneous mode is the quick one. Its large grids have no in-loop filter, and are forecast
// little except around stored coefficients.
constexpr std::size_t kFastCells = 1 << 15;
constexpr float kFastSkipSteps = 8;

// Leaves the pixels' border mirrored. The format fixes the bands, and their costs differ, so a
// thread that finds none left goes on with `filter`, if there is one, until the others end.
void refine_bands(MeansStage& stage, const DetailNetwork& network,
                  std::span<CoefficientSource* const> sources, LoopFilter* filter,
                  ThreadPool& pool) {
  constexpr int kLeastRows = 16;  // Small grids are not worth cutting.
  const Size size = stage.means.size();
  const int bands =
      std::clamp(size.height / (2 * kLeastRows) * 2, 1, static_cast<int>(sources.size()));
  const auto top = [&](int band) {
    return static_cast<int>(std::int64_t{size.height} * band / bands);
  };
  std::vector<std::uint8_t> has_details(bands);
  pool.run(bands, [&](int band) {
    has_details[band] = sources[band]->has_details(stage, top(band), top(band + 1)) ? 1 : 0;
  });
  const bool has_any = std::ranges::count(has_details, 1) != 0;
  stage.coefficients = has_any ? CoefficientGrid(size) : CoefficientGrid::of_zeros(size);
  const auto refine = [&](int band) {
    if (has_details[band] != 0)
      refine_rows(stage, network, top(band), top(band + 1), *sources[band]);
    mirror_border(stage.pixels, 2 * top(band), 2 * top(band + 1));
  };
  if (filter == nullptr || !pool.is_parallel()) {
    pool.run(bands, refine);
    return;
  }
  std::atomic<int> unstarted = bands;
  std::vector<std::atomic<bool>> is_refined(bands);
  const LoopFilter::IsReady is_ready = [&](int from, int to) {
    for (int band = 0; band < bands; ++band) {
      if (top(band) < to && top(band + 1) > from && !is_refined[band]) return false;
    }
    return true;
  };
  pool.run(bands, [&](int band) {
    --unstarted;
    refine(band);
    is_refined[band] = true;
    if (unstarted > 0) return;
    while (!is_ready(0, size.height) && filter->filter_early(is_ready)) {
    }
  });
}

}  // namespace

int means_stream_count(Size image) {
  constexpr std::size_t kPixelsPerStream = 1 << 19;
  constexpr std::size_t kLeastShared = 1 << 18;
  constexpr int kLeastRows = 64;
  if (image.area() < kLeastShared) return 1;
  // An even number keeps two threads busy to the end.
  const auto pairs = static_cast<int>(1 + image.area() / (2 * kPixelsPerStream));
  return std::clamp(image.height / kLeastRows, 1, 2 * pairs);
}

std::vector<float> means_steps(Size image, const MeansSettings& settings) {
  const std::vector<Size> sizes = pyramid_sizes(image);
  std::vector<float> steps;
  float step = settings.step();
  for (std::size_t depth = 0; depth < sizes.size(); ++depth) {
    const Size size = sizes[depth];
    if (size.area() > 1) step *= size.width > 1 && size.height > 1 ? 0.5F : 0.70710678F;
    steps.push_back(step);
    if (static_cast<int>(depth) < kShrinkDepths) step *= kStepShrink;
  }
  return steps;
}

Plane descend(const Descent& descent, float mean, std::span<CoefficientSource* const> sources,
              std::vector<CoefficientGrid>& coefficients, ThreadPool& pool) {
  const std::vector<Size> sizes = pyramid_sizes(descent.size);
  const std::vector<float> steps = means_steps(descent.size, descent.settings);
  const bool has_sibling = !coefficients.empty();
  const bool keeps_coefficients = !descent.guide.empty() && !has_sibling;
  coefficients.resize(sizes.size());
  MeansStage stage;
  stage.means = Plane({1, 1});
  stage.means.fill(mean);
  mirror_border(stage.means);
  stage.coefficients = CoefficientGrid({1, 1});
  for (int depth = static_cast<int>(sizes.size()) - 2; depth >= 0; --depth) {
    stage.depth = depth;
    stage.size = sizes[depth];
    stage.step = steps[depth];
    stage.per_step = 1 / stage.step;
    const bool is_fast =
        descent.mode == Mode::homogeneous && stage.means.size().area() > kFastCells;
    stage.skip_steps = is_fast ? kFastSkipSteps : kSkipSteps;
    stage.pixels = diffuse_means(stage.means, descent.mode, stage.step, pool);
    stage.parents = std::move(stage.coefficients);
    if (!descent.guide.empty()) {
      stage.guide_means = &descent.guide[depth + 1];
      stage.guide_pixels = &descent.guide[depth];
    }
    if (has_sibling) stage.sibling = &coefficients[depth];
    LoopFilter filter(stage, descent.filters.loop_filter);
    const bool may_filter_early = !is_fast && !descent.observer;
    refine_bands(stage, descent.filters.detail, sources, may_filter_early ? &filter : nullptr,
                 pool);
    if (descent.observer) descent.observer(stage);
    if (!is_fast) std::move(filter).finish(pool);
    stage.means = std::move(stage.pixels);
    stage.means.crop(stage.size);
    mirror_border(stage.means);
    if (keeps_coefficients) coefficients[depth + 1] = std::move(stage.parents);
  }
  if (keeps_coefficients) coefficients[0] = std::move(stage.coefficients);
  clear_border(stage.means);
  return std::move(stage.means);
}

std::array<float, 2> turn_direction(int turn) {
  constexpr int kQuarter = MeansSettings::kTurns / 2;
  constexpr std::array<float, kQuarter + 1> kSines{0,           0.19509032F, 0.38268343F,
                                                   0.55557023F, 0.70710678F, 0.83146961F,
                                                   0.92387953F, 0.98078528F, 1};
  const int beyond = std::abs(turn) - kQuarter;
  const float cosine = (beyond > 0 ? -1.0F : 1.0F) * kSines[std::abs(beyond)];
  const float sine = (turn < 0 ? -1.0F : 1.0F) * kSines[kQuarter - std::abs(beyond)];
  return {cosine, sine};
}

void turn_chroma(Planes& planes, int turn, ThreadPool& pool) {
  const auto [cosine, sine] = turn_direction(turn);
  rotate(cosine, sine, planes[0], planes[1], pool);
}

}  // namespace stipple
