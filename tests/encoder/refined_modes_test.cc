// The wavelet and spline modes, from their reconstruction to real files.

#include <gtest/gtest.h>

#include <cmath>

#include "codec/plane_math.h"
#include "decoder/inpainter.h"
#include "stipple/decode.h"
#include "stipple/encode.h"
#include "stipple/error.h"
#include "tests/support/machines.h"
#include "tests/support/masks.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

std::vector<Anchor> anchors_of(const Plane& values, double density) {
  const Plane mask = random_mask(values.size(), density);
  std::vector<Anchor> anchors;
  for (int y = 0; y < mask.height(); ++y) {
    for (int x = 0; x < mask.width(); ++x) {
      if (mask.at(x, y) != 0) anchors.push_back({x, y, {values.at(x, y), -values.at(x, y)}});
    }
  }
  return anchors;
}

LayerSettings released(Role role) {
  LayerSettings settings;
  settings.role = role;
  settings.contrast = LayerSettings::kContrasts / 2;
  settings.release = LayerSettings::kReleases / 2;
  return settings;
}

class RefinedMode : public ::testing::TestWithParam<Mode> {};

TEST_P(RefinedMode, ReproducesAFullMaskExactly) {
  ThreadPool pool;
  for (const Size size : {Size{1, 1}, Size{1, 7}, Size{14, 2}, Size{33, 9}}) {
    const Plane values = noise(size, 1);
    const auto inpainter = make_inpainter(GetParam(), {size, {}}, pool);
    EXPECT_EQ(distance(inpainter->inpaint(anchors_of(values, 1), pool)[0], values), 0);
  }
}

TEST_P(RefinedMode, ForgetsEarlierCalls) {
  ThreadPool pool;
  const Size size{30, 20};
  const auto inpainter = make_inpainter(GetParam(), {size, released(Role::luma)}, pool);
  const std::vector<Anchor> anchors = anchors_of(noise(size, 1), 0.1);
  const Plane first = inpainter->inpaint(anchors, pool)[0].clone();
  Plane weights = noise(size, 2);
  std::ignore = inpainter->pull_back(anchors, weights, pool);
  inpainter->inpaint(anchors_of(noise(size, 3), 0.3), pool);
  EXPECT_EQ(distance(inpainter->inpaint(anchors, pool)[0], first), 0);
}

TEST_P(RefinedMode, ReconstructsTheSameBitsOnEveryMachine) {
  const Size size{19, 1030};  // Tall enough for its strips to be shared among threads.
  const std::vector<Anchor> anchors = anchors_of(noise(size, 1), 0.05);
  EXPECT_TRUE(same_on_every_machine([&](int threads) {
    ThreadPool pool(threads);
    const auto inpainter = make_inpainter(GetParam(), {size, released(Role::luma)}, pool);
    return samples_of(inpainter->inpaint(anchors, pool)[0]);
  }));
}

TEST_P(RefinedMode, WritesFilesAsGoodAsTheHomogeneousMode) {
  const Image image = scene({48, 40}, 3);
  const Encoded encoded = encode(image, {Bytes{200}, 1, GetParam()});
  EXPECT_LE(encoded.file.size(), 200);
  EXPECT_EQ(inspect(encoded.file).mode, GetParam());
  EXPECT_GT(encoded.psnr, encode(image, {Bytes{200}, 1, Mode::homogeneous}).psnr - 1.5);
}

INSTANTIATE_TEST_SUITE_P(Modes, RefinedMode, ::testing::Values(Mode::wavelet, Mode::spline));

// Under a guide the reconstruction is linear, so <M g, w> = <g, Mᵀ w>.
TEST(WaveletMode, PullsBackByItsAdjoint) {
  ThreadPool pool;
  const Size size{30, 20};
  Plane guide = noise(size, 1);
  combine(0.05F, guide, 0, guide, guide, pool);  // Gradients on both sides of the contrast.
  const auto inpainter =
      make_inpainter(Mode::wavelet, {size, released(Role::chroma), &guide}, pool);
  const std::vector<Anchor> anchors = anchors_of(noise(size, 2), 0.2);
  const Plane weights = noise(size, 3);
  const double before = dot(inpainter->inpaint(anchors, pool)[0], weights, pool);
  Plane scratch = weights.clone();
  const std::vector<float> gradient = inpainter->pull_back(anchors, scratch, pool);
  for (std::size_t i = 0; i < anchors.size(); i += 10) {
    std::vector<Anchor> raised = anchors;
    raised[i].value[0] += 100;
    const double slope = (dot(inpainter->inpaint(raised, pool)[0], weights, pool) - before) / 100;
    EXPECT_NEAR(gradient[i], slope, 0.02 * slope);
  }
}

TEST(TvMode, IsNotOneThatFilesHave) {
  EXPECT_THROW(std::ignore = encode(scene({4, 4}), {.mode = Mode::tv}), Error);
}

}  // namespace
}  // namespace stipple::testing
