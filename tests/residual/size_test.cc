#include <gtest/gtest.h>

#include <cstddef>
#include <filesystem>
#include <utility>
#include <vector>

#include "encoder/holes/find_holes.h"
#include "encoder/residual/residual.h"
#include "encoder/residual/survey.h"
#include "tests/residual/support.h"
#include "tests/support/corpus.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

std::size_t residual_bytes(const Image& image, int max_error, const HoleMap& holes = {}) {
  ThreadPool pool;
  return byte_count(write_residual(image, nullptr, holes, {max_error}, pool).streams);
}

TEST(ResidualSize, SparseValuesCostLittleMoreThanDenseOnes) {
  Random random(1);
  const Image narrow = with_noise(scene({96, 96}), random, 6, 100);
  std::vector<int> values = values_of(narrow);
  for (int& value : values) value *= 257;
  const Image wide = image_of({96, 96}, 1, 65535, values);
  EXPECT_LE(residual_bytes(wide, 0), residual_bytes(narrow, 0) * 102 / 100);
  EXPECT_LE(residual_bytes(wide, 100), residual_bytes(narrow, 0) * 102 / 100);
}

TEST(ResidualSize, ARepeatedPatternIsPaidForOnce) {
  Random random(2);
  const std::vector<int> tile = values_of(with_noise(Image::integers(8, 8, 3), random, 255, 100));
  std::vector<int> values(128 * 128 * 3);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = tile[i / (128 * 3) % 8 * 24 + i % 24];
  EXPECT_LT(residual_bytes(image_of({128, 128}, 3, 255, values), 0), 4 * tile.size());
}

TEST(ResidualSize, AFlatBackgroundStaysExactAndIsNearlyFree) {
  std::vector<int> values(300 * 200, 255);
  for (int i = 0; i < 30; ++i) values[i] = 225 + i;
  ThreadPool pool;
  const Residual residual =
      write_residual(image_of({300, 200}, 1, 255, values), nullptr, {}, {9}, pool);
  EXPECT_EQ(values_of(residual.decoded).back(), 255);
  EXPECT_LT(byte_count(residual.streams), 30U);
}

TEST(ResidualSize, DepthMapsTakeFourFifthsOfJpegXlAndShrinkWithTheBound) {
  SKIP_WITHOUT_CORPUS();
  constexpr std::size_t kContainer = 10;
  const Image cones = corpus_image("depth/cones.png");
  const Image kitchen = corpus_image("depth16/kitchen-a.png");
  const HoleMap holes = find_holes(kitchen, {0});
  ThreadPool pool;
  EXPECT_LE(residual_bytes(cones, 0) + kContainer, 15947 * 4 / 5);
  EXPECT_LE(residual_bytes(kitchen, 0) + kContainer, 33611 * 4 / 5);
  EXPECT_LE(byte_count(write_holes(header_for(kitchen), holes, pool)), 1500U);
  EXPECT_LE(residual_bytes(kitchen, 1, holes), residual_bytes(kitchen, 0, holes));
}

TEST(ResidualSize, PicturesBeatTheirPngAndMatchTheEstimate) {
  SKIP_WITHOUT_CORPUS();
  for (const auto& [name, kind] : {std::pair{"thumb/kodim07.png", PictureKind::photograph},
                                   std::pair{"graphic/resized.png", PictureKind::drawing}}) {
    const Image image = corpus_image(name);
    const std::size_t bytes = residual_bytes(image, 0);
    EXPECT_EQ(kind_of_picture(image, {}), kind);
    EXPECT_LT(bytes, std::filesystem::file_size(corpus_path(name)) * 4 / 5);
    EXPECT_NEAR(
        static_cast<double>(estimate_lossless_bytes(image, {})) / static_cast<double>(bytes), 1,
        0.3);
  }
}

}  // namespace
}  // namespace stipple::testing
