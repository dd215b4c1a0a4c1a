#include <gtest/gtest.h>

#include <cmath>

#include "encoder/input/survey.h"
#include "tests/support/errors.h"
#include "tests/support/rasters.h"

namespace stipple::testing {
namespace {

// Calls check(raster, random) for awkward rasters of each type. GTEST_RANDOM_SEED chooses others.
template <class Check>
void for_awkward_rasters(int count, const Check& check) {
  const int first = count * GTEST_FLAG_GET(random_seed);
  for (const SampleType type : kSampleTypes) {
    for (int seed = first; seed < first + count; ++seed) {
      SCOPED_TRACE(std::string(name_of(type)) + " " + std::to_string(seed));
      Random random(seed);
      check(awkward_raster(type, random), random);
    }
  }
}

EncodeOptions any_effort(Target target, Random& random) {
  return {.target = target,
          .effort = random.below(2) == 0 ? 1 : 3,
          .find_no_data = random.below(2) == 0};
}

// Returns the largest error.
double expect_within(const Raster& raster, const Encoded& result, MaxError bound) {
  const Raster back = decode_raster(result.file);
  EXPECT_EQ(back.layout, raster.layout);
  const std::vector<double> before = numbers_of(raster);
  const std::vector<double> after = numbers_of(back);
  const auto is_unknown = [&](double number) {
    return !std::isfinite(number) || std::ranges::count(result.no_data, number) > 0;
  };
  double largest = 0;
  int faults = 0;
  for (std::size_t i = 0; i < before.size(); ++i) {
    if (is_unknown(before[i]) || is_unknown(after[i])) {
      faults += before[i] == after[i] || (std::isnan(before[i]) && std::isnan(after[i])) ? 0 : 1;
      continue;
    }
    const double error = std::abs(after[i] - before[i]);
    faults +=
        error <= (bound.is_percent ? std::abs(before[i]) / 100 * bound.value : bound.value) ? 0 : 1;
    largest = std::max(largest, error);
  }
  EXPECT_EQ(faults, 0);
  return largest;
}

TEST(Types, ComeBackBitForBitWithoutLoss) {
  for_awkward_rasters(24, [](const Raster& raster, Random& random) {
    const Encoded result = encoded(raster, any_effort(MaxError{0}, random));
    EXPECT_TRUE(decode_raster(result.file) == raster);
    EXPECT_TRUE(std::isinf(result.psnr));
  });
}

TEST(Types, KeepAnyBound) {
  for_awkward_rasters(16, [](const Raster& raster, Random& random) {
    const double sample = std::abs(numbers_of(raster)[0]);
    const MaxError bound{(std::isfinite(sample) ? sample : 1) *
                         std::pow(2, -40.0 * random.unit() * random.unit())};
    const Encoded result = encoded(raster, any_effort(bound, random));
    EXPECT_EQ(expect_within(raster, result, bound), result.largest_error);
  });
}

TEST(Types, KeepAnyBoundInPercent) {
  for_awkward_rasters(16, [](const Raster& raster, Random& random) {
    const MaxError bound{99 * std::pow(2, -24.0 * random.unit() * random.unit()), true};
    const Encoded result = encoded(raster, any_effort(bound, random));
    EXPECT_EQ(expect_within(raster, result, bound), result.largest_error);
  });
}

TEST(Types, KeepWhatIsUnknownUnderALossyTarget) {
  for_awkward_rasters(8, [](const Raster& raster, Random& random) {
    EncodeOptions options = any_effort(Quality{100.0 * random.unit()}, random);
    options.keep_hidden = true;
    expect_within(raster, encoded(raster, options), {HUGE_VAL});
  });
}

TEST(Types, MeetAPsnrOverTheirOwnRange) {
  const Raster raster =
      raster_of({48, 40}, SampleType::int32, [](int x, int y) { return 1e4 * height_at(x, y); });
  const Encoded result = encoded(raster, {.target = Psnr{40}, .effort = 1});
  const std::vector<double> numbers = numbers_of(raster);
  const double range = std::ranges::max(numbers) - std::ranges::min(numbers);
  EXPECT_LE(result.rms_error, range / 100);
  EXPECT_GT(result.rms_error, range / 120);
}

// More distinct samples than are listed, so that each is rounded on its own.
TEST(Types, KeepTheirBoundsWhereSamplesAreDense) {
  for (const SampleType type : {SampleType::float32, SampleType::float64, SampleType::int32}) {
    const Raster raster = raster_of({400, 350}, type, [](int x, int y) {
      if (x == y) return x % 3 == 0 ? 0.0 : (x % 3 == 1 ? -0.0 : 2e9 - x);
      return 1e6 * (height_at(x, y) - 70);
    });
    const Metadata none;
    const Survey survey = survey_of(view_of(raster), none, {});
    ASSERT_FALSE(survey.histogram.is_complete);
    for (const MaxError bound :
         {MaxError{0}, MaxError{0.3}, MaxError{7}, MaxError{1e5}, MaxError{0.5, true}}) {
      SCOPED_TRACE(std::string(name_of(type)) + " " + std::to_string(bound.value));
      const Encoded result = encoded(raster, {.target = bound, .effort = 1, .edges = false});
      const double largest = expect_within(raster, result, bound);
      EXPECT_TRUE(bound.value < 7 || largest > bound.value / 2);
      EXPECT_TRUE(bound.value > 0 || decode_raster(result.file) == raster);
    }
  }
}

TEST(Types, FloatsThatAreScaledIntegersCostWhatTheIntegersDo) {
  const Size size{128, 96};
  const auto bytes_of = [&](SampleType type, const std::function<double(double)>& scaled) {
    const Raster raster = raster_of(size, type, [&](int x, int y) {
      return depth_at(x, y) == 0 ? 0 : scaled(std::round(depth_at(x, y)));
    });
    const Encoded result = encoded(raster);
    EXPECT_TRUE(decode_raster(result.file) == raster);
    return static_cast<double>(result.file.size());
  };
  const double whole = bytes_of(SampleType::uint16, [](double mm) { return mm; });
  for (const SampleType type : {SampleType::float32, SampleType::float64}) {
    EXPECT_LT(bytes_of(type, [](double mm) { return mm; }), whole + 24);
    EXPECT_LT(bytes_of(type, [](double mm) { return mm / 1000; }), whole + 32);
    EXPECT_LT(bytes_of(type, [](double mm) { return mm * 0.001; }), whole + 32);
    EXPECT_LT(bytes_of(type, [](double mm) { return mm * 0.001F; }), whole + 32);
    EXPECT_LT(bytes_of(type, [](double mm) { return mm / 256 + 7; }), whole + 32);
    EXPECT_LT(bytes_of(type, [](double mm) { return mm * 0.0123456 + 3.21; }), 1.06 * whole);
  }
}

TEST(Types, Float32InAFloat64CostsNoMore) {
  const Raster narrow = terrain({64, 64}, SampleType::float32);
  const std::vector<double> numbers = numbers_of(narrow);
  const Raster wide =
      raster_of({64, 64}, SampleType::float64, [&](int x, int y) { return numbers[64 * y + x]; });
  EXPECT_LT(encoded(wide).file.size(), encoded(narrow).file.size() + 16);
}

TEST(Types, ThatAnImageCannotHoldAreRefusedThereAndNeverChanged) {
  const Raster raster =
      raster_of({4, 3}, SampleType::int16, [](int x, int y) { return 100 * x - 900 * y; });
  const std::vector<std::uint8_t> file = encoded(raster).file;
  EXPECT_EQ(probe(file), raster.layout);
  EXPECT_EQ(error_of([&] { return decode(file); }), ErrorCode::unsupported);
  Raster floats = make_raster({4, 3, 1, SampleType::float32});
  decode_into(file, std::as_writable_bytes(std::span(floats.bytes)), floats.layout);
  EXPECT_EQ(numbers_of(floats), numbers_of(raster));
  for (const SampleType type : {SampleType::uint16, SampleType::int8, SampleType::float16}) {
    EXPECT_EQ(error_of([&] {
                return decode_into(file, std::as_writable_bytes(std::span(floats.bytes)),
                                   {4, 3, 1, type});
              }),
              ErrorCode::invalid_argument);
  }
}

TEST(Types, EveryHalfIsTheNearestToItsOwnNumberAndTiesGoToEven) {
  const TypeFacts& facts = facts_of(SampleType::float16);
  for (Key key = facts.lowest; key < facts.highest; ++key) {
    const double number = number_of(SampleType::float16, key);
    ASSERT_EQ(nearest_key(SampleType::float16, number), key);
    const double between = (number + number_of(SampleType::float16, key + 1)) / 2;
    ASSERT_EQ(bits_of_key(SampleType::float16, nearest_key(SampleType::float16, between)) % 2, 0U);
  }
  EXPECT_EQ(number_of(SampleType::float16, 0x3C00), 1);
  EXPECT_EQ(number_of(SampleType::float16, facts.highest), 65504);
  EXPECT_EQ(number_of(SampleType::float16, 1), 0x1p-24);
}

}  // namespace
}  // namespace stipple::testing
