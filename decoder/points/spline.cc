// The spline of order 2 of Boßmann, Sauer and Sissouno, after a fixed number of primal-dual steps.
// Run to the end, they would leave each point a spike on a plateau.

#include "codec/wavelet/bilinear_variation.h"
#include "decoder/points/modes.h"
#include "decoder/points/refinement.h"

namespace stipple {

std::unique_ptr<Inpainter> make_spline(const InpainterSetup& setup, ThreadPool& pool) {
  auto rule =
      std::make_unique<BilinearVariation>(refinement_size(setup), refinement_contrast(setup));
  return make_refinement(setup, std::move(rule), Linearity::nonlinear, pool);
}

}  // namespace stipple
