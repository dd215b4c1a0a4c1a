#include "codec/pde/multigrid/galerkin.h"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <utility>

#include "codec/pde/multigrid/rows.h"

namespace stipple {
namespace {

constexpr int kTaps = Spline::kLastTap - Spline::kFirstTap + 1;

/// The last kTaps rows of minus the fine matrix, without the rows and columns of known pixels.
class MatrixRows {
 public:
  MatrixRows(const Links& links, const Plane* sink, const Plane* unknown)
      : links_(links),
        sink_(sink),
        unknown_(unknown),
        count_(static_cast<int>(links.all().size())),
        rows_({links.size().width, kTaps * (count_ + 1)}) {}

  void load(int y) {
    if (y < 0 || y >= links_.size().height) return;
    terms_.clear();
    if (sink_ != nullptr) terms_.push_back({-1, sink_->row(y)});
    for (int index = 0; index < count_; ++index) {
      const Links::Link& link = links_.all()[index];
      const auto [dx, dy] = link.offset;
      terms_.push_back({-1, links_.row(link, y)});
      terms_.push_back({-1, links_.row(link, y - dy) - dx});
      if (unknown_ == nullptr) continue;
      float* masked = rows_.row(slot(index, y));
      multiply(links_.row(link, y), unknown_->row(y), masked);
      multiply(masked, unknown_->row(y + dy) + dx, masked);
    }
    float* diagonal = rows_.row(slot(count_, y));
    sum_rows(terms_, rows_.width(), diagonal);
    if (unknown_ != nullptr) multiply(diagonal, unknown_->row(y), diagonal);
  }

  /// The entries from each pixel of row y to the pixel (dx, dy) away; null if there are none.
  [[nodiscard]] const float* entries(int y, int dx, int dy) const {
    if (dx == 0 && dy == 0) return rows_.row(slot(count_, y));
    const bool backward = dy < 0 || (dy == 0 && dx < 0);
    const Offset offset = backward ? Offset{-dx, -dy} : Offset{dx, dy};
    const int top = backward ? y + dy : y;
    for (int index = 0; index < count_; ++index) {
      const Links::Link& link = links_.all()[index];
      if (link.offset != offset) continue;
      const float* row = unknown_ != nullptr ? rows_.row(slot(index, top)) : links_.row(link, top);
      return backward ? row + dx : row;
    }
    return nullptr;
  }

 private:
  static int slot(int index, int y) { return index * kTaps + y % kTaps; }

  void multiply(const float* first, const float* second, float* out) const {
    sum_rows(std::array{RowPair{first, second}}, rows_.width(), out);
  }

  const Links& links_;
  const Plane* sink_;
  const Plane* unknown_;
  int count_;
  Plane rows_;
  std::vector<ScaledRow> terms_;
};

}  // namespace

class Galerkin::Band {
 public:
  Band(const Galerkin& galerkin, MatrixRows matrix, Size fine)
      : galerkin_(galerkin),
        matrix_(std::move(matrix)),
        fine_(fine),
        wide_({fine.width + 2 * kMaxLanes, 1}),
        halves_({halved(fine).width, 2 * (2 * galerkin.reach_ + 1)}) {}

  void coarsen(const Links& coarse, int top, int bottom) {
    matrix_.load(2 * top - 1);
    matrix_.load(2 * top);
    for (int y = top; y < bottom; ++y) {
      matrix_.load(2 * y + 1);
      matrix_.load(2 * y + 2);
      for (int dy = 0; dy <= galerkin_.reach_; ++dy) {
        coarsen_columns(y, y + dy);
        for (const Links::Link& link : coarse.all()) {
          if (link.offset.dy == dy) coarsen_row(link.offset.dx, link.weights->row(y));
        }
      }
    }
  }

 private:
  float* half(int dx, int parity) { return halves_.row(2 * (dx + galerkin_.reach_) + parity); }

  // Leaves the entries between two coarse rows, still fine along x, as even and odd columns.
  void coarsen_columns(int from, int to) {
    std::array<float, kTaps> from_taps{};
    std::array<float, kTaps> to_taps{};
    const int from_top = 2 * from + Spline::kFirstTap;
    const int to_top = 2 * to + Spline::kFirstTap;
    for (int k = 0; k < kTaps; ++k) {
      from_taps[k] = galerkin_.spline_.weight(from_top + k, from, fine_.height);
      to_taps[k] = galerkin_.spline_.weight(to_top + k, to, fine_.height);
    }
    for (int dx = -galerkin_.reach_; dx <= galerkin_.reach_; ++dx) {
      scaled_.clear();
      for (int a = 0; a < kTaps; ++a) {
        for (int b = 0; b < kTaps; ++b) {
          const float factor = from_taps[a] * to_taps[b];
          const int dy = to_top + b - from_top - a;
          if (factor == 0 || std::abs(dy) > galerkin_.reach_) continue;
          const float* entries = matrix_.entries(from_top + a, dx, dy);
          if (entries != nullptr) scaled_.push_back({factor, entries});
        }
      }
      sum_rows(scaled_, fine_.width, wide_.row(0));
      split_row(wide_.row(0), halves_.width(), half(dx, 0), half(dx, 1));
    }
  }

  void coarsen_row(int dx, float* out) {
    pairs_.clear();
    for (const Term& term : galerkin_.terms_[dx + galerkin_.reach_]) {
      const int parity = std::abs(term.tap) % 2;
      pairs_.push_back({term.factors.row(0), half(term.dx, parity) + (term.tap - parity) / 2});
    }
    sum_rows(pairs_, halves_.width(), out);
  }

  const Galerkin& galerkin_;
  MatrixRows matrix_;
  Size fine_;
  Plane wide_;
  Plane halves_;
  std::vector<ScaledRow> scaled_;
  std::vector<RowPair> pairs_;
};

Galerkin::Galerkin(const Spline& spline, int reach, int fine_width)
    : spline_(spline), reach_(reach), terms_(2 * reach + 1) {
  const Size row = halved({fine_width, 1});
  for (int coarse_dx = -reach; coarse_dx <= reach; ++coarse_dx) {
    for (int tap = Spline::kFirstTap; tap <= Spline::kLastTap; ++tap) {
      for (int dx = -reach; dx <= reach; ++dx) {
        Plane factors(row);
        for (int i = 0; i < row.width; ++i) {
          factors.at(i, 0) = spline.weight(2 * i + tap, i, fine_width) *
                             spline.weight(2 * i + tap + dx, i + coarse_dx, fine_width);
        }
        const float* first = factors.row(0);
        if (*std::max_element(first, first + row.width) == 0) continue;
        terms_[coarse_dx + reach].push_back({tap, dx, std::move(factors)});
      }
    }
  }
}

void Galerkin::coarsen(const Links& fine, const Plane* sink, const Plane* unknown,
                       const Links& coarse, ThreadPool& pool) const {
  pool.for_bands(coarse.size(), [&](int top, int bottom) {
    Band(*this, MatrixRows(fine, sink, unknown), fine.size()).coarsen(coarse, top, bottom);
  });
}

}  // namespace stipple
