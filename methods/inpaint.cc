#include "stipple/inpaint.h"

#include "codec/checks.h"
#include "codec/samples.h"
#include "methods/diffusion/diffusion.h"
#include "methods/mask.h"

namespace stipple {

Image inpaint(const Image& image, const Image& mask, const InpaintOptions& options,
              const Runtime& runtime) {
  check_image(image, runtime);
  check_image(mask, runtime);
  const Size size{image.width, image.height};
  const Plane known = known_pixels(mask, size, options.invert_mask);
  ThreadPool pool(runtime.threads);
  Planes planes = to_planes(image, pool);
  keep_known(known, planes);
  const Progress progress = [&](double done) { report_progress(runtime, done); };

  const auto diffusion =
      make_diffusion({options.mode, options.eed, options.solver}, size, image.channels, pool);
  diffusion->set_mask(known);
  diffusion->solve(planes, progress);

  Image result = Image::floats(image.width, image.height, image.channels);
  write_samples(planes, result, pool);
  progress(1);
  return result;
}

}  // namespace stipple
