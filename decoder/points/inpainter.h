#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "format/points/layer.h"

namespace stipple {

/// A stored point with its tonal values.
struct Anchor {
  int x = 0;
  int y = 0;
  std::array<float, kMaxLayerPlanes> value{};
};

[[nodiscard]] inline Anchor to_anchor(const Point& point, Role role, float step) {
  const auto value = [&](int plane) {
    return middle_of(role) + step * static_cast<float>(point.level[plane]);
  };
  return {point.x, point.y, {value(0), value(1)}};
}

[[nodiscard]] std::vector<Anchor> to_anchors(const Layer& layer);

/// A mode's reconstruction: a fixed schedule of steps, which defines the decoded pixels. It keeps
/// its buffers, so that the encoder can try thousands of masks on one window.
class Inpainter {
 public:
  Inpainter() = default;
  Inpainter(const Inpainter&) = delete;
  Inpainter& operator=(const Inpainter&) = delete;
  virtual ~Inpainter() = default;

  /// The layer's planes. They last until the next call, unless the caller moves them out, which
  /// must be its last use of this object.
  virtual Planes& inpaint(std::span<const Anchor> anchors, ThreadPool& pool) = 0;

  /// The adjoint of the last inpaint(), with anything nonlinear held fixed: for each anchor, the
  /// sum of `weights` times the response of a plane to that anchor's value. Overwrites `weights`.
  [[nodiscard]] virtual std::vector<float> pull_back(std::span<const Anchor> anchors,
                                                     Plane& weights, ThreadPool& pool) = 0;
};

struct InpainterSetup {
  Size size;
  LayerSettings settings;
  /// Null, or a plane of this size, decoded earlier, whose edges the layer is likely to share.
  const Plane* guide = nullptr;
};

[[nodiscard]] std::unique_ptr<Inpainter> make_inpainter(Mode mode, const InpainterSetup& setup,
                                                        ThreadPool& pool);

}  // namespace stipple
