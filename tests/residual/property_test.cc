#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <string>
#include <vector>

#include "codec/base/random.h"
#include "encoder/holes/find_holes.h"
#include "encoder/residual/residual.h"
#include "format/holes/holes.h"
#include "tests/residual/support.h"
#include "tests/support/errors.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

struct ResidualCase {
  Image original;
  Image base;
  bool has_base = false;
  HoleMap holes;
  Tolerance tolerance;

  explicit ResidualCase(Random& random) : original(random_picture(random)) {
    const int max_value = original.max_value;
    holes = punch_holes(original, random);
    has_base = random.below(2) == 0;
    base = with_noise(original, random, random.below(max_value + 1) >> random.below(12),
                      random.below(101));
    tolerance.max_error =
        random.below(4) == 0 ? 0 : random.below(std::min(max_value + 2, 65536)) >> random.below(8);
    if (tolerance.max_error > 0 && random.below(2) == 0)
      tolerance.tight_pixels = random.between(1, static_cast<int>(original.pixel_count()));
  }

  [[nodiscard]] const Image* base_or_null() const { return has_base ? &base : nullptr; }

  // The first promise that a decoded image breaks, or nothing.
  [[nodiscard]] std::string fault_in(const Image& decoded) const {
    const std::vector<int> before = values_of(original);
    const std::vector<int> after = values_of(decoded);
    const std::size_t channels = original.channels;
    const auto is_hole = [&](int value) { return std::ranges::count(holes.values, value) > 0; };
    const auto is_end = [&](int value) { return value == 0 || value == original.max_value; };
    for (std::size_t i = 0; i < before.size(); ++i) {
      const std::size_t pixel = i / channels;
      const std::size_t alpha = (pixel + 1) * channels - 1;
      const bool has_alpha = channels % 2 == 0;
      const int bound = tolerance.max_error - (pixel < tolerance.tight_pixels ? 1 : 0);
      if (before[i] == after[i]) continue;
      const auto at = [&] { return " at sample " + std::to_string(i); };
      if (is_hole(before[i]) || is_hole(after[i])) return "a hole came or went" + at();
      if (has_alpha && i == alpha && (is_end(before[i]) || is_end(after[i])))
        return "alpha changed its kind" + at();
      if (std::abs(before[i] - after[i]) > bound) return "too large an error" + at();
    }
    return {};
  }
};

TEST(Residual, KeepsEveryPromiseOnRandomImages) {
  ThreadPool pool;
  for (int seed = 0; seed < 700; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ResidualCase given(random);
    const Residual residual =
        write_residual(given.original, given.base_or_null(), given.holes, given.tolerance, pool);
    ASSERT_EQ(given.fault_in(residual.decoded), "");
    ASSERT_EQ(read_tolerance(residual.streams), given.tolerance);
    ASSERT_EQ(read_residual(header_for(given.original), given.base_or_null(), given.holes,
                            residual.streams, pool),
              residual.decoded);
  }
}

TEST(Residual, DamagedStreamsGiveAnImageInRangeOrAnError) {
  ThreadPool pool;
  int decoded = 0;
  for (int seed = 0; seed < 500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const ResidualCase given(random);
    Streams streams =
        write_residual(given.original, given.base_or_null(), given.holes, given.tolerance, pool)
            .streams;
    damage_streams(streams, random);
    const auto error = error_of([&] {
      const Image image = read_residual(header_for(given.original), given.base_or_null(),
                                        given.holes, streams, pool);
      EXPECT_LE(std::ranges::max(values_of(image)), image.max_value);
      ++decoded;
    });
    EXPECT_EQ(error.value_or(ErrorCode::damaged_file), ErrorCode::damaged_file);
  }
  EXPECT_GT(decoded, 100);
  EXPECT_EQ(error_of([] { return read_tolerance({}); }), ErrorCode::damaged_file);
}

TEST(Residual, StripsDoNotDependOnTheThreads) {
  const Image image = scene({500, 340}, 4);
  const Tolerance tolerance{3, 123'457};
  ThreadPool one(1);
  ThreadPool three(3);
  const Residual residual = write_residual(image, nullptr, {}, tolerance, one);
  EXPECT_EQ(residual.streams.size(), 3U);
  EXPECT_EQ(write_residual(image, nullptr, {}, tolerance, three).streams, residual.streams);
  EXPECT_EQ(read_residual(header_for(image), nullptr, {}, residual.streams, three),
            residual.decoded);
}

TEST(Residual, ABaseWithinTheBoundStaysAndCostsAlmostNothing) {
  Random random(1);
  ThreadPool pool;
  const Image base = scene({200, 150}, 3);
  const Residual residual = write_residual(with_noise(base, random, 2, 100), &base, {}, {2}, pool);
  EXPECT_EQ(residual.decoded, base);
  EXPECT_LE(byte_count(residual.streams), 24U);
}

TEST(Residual, TheValuesOfHolesCostNothing) {
  ThreadPool pool;
  const auto streams = [&](int hole) {
    std::vector<int> values = values_of(scene({60, 50}, 2, 999));
    for (std::size_t i = 0; i < values.size(); i += 7) values[i] = hole;
    const Image image = image_of({60, 50}, 2, 2000, values);
    return write_residual(image, nullptr, find_holes(image, {1000, 1900}), {}, pool).streams;
  };
  EXPECT_EQ(streams(1000), streams(1900));
}

TEST(Residual, TightPixelsReachTheSizesBetweenTwoBounds) {
  Random random(3);
  ThreadPool pool;
  const Image image = with_noise(scene({64, 64}), random, 12, 100);
  const auto size = [&](std::size_t tight) {
    return static_cast<double>(
        byte_count(write_residual(image, nullptr, {}, {2, tight}, pool).streams));
  };
  const double loose = size(0);
  const double tight = size(image.pixel_count());
  ASSERT_GT(tight, 1.1 * loose);
  for (const double share : {0.001, 0.3, 0.6, 0.999}) {
    EXPECT_NEAR(size(static_cast<std::size_t>(share * 4096)), loose + share * (tight - loose),
                0.03 * tight);
  }
}

TEST(Residual, RefusesArgumentsThatDoNotFit) {
  ThreadPool pool;
  const Image image = scene({8, 8});
  const Image other = scene({8, 9});
  const auto error = [&](const Image& original, const Image* base, const Tolerance& tolerance) {
    return error_of([&] { return write_residual(original, base, {}, tolerance, pool); });
  };
  EXPECT_EQ(error(image, &other, {}), ErrorCode::invalid_argument);
  EXPECT_EQ(error(image, nullptr, {-1}), ErrorCode::invalid_argument);
  EXPECT_EQ(error(image, nullptr, {65536}), ErrorCode::invalid_argument);
  EXPECT_EQ(error(Image::floats(8, 8, 1), nullptr, {}), ErrorCode::invalid_argument);
}

}  // namespace
}  // namespace stipple::testing
