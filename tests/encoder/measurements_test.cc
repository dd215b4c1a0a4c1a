#include <gtest/gtest.h>

#include <cfloat>
#include <cmath>

#include "tests/support/pictures.h"
#include "tests/support/rasters.h"

namespace stipple::testing {
namespace {

constexpr Size kFrame{96, 64};
const EncodeOptions kQuick{.effort = 1};

using Numbers = std::vector<double>;

Raster depth_with(SampleType type, double hole) {
  return raster_of(kFrame, type,
                   [=](int x, int y) { return depth_at(x, y) == 0 ? hole : depth_at(x, y); });
}

Raster labels(int classes) {
  return raster_of(kFrame, SampleType::uint8,
                   [=](int x, int y) { return ((x + y / 3) / 7 * 13 + y / 5 * 29) % classes; });
}

bool warns_of(const Encoded& result, std::string_view words) {
  return std::ranges::any_of(result.warnings, [&](const std::string& line) {
    return line.find(words) != std::string::npos;
  });
}

std::vector<bool> where(const Raster& raster, double value) {
  std::vector<bool> marks;
  for (const double number : numbers_of(raster)) marks.push_back(number == value);
  return marks;
}

TEST(Defaults, KeepMeasurementsAndLabelsExactly) {
  Raster indices = terrain(kFrame, SampleType::uint8);
  indices.metadata.palette.resize(256, {1, 2, 3, 65535});
  Raster bands = to_raster(scene(kFrame, 4));
  bands.metadata.has_data_bands = true;
  std::vector<Raster> kept{labels(2), labels(20), labels(200), indices, bands};
  for (const SampleType type : std::span(kSampleTypes).subspan(1))
    kept.push_back(terrain(kFrame, type));
  for (const Raster& raster : kept) {
    const Encoded result = encoded(raster, kQuick);
    EXPECT_TRUE(result.is_exact_by_default && result.warnings.empty() &&
                decode_raster(result.file) == raster)
        << name_of(raster.layout.type);
  }
}

TEST(Defaults, GivePicturesAQualityOf50) {
  for (const Raster& raster : {terrain(kFrame, SampleType::uint8), to_raster(scene(kFrame, 3)),
                               to_raster(scene(kFrame, 3, 65535))}) {
    const Encoded result = encoded(raster, kQuick);
    EXPECT_EQ(result.content, stipple::Content::picture);
    EXPECT_EQ(result.file, encoded(raster, {.target = Quality{50}, .effort = 1}).file);
  }
}

TEST(Defaults, YieldToAQualityHoweverItIsSet) {
  EncodeOptions changed = kQuick;
  std::get<Quality>(changed.target).value = 40;
  for (const EncodeOptions& options : {changed, EncodeOptions{.target = Quality{}, .effort = 1}})
    EXPECT_GT(encoded(terrain(kFrame, SampleType::uint16), options).largest_error, 0);
  EXPECT_TRUE(warns_of(encoded(labels(20), changed), "labels"));
}

TEST(Defaults, ALossyPaletteHoldsItsColoursUnlessTheIndicesFit) {
  Raster indices = terrain(kFrame, SampleType::uint8);
  for (std::uint16_t i = 0; i < 256; ++i)
    indices.metadata.palette.push_back({static_cast<std::uint16_t>(257 * i), 0, 0, 65535});
  const Encoded small = encoded(indices, {.target = Bytes{300}, .effort = 1});
  EXPECT_TRUE(warns_of(small, "indices"));
  EXPECT_EQ(probe(small.file).channels, 3);
  EXPECT_TRUE(through_a_file(indices, {.target = Bytes{30000}, .effort = 1}) == indices);
}

TEST(NoData, IsFoundFromTheSamples) {
  const std::vector<std::pair<SampleType, double>> marks{
      {SampleType::uint16, 0},      {SampleType::uint16, 65535},     {SampleType::int16, -32768},
      {SampleType::int16, -32767},  {SampleType::int32, -9999},      {SampleType::float32, 0},
      {SampleType::float32, -9999}, {SampleType::float32, -FLT_MAX}, {SampleType::float32, 3.4e38F},
      {SampleType::float32, 1e10F}, {SampleType::float64, 1e4}};
  for (const auto& [type, hole] : marks) {
    SCOPED_TRACE(hole);
    const Raster raster = depth_with(type, hole);
    const Encoded result = encoded(raster, {.target = Quality{}, .effort = 1});
    EXPECT_EQ(result.no_data, Numbers{hole});
    EXPECT_EQ(result.no_data_source, NoDataSource::samples);
    EXPECT_EQ(where(decode_raster(result.file), hole), where(raster, hole));
    EXPECT_LT(result.rms_error, 40);
    EXPECT_EQ(encoded(raster, {.effort = 1, .find_no_data = false}).no_data, Numbers());
  }
}

TEST(NoData, IsNotSeenInASeaThatTheLandSlopesDownTo) {
  for (const SampleType type : {SampleType::int16, SampleType::float32}) {
    const Raster coast = raster_of(
        kFrame, type, [](int x, int y) { return std::max(10 * (height_at(x, y) - 70), 0.0); });
    EXPECT_EQ(encoded(coast, kQuick).no_data, Numbers());
  }
}

TEST(NoData, ComesFromTheTagOrTheMaskFirst) {
  Raster tagged = depth_with(SampleType::int16, 2222);
  Raster masked = tagged;
  tagged.metadata.no_data = 2222;
  for (const bool is_hole : where(depth_with(SampleType::int16, 0), 0))
    masked.metadata.mask.push_back(is_hole ? 0 : 255);
  for (const Raster& raster : {tagged, masked}) {
    const Encoded result = encoded(raster, {.target = Quality{}, .effort = 1});
    EXPECT_EQ(result.no_data_source, NoDataSource::metadata);
    const Raster back = decode_raster(result.file);
    EXPECT_EQ(where(back, 2222), where(raster, 2222));
    EXPECT_EQ(back.metadata, raster.metadata);
  }
}

TEST(NoData, MatchesAsItIsPrintedOrElseNamesTheNearest) {
  const auto with = [](double hole, double given) {
    return encoded(depth_with(SampleType::float32, hole), {.effort = 1, .no_data = {given}});
  };
  for (const double given : {-3.4e38, -3.40282e38, -3.4028235e38, -3.4028234663852886e38}) {
    EXPECT_EQ(with(-FLT_MAX, given).no_data, Numbers{-FLT_MAX});
    EXPECT_TRUE(with(-FLT_MAX, given).warnings.empty());
  }
  EXPECT_EQ(with(0.1, 0.1).no_data, Numbers{0.1F});
  EXPECT_TRUE(warns_of(with(-9999, -9990), "the nearest is -9999"));
  EXPECT_TRUE(warns_of(with(-0.7, -1), "the nearest is -0.7"));
}

TEST(NoData, ThatWasOnlyFoundGivesWayToASize) {
  const Raster raster = depth_with(SampleType::uint16, 0);
  const Encoded result = encoded(raster, {.target = Bytes{80}, .effort = 1});
  EXPECT_LE(result.file.size(), 80U);
  EXPECT_TRUE(warns_of(result, "simplified"));
  EXPECT_TRUE(where(decode_raster(result.file), 0)[24 * kFrame.width + 18]);  // The shadow stays.
  EXPECT_THROW(encoded(raster, {.target = Bytes{80}, .no_data = {0}}), Error);

  // What 1.0.0 needed for the header of 16-bit samples and of floats.
  Raster tagged = depth_with(SampleType::float32, -9999);
  tagged.metadata = {.no_data = -9999, .tags = {{"tiff.33550", std::vector<std::uint8_t>(24, 7)}}};
  EXPECT_LE(encoded(raster, {.target = Bytes{11}, .effort = 1}).file.size(), 11U);
  EXPECT_TRUE(warns_of(encoded(tagged, {.target = Bytes{18}, .effort = 1}), "georeferencing"));
}

TEST(Outliers, LeaveTheSceneAsGoodAsWithoutThem) {
  const auto scene_error = [](SampleType type, double far, const Target& target) {
    const auto is_far = [=](int x, int y) { return far != 0 && y == 9 && x % 40 == 3; };
    const Raster raster = raster_of(
        kFrame, type, [&](int x, int y) { return is_far(x, y) ? far - x : 10 * height_at(x, y); });
    const Numbers before = numbers_of(raster);
    const Numbers after = numbers_of(through_a_file(raster, {.target = target, .effort = 1}));
    double squares = 0;
    for (std::size_t i = 0; i < before.size(); ++i) squares += std::pow(before[i] - after[i], 2);
    return std::sqrt(squares / static_cast<double>(before.size()));
  };
  for (const auto& [type, far] : {std::pair(SampleType::uint16, 6e4),
                                  {SampleType::float32, 1e6},
                                  {SampleType::int32, -2e9}}) {
    const Psnr psnr{type == SampleType::uint16 ? 75.0 : (type == SampleType::int32 ? 38.0 : 1.0)};
    for (const Target& target :
         {Target(Quality{}), Target(Bytes{600}), Target(psnr), Target(MaxError{8})})
      EXPECT_LT(scene_error(type, far, target), 1.2 * scene_error(type, 0, target))
          << far << " " << target.index();
  }
}

TEST(Lossless, IsWrittenWhereverItIsSmaller) {
  // Noise that repeats, which no estimate from a few pixels can see.
  Image tiles = Image::integers(160, 160, 3);
  auto& samples = std::get<std::vector<std::uint8_t>>(tiles.samples);
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = static_cast<std::uint8_t>(Random(i % 24 + i / 480 % 8 * 24).below(4) * 80);
  const std::size_t exact = encode(tiles, {.target = MaxError{0}, .effort = 2}).file.size();
  for (const Target& target : {Target(Quality{30}), Target(Psnr{25}), Target(MaxError{9})})
    EXPECT_LE(encode(tiles, {.target = target, .effort = 2}).file.size(), exact) << target.index();
}

TEST(Pictures, KeepHiddenColourOnlyIfAsked) {
  Raster raster = to_raster(scene({40, 30}, 4));
  for (std::size_t i = 3; i < raster.bytes.size(); i += 4) raster.bytes[i] = i % 160 < 80 ? 0 : 255;
  for (const bool keeps : {false, true}) {
    const Raster back =
        through_a_file(raster, {.target = Quality{70}, .effort = 1, .keep_hidden = keeps});
    double hidden = 0;
    for (std::size_t i = 3; i < raster.bytes.size(); i += 4) {
      ASSERT_EQ(back.bytes[i], raster.bytes[i]);
      if (raster.bytes[i] == 0)
        hidden += std::abs(back.bytes[i - 1] - (keeps ? raster.bytes[i - 1] : 0));
    }
    EXPECT_LE(hidden / 600, keeps ? 4 : 0);
  }
}

TEST(Pictures, KeepFlatWhiteWhite) {
  Raster raster = make_raster({75, 70, 3});
  Random random(1);
  for (int i = 0; i < 75 * 70 * 3; ++i) {
    const int x = i / 3 % 75;
    const int y = i / 3 / 75;
    const bool is_margin = x < 13 || x > 60 || y < 11 || y > 57;
    raster.bytes[i] = static_cast<std::uint8_t>(
        is_margin ? 255 : height_at(x + 9 * (i % 3), y) + 60.0 * random.unit());
  }
  const Raster back = through_a_file(raster, {.effort = 2});
  int whites = 0;
  int kept = 0;
  for (std::size_t i = 0; i < raster.bytes.size(); ++i) {
    whites += raster.bytes[i] == 255 ? 1 : 0;
    kept += raster.bytes[i] == 255 && back.bytes[i] == 255 ? 1 : 0;
  }
  EXPECT_GE(kept, 0.99 * whites);
}

TEST(Pictures, KeepGreyTextGrey) {
  Raster page = make_raster({96, 48, 3});
  for (int i = 0; i < 96 * 48 * 3; ++i) {
    const int x = i / 3 % 96;
    const int y = i / 3 / 96;
    // Six glyphs in grey and in blue, under a coloured bar.
    const int ink =
        x % 6 == 5 || y % 8 > 5
            ? 0
            : Random(Random(x / 6 + y / 8 * 16).below(6) * 64 + x % 6 * 8 + y % 8).below(255);
    const int tinted = 255 - ink * (3 - i % 3) / 3;
    page.bytes[i] =
        static_cast<std::uint8_t>(y < 8 ? 40 + 7 * (i % 3) : (y < 32 ? 255 - ink : tinted));
  }
  for (const Target& target : {Target(Quality{}), Target(MaxError{20})}) {
    const Raster back = through_a_file(page, {.target = target, .effort = 2});
    int tinted = 0;
    for (std::size_t i = std::size_t{96} * 8 * 3; i < std::size_t{96} * 32 * 3; i += 3)
      tinted += back.bytes[i] != back.bytes[i + 1] || back.bytes[i] != back.bytes[i + 2] ? 1 : 0;
    EXPECT_EQ(tinted, 0);
  }
}

}  // namespace
}  // namespace stipple::testing
