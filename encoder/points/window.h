#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "decoder/points/inpainter.h"

namespace stipple {

struct Rect {
  int left = 0;
  int top = 0;
  int right = 0;
  int bottom = 0;

  [[nodiscard]] Size size() const { return {right - left, bottom - top}; }
  [[nodiscard]] bool contains(int x, int y) const {
    return x >= left && x < right && y >= top && y < bottom;
  }
};

/// A layer as the search finds it at the start of a sweep.
struct LayerState {
  Mode mode = Mode::eed;
  const Layer& layer;
  const std::optional<Plane>& guide;
  /// The decoded planes less the wanted ones.
  const Planes& errors;
  /// Null, or what an error counts at each pixel.
  const Plane* weights = nullptr;
};

/// A local solve: the decoder's own reconstruction, run on a part of a layer that fits the cache.
///
/// Its border makes it differ a little from the whole image's. That difference is taken out of its
/// target, so it starts from the true errors and only has to predict their changes.
class Window {
 public:
  /// Points within `inner` may change; those in the rest of `outer` only support the solve.
  Window(const LayerState& state, Rect outer, Rect inner);

  [[nodiscard]] const LayerSettings& settings() const { return settings_; }
  [[nodiscard]] Size size() const { return outer_.size(); }
  [[nodiscard]] const Planes& target() const { return target_; }
  /// In the window's coordinates.
  [[nodiscard]] std::vector<Point>& points() { return points_; }
  [[nodiscard]] const std::vector<Point>& points() const { return points_; }

  /// Whether a point here may change, given that it interacts with points this far away. The next
  /// window changes its own points at the same time.
  [[nodiscard]] bool may_change(int x, int y, int clearance) const;

  [[nodiscard]] Anchor anchor(const Point& point) const {
    return to_anchor(point, settings_.role, step_);
  }

  /// Inpaints from any points. The result lasts until the next call.
  const Planes& solve(const std::vector<Point>& points);

  /// The squared errors of planes against the target, weighted and summed in blocks.
  [[nodiscard]] std::vector<float> errors_of(const Planes& planes) const;
  /// What an error counts around a pixel.
  [[nodiscard]] float weight_at(int x, int y) const;

  /// For each point of the last solve, the sum of `weights` times the response to its value.
  [[nodiscard]] std::vector<float> pull_back(Plane weights);

  /// The points within `inner`, in the layer's coordinates.
  [[nodiscard]] std::vector<Point> inner_points() const;

 private:
  LayerSettings settings_;
  float step_;
  Rect outer_;
  Rect inner_;  // In the window's coordinates.
  ThreadPool serial_;
  std::unique_ptr<Inpainter> inpainter_;
  std::vector<Point> points_;
  std::vector<Anchor> anchors_;
  Planes target_;
  std::vector<float> block_weights_;  // Empty if all are 1.
};

}  // namespace stipple
