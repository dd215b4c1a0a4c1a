#include "encoder/pyramid/pyramid.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "decoder/carry.h"
#include "encoder/pyramid/rehearsal.h"

namespace stipple {
namespace {

// Samples lie the further apart along an axis, the more they differ along it. That finds thick
// slices, and also data that is smoother one way than its geometry says.
pyramid::Triple spacing_of(const pyramid::Box& box) {
  constexpr std::int64_t kLookedAt = 1 << 14;
  constexpr double kUnit = 8;
  const pyramid::Triple extent = box.extent();
  const std::int64_t count = std::int64_t{extent[0]} * extent[1] * extent[2];
  const int edge = 10 * box.step() / 16;
  std::array<double, 3> slopes{};
  for (int axis = 0; axis < 3; ++axis) {
    std::int64_t sum = 0;
    std::int64_t pairs = 0;
    for (std::int64_t i = 0; i < count; i += count / kLookedAt / 2 * 2 + 1) {
      pyramid::Triple at{static_cast<int>(i % extent[0]),
                         static_cast<int>(i / extent[0] % extent[1]),
                         static_cast<int>(i / extent[0] / extent[1])};
      const int own = box.wanted(at);
      if (++at[axis] == extent[axis] || std::max(own, box.wanted(at)) >= box.levels()) continue;
      sum += std::min(std::abs(own - box.wanted(at)), edge);
      ++pairs;
    }
    slopes[axis] = static_cast<double>(sum + 1) / static_cast<double>(pairs + 1);
  }
  pyramid::Triple spacing{};
  for (int axis = 0; axis < 3; ++axis) {
    spacing[axis] = static_cast<int>(
        std::lround(kUnit * std::clamp(slopes[axis] / std::min(slopes[0], slopes[1]), 0.5, 4.0)));
  }
  return spacing;
}

Stream write_box(const CodeGrid& grid, RowRange rows, PyramidChoice choice, pyramid::Model& model,
                 ByteBudget& budget) {
  using namespace pyramid;
  constexpr std::uint64_t kWorthCorrections = 2500;
  EitherCoder coder;
  Box box(grid, rows, choice.tolerance);
  const Triple extent = box.extent();
  const Settings settings = code_settings(coder, {choice.tolerance, spacing_of(box)});
  code_corner(coder, box);
  std::size_t counted = 0;
  for (const Pass& pass : passes_of(extent, settings.spacing)) {
    PassStencil stencil = stencil_of(pass, choice.mode);
    Corrections corrections;
    const std::uint64_t samples = Size{extent[0], extent[1]}.area() * extent[2] / 2 >> pass.level;
    for (int i = 0; i < choice.rehearsals && samples > kWorthCorrections; ++i)
      corrections = rehearse(box, pass, stencil, corrections);
    stencil.correct(code_corrections(coder, corrections));
    code_pass(coder, box, pass, stencil, model);
    if (!budget.allows(coder.size(), counted)) return {};
  }
  box.give_codes(grid);
  return std::move(coder).finish();
}

}  // namespace

std::optional<Streams> write_pyramid(const CodeGrid& grid, PyramidChoice choice,
                                     std::vector<pyramid::Model>& models, std::uint64_t max_bytes,
                                     ThreadPool& pool) {
  const Size size = grid.frame_size();
  const int ranges = row_range_count(size);
  provide_models(models, ranges, size.area() * grid.frames);
  Streams streams(ranges);
  ByteBudget budget(max_bytes);
  pool.run(ranges, [&](int index) {
    streams[index] =
        write_box(grid, row_range(size.height, index, ranges), choice, models[index], budget);
  });
  return budget.is_spent() ? std::nullopt : std::optional(std::move(streams));
}

}  // namespace stipple
