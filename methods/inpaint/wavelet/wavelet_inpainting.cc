#include "methods/inpaint/wavelet/wavelet_inpainting.h"

#include "codec/base/plane_math.h"
#include "methods/inpaint/wavelet/momentum.h"
#include "methods/inpaint/wavelet/wavelet_step.h"

namespace stipple {
namespace {

// `guide` may be `u`.
void inpaint_channel(const Plane& known, const InpaintOptions& options, const Plane& guide,
                     Plane& u, ThreadPool& pool, const std::function<void()>& on_iteration) {
  const int margin = WaveletStep::margin(options.wavelet);
  const auto mirrored = [margin](const Plane& plane) {
    Plane padded = with_margin(plane, margin);
    mirror_margin(padded, margin);
    return padded;
  };
  Plane everywhere(u.size());
  everywhere.fill(1);
  Plane holes(u.size());
  combine(1, everywhere, -1, known, holes, pool);

  // The paper bounds the change over all pixels. Bounding it over the unknown ones is stricter, and
  // does not relax as the picture around a hole grows.
  const double unknown_share = dot(holes, holes, pool) / static_cast<double>(u.size().area());
  const double settled =
      options.stop.tolerance * options.stop.tolerance * dot(u, u, pool) * unknown_share;

  const Plane unknown = with_margin(holes, margin);
  const Plane edges = mirrored(guide);
  Plane probe = mirrored(u);
  Plane stepped(probe.size());
  WaveletStep step(options.wavelet, unknown, edges, pool);
  Momentum momentum(probe, unknown, step.region());
  for (int iteration = 0; iteration < options.stop.max_iterations; ++iteration) {
    on_iteration();
    step.apply(probe, stepped, pool);
    if (!(momentum.advance(stepped, probe, pool) > settled)) break;
    mirror_margin(probe, margin);
  }
  u.copy_from(momentum.iterate(), margin, margin);

  if (options.noisy) {
    WaveletStep(options.wavelet, with_margin(everywhere, margin), edges, pool)
        .apply(mirrored(u), stepped, pool);
    u.copy_from(stepped, margin, margin);
  }
}

// With the weights of BT.601.
Plane luma_of(const Planes& rgb, ThreadPool& pool) {
  Plane luma(rgb[0].size());
  combine(0.299F, rgb[0], 0.587F, rgb[1], luma, pool);
  combine(1, luma, 0.114F, rgb[2], luma, pool);
  return luma;
}

}  // namespace

void inpaint_wavelet(const Plane& known, const InpaintOptions& options, Planes& planes,
                     ThreadPool& pool, const std::function<void()>& on_iteration) {
  // Colours that each found their own edges would disagree on them, and leave coloured blots.
  const std::size_t colours = planes.size() >= 3 ? 3 : 0;
  if (colours > 0) {
    Plane luma = luma_of(planes, pool);
    InpaintOptions guided = options;
    if (options.wavelet.variant == WaveletVariant::e) {
      // Under shared edges a step is linear, so the luma finds its fixed point on its own.
      InpaintOptions exact = options;
      exact.noisy = false;
      inpaint_channel(known, exact, luma, luma, pool, on_iteration);
      guided.wavelet.variant = WaveletVariant::d;
    }
    for (std::size_t i = 0; i < colours; ++i)
      inpaint_channel(known, guided, luma, planes[i], pool, on_iteration);
  }
  for (std::size_t i = colours; i < planes.size(); ++i) {
    inpaint_channel(known, options, planes[i], planes[i], pool, on_iteration);
  }
}

}  // namespace stipple
