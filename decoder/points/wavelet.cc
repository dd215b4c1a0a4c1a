// Variant D of Chan, Setzer and Steidl on one level, for a fixed number of iterations.

#include "codec/wavelet/haar.h"
#include "decoder/points/modes.h"
#include "decoder/points/refinement.h"

namespace stipple {

std::unique_ptr<Inpainter> make_wavelet(const InpainterSetup& setup, ThreadPool& pool) {
  const DiffusiveHaar::Parameters parameters{.tau = 1, .alpha = refinement_contrast(setup)};
  auto rule = std::make_unique<DiffusiveHaar>(refinement_size(setup), /*levels=*/1, parameters);
  return make_refinement(setup, std::move(rule), Linearity::linear, pool);
}

}  // namespace stipple
