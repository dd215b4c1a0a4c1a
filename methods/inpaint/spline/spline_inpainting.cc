// The paper iterates on the coefficients, and projects them onto the interpolation constraint with
// a pseudo-inverse. Here the unknowns are the spline's values at the sites, which determine the
// coefficients one to one. The minimiser is the same, the projection merely keeps the known values,
// and the problem is far better conditioned at high orders.

#include "methods/inpaint/spline/spline_inpainting.h"

#include <algorithm>
#include <vector>

#include "methods/inpaint/spline/spline_axis.h"
#include "methods/inpaint/spline/spline_kernels.h"

namespace stipple {
namespace {

Plane pick(const Plane& plane, const std::vector<int>& columns, const std::vector<int>& rows) {
  Plane picked({static_cast<int>(columns.size()), static_cast<int>(rows.size())});
  for (int y = 0; y < picked.height(); ++y) {
    for (int x = 0; x < picked.width(); ++x) picked.at(x, y) = plane.at(columns[x], rows[y]);
  }
  return picked;
}

// The cells in the supports of the free sites' B-splines.
Plane cells_around(const Plane& free, int order) {
  Plane cells(free.size());
  for (int y = 0; y < free.height(); ++y) {
    for (int x = 0; x < free.width(); ++x) {
      if (free.at(x, y) == 0) continue;
      const int left = std::max(x - order + 1, 0);
      const int right = std::min(x, free.width() - order);
      for (int row = std::max(y - order + 1, 0); row <= std::min(y, free.height() - order); ++row) {
        std::fill(cells.row(row) + left, cells.row(row) + right + 1, 1.0F);
      }
    }
  }
  return cells;
}

class SplineVariation final : public Variation {
 public:
  SplineVariation(const SplineAxis& horizontal, const SplineAxis& vertical, const Plane& free,
                  const Plane& start, ThreadPool& pool)
      : horizontal_(horizontal),
        vertical_(vertical),
        counted_(cells_around(free, order())),
        free_(free, {}),
        beside_free_(free, {.left = prefilter_radius(), .right = prefilter_radius()}),
        cell_rows_(counted_, {.down = order() - 1}),
        coefficient_region_(counted_, {.right = order() - 1, .down = order() - 1}),
        filtered_rows_(free.size()),
        coefficients_(free.size()),
        cell_forces_(make_planes(free.size(), order())),
        coefficient_force_(free.size()),
        filtered_force_(free.size()) {
    for (const Strip& strip : cell_rows_.strips()) duals_.emplace_back(dual_count(strip, order()));
    for (int k = 0; k < order(); ++k) force_terms_.push_back({&cell_forces_[k], -k, 0});
    const int rows = prefilter_radius() + order() - 1;
    apply_band(Region(counted_, {0, order() - 1, prefilter_radius(), rows}), horizontal.prefilter,
               Along::rows, start, filtered_rows_, pool);
  }

  void ascend(const Plane& v, DualStep step, Plane& force, ThreadPool& pool) override {
    apply_band(beside_free_, horizontal_.prefilter, Along::rows, v, filtered_rows_, pool);
    apply_band(coefficient_region_, vertical_.prefilter, Along::columns, filtered_rows_,
               coefficients_, pool);
    const SplineCells cells{horizontal_, vertical_, counted_, coefficients_, cell_forces_};
    cell_rows_.for_each(pool, [&](const Strip& strip) {
      ascend_cells(cells, strip, step, duals_[cell_rows_.index_of(strip)].data());
    });
    add_terms(coefficient_region_, force_terms_, coefficient_force_, pool);
    apply_band(beside_free_, vertical_.prefilter_transposed, Along::columns, coefficient_force_,
               filtered_force_, pool);
    apply_band(free_, horizontal_.prefilter_transposed, Along::rows, filtered_force_, force, pool);
  }

  [[nodiscard]] float stiffness(int x, int y) const override {
    return horizontal_.stiffness[x] * vertical_.mass[y] +
           horizontal_.mass[x] * vertical_.stiffness[y];
  }

 private:
  [[nodiscard]] int order() const { return horizontal_.order; }
  [[nodiscard]] int prefilter_radius() const { return horizontal_.prefilter.height() / 2; }

  const SplineAxis& horizontal_;
  const SplineAxis& vertical_;
  Plane counted_;
  Region free_;
  Region beside_free_;  // Where filtering the rows feels a free site.
  Region cell_rows_;
  Region coefficient_region_;
  Plane filtered_rows_;
  Plane coefficients_;
  Planes cell_forces_;
  Plane coefficient_force_;
  Plane filtered_force_;
  std::vector<std::vector<float>> duals_;  // For each strip of cell_rows_.
  std::vector<Term> force_terms_;
};

}  // namespace

void inpaint_spline(const Plane& known, const InpaintOptions& options, Planes& planes,
                    ThreadPool& pool, const std::function<void()>& on_iteration) {
  const SplineAxis horizontal(known.width(), options.spline.order);
  const SplineAxis vertical(known.height(), options.spline.order);
  const Plane known_sites = pick(known, horizontal.pixel_of_site, vertical.pixel_of_site);
  const Plane free = free_samples(known_sites, options.noisy);
  for (Plane& u : planes) {
    Plane sites = pick(u, horizontal.pixel_of_site, vertical.pixel_of_site);
    SplineVariation variation(horizontal, vertical, free, sites, pool);
    minimise_variation(variation, known_sites, options, sites, pool, on_iteration);
    u = pick(sites, horizontal.site_of_pixel, vertical.site_of_pixel);
  }
}

}  // namespace stipple
