#include "stipple/optimise.h"

#include "bindings/c/choices.h"
#include "bindings/c/decoder/call.h"
#include "bindings/c/decoder/images.h"
#include "stipple/stipple.h"

namespace stipple::capi {
namespace {

stipple_optimise_options optimise_defaults() {
  const OptimiseOptions from;
  return {.struct_size = sizeof(stipple_optimise_options),
          .mask = nullptr,
          .mode = static_cast<std::int32_t>(from.mode),
          .selection = STIPPLE_AUTO,
          .tonal = static_cast<std::int32_t>(from.tonal),
          .candidates = STIPPLE_AUTO,
          .exchanges = STIPPLE_AUTO,
          .density = from.density,
          .eed_lambda = from.eed.lambda,
          .eed_sigma = from.eed.sigma,
          .tonal_tolerance = from.tonal_tolerance,
          .seed = from.seed};
}

OptimiseOptions options_from_c(const stipple_optimise_options& from, const Runtime& runtime) {
  OptimiseOptions options{
      .density = from.density,
      .mode = choice<Mode>(from.mode, kModeNames.size(), "mode"),
      .eed = {from.eed_lambda, from.eed_sigma},
      .selection = choice_or_auto<Selection>(from.selection, kSelectionNames.size(), "selection"),
      .tonal = choice<Tonal>(from.tonal, kTonalNames.size(), "tonal"),
      .tonal_tolerance = from.tonal_tolerance,
      .seed = from.seed};
  if (from.mask != nullptr) options.mask = image_from_c(*from.mask, runtime);
  if (from.exchanges != STIPPLE_AUTO) options.exchanges = from.exchanges;
  if (from.candidates != STIPPLE_AUTO) options.candidates = from.candidates;
  return options;
}

}  // namespace
}  // namespace stipple::capi

namespace capi = stipple::capi;

void stipple_optimise_options_init(stipple_optimise_options* options, size_t struct_size) {
  const stipple_optimise_options defaults = capi::optimise_defaults();
  capi::write_growing_struct(&defaults, sizeof defaults, options, struct_size);
}

stipple_status stipple_optimise(stipple_context* context, const stipple_image* image,
                                const stipple_optimise_options* options,
                                stipple_optimised* result) {
  return capi::call(context, [&](const stipple::Runtime& runtime) {
    stipple_optimised& best = capi::required(result, "result");
    const stipple::OptimiseOptions chosen =
        capi::options_from_c(capi::over_defaults(options, capi::optimise_defaults()), runtime);
    const stipple::Optimised made = stipple::optimise(
        capi::image_from_c(capi::required(image, "image"), runtime), chosen, runtime);
    capi::ImageForC mask(made.mask);
    capi::ImageForC values(made.values);
    capi::ImageForC reconstruction(made.reconstruction);
    best = {mask.release(), values.release(), reconstruction.release(), made.points, made.mse};
  });
}
