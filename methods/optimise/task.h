#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "codec/base/random.h"
#include "encoder/search/point_index.h"
#include "methods/inpaint/diffusion/channels.h"
#include "methods/inpaint/diffusion/diffusion.h"

namespace stipple {

/// What every stage of an optimisation works with.
struct Task {
  Task(Planes original, const DiffusionSettings& settings, std::uint64_t seed, ThreadPool& threads);

  [[nodiscard]] Size size() const { return image[0].size(); }
  [[nodiscard]] std::int64_t pixels() const { return static_cast<std::int64_t>(size().area()); }
  [[nodiscard]] Planes new_planes() const;
  [[nodiscard]] Point random_pixel();

  /// The sum of squares of u - image.
  [[nodiscard]] double error_of(const Planes& u);

  Planes image;
  Mode mode;
  ThreadPool& pool;
  std::unique_ptr<Diffusion> diffusion;
  Random random;

 private:
  Planes difference_;
};

/// A mask with its inpainting, which holds the points' values.
struct Sketch {
  /// No points yet, and the image as the guess.
  explicit Sketch(const Task& task);

  [[nodiscard]] bool has(const Point& point) const { return known.at(point.x, point.y) != 0; }
  /// With the image's value.
  void add(const Point& point, const Task& task);
  /// Moves the last point to this index.
  void remove(std::size_t index);
  void copy_from(const Sketch& other);

  std::vector<Point> points;
  Plane known;
  Planes u;
};

/// The squared distance from a place to the farthest of its few nearest points.
[[nodiscard]] float spacing2(const PointIndex& index, const Point& place, Size size);

/// Between two pixels' colours.
[[nodiscard]] float squared_distance(const Planes& a, const Planes& b, const Point& at);

}  // namespace stipple
