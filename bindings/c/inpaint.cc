#include "stipple/inpaint.h"

#include "bindings/c/choices.h"
#include "bindings/c/decoder/call.h"
#include "bindings/c/decoder/images.h"
#include "stipple/stipple.h"

namespace stipple::capi {
namespace {

stipple_inpaint_options inpaint_defaults() {
  const InpaintOptions from;
  return {.struct_size = sizeof(stipple_inpaint_options),
          .mode = static_cast<std::int32_t>(from.mode),
          .invert_mask = 0,
          .noisy = 0,
          .solver = STIPPLE_AUTO,
          .spline_order = from.spline.order,
          .wavelet_variant = static_cast<std::int32_t>(from.wavelet.variant),
          .wavelet_levels = from.wavelet.levels,
          .max_iterations = from.stop.max_iterations,
          .eed_lambda = from.eed.lambda,
          .eed_sigma = from.eed.sigma,
          .wavelet_threshold = from.wavelet.threshold,
          .wavelet_diagonal_threshold = from.wavelet.diagonal_threshold,
          .wavelet_sigma = from.wavelet.sigma,
          .wavelet_tau = from.wavelet.tau,
          .wavelet_alpha = from.wavelet.alpha,
          .epsilon = from.epsilon,
          .tolerance = from.stop.tolerance};
}

InpaintOptions options_from_c(const stipple_inpaint_options& from) {
  return {.mode = choice<Mode>(from.mode, kModeNames.size(), "mode"),
          .invert_mask = from.invert_mask != 0,
          .eed = {from.eed_lambda, from.eed_sigma},
          .solver = choice_or_auto<Solver>(from.solver, STIPPLE_SOLVER_FED + 1, "solver")
                        .value_or(Solver::automatic),
          .wavelet = {.variant = choice<WaveletVariant>(
                          from.wavelet_variant, kWaveletVariantNames.size(), "wavelet_variant"),
                      .levels = from.wavelet_levels,
                      .threshold = from.wavelet_threshold,
                      .diagonal_threshold = from.wavelet_diagonal_threshold,
                      .sigma = from.wavelet_sigma,
                      .tau = from.wavelet_tau,
                      .alpha = from.wavelet_alpha},
          .spline = {from.spline_order},
          .noisy = from.noisy != 0,
          .epsilon = from.epsilon,
          .stop = {from.tolerance, from.max_iterations}};
}

}  // namespace
}  // namespace stipple::capi

namespace capi = stipple::capi;

void stipple_inpaint_options_init(stipple_inpaint_options* options, size_t struct_size) {
  const stipple_inpaint_options defaults = capi::inpaint_defaults();
  capi::write_growing_struct(&defaults, sizeof defaults, options, struct_size);
}

stipple_status stipple_inpaint(stipple_context* context, const stipple_image* image,
                               const stipple_image* mask, const stipple_inpaint_options* options,
                               stipple_image* result) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_image& filled = capi::required(result, "result");
    const stipple::InpaintOptions chosen =
        capi::options_from_c(capi::over_defaults(options, capi::inpaint_defaults()));
    const stipple::Image given = capi::image_from_c(capi::required(image, "image"), runtime);
    const stipple::Image known = capi::image_from_c(capi::required(mask, "mask"), runtime);
    filled = capi::ImageForC(stipple::inpaint(given, known, chosen, runtime)).release();
  });
}
