#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "codec/pde/transfer.h"
#include "format/code.h"

namespace stipple {

inline constexpr PartNumber kPointsPart{2};

/// The pixels at which a layer may store points. Each lattice is half of the one before: all
/// pixels, a quincunx, every second pixel of every second row, a quincunx of those, and so on.
/// Its last row and column move in to the image's border, so that points can always reach that.
struct Lattice {
  static constexpr int kCount = 8;
  int index = 0;

  /// log2 of the distance between its rows.
  [[nodiscard]] int shift() const { return index / 2; }
  [[nodiscard]] bool is_quincunx() const { return index % 2 == 1; }
  [[nodiscard]] int pixels_per_site() const { return 1 << index; }

  /// The first of its columns (or rows) at or after a pixel's.
  [[nodiscard]] int line_at(int pixel) const { return (pixel + (1 << shift()) - 1) >> shift(); }
  [[nodiscard]] int pixel_of(int line, int side) const {
    return std::min(line << shift(), side - 1);
  }
  /// Its numbers of columns and rows.
  [[nodiscard]] Size lines(Size grid) const {
    return {line_at(grid.width - 1) + 1, line_at(grid.height - 1) + 1};
  }
  [[nodiscard]] bool has_site(int column, int row) const {
    return !is_quincunx() || (column + row) % 2 == 0;
  }

  bool operator==(const Lattice&) const = default;
};

struct Point {
  int x = 0;
  int y = 0;
  std::array<int, kMaxLayerPlanes> level{};

  bool operator==(const Point&) const = default;
};

[[nodiscard]] inline bool in_raster_order(const Point& a, const Point& b) {
  return a.y != b.y ? a.y < b.y : a.x < b.x;
}

/// How a layer's points become planes.
struct LayerSettings {
  static constexpr int kContrasts = 16;
  static constexpr int kReleases = 4;

  Role role = Role::luma;
  /// The layer is solved on the next coarser grid and then interpolated.
  bool halved = false;
  Lattice lattice;
  Quantiser quantiser;
  /// For the nonlinear modes: selects the gradient at which an edge begins to block diffusion.
  int contrast = 0;
  /// How far stored pixels finally move towards their neighbours; 0 keeps them exactly.
  int release = 0;

  /// What `contrast` stands for, in grey levels a pixel: 1/2, 3/4, 1, 3/2, 2, 3...
  [[nodiscard]] float edge_gradient() const {
    return static_cast<float>((2 + contrast % 2) << (contrast / 2)) / 4;
  }

  /// The grid on which the points lie.
  [[nodiscard]] Size grid(Size image) const { return halved ? coarser(image) : image; }
  bool operator==(const LayerSettings&) const = default;
};

struct Layer {
  LayerSettings settings;
  /// Distinct, on the lattice, and in raster order.
  std::vector<Point> points;

  bool operator==(const Layer&) const = default;
};

}  // namespace stipple
