#include "encoder/points/window.h"

#include <algorithm>

#include "codec/base/plane_math.h"
#include "encoder/search/block_errors.h"

namespace stipple {
namespace {

Plane crop(const Plane& plane, Rect rect) {
  Plane part(rect.size());
  part.copy_from(plane, rect.left, rect.top);
  return part;
}

}  // namespace

Window::Window(const LayerState& state, Rect outer, Rect inner)
    : settings_(state.layer.settings),
      step_(settings_.quantiser.step()),
      outer_(outer),
      inner_{inner.left - outer.left, inner.top - outer.top, inner.right - outer.left,
             inner.bottom - outer.top} {
  const Plane guide = state.guide ? crop(*state.guide, outer) : Plane();
  inpainter_ =
      make_inpainter(state.mode, {size(), settings_, state.guide ? &guide : nullptr}, serial_);

  const std::vector<Point>& all = state.layer.points;
  for (auto point = std::lower_bound(all.begin(), all.end(), Point{0, outer.top}, in_raster_order);
       point != all.end() && point->y < outer.bottom; ++point) {
    if (outer.contains(point->x, point->y))
      points_.push_back({point->x - outer.left, point->y - outer.top, point->level});
  }

  if (state.weights != nullptr) block_weights_ = block_means(crop(*state.weights, outer));

  const Planes& start = solve(points_);
  for (std::size_t plane = 0; plane < start.size(); ++plane) {
    target_.push_back(crop(state.errors[plane], outer));
    combine(1, start[plane], -1, target_[plane], target_[plane], serial_);
  }
}

bool Window::may_change(int x, int y, int clearance) const {
  const auto within = [clearance](int position, int low, int high, int side) {
    return position >= (low > 0 ? low + clearance : 0) &&
           position < (high < side ? high - clearance : side);
  };
  return within(x, inner_.left, inner_.right, size().width) &&
         within(y, inner_.top, inner_.bottom, size().height);
}

const Planes& Window::solve(const std::vector<Point>& points) {
  anchors_.resize(points.size());
  std::transform(points.begin(), points.end(), anchors_.begin(),
                 [&](const Point& point) { return anchor(point); });
  return inpainter_->inpaint(anchors_, serial_);
}

std::vector<float> Window::errors_of(const Planes& planes) const {
  std::vector<float> errors = block_errors(planes, target_);
  for (std::size_t i = 0; i < block_weights_.size(); ++i) errors[i] *= block_weights_[i];
  return errors;
}

float Window::weight_at(int x, int y) const {
  return block_weights_.empty() ? 1 : block_weights_[block_at(size(), x, y)];
}

std::vector<float> Window::pull_back(Plane weights) {
  return inpainter_->pull_back(anchors_, weights, serial_);
}

std::vector<Point> Window::inner_points() const {
  std::vector<Point> inner;
  for (const Point& point : points_) {
    if (inner_.contains(point.x, point.y))
      inner.push_back({point.x + outer_.left, point.y + outer_.top, point.level});
  }
  return inner;
}

}  // namespace stipple
