#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "codec/plane.h"
#include "format/float_scale.h"
#include "format/stream.h"
#include "stipple/mode.h"
#include "stipple/pixels.h"

// Everything that a file says. Points can be read on their own; the other parts only together with
// their reconstruction, so they stay in their streams.

namespace stipple {

/// The samples that a value map gives.
struct MappedType {
  SampleType type = SampleType::uint8;
  /// Of uint8 and uint16; else 0.
  int white = 0;

  bool operator==(const MappedType&) const = default;
};

struct Header {
  Size size;
  int channels = 1;
  int max_value = 255;
  bool is_float = false;
  FloatScale scale = {};
  /// Of the means or the points.
  Mode mode = Mode::homogeneous;
  /// Present with a value map. The members above then describe the codes.
  std::optional<MappedType> mapped = std::nullopt;

  bool operator==(const Header&) const = default;
};

/// Which planes a layer holds.
enum class Role { luma, chroma, alpha };
inline constexpr int kMaxLayerPlanes = 2;

[[nodiscard]] constexpr int plane_count(Role role) { return role == Role::chroma ? 2 : 1; }

/// The layers of an image, in the order of the file.
[[nodiscard]] std::vector<Role> roles_of(int channels);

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

/// Levels are evenly spaced around the middle of a plane's range.
struct Quantiser {
  static constexpr int kPerOctave = 8;
  /// Fine enough to hold 16-bit colour exactly.
  static constexpr int kFinest = 17 * kPerOctave;
  int fineness = 0;

  /// 128 / 2^(fineness / kPerOctave).
  [[nodiscard]] float step() const;
  /// Levels lie within plus and minus this: twice the range of the samples, as the best values
  /// overshoot it.
  [[nodiscard]] int max_level() const { return static_cast<int>(256 / step()); }
  bool operator==(const Quantiser&) const = default;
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
  [[nodiscard]] Size grid(Size image) const;
  bool operator==(const LayerSettings&) const = default;
};

struct Layer {
  LayerSettings settings;
  /// Distinct, on the lattice, and in raster order.
  std::vector<Point> points;

  bool operator==(const Layer&) const = default;
};

/// A part is absent if it is empty. The picture is the sum of the edges and of either points or
/// means; the residual corrects it, or stands alone.
struct Code {
  Header header;
  /// The stored points.
  std::vector<Layer> layers = {};
  Streams means = {};
  Streams edges = {};
  Streams holes = {};
  /// The holes of the alpha channel.
  Streams opacity = {};
  Streams residual = {};
  Streams metadata = {};
  Streams values = {};

  bool operator==(const Code&) const = default;
};

[[nodiscard]] inline bool has_picture(const Code& code) {
  return !code.layers.empty() || !code.means.empty() || !code.edges.empty();
}

[[nodiscard]] std::size_t point_count(const Code& code);

}  // namespace stipple
