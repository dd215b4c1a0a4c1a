#include "decoder/means/filters.h"

#include <gtest/gtest.h>

#include "codec/base/random.h"
#include "decoder/means/forecast.h"
#include "decoder/means/loop_filter.h"
#include "tests/support/machines.h"
#include "tests/support/pictures.h"

namespace stipple::testing {
namespace {

using Wide = std::vector<std::int64_t>;

template <int kIn, int kOut>
std::int64_t weight_of(const NetworkLayer<kIn, kOut>& layer, int in, int out) {
  return static_cast<std::int16_t>(layer.pairs[in / 2][out] >> (16 * (in % 2)));
}

template <int kIn, int kOut>
Wide plain_product(const NetworkLayer<kIn, kOut>& layer, const Wide& inputs) {
  Wide sums(layer.biases.begin(), layer.biases.end());
  for (int out = 0; out < kOut; ++out) {
    for (int in = 0; in < kIn; ++in) sums[out] += weight_of(layer, in, out) * inputs[in];
  }
  return sums;
}

template <NetworkShape kShape>
Wide plain_outputs(const Network<kShape>& network, std::span<const std::int16_t> inputs) {
  const auto rectified = [](Wide sums) {
    for (std::int64_t& sum : sums) sum = std::clamp<std::int64_t>(sum >> kWeightBits, 0, INT16_MAX);
    return sums;
  };
  const Wide first = rectified(plain_product(network.first, {inputs.begin(), inputs.end()}));
  return plain_product(network.third, rectified(plain_product(network.second, first)));
}

template <int kIn, int kOut>
std::int64_t largest_sum(const NetworkLayer<kIn, kOut>& layer) {
  std::int64_t largest = 0;
  for (int out = 0; out < kOut; ++out) {
    std::int64_t sum = std::abs(layer.biases[out]);
    for (int in = 0; in < kIn; ++in) sum += std::abs(weight_of(layer, in, out)) * INT16_MAX;
    largest = std::max(largest, sum);
  }
  return largest;
}

TEST(Filters, CannotOverflowWhateverTheirInputs) {
  const auto largest = [](const auto& network) {
    return std::max(
        {largest_sum(network.first), largest_sum(network.second), largest_sum(network.third)});
  };
  for (const Role role : {Role::luma, Role::chroma}) {
    EXPECT_LE(largest(trained_filters().of(role).detail), INT32_MAX);
    EXPECT_LE(largest(trained_filters().of(role).loop_filter), INT32_MAX);
  }
}

TEST(Filters, ForecastAsPlainArithmeticDoes) {
  const DetailNetwork& network = trained_filters().plain.detail;
  Random random(1);
  for_each_machine([&](int /*threads*/) {
    for (const float range : {0.1F, 3.0F, 1000.0F}) {
      DetailInputs inputs;
      for (float& value : inputs.values) value = range * (random.unit() - 0.5F);
      DetailOutputs outputs{};
      forecast_details(network, inputs, outputs);
      EXPECT_EQ(Wide(outputs.begin(), outputs.end()), plain_outputs(network, quantised(inputs)));
    }
  });
}

MeansStage noisy_stage(Size size) {
  ThreadPool pool;
  MeansStage stage;
  stage.size = size;
  stage.step = 30;
  stage.per_step = 1 / stage.step;
  stage.pixels = noise(size, 1);
  mirror_border(stage.pixels);
  stage.means = means_of(stage.pixels, pool);
  stage.coefficients = CoefficientGrid(stage.means.size());
  return stage;
}

TEST(Filters, LoopFilterEveryCellFromThePixelsAsTheyWere) {
  const LoopFilterNetwork& network = trained_filters().plain.loop_filter;
  for_each_machine([&](int threads) {
    ThreadPool pool(threads);
    MeansStage stage = noisy_stage({70, 40});
    std::vector<FilteredCell> cells;
    for_each_filtered_cell(stage, [&](const FilteredCell& cell) { cells.push_back(cell); });
    ASSERT_GT(cells.size(), 150);
    const Plane before = stage.pixels.clone();
    LoopFilter(stage, network).finish(pool);
    for (const FilteredCell& cell : cells) {
      const Wide outputs = plain_outputs(network, cell.inputs);
      for (int i = 0; i < 4; ++i) {
        const int x = 2 * cell.x + i % 2;
        const int y = 2 * cell.y + i / 2;
        ASSERT_EQ(stage.pixels.at(x, y),
                  before.at(x, y) + cell.gain * kOutputUnit * static_cast<float>(outputs[i]));
      }
    }
  });
}

TEST(Filters, LoopFilterEarlyWithoutReadingRowsThatAreNotReady) {
  const LoopFilterNetwork& network = trained_filters().plain.loop_filter;
  const Size size{1024, 48};  // Three bands of eight rows of cells.
  ThreadPool pool;
  MeansStage expected = noisy_stage(size);
  const Plane before = expected.pixels.clone();
  LoopFilter(expected, network).finish(pool);
  for (const int unready : {0, 7, 8, 12, 15, 16, 23}) {
    MeansStage stage = noisy_stage(size);
    for (const int y : {2 * unready, 2 * unready + 1})
      std::fill_n(stage.pixels.row(y), size.width, 0.0F);
    LoopFilter filter(stage, network);
    int early = 0;
    while (filter.filter_early([&](int top, int end) { return unready < top || unready >= end; }))
      ++early;
    EXPECT_GE(early, 1) << unready;
    for (const int y : {2 * unready, 2 * unready + 1})
      std::copy_n(before.row(y), size.width, stage.pixels.row(y));
    std::move(filter).finish(pool);
    EXPECT_TRUE(samples_of(stage.pixels) == samples_of(expected.pixels)) << unready;
  }
}

}  // namespace
}  // namespace stipple::testing
