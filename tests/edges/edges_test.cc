#include "encoder/edges/edges.h"

#include <gtest/gtest.h>

#include <cmath>
#include <filesystem>

#include "codec/base/random.h"
#include "decoder/edges/edges.h"
#include "decoder/parts.h"
#include "encoder/edges/screen.h"
#include "encoder/rate/goal.h"
#include "stipple/compare.h"
#include "stipple/decode.h"
#include "tests/residual/support.h"
#include "tests/support/corpus.h"
#include "tests/support/errors.h"
#include "tests/support/machines.h"

namespace stipple::testing {
namespace {

// Overlapping discs, every other one shaded. More than one `subpixels` a side anti-aliases them.
Image discs(Size size, int channels, int max_value, int subpixels, std::uint64_t seed = 1) {
  struct Disc {
    float x, y, radius, slope;
    std::array<float, 4> colour;
  };
  Random random(seed);
  const auto [width, height] = std::pair<float, float>(size.width, size.height);
  std::vector<Disc> all{{0, 0, HUGE_VALF, 0, {0.9F, 0.9F, 0.9F, 0.9F}}};
  for (int i = 0; i < 4; ++i) {
    const auto level = [&] { return 0.2F + 0.5F * random.unit(); };
    all.push_back({width * random.unit(), height * random.unit(),
                   (width + height) * (0.05F + 0.08F * random.unit()), i % 2 == 0 ? 0 : 0.15F,
                   std::array{level(), level(), level(), level()}});
  }
  const auto shade = [&](float x, float y, int channel) {
    const Disc& top = *std::find_if(all.rbegin(), all.rend(), [&](const Disc& disc) {
      return std::hypot(x - disc.x, y - disc.y) < disc.radius;
    });
    return top.colour[channel] + top.slope * (x - top.x) / top.radius;
  };
  std::vector<int> values;
  const auto parts = static_cast<float>(subpixels);
  for (int i = 0; i < size.width * size.height * channels; ++i) {
    const auto [y, x] = std::div(i / channels, size.width);
    float sum = 0;
    for (int part = 0; part < subpixels * subpixels; ++part) {
      const auto [down, across] = std::div(part, subpixels);
      sum += shade(static_cast<float>(x * subpixels + across) / parts,
                   static_cast<float>(y * subpixels + down) / parts, i % channels);
    }
    values.push_back(static_cast<int>(sum / (parts * parts) * static_cast<float>(max_value)));
  }
  return image_of(size, channels, max_value, values);
}

Source source_of(const Image& image, const EncodeOptions& options = {}) {
  ThreadPool pool;
  const Survey survey = survey_of(view_of(image), image.metadata, options);
  return analyse(Original(survey, false), std::nullopt, pool);
}

TEST(Edges, DecodeToWhatTheEncoderSaw) {
  Random random(1);
  ThreadPool pool;
  for (int run = 0; run < 60; ++run) {
    const auto side = [&] { return random.between(1, random.below(3) == 0 ? 5 : 45); };
    constexpr std::array kWhites{1, 255, 255, 1023, 65535};
    const Image clean = discs({side(), side()}, random.below(2) == 0 ? 1 : 3,
                              kWhites[run % kWhites.size()], 1 + run % 2, run);
    const Image image = run % 3 == 0 ? with_noise(clean, random, 9, 30) : clean;
    const Source source = source_of(image);
    const Header& header = source.header();
    const Planes target = source.planes();
    EdgeEncoder encoder(header, target, {}, nullptr, 1 + run % 4, pool);
    const double lambda = std::exp2(12 * random.unit() - 2);
    encoder.tune(lambda);
    const EdgeEncoding seen = run % 2 == 0 ? encoder.encode(lambda) : encoder.refill(2 * lambda);
    const Image decoded = to_samples(header, decode_edges(header, {}, seen.streams, pool), pool);
    const double error = unit_error(header) * mean_squared_error(image, decoded) *
                         static_cast<double>(image.sample_count());
    // The two may round a sample that lies halfway differently.
    ASSERT_NEAR(seen.squared_error, error, 0.01 * error) << run;
  }
}

TEST(Edges, KeepADrawingCloseAtEveryDepthAndLayout) {
  for (int channels = 1; channels <= 4; ++channels) {
    for (const int white : {255, 65535}) {
      const Image image = discs({41, 27}, channels, white, 1 + channels % 3);
      const Encoded encoded = encode(image, {.target = Quality{70}, .effort = 2, .edges = true});
      EXPECT_GT(encoded.psnr, 38) << channels << " channels up to " << white;
      EXPECT_LT(encoded.file.size(), 400);
    }
  }
}

TEST(Edges, AreChosenForDrawingsAndWinByFar) {
  for (const int subpixels : {1, 4}) {
    const Image image = discs({90, 70}, 3, 255, subpixels);
    const auto psnr = [&](std::optional<bool> edges) {
      return encode(image, {.target = Bytes{120}, .effort = 2, .edges = edges}).psnr;
    };
    EXPECT_GT(psnr(std::nullopt), psnr(false) + 8) << subpixels;
  }
}

TEST(Edges, AreTheSameOnEveryMachineAcrossTiles) {
  const Source source = source_of(discs({edges::Tile::kMaxSide + 7, 6}, 3, 255, 2));
  const Planes target = source.planes();
  EXPECT_TRUE(same_on_every_machine([&](int threads) {
    ThreadPool pool(threads);
    const Streams streams =
        EdgeEncoder(source.header(), target, {}, nullptr, 2, pool).encode(10).streams;
    EXPECT_EQ(streams.size(), 2);
    return std::pair(streams, samples_of(decode_edges(source.header(), {}, streams, pool)[1]));
  }));
}

TEST(Edges, AreListedWhereTheyLie) {
  std::vector<int> values(12 * 5, 40);
  for (int y = 0; y < 5; ++y) std::fill_n(values.begin() + 12 * y, 7, 200);
  const Source source = source_of(image_of({12, 5}, 1, 255, values));
  const Planes target = source.planes();
  ThreadPool pool;
  const EdgeEncoding encoding =
      EdgeEncoder(source.header(), target, {}, nullptr, 1, pool).encode(1);
  EXPECT_EQ(encoding.squared_error, 0);
  const EdgeSummary summary = summarise_edges(source.header(), {}, encoding.streams, pool);
  EXPECT_EQ(summary.segments, 2);
  EXPECT_EQ(summary.cracks, 5);
  for (int i = 0; i < 12 * 5; ++i) EXPECT_EQ(summary.mask[i], i % 12 == 7 ? 1 : 0) << i;
}

// Returns how many of the damaged copies are refused.
int decode_damaged_copies(const Header& header, const Stream& good, int copies) {
  Random random(2);
  ThreadPool pool;
  int refused = 0;
  for (int copy = 0; copy < copies; ++copy) {
    Stream stream = good;
    const int place = random.below(static_cast<int>(good.size()));
    stream[place] = static_cast<std::uint8_t>(random.next());
    if (copy % 4 == 0) stream.resize(place);
    Planes planes;
    if (const auto error = error_of([&] { planes = decode_edges(header, {}, {stream}, pool); })) {
      EXPECT_EQ(error, ErrorCode::damaged_file);
      ++refused;
    }
    for (const Plane& plane : planes)
      EXPECT_TRUE(std::ranges::all_of(samples_of(plane), [](float x) { return std::isfinite(x); }));
  }
  return refused;
}

TEST(Edges, GiveAnErrorOrFinitePlanesWhateverTheBytes) {
  ThreadPool pool;
  for (const int subpixels : {1, 2}) {
    const Source source = source_of(discs({33, 29}, 4, 255, subpixels));
    const Header& header = source.header();
    const Planes target = source.planes();
    const Stream good = EdgeEncoder(header, target, {}, nullptr, 1, pool).encode(2).streams[0];
    constexpr int kCopies = 200;
    const int refused = decode_damaged_copies(header, good, kCopies);
    EXPECT_GT(refused, 0);
    EXPECT_LT(refused, kCopies);
    EXPECT_EQ(error_of([&] {
                return decode_edges(header, {}, {good, good}, pool);
              }),
              ErrorCode::damaged_file);
  }
}

TEST(EdgeScreen, PassesADrawingUnderNoiseButNotTheNoiseAlone) {
  Random random(3);
  const Image drawing = discs({120, 100}, 1, 255, 1);
  const Image blank = image_of({120, 100}, 1, 255, std::vector(120 * 100, 128));
  EXPECT_TRUE(edges_may_pay(source_of(drawing)));
  EXPECT_TRUE(edges_may_pay(source_of(with_noise(drawing, random, 2, 100))));
  EXPECT_FALSE(edges_may_pay(source_of(with_noise(blank, random, 2, 100))));
}

TEST(EdgeScreen, TellsTheCorpusPhotographsFromGraphicsAndDepthMaps) {
  SKIP_WITHOUT_CORPUS();
  for (const std::string folder : {"photo", "graphic", "depth", "depth16"}) {
    const EncodeOptions options{.no_data =
                                    std::vector<double>(folder.starts_with("depth") ? 1 : 0)};
    for (const auto& file : std::filesystem::directory_iterator(corpus_path(folder))) {
      const Image image = corpus_image(folder / file.path().filename());
      EXPECT_EQ(edges_may_pay(source_of(image, options)), folder != "photo") << file.path();
    }
  }
}

}  // namespace
}  // namespace stipple::testing
