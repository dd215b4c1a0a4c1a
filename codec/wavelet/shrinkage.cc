#include "codec/wavelet/shrinkage.h"

#include <algorithm>

namespace stipple {

Shrinkage::Shrinkage(ShrinkRule& rule, int levels, const Plane& wanted)
    : rule_(rule), region_(wanted, {}) {
  const int taps = static_cast<int>(rule.low_pass().size());
  const int reach = shrinkage_reach(taps, levels);
  for (int level = 1; level <= levels; ++level) {
    const int span = shrinkage_reach(taps, level);
    levels_.push_back({Region(wanted, {span, 0, span, 0}),
                       Region(wanted, {reach, reach - span, reach, reach - span}),
                       level < levels ? Plane(wanted.size()) : Plane()});
  }
  shares_ = make_planes(wanted.size(), taps * taps);
}

LevelCells Shrinkage::cells_of(const Plane& u, int level) {
  return {level, level == 0 ? &u : &levels_[level - 1].low,
          level + 1 < std::ssize(levels_) ? &levels_[level].low : nullptr, &shares_};
}

void Shrinkage::analyse(const Plane& u, ThreadPool& pool) {
  const std::span<const float> taps = rule_.low_pass();
  for (int level = 0; level + 1 < std::ssize(levels_); ++level) {
    const LevelCells cells = cells_of(u, level);
    terms_.clear();
    for (int y = 0; y < std::ssize(taps); ++y) {
      for (int x = 0; x < std::ssize(taps); ++x) {
        terms_.push_back(
            {cells.samples, x * cells.spacing(), y * cells.spacing(), taps[y] * taps[x]});
      }
    }
    add_terms(levels_[level].low_region, terms_, levels_[level].low, pool);
  }
}

void Shrinkage::orient(const Plane& guide, ThreadPool& pool) {
  analyse(guide, pool);
  for (int level = 0; level < std::ssize(levels_); ++level) {
    const LevelCells cells = cells_of(guide, level);
    levels_[level].cells.for_each(pool, [&](const Strip& strip) { rule_.orient(cells, strip); });
  }
}

void Shrinkage::apply(const Plane& u, Plane& out, ThreadPool& pool) {
  analyse(u, pool);
  const int taps = static_cast<int>(rule_.low_pass().size());
  for (int level = static_cast<int>(levels_.size()) - 1; level >= 0; --level) {
    const LevelCells cells = cells_of(u, level);
    levels_[level].cells.for_each(pool, [&](const Strip& strip) { rule_.shrink(cells, strip); });
    terms_.clear();
    for (int y = 0; y < taps; ++y) {
      for (int x = 0; x < taps; ++x) {
        terms_.push_back({&shares_[y * taps + x], -x * cells.spacing(), -y * cells.spacing()});
      }
    }
    if (level == 0) {
      add_terms(region_, terms_, out, pool);
    } else {
      add_terms(levels_[level - 1].cells, terms_, levels_[level - 1].low, pool);
    }
  }
}

Plane with_margin(const Plane& plane, int margin) {
  Plane padded({plane.width() + 2 * margin, plane.height() + 2 * margin});
  copy_inside_margin(plane, margin, padded);
  return padded;
}

void copy_inside_margin(const Plane& plane, int margin, Plane& padded) {
  for (int y = 0; y < plane.height(); ++y) {
    std::copy_n(plane.row(y), plane.width(), padded.row(margin + y) + margin);
  }
}

// A margin wider than the image mirrors the opposite margin, so both grow outwards together.
void mirror_margin(Plane& plane, int margin) {
  const int right = plane.width() - margin;
  const int bottom = plane.height() - margin;
  for (int y = margin; y < bottom; ++y) {
    float* row = plane.row(y);
    for (int i = 0; i < margin; ++i) {
      row[margin - 1 - i] = row[margin + i];
      row[right + i] = row[right - 1 - i];
    }
  }
  for (int i = 0; i < margin; ++i) {
    std::copy_n(plane.row(margin + i), plane.width(), plane.row(margin - 1 - i));
    std::copy_n(plane.row(bottom - 1 - i), plane.width(), plane.row(bottom + i));
  }
}

}  // namespace stipple
