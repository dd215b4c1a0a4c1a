#include "decoder/means/means.h"

#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "codec/base/random.h"
#include "codec/base/samples.h"
#include "encoder/means/rate_model.h"
#include "encoder/means/replay.h"
#include "tests/support/errors.h"
#include "tests/support/machines.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

Source means_source(Size size, int channels, Mode mode = Mode::biharmonic) {
  ThreadPool pool;
  return {{{.size = size, .channels = channels, .mode = mode}},
          layers_of(to_planes(scene(size, channels), pool))};
}

std::vector<float> all_samples(const Planes& planes) {
  std::vector<float> all;
  for (const Plane& plane : planes) std::ranges::copy(samples_of(plane), std::back_inserter(all));
  return all;
}

TEST(Means, DecodeToWhatTheEncoderSaw) {
  Random random(1);
  ThreadPool pool;
  for (int run = 0; run < 60; ++run) {
    const auto side = [&] { return random.between(1, random.below(2) == 0 ? 5 : 70); };
    const auto mode = static_cast<Mode>(run % kCodecModeNames.size());
    const Source source = means_source({side(), side()}, random.between(1, 4), mode);
    const CodedMeans coded =
        MeansCoder(source, pool).code({std::exp2(20 * random.unit() - 8), mode});
    ASSERT_EQ(all_samples(decode_means(source.header(), coded.streams, pool)),
              all_samples(coded.planes))
        << run;
  }
}

TEST(Means, AreTheSameOnEveryMachineInEveryMode) {
  for (std::size_t index = 0; index < kCodecModeNames.size(); ++index) {
    const auto mode = static_cast<Mode>(index);
    const Source source = means_source({67, 41}, 3, mode);
    EXPECT_TRUE(same_on_every_machine([&](int threads) {
      ThreadPool pool(threads);
      const CodedMeans coded = MeansCoder(source, pool).code({20, mode});
      return std::pair(coded.streams, all_samples(coded.planes));
    })) << name_of(mode);
  }
}

TEST(Means, OfALargeImageDecodeInSeveralStreamsAtOnce) {
  const Source source = means_source({515, 513}, 3);
  ThreadPool serial;
  const CodedMeans coded = MeansCoder(source, serial).code({100});
  ASSERT_GT(coded.streams.size(), 1);
  ThreadPool pool(3);
  EXPECT_TRUE(all_samples(decode_means(source.header(), coded.streams, pool)) ==
              all_samples(coded.planes));
  EXPECT_EQ(error_of([&] { return decode_means(source.header(), {coded.streams[0]}, pool); }),
            ErrorCode::damaged_file);
}

TEST(Means, CostLessWithTheTrainedFiltersThanWithout) {
  const Source source = means_source({96, 80}, 3);
  ThreadPool pool;
  const auto cost = [&](const FilterSet& filters) {
    constexpr double kLambda = 50;
    const CodedMeans coded =
        MeansCoder(source, pool).code({kLambda}, nullptr, make_chooser, filters);
    return weighted_error(source, coded.planes, pool) +
           kLambda * 8 * static_cast<double>(byte_count(coded.streams));
  };
  EXPECT_LT(cost(trained_filters()), 0.5 * cost(FilterSet()));
}

TEST(Means, AreReplayedFromALedgerWithEveryBitAccountedFor) {
  const Size size{75, 61};
  const Source source = means_source(size, 4);
  ThreadPool pool;
  MeansCoder coder(source, pool);
  Ledger ledger(size, 4);
  const CodedMeans chosen = record(coder, {5}, ledger);
  const Replay same = replay(coder, {5}, size, ledger);
  const auto bits = static_cast<double>(8 * byte_count(same.coded.streams));
  EXPECT_NEAR(bits, static_cast<double>(8 * byte_count(chosen.streams)), 0.03 * bits);
  constexpr double kSettingsBits = 100;
  EXPECT_NEAR(std::accumulate(same.bits.begin(), same.bits.end(), 0.0), bits, kSettingsBits);

  ASSERT_FALSE(same.nudges.empty());
  for (const Nudge& nudge : same.nudges) nudge.entry->coefficient += nudge.by;
  const CodedMeans nudged = replay(coder, {5}, size, ledger).coded;
  EXPECT_NE(nudged.streams, same.coded.streams);
  EXPECT_EQ(all_samples(decode_means(source.header(), nudged.streams, pool)),
            all_samples(nudged.planes));
}

TEST(Means, AreForetoldByTheRateModel) {
  Planes planes;
  planes.push_back(noise({128, 128}, 1));
  const Source source{{{.size = {128, 128}}}, layers_of(std::move(planes))};
  ThreadPool pool;
  const RateModel rate_model(source, pool);
  for (const double lambda : {10, 300}) {
    const CodedMeans coded = MeansCoder(source, pool).code({lambda});
    EXPECT_NEAR(rate_model.bytes(lambda) / static_cast<double>(byte_count(coded.streams)), 1, 0.4);
    EXPECT_NEAR(rate_model.mean_squared_error(lambda) * 128 * 128 /
                    weighted_error(source, coded.planes, pool),
                1, 0.4);
  }
}

TEST(Means, StayFiniteWhateverTheBytes) {
  Random random(2);
  ThreadPool pool;
  int decoded = 0;
  for (int run = 0; run < 200; ++run) {
    const Header header{.size = {random.between(1, 30), random.between(1, 30)},
                        .channels = random.between(1, 4),
                        .mode = static_cast<Mode>(run % kCodecModeNames.size())};
    Stream stream(random.below(200));
    for (std::uint8_t& byte : stream) byte = static_cast<std::uint8_t>(random.next());
    std::vector<float> samples;
    if (error_of([&] { return samples = all_samples(decode_means(header, {stream}, pool)); }))
      continue;
    ++decoded;
    ASSERT_TRUE(std::ranges::all_of(samples, [](float sample) { return std::isfinite(sample); }))
        << run;
  }
  EXPECT_GT(decoded, 30);
}

}  // namespace
}  // namespace stipple::testing
