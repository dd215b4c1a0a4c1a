#pragma once

#include <vector>

#include "codec/base/plane.h"
#include "codec/pde/stencil.h"

namespace stipple {

/// From a pixel to a later one: to its right, or in a row below.
struct Offset {
  int dx = 0;
  int dy = 0;
  bool operator==(const Offset&) const = default;
};

/// An operator's matrix, as the weights of its links: -(A u) at a pixel is the sum of
/// weight * (neighbour - pixel). Each link is stored at its earlier end, and weighs zero if it
/// leaves the image. This is a view; the planes belong to others.
class Links {
 public:
  struct Link {
    Offset offset;
    /// As high as the image, or kTableRows high if all rows but the outer two are alike.
    Plane* weights = nullptr;
  };
  static constexpr int kTableRows = 5;

  explicit Links(Size size) : size_(size) {}
  explicit Links(Stencil& stencil);

  void add(Offset offset, Plane& weights) { links_.push_back({offset, &weights}); }

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] const std::vector<Link>& all() const { return links_; }

  /// Zeros for a row outside the image.
  [[nodiscard]] const float* row(const Link& link, int y) const;

 private:
  Size size_;
  std::vector<Link> links_;
};

/// The links of the operators in codec/pde/laplace.h. Their weights are kept in `tables`.
[[nodiscard]] Links laplace_links(Size size, Planes& tables);
[[nodiscard]] Links biharmonic_links(Size size, Planes& tables);

}  // namespace stipple
