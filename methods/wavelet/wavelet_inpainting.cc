#include "methods/wavelet/wavelet_inpainting.h"

#include "codec/plane_math.h"
#include "methods/wavelet/momentum.h"
#include "methods/wavelet/wavelet_step.h"

namespace stipple {

void inpaint_wavelet(const Plane& known, const InpaintOptions& options, Plane& u, ThreadPool& pool,
                     const std::function<void()>& on_iteration) {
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
  const Plane guess = mirrored(u);
  Plane probe = guess.clone();
  Plane stepped(guess.size());
  WaveletStep step(options.wavelet, unknown, guess, pool);
  Momentum momentum(guess, unknown, step.region());
  for (int iteration = 0; iteration < options.stop.max_iterations; ++iteration) {
    on_iteration();
    step.apply(probe, stepped, pool);
    if (!(momentum.advance(stepped, probe, pool) > settled)) break;
    mirror_margin(probe, margin);
  }
  u.copy_from(momentum.iterate(), margin, margin);

  if (options.noisy) {
    WaveletStep(options.wavelet, with_margin(everywhere, margin), guess, pool)
        .apply(mirrored(u), stepped, pool);
    u.copy_from(stepped, margin, margin);
  }
}

}  // namespace stipple
