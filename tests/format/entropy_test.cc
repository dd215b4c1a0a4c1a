#include <gtest/gtest.h>

#include <cmath>
#include <utility>

#include "codec/base/random.h"
#include "format/entropy/logistic.h"
#include "format/entropy/varint.h"
#include "format/entropy/wide_number_model.h"

namespace stipple {
namespace {

TEST(RangeCoder, RoundTripsWithinTwoBytesOfTheEntropy) {
  Random random(1);
  for (int run = 0; run < 300; ++run) {
    // Long runs of likely bits at extreme odds are what provoke carries.
    const std::array<Probability, 4> odds{1, kCertain - 1, kEvenOdds,
                                          random.between(1, kCertain - 1)};
    std::vector<std::pair<bool, Probability>> bits(run * run / 40);
    RangeEncoder encoder;
    double entropy = 0;
    for (auto& [bit, one] : bits) {
      one = odds[random.below(4)];
      bit = random.below(50) == 0 ? random.below(2) == 0 : random.below(kCertain) < one;
      entropy -= std::log2(static_cast<double>(bit ? one : kCertain - one) / kCertain);
      encoder.code(bit, one);
    }
    const std::vector<std::uint8_t> bytes = std::move(encoder).finish();
    EXPECT_LE(bytes.size(), entropy / 8 + 2);
    RangeDecoder decoder(bytes);
    for (const auto& [bit, one] : bits) ASSERT_EQ(decoder.code(false, one), bit) << "run " << run;
  }
}

TEST(Logistic, SquashIsTheLogisticFunctionAndStretchItsInverse) {
  for (int step = -6 * 32; step <= 6 * 32; ++step) {
    const Logit x = step * kLogitOne / 32;
    EXPECT_NEAR(squash(x), kCertain / (1 + std::exp(-step / 32.0)), 0.6);
    EXPECT_NEAR(stretch(squash(x)), x, kLogitOne / 8.0);
  }
  EXPECT_EQ(squash(-100 * kLogitOne), 1);
  EXPECT_EQ(squash(100 * kLogitOne), kCertain - 1);
}

TEST(Logistic, LearnsTheOddsOfEachContext) {
  const std::array<double, 2> chances{0.02, 0.7};
  LogisticModel model(std::array<std::int16_t, 2>{}, kCertain);
  RangeEncoder encoder;
  Random random(2);
  double entropy = 0;
  for (int i = 0; i < 20000; ++i) {
    const double chance = chances[i % 2];
    const bool bit = random.unit() < chance;
    entropy -= std::log2(bit ? chance : 1 - chance);
    model.code(encoder, bit, 0, std::array{i % 2});
  }
  EXPECT_NEAR(std::move(encoder).finish().size(), entropy / 8, 0.01 * entropy / 8);
}

TEST(Binarisations, GiveBackEveryNumberAndEndOnAnyBits) {
  const std::array<std::uint64_t, 8> numbers{0, 1, 2, 3, 4, 255, 256, (1ULL << 41) - 2};
  const auto code_all = [&]<class Coder>(Coder& coder) {
    WideNumberModel wide;
    for (const std::uint64_t number : numbers) {
      EXPECT_EQ(code_gamma(coder, Coder::kDecodes ? 0 : number), number);
      const auto negative = -static_cast<std::int64_t>(number << 22U);
      EXPECT_EQ(wide.code(coder, Coder::kDecodes ? 0 : negative, 0, 0), negative);
    }
  };
  RangeEncoder encoder;
  code_all(encoder);
  const Stream stream = std::move(encoder).finish();
  RangeDecoder decoder(stream);
  code_all(decoder);
  RangeDecoder ones({});  // No bytes read as ones for ever.
  EXPECT_EQ(code_gamma(ones, 0), numbers.back());
}

TEST(Varint, RoundTripsAndRefusesASixthByte) {
  for (const std::uint64_t number : {0ULL, 127ULL, 128ULL, (1ULL << 35) - 1, 1ULL << 35}) {
    Stream stream;
    put_varint(number, stream);
    auto next = stream.begin();
    EXPECT_EQ(read_varint([&] { return *next++; }),
              stream.size() <= 5 ? std::optional(number) : std::nullopt);
  }
}

}  // namespace
}  // namespace stipple
