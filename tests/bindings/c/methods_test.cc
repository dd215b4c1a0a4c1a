#include "stipple/inpaint.h"
#include "stipple/optimise.h"
#include "tests/bindings/c/support.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

Image every_third_pixel(Size size) {
  Image mask = Image::integers(size.width, size.height, 1);
  auto& samples = std::get<0>(mask.samples);
  for (std::size_t i = 0; i < samples.size(); i += 3) samples[i] = 255;
  return mask;
}

TEST_F(CInterface, InpaintsAsCxxDoes) {
  const Image image = scene({10, 8});
  const Image mask = every_third_pixel({10, 8});
  const auto in_c = [&](const stipple_inpaint_options* options) {
    const stipple_image given = c_view(image);
    const stipple_image known = c_view(mask);
    stipple_image result{};
    EXPECT_EQ(stipple_inpaint(context, &given, &known, options, &result), STIPPLE_OK) << message();
    return take(result);
  };
  EXPECT_EQ(in_c(nullptr), inpaint(image, mask));

  // Every member differs from its default and from the others, and matters to one of the modes.
  stipple_inpaint_options options{
      sizeof options, 0, 1, 0,   STIPPLE_SOLVER_MULTIGRID, 2, 0, 1, 6, 3, 1.5, 4, 5, 0.5,
      0.25,           7, 9, 1e-3};
  InpaintOptions same{.invert_mask = true,
                      .eed = {3, 1.5},
                      .solver = Solver::multigrid,
                      .wavelet = {WaveletVariant::a, 1, 4, 5, 0.5, 0.25, 7},
                      .spline = {2},
                      .epsilon = 9,
                      .stop = {1e-3, 6}};
  for (const auto& [mode, variant] : {std::pair{STIPPLE_MODE_EED, 0},
                                      {STIPPLE_MODE_WAVELET, 2},
                                      {STIPPLE_MODE_WAVELET, 3},
                                      {STIPPLE_MODE_SPLINE, 0}}) {
    same.mode = static_cast<Mode>(options.mode = mode);
    same.wavelet.variant = static_cast<WaveletVariant>(options.wavelet_variant = variant);
    same.noisy = mode == STIPPLE_MODE_SPLINE;
    options.noisy = same.noisy ? 1 : 0;
    EXPECT_EQ(in_c(&options), inpaint(image, mask, same)) << mode;
  }
}

TEST_F(CInterface, OptimisesAsCxxDoes) {
  const Image image = scene({10, 8});
  const stipple_image view = c_view(image);
  stipple_optimise_options options;
  stipple_optimise_options_init(&options, sizeof options);
  options.density = 0.1;
  options.selection = STIPPLE_SELECT_RANDOM;
  options.exchanges = 10;
  options.tonal = STIPPLE_TONAL_NONE;
  options.seed = 3;
  stipple_optimised result{};
  ASSERT_EQ(stipple_optimise(context, &view, &options, &result), STIPPLE_OK) << message();

  const Optimised same = optimise(image, {.density = 0.1,
                                          .selection = Selection::random,
                                          .exchanges = 10,
                                          .tonal = Tonal::none,
                                          .seed = 3});
  EXPECT_EQ(result.points, 8);
  EXPECT_EQ(result.mse, same.mse);
  EXPECT_EQ(take(result.mask), same.mask);
  EXPECT_EQ(take(result.values), same.values);
  EXPECT_EQ(take(result.reconstruction), same.reconstruction);

  options.mode = STIPPLE_MODE_WAVELET;
  EXPECT_EQ(stipple_optimise(context, &view, &options, &result), STIPPLE_INVALID_ARGUMENT);
}

}  // namespace
}  // namespace stipple::testing
