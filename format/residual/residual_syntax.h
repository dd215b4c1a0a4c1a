#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "codec/base/integer_samples.h"
#include "format/code.h"
#include "format/entropy/binarisations.h"
#include "format/entropy/difference_model.h"

// What the residual's first stream says before its first strip: the tolerance, and a model for each
// range of pixels that share a bound.

namespace stipple {

inline constexpr PartNumber kResidualPart{5};

struct Tolerance {
  /// No sample moves further than this, from 0 to 65535.
  int max_error = 0;
  /// So many pixels, the first in raster order, keep to a bound that is smaller by 1. That reaches
  /// the sizes between those of two whole bounds. It is 0 if max_error is.
  std::uint64_t tight_pixels = 0;

  bool operator==(const Tolerance&) const = default;
};

/// The ascending values that a channel decodes to. Its samples are then coded as indices, exactly.
using LevelTable = std::vector<std::uint16_t>;

/// Each has a model of its own.
enum class PictureKind { photograph, drawing, terrain };

struct ResidualModel {
  PictureKind kind = PictureKind::photograph;
  bool uses_base = false;
  /// For each channel. Empty if its samples are coded as they are, as corrections always are.
  std::array<LevelTable, 4> levels{};
};

template <class Coder>
Tolerance code_tolerance(Coder& coder, const Tolerance& given) {
  const std::uint64_t error = code_gamma(coder, given.max_error);
  if (error >= kSampleValues)
    throw Error(ErrorCode::damaged_file, "the file is damaged: its error bound is above 65535");
  return {static_cast<int>(error), error > 0 ? code_gamma(coder, given.tight_pixels) : 0};
}

/// Codes each gap between levels against the gap before. An empty table is none.
template <class Coder>
void code_level_table(Coder& coder, LevelTable& levels, int max_value) {
  const std::uint64_t count = code_gamma(coder, levels.size());
  levels.resize(std::min<std::uint64_t>(count, max_value + 1));
  if (levels.empty()) return;
  DifferenceModel<2, 8> model(Variance::large);
  int last = -1;
  int gap = 1;
  int change = 0;
  auto left = static_cast<int>(levels.size());
  for (std::uint16_t& level : levels) {
    const int widest = max_value - last - --left;
    gap = std::min(gap, widest);
    const ContextId trend = context_of(std::clamp(change, -2, 2), std::min(gap, 3));
    change = model.code(
        coder, level - last - gap,
        {.below = gap - 1, .above = widest - gap, .size = {0, trend}, .sign = {0, trend}});
    gap += change;
    last += gap;
    level = static_cast<std::uint16_t>(last);
  }
}

template <class Coder>
void code_residual_model(Coder& coder, ResidualModel& model, const Image& image, bool has_base) {
  using enum PictureKind;
  model.uses_base = has_base && code_flag(coder, model.uses_base);
  if (model.uses_base) return;
  if (!code_flag(coder, model.kind == photograph))
    model.kind = code_flag(coder, model.kind == terrain) ? terrain : drawing;
  for (int channel = 0; channel < image.channels; ++channel)
    code_level_table(coder, model.levels[channel], image.max_value);
}

}  // namespace stipple
