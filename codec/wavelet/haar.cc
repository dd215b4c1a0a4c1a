#include "codec/wavelet/haar.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "codec/wavelet/haar.cc"
#include <hwy/foreach_target.h>

#include "codec/wavelet/shrinkage-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// e^-x for x >= 0, to within 1e-5, as the 16th power of a Taylor polynomial.
HWY_INLINE Floats decay(Floats x) {
  constexpr float kNegligible = 16;
  const Floats t = hn::Min(x, splat(kNegligible)) * splat(-1.0F / 16);
  Floats power = splat(1.0F / 24);
  power = power * t + splat(1.0F / 6);
  power = power * t + splat(1.0F / 2);
  power = power * t + splat(1);
  power = power * t + splat(1);
  power = power * power;
  power = power * power;
  power = power * power;
  return power * power;
}

void orient_strip(const LevelCells& cells, const Strip& strip, DiffusiveHaar::Parameters parameters,
                  Directions& directions, Plane& across) {
  constexpr float kWeickert = 3.31488F;  // Makes the flux w g(w) peak at alpha.
  constexpr float kFlat = 4;             // Beyond this ratio g is 1, and its powers may overflow.
  const Floats alpha_squared = splat(parameters.alpha * parameters.alpha);
  const Floats time = splat(4 * parameters.tau);
  float* factors = across.row(0);
  for_haar_cells(cells, strip, [&](std::ptrdiff_t at, const HaarCoefficients& c) HWY_ATTR {
    const Floats ratio = hn::Min(alpha_squared / store_direction(c, directions, at), splat(kFlat));
    const Floats g = splat(1) - decay(splat(kWeickert) * ((ratio * ratio) * (ratio * ratio)));
    store(decay(time * g), factors + at);
  });
}

void shrink_strip(const LevelCells& cells, const Strip& strip, float tau,
                  const Directions& directions, const Plane& across) {
  const Floats along = decay(splat(4 * tau));
  const float* factors = across.row(0);
  shrink_haar_cells(cells, strip, [&](std::ptrdiff_t at, HaarCoefficients& c) HWY_ATTR {
    const Floats factor = load(factors + at);
    shrink_in_frame(
        directions, at, c, [&](Floats detail) HWY_ATTR { return factor * detail; },
        [&](Floats detail) HWY_ATTR { return along * detail; });
    c.diagonal = factor * along * c.diagonal;
  });
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

DiffusiveHaar::DiffusiveHaar(Size size, int levels, Parameters parameters)
    : parameters_(parameters), across_(make_planes(size, levels)) {
  for (int level = 0; level < levels; ++level) directions_.emplace_back(size);
}

void DiffusiveHaar::shrink(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(shrink_strip)
  (cells, strip, parameters_.tau, directions_[cells.level], across_[cells.level]);
}

void DiffusiveHaar::orient(const LevelCells& cells, const Strip& strip) {
  STIPPLE_DISPATCH(orient_strip)
  (cells, strip, parameters_, directions_[cells.level], across_[cells.level]);
}

}  // namespace stipple
#endif
