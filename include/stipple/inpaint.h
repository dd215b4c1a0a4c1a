#pragma once

#include "stipple/image.h"
#include "stipple/mode.h"
#include "stipple/runtime.h"

namespace stipple {

/// Edge-enhancing diffusion as in Hoeltgen et al.
struct EedParameters {
  /// The contrast at which diffusion across an edge fades, on a scale of 0..255.
  double lambda = 0.8;
  /// The Gaussian that smooths the image before its gradient is taken, in pixels.
  double sigma = 0.7;
};

/// How a diffusion is solved. Both converge to the same image.
enum class Solver {
  automatic,  ///< FED if the gaps between known pixels are small, else multigrid.
  multigrid,  ///< Full multigrid, then V-cycles.
  fed,        ///< Cycles of fast explicit diffusion, from coarse to fine.
};

struct InpaintOptions {
  Mode mode = Mode::homogeneous;
  /// Makes the zeros of the mask the known pixels.
  bool invert_mask = false;
  EedParameters eed = {};
  Solver solver = Solver::automatic;
};

/// Keeps the pixels where `mask` is not zero and fills in the rest, solving to convergence. The
/// result has float samples, neither rounded nor clamped. Throws Error.
[[nodiscard]] Image inpaint(const Image& image, const Image& mask,
                            const InpaintOptions& options = {}, const Runtime& runtime = {});

}  // namespace stipple
