#include "methods/inpaint/diffusion/eed_operator.h"

#include "codec/pde/blur.h"
#include "methods/inpaint/diffusion/gaussian.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "methods/inpaint/diffusion/eed_operator.cc"
#include <hwy/foreach_target.h>

#include "codec/base/simd-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// Central differences, not halved, in a plane with a mirrored border.
struct Slope {
  Floats x;
  Floats y;
};

HWY_INLINE Slope slope_at(const Plane& plane, int x, int y) {
  const float* centre = plane.row(y) + x;
  return {load(centre + 1) - load(centre - 1),
          load(centre + plane.stride()) - load(centre - plane.stride())};
}

// The traceless part of the sum of the channels' products of slopes.
struct Traceless {
  Floats stretch;
  Floats shear;
};

HWY_INLINE Traceless structure_at(const Planes& first, const Planes& second, int x, int y) {
  Traceless sum{splat(0), splat(0)};
  for (std::size_t channel = 0; channel < first.size(); ++channel) {
    const Slope p = slope_at(first[channel], x, y);
    const Slope q = slope_at(second[channel], x, y);
    sum.stretch = sum.stretch + (p.x * q.x - p.y * q.y);
    sum.shear = sum.shear + (p.x * q.y + p.y * q.x);
  }
  return sum;
}

// D = I - damping * (length + stretch, shear; shear, length - stretch).
struct Edge {
  HWY_INLINE Edge(const Planes& smoothed, float contrast2, int x, int y)
      : structure(structure_at(smoothed, smoothed, x, y)),
        length(hn::Sqrt(structure.stretch * structure.stretch + structure.shear * structure.shear)),
        root(hn::Sqrt(splat(contrast2) * (splat(contrast2) + length))),
        // (1 - diffusivity) / (2 length), in a form that stays finite where the image is flat.
        damping(splat(0.5F) / (splat(contrast2) + length + root)) {}

  [[nodiscard]] HWY_INLINE Floats damping_per_length(float contrast2) const {
    return hn::Neg(damping * damping) * (splat(2) + splat(contrast2) / root);
  }

  [[nodiscard]] HWY_INLINE Floats nonzero_length() const {
    constexpr float kFlat = 1e-12F;
    return hn::Max(length, splat(kFlat));
  }

  Traceless structure;
  Floats length;
  Floats root;
  Floats damping;
};

void tensor_band(const Planes& smoothed, float contrast2, TensorField& out, int top, int bottom) {
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < out.xx.width(); x += lanes()) {
      const Edge edge(smoothed, contrast2, x, y);
      const auto [stretch, shear] = edge.structure;
      store(splat(1) - edge.damping * (edge.length + stretch), out.xx.row(y) + x);
      store(hn::Neg(edge.damping * shear), out.xy.row(y) + x);
      store(splat(1) - edge.damping * (edge.length - stretch), out.yy.row(y) + x);
    }
  }
}

// How the tensor changes if `smoothed` moves along `change`.
void tensor_change_band(const Planes& smoothed, float contrast2, const Planes& change,
                        TensorField& out, int top, int bottom) {
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < out.xx.width(); x += lanes()) {
      const Edge edge(smoothed, contrast2, x, y);
      const auto [stretch, shear] = edge.structure;
      const Traceless half = structure_at(smoothed, change, x, y);
      const Floats d_length = (stretch * half.stretch + shear * half.shear) / edge.nonzero_length();
      const Floats d_damping = edge.damping_per_length(contrast2) * d_length;
      const Floats mean = d_damping * edge.length + edge.damping * d_length;
      const Floats spread = d_damping * stretch + edge.damping * half.stretch;
      store(splat(-2) * (mean + spread), out.xx.row(y) + x);
      store(splat(-2) * (d_damping * shear + edge.damping * half.shear), out.xy.row(y) + x);
      store(splat(-2) * (mean - spread), out.yy.row(y) + x);
    }
  }
}

// Adds what the square of four pixels at `u` and `z` gives to the derivative of zᵀ A u by the
// tensor, as its mean (xx + yy), spread (xx - yy) and mixed (xy) parts, each times 8.
HWY_INLINE void add_square(const float* u, const float* z, std::ptrdiff_t stride, Floats& mean,
                           Floats& spread, Floats& mixed) {
  const Floats u00 = load(u);
  const Floats z00 = load(z);
  const Floats u10 = load(u + 1);
  const Floats z10 = load(z + 1);
  const Floats u01 = load(u + stride);
  const Floats z01 = load(z + stride);
  const Floats u11 = load(u + stride + 1);
  const Floats z11 = load(z + stride + 1);
  const Floats level = (u10 - u00) * (z10 - z00) + (u11 - u01) * (z11 - z01);
  const Floats upright = (u01 - u00) * (z01 - z00) + (u11 - u10) * (z11 - z10);
  const Floats falling = (u11 - u00) * (z11 - z00);
  const Floats rising = (u10 - u01) * (z10 - z01);
  const Floats axial = level + upright;
  mean = mean + (axial + splat(2 * kDiagonalShare) * (falling + rising - axial));
  spread = spread + (level - upright);
  mixed = mixed + (falling - rising);
}

