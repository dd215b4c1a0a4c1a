#include "decoder/points/inpainter.h"

#include <gtest/gtest.h>

#include <cmath>

#include "codec/base/plane_math.h"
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

class CodecMode : public ::testing::TestWithParam<Mode> {};

TEST_P(CodecMode, ReproducesAFullMaskExactly) {
  ThreadPool pool;
  for (const Size size : {Size{1, 1}, Size{1, 7}, Size{14, 2}, Size{33, 9}}) {
    const Plane values = noise(size, 1);
    const auto inpainter = make_inpainter(GetParam(), {size, {}}, pool);
    EXPECT_EQ(distance(inpainter->inpaint(anchors_of(values, 1), pool)[0], values), 0);
  }
}

TEST_P(CodecMode, ForgetsEarlierCalls) {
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

TEST_P(CodecMode, ReconstructsTheSameBitsOnEveryMachine) {
  const Size size{67, 2000};  // Tall enough for its strips to be shared among threads.
  const std::vector<Anchor> anchors = anchors_of(noise(size, 1), 0.05);
  EXPECT_TRUE(same_on_every_machine([&](int threads) {
    ThreadPool pool(threads);
    const auto inpainter = make_inpainter(GetParam(), {size, released(Role::luma)}, pool);
    return samples_of(inpainter->inpaint(anchors, pool)[0]);
  }));
}

TEST_P(CodecMode, FillsTheImageFromASinglePoint) {
  ThreadPool pool;
  for (const Size size : {Size{1, 1}, Size{1, 300}, Size{2, 2}, Size{67, 40}}) {
    const auto inpainter = make_inpainter(GetParam(), {size, released(Role::luma)}, pool);
    Plane flat(size);
    flat.fill(31);
    EXPECT_LT(distance(inpainter->inpaint({{Anchor{0, size.height - 1, {31}}}}, pool)[0], flat),
              0.01);
    flat.fill(middle_of(Role::luma));
    EXPECT_LT(distance(inpainter->inpaint({}, pool)[0], flat), 0.01);
  }
}

TEST_P(CodecMode, DrawsARampBetweenTwoColumns) {
  ThreadPool pool;
  const Size size{33, 20};
  std::vector<Anchor> anchors;
  for (int y = 0; y < size.height; ++y)
    anchors.insert(anchors.end(), {{0, y, {100}}, {32, y, {108}}});
  const auto inpainter = make_inpainter(GetParam(), {size, released(Role::luma)}, pool);
  const Plane& u = inpainter->inpaint(anchors, pool)[0];
  EXPECT_NEAR(u.at(8, 10), 102, 0.9);
  EXPECT_NEAR(u.at(16, 10), 104, 0.1);
}

INSTANTIATE_TEST_SUITE_P(Modes, CodecMode,
                         ::testing::Values(Mode::homogeneous, Mode::biharmonic, Mode::eed,
                                           Mode::wavelet, Mode::spline),
                         [](const auto& mode) { return std::string(name_of(mode.param)); });

// The step in the first plane across the middle of an image that has a few points on each side.
float step_at_edge(Mode mode, Role role, float height, const Plane* guide) {
  ThreadPool pool;
  const Size size{40, 40};
  const int away = guide != nullptr ? 12 : 2;
  std::vector<Anchor> anchors;
  for (int y = 0; y < size.height; y += 13)
    anchors.insert(anchors.end(), {{19 - away, y, {0}}, {20 + away, y, {height}}});
  LayerSettings settings = released(role);
  settings.contrast = 4;
  const auto inpainter = make_inpainter(mode, {size, settings, guide}, pool);
  const Plane& u = inpainter->inpaint(anchors, pool)[0];
  return u.at(22, 19) - u.at(17, 19);
}

TEST(EedMode, CarriesAnEdgeBetweenPointsWhereHomogeneousDiffusionBlursIt) {
  EXPECT_GT(step_at_edge(Mode::eed, Role::luma, 200, nullptr),
            1.5 * step_at_edge(Mode::homogeneous, Role::luma, 200, nullptr));
}

TEST(EedMode, PutsChromasEdgeWhereTheGuideHasOne) {
  Plane guide({40, 40});
  const float without = step_at_edge(Mode::eed, Role::chroma, 10, &guide);
  for (int y = 0; y < guide.height(); ++y) std::fill_n(guide.row(y), 20, 200.0F);
  EXPECT_GT(step_at_edge(Mode::eed, Role::chroma, 10, &guide), 3 * without);
}

class LinearMode : public ::testing::TestWithParam<Mode> {};

// Under a guide the wavelet mode is linear too, so <M g, w> = <g, Mᵀ w>.
TEST_P(LinearMode, PullsBackByItsAdjoint) {
  ThreadPool pool;
  const Size size{30, 20};
  Plane guide = noise(size, 1);
  combine(0.05F, guide, 0, guide, guide, pool);  // Gradients on both sides of the contrast.
  const auto inpainter = make_inpainter(GetParam(), {size, released(Role::chroma), &guide}, pool);
  const std::vector<Anchor> anchors = anchors_of(noise(size, 2), 0.2);
  const Plane weights = noise(size, 3);
  const double before = dot(inpainter->inpaint(anchors, pool)[0], weights, pool);
  Plane scratch = weights.clone();
  const std::vector<float> gradient = inpainter->pull_back(anchors, scratch, pool);
  for (std::size_t i = 0; i < anchors.size(); i += 10) {
    std::vector<Anchor> raised = anchors;
    raised[i].value[0] += 100;
    const double slope = (dot(inpainter->inpaint(raised, pool)[0], weights, pool) - before) / 100;
    EXPECT_NEAR(gradient[i], slope, 0.02 * std::abs(slope) + 1);
  }
}

INSTANTIATE_TEST_SUITE_P(Modes, LinearMode,
                         ::testing::Values(Mode::homogeneous, Mode::biharmonic, Mode::wavelet));

}  // namespace
}  // namespace stipple::testing
