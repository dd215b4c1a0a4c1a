#include "stipple/inpaint.h"

#include <array>
#include <sstream>
#include <string_view>

#include "codec/base/checks.h"
#include "codec/base/samples.h"
#include "methods/inpaint/diffusion/diffusion.h"
#include "methods/inpaint/mask.h"
#include "methods/inpaint/spline/pixel_tv.h"
#include "methods/inpaint/spline/spline_inpainting.h"
#include "methods/inpaint/wavelet/wavelet_inpainting.h"
#include "stipple/error.h"

namespace stipple {
namespace {

/// A mode is a diffusion, which for some is only the first guess.
struct Method {
  Mode diffusion;
  decltype(&inpaint_wavelet) refine;
};

// By the number of the mode. The wavelet paper finds its edges in a cubic interpolation.
constexpr std::array<Method, kModeNames.size()> kMethods{{
    {Mode::homogeneous, nullptr},
    {Mode::biharmonic, nullptr},
    {Mode::eed, nullptr},
    {Mode::biharmonic, inpaint_wavelet},
    {Mode::homogeneous, inpaint_spline},
    {Mode::homogeneous, inpaint_tv},
}};

void check_range(std::string_view name, double value, double low, double high) {
  if (value >= low && value <= high) return;
  std::ostringstream message;
  message << name << " must be from " << low << " to " << high;
  throw Error(ErrorCode::invalid_argument, message.str());
}

void check_options(const InpaintOptions& options) {
  const WaveletParameters& wavelet = options.wavelet;
  const int mode = static_cast<int>(options.mode);
  check_range("the mode's number", mode, 0, kMethods.size() - 1);
  check_range("the variant's number", static_cast<int>(wavelet.variant), 0,
              kWaveletVariantNames.size() - 1);
  check_range("the number of levels", wavelet.levels, 1, WaveletParameters::kMaxLevels);
  check_range("the threshold", wavelet.threshold, kLeastParameter, kLargestParameter);
  check_range("the diagonal threshold", wavelet.diagonal_threshold, 0, kLargestParameter);
  check_range("sigma", wavelet.sigma, 0, WaveletParameters::kMaxSigma);
  check_range("tau", wavelet.tau, kLeastParameter, kLargestParameter);
  check_range("alpha", wavelet.alpha, kLeastParameter, kLargestParameter);
  check_range("the order", options.spline.order, SplineParameters::kMinOrder,
              SplineParameters::kMaxOrder);
  check_range("epsilon", options.epsilon, kLeastParameter, kLargestParameter);
  check_range("the tolerance", options.stop.tolerance, 0, 1);
  check_range("the number of iterations", options.stop.max_iterations, 1, kLargestParameter);
  if (options.noisy && kMethods.at(mode).refine == nullptr) {
    throw Error(ErrorCode::invalid_argument, "noisy data need the mode wavelet, spline or tv");
  }
}

}  // namespace

Image inpaint(const Image& image, const Image& mask, const InpaintOptions& options,
              const Runtime& runtime) {
  check_image(image, runtime);
  check_image(mask, runtime);
  check_options(options);
  const Size size{image.width, image.height};
  const Plane known = known_pixels(mask, size, options.invert_mask);
  ThreadPool pool(runtime.threads);
  Planes planes = to_planes(image, pool);
  keep_known(known, planes);

  const Method method = kMethods.at(static_cast<std::size_t>(options.mode));
  // How far the progress has come when the diffusion ends.
  const double diffusion_share = method.refine != nullptr ? 0.25 : 1;
  {
    const auto diffusion =
        make_diffusion({method.diffusion, options.eed, options.solver}, size, image.channels, pool);
    diffusion->set_mask(known);
    diffusion->solve(planes,
                     [&](double done) { report_progress(runtime, diffusion_share * done); });
  }
  if (method.refine != nullptr) {
    // How many iterations it takes is not known beforehand, so each does a share of what is left.
    constexpr double kUsualIterations = 100;
    double left = 1 - diffusion_share;
    method.refine(known, options, planes, pool, [&] {
      left -= left / (kUsualIterations * image.channels);
      report_progress(runtime, 1 - left);
    });
  }

  Image result = Image::floats(image.width, image.height, image.channels);
  write_samples(planes, result, pool);
  report_progress(runtime, 1);
  return result;
}

}  // namespace stipple
