#include "encoder/points/detail_map.h"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "codec/base/plane_math.h"
#include "codec/pde/transfer.h"

namespace stipple {
namespace {

// A float's exponent and three leading bits: eight bins an octave.
constexpr unsigned kBinShift = 20;
std::size_t bin_of(float energy) { return std::bit_cast<std::uint32_t>(energy) >> kBinShift; }

}  // namespace

DetailMap::DetailMap(const Planes& planes, ThreadPool& pool)
    : size_(planes[0].size()), histogram_(1U << (31 - kBinShift)) {
  for (const Plane& plane : planes) {
    Plane fine = plane.clone();
    float pixels = 1;
    for (std::size_t depth = 0; coarser(fine.size()) != fine.size(); ++depth, pixels *= 4) {
      if (depth == energies_.size()) energies_.emplace_back(fine.size());
      Plane coarse = reduce(fine, pool);
      Plane detail(fine.size());
      prolong(coarse, detail, pool);
      combine(1, fine, -1, detail, detail, pool);
      multiply(detail, detail, detail, pool);
      combine(1, energies_[depth], pixels, detail, energies_[depth], pool);
      fine = std::move(coarse);
    }
  }
  for (const Plane& energies : energies_) {
    for (int y = 0; y < energies.height(); ++y) {
      for (int x = 0; x < energies.width(); ++x) {
        Forecast& bin = histogram_[bin_of(energies.at(x, y))];
        bin.points += 1;
        bin.squared_error += energies.at(x, y);
      }
    }
  }
}

DetailMap::Forecast DetailMap::forecast(double threshold) const {
  const std::size_t first_kept = bin_of(static_cast<float>(threshold));
  Forecast total;
  for (std::size_t bin = 0; bin < histogram_.size(); ++bin) {
    if (bin >= first_kept) {
      total.points += histogram_[bin].points;
    } else {
      total.squared_error += histogram_[bin].squared_error;
    }
  }
  return total;
}

std::vector<Point> DetailMap::points(double threshold, Lattice lattice) const {
  const auto site_near = [&](int x, int y) {
    int column = lattice.line_at(std::min(x, size_.width - 1));
    int row = lattice.line_at(std::min(y, size_.height - 1));
    if (!lattice.has_site(column, row)) --(column > 0 ? column : row);
    return Point{lattice.pixel_of(column, size_.width), lattice.pixel_of(row, size_.height)};
  };
  // The corners stand for the coarsest grid.
  std::vector<Point> points{site_near(0, 0), site_near(size_.width, 0), site_near(0, size_.height),
                            site_near(size_.width, size_.height)};
  for (int depth = 0; depth < std::ssize(energies_); ++depth) {
    const Plane& energies = energies_[depth];
    for (int y = 0; y < energies.height(); ++y) {
      for (int x = 0; x < energies.width(); ++x) {
        if (energies.at(x, y) > threshold) points.push_back(site_near(x << depth, y << depth));
      }
    }
  }
  std::sort(points.begin(), points.end(), in_raster_order);
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace stipple
