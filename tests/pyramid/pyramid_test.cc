#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "decoder/pyramid/green.h"
#include "encoder/exact.h"
#include "format/container/file.h"
#include "tests/support/exact.h"
#include "tests/support/machines.h"

namespace stipple::testing {
namespace {

constexpr std::array kDiffusions{Mode::homogeneous, Mode::biharmonic, Mode::eed};

std::vector<std::uint8_t> pyramid_file(const Raster& image, double bound, Mode mode,
                                       int threads = 1) {
  ThreadPool pool(threads);
  const Survey survey = survey_of(view_of(image), image.metadata, {});
  return write_code(
      encode_exactly(survey, {.bound = {bound}, .effort = 5, .mode = mode}, pool)->code);
}

TEST(Pyramid, PassesGiveEachSampleOnceFromKnownOnes) {
  using pyramid::Triple;
  for (const Triple extent : {Triple{1, 1, 1}, {13, 1, 1}, {9, 17, 1}, {6, 5, 11}}) {
    std::set<Triple> known{{}};
    for (const pyramid::Pass& pass : pyramid::passes_of(extent, {8, 12, 32})) {
      Triple first{};
      Triple step = pass.strides;
      first[pass.axis] = step[pass.axis];
      step[pass.axis] *= 2;
      for (int i = 0; i < extent[0] * extent[1] * extent[2]; ++i) {
        const Triple at{i % extent[0], i / extent[0] % extent[1], i / extent[0] / extent[1]};
        if (Triple{at[0] % step[0], at[1] % step[1], at[2] % step[2]} != first) continue;
        for (Triple other : pass.neighbours) {
          bool is_inside = true;
          for (int axis = 0; axis < 3; ++axis) {
            other[axis] = at[axis] + other[axis] * pass.strides[axis];
            is_inside = is_inside && other[axis] >= 0 && other[axis] < extent[axis];
          }
          EXPECT_EQ(known.contains(other), is_inside);
        }
        EXPECT_TRUE(known.insert(at).second);
      }
    }
    EXPECT_EQ(std::ssize(known), extent[0] * extent[1] * extent[2]);
  }
}

TEST(Pyramid, InpaintingKeepsAConstant) {
  for (const pyramid::Pass& pass : pyramid::passes_of({40, 30, 20}, {8, 8, 20})) {
    for (const Mode mode : kDiffusions) {
      for (const pyramid::Weights& weights : pyramid::stencil_of(pass, mode).weights)
        EXPECT_NEAR(std::accumulate(weights.begin(), weights.end(), 0.0), 1, 0.003);
    }
  }
}

TEST(Pyramid, EedDiffusesAlongAnEdgeAndNotAcrossIt) {
  const pyramid::Pass pass = pyramid::passes_of({64, 64, 1}, {8, 8, 8}).back();
  ASSERT_EQ(pass.axis, 0);
  const std::vector<pyramid::Weights> weights = pyramid::stencil_of(pass, Mode::eed).weights;
  constexpr int kNoGradient = 13;
  EXPECT_LT(weights[kNoGradient + 1][0], weights[kNoGradient][0]);
  EXPECT_GT(weights[kNoGradient + 3][0], weights[kNoGradient][0]);
}

TEST(Pyramid, KeepsEveryBoundOnEveryTypeAndShape) {
  Random random(5);
  int coded = 0;
  for (int round = 0; round < 24; ++round) {
    for (const SampleType type : kSampleTypes) {
      const Raster image = awkward_raster(type, random);
      if (image.layout.channels > 1) continue;
      const double bound = round % 4 * round;
      const std::vector<std::uint8_t> file = pyramid_file(image, bound, kDiffusions.at(round % 3));
      EXPECT_TRUE(keeps_bound(image, decode_raster(file), bound)) << name_of(type) << round;
      coded += coder_of(file) == "pyramid" ? 1 : 0;
    }
  }
  EXPECT_GT(coded, 20);
}

TEST(Pyramid, KeepsHolesExactly) {
  const Raster frame = raster_of({90, 70}, SampleType::uint16, depth_at);
  const std::vector<std::uint8_t> file = pyramid_file(frame, 9, Mode::biharmonic);
  ASSERT_EQ(coder_of(file), "pyramid");
  const auto is_zero = [](double a, double b) { return (a == 0) == (b == 0); };
  EXPECT_TRUE(std::ranges::equal(numbers_of(frame), numbers_of(decode_raster(file)), is_zero));
}

TEST(Pyramid, IsChosenForSmoothTerrainUnderALooseBound) {
  const Raster hills = terrain({128, 128}, SampleType::float32);
  EXPECT_EQ(coder_of(encoded(hills, {MaxError{4}}).file), "pyramid");
}

TEST(Pyramid, WritesTheSameFileOnEveryMachine) {
  const Raster hills = terrain({90, 70}, SampleType::float32);
  for (const Mode mode : kDiffusions) {
    EXPECT_TRUE(same_on_every_machine(
        [&](int threads) { return pyramid_file(hills, 0.25, mode, threads); }));
  }
}

TEST(Pyramid, DamagedStreamsAreRefusedOrDecodeAlikeEverywhere) {
  const Raster frame = raster_of({40, 30}, SampleType::uint16, depth_at);
  EXPECT_GT(count_sound_decodings(pyramid_file(frame, 3, Mode::eed), kPyramidPart, 12), 6);
}

}  // namespace
}  // namespace stipple::testing