// The derivative of zᵀ A u by the slopes of `smoothed`: tensor_change_band and discretise(),
// transposed. `u` and `z` have mirrored borders.
void sensitivity_band(const Planes& smoothed, float contrast2, const Planes& u, const Planes& z,
                      Planes& by_x, Planes& by_y, int top, int bottom) {
  const std::ptrdiff_t stride = u[0].stride();
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < u[0].width(); x += lanes()) {
      Floats mean = splat(0);
      Floats spread = mean;
      Floats mixed = mean;
      for (std::size_t channel = 0; channel < u.size(); ++channel) {
        const std::ptrdiff_t here = x;
        for (const std::ptrdiff_t at : {here - stride - 1, here - stride, here - 1, here}) {
          add_square(u[channel].row(y) + at, z[channel].row(y) + at, stride, mean, spread, mixed);
        }
      }
      const Edge edge(smoothed, contrast2, x, y);
      const auto [stretch, shear] = edge.structure;
      const Floats by_damping = mean * edge.length + spread * stretch + mixed * shear;
      const Floats by_length =
          (mean * edge.damping + by_damping * edge.damping_per_length(contrast2)) /
          edge.nonzero_length();
      const Floats by_stretch = splat(-0.25F) * (spread * edge.damping + by_length * stretch);
      const Floats by_shear = splat(-0.25F) * (mixed * edge.damping + by_length * shear);
      for (std::size_t channel = 0; channel < u.size(); ++channel) {
        const Slope slope = slope_at(smoothed[channel], x, y);
        store(by_stretch * slope.x + by_shear * slope.y, by_x[channel].row(y) + x);
        store(by_shear * slope.x - by_stretch * slope.y, by_y[channel].row(y) + x);
      }
    }
  }
}

// Minus the transpose of slope_at(), for planes with odd borders.
void divergence_band(const Plane& along, const Plane& down, Plane& out, int top, int bottom) {
  for (int y = top; y < bottom; ++y) {
    for (int x = 0; x < out.width(); x += lanes()) {
      store(slope_at(along, x, y).x + slope_at(down, x, y).y, out.row(y) + x);
    }
    clear_tail(out.row(y), out.width());
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

void smooth(const Planes& in, const std::vector<float>& taps, Planes& out, ThreadPool& pool) {
  for (std::size_t channel = 0; channel < in.size(); ++channel) {
    blur(in[channel], taps, out[channel], pool);
    mirror_into_border(out[channel]);
  }
}

void copy_mirrored(const Planes& in, Planes& out) {
  for (std::size_t channel = 0; channel < in.size(); ++channel) {
    out[channel].copy_from(in[channel]);
    mirror_into_border(out[channel]);
  }
}

}  // namespace

struct EedOperator::Workspace {
  Workspace(Size size, int channels)
      : first(make_planes(size, channels)),
        second(make_planes(size, channels)),
        by_x(make_planes(size, channels)),
        by_y(make_planes(size, channels)),
        divergence(size),
        through_tensor(size),
        change(size) {}

  Planes first;  // These four have mirrored borders.
  Planes second;
  Planes by_x;
  Planes by_y;
  Plane divergence;
  Plane through_tensor;
  Stencil change;
};

// Slopes span two pixels and are summed over the channels, so the contrast is scaled to match.
EedOperator::EedOperator(Size size, int channels, const EedParameters& parameters)
    : taps_(gaussian_taps(parameters.sigma)),
      contrast2_(static_cast<float>(4 * channels * parameters.lambda * parameters.lambda)),
      smoothed_(make_planes(size, channels)),
      tensor_(size),
      stencil_(size) {}

EedOperator::~EedOperator() = default;

EedOperator::Workspace& EedOperator::workspace() {
  if (!workspace_) {
    workspace_ = std::make_unique<Workspace>(stencil_.size(), static_cast<int>(smoothed_.size()));
  }
  return *workspace_;
}

void EedOperator::steer(const Planes& u, ThreadPool& pool) {
  smooth(u, taps_, smoothed_, pool);
  pool.for_bands(stencil_.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(tensor_band)(smoothed_, contrast2_, tensor_, top, bottom);
  });
  discretise(tensor_, stencil_, pool);
}

void EedOperator::derive(const Planes& u, const Planes& v, Planes& out, ThreadPool& pool) {
  Workspace& work = workspace();
  smooth(v, taps_, work.first, pool);
  pool.for_bands(stencil_.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(tensor_change_band)
    (smoothed_, contrast2_, work.first, tensor_, top, bottom);
  });
  discretise(tensor_, work.change, pool);
  for (std::size_t channel = 0; channel < u.size(); ++channel) {
    work.change.residual(u[channel], {}, work.through_tensor, pool);
    stencil_.residual(v[channel], {nullptr, &work.through_tensor}, out[channel], pool);
  }
}

void EedOperator::derive_transposed(const Planes& u, const Planes& z, Planes& out,
                                    ThreadPool& pool) {
  Workspace& work = workspace();
  copy_mirrored(u, work.first);
  copy_mirrored(z, work.second);
  pool.for_bands(stencil_.size(), [&](int top, int bottom) {
    STIPPLE_DISPATCH(sensitivity_band)
    (smoothed_, contrast2_, work.first, work.second, work.by_x, work.by_y, top, bottom);
  });
  for (std::size_t channel = 0; channel < u.size(); ++channel) {
    mirror_into_border(work.by_x[channel], -1);
    mirror_into_border(work.by_y[channel], -1);
    pool.for_bands(stencil_.size(), [&](int top, int bottom) {
      STIPPLE_DISPATCH(divergence_band)
      (work.by_x[channel], work.by_y[channel], work.divergence, top, bottom);
    });
    blur(work.divergence, taps_, work.through_tensor, pool);
    stencil_.residual(z[channel], {nullptr, &work.through_tensor}, out[channel], pool);
  }
}

}  // namespace stipple
#endif
