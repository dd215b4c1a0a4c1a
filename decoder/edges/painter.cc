#include "decoder/edges/painter.h"

#include "codec/base/unroll.h"

namespace stipple::edges {

void Painter::begin(int segment) {
  patches_ = partition_.patches_of(segment);
  palette_.begin(partition_, segment, canvas_);
  is_prepared_ = false;
}

Shading& Painter::shading() {
  if (!std::exchange(is_prepared_, true)) shading_.prepare(patches_);
  return shading_;
}

void Painter::paint(Patch patch, const PatchTones& tones) const {
  if (patch.mask != Patch::kFull) {
    for_each_bit(patch.mask, [&](int i) { canvas_.set(patch.pixel(i), tones[i]); });
    return;
  }
  const Spot origin = patch.origin();
  for (int c = 0; c < canvas_.channels(); ++c) {
    STIPPLE_UNROLL(4)
    for (int y = 0; y < Patch::kSide; ++y) {
      float* row = canvas_.row(c, origin.y + y) + origin.x;
      STIPPLE_UNROLL(4)
      for (int x = 0; x < Patch::kSide; ++x) row[x] = tones[Patch::kSide * y + x][c];
    }
  }
}

void Painter::code_and_paint(Fill fill, Splits& splits) {
  syntax_.code(fill, palette_.pixels(), palette_.fineness());
  const Tone mean = palette_.mean_of(fill);
  syntax_.accept(fill);
  palette_.accept(fill);
  if (!fill.shaded) {
    const PatchTones tones = spread_facet(mean, {});
    for (const Patch patch : patches_) paint(patch, tones);
    return;
  }
  Ramp ramp(patches_);
  ramp.mean = mean;
  for (int way = 0; way < 2; ++way) ramp.tilt(way, fill.slopes[way], step_);
  if (!fill.has_splits) {
    for (const Patch patch : patches_) {
      paint(patch, spread_facet(ramp.at(Vector::of(patch.origin())), ramp.gradient));
    }
    return;
  }
  const HaarTree& tree = shading().tree();
  syntax_.code(splits, tree, patches_);
  shading_.descend(ramp, step_, [&](int node, auto&&...) { return splits.levels[node]; });
  auto grain = splits.grains.begin();
  for (int leaf = tree.first_leaf(); leaf < tree.size(); ++leaf) {
    const Patch patch = patches_[leaf - tree.first_leaf()];
    const auto [origin, gradient] = shading_.facet(ramp, leaf, patch);
    PatchTones tones = spread_facet(origin, gradient);
    if (splits.open[leaf] != 0) add_grain(tones, patch, *grain++, shading_.axis(), step_);
    paint(patch, tones);
  }
}

}  // namespace stipple::edges
