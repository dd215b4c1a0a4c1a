#include <algorithm>
#include <cmath>
#include <limits>

#include "stipple/mode.h"
#include "tests/support/image_files.h"
#include "tests/support/pictures.h"
#include "tests/support/rasters.h"
#include "tests/tools/cli/program.h"
#include "tools/io/convert.h"

// Each option of `encode` reaches the file, and `info` tells of it.

namespace stipple::testing {
namespace {

using EncodeFlags = Program;

std::vector<std::string> every_method() {
  std::vector<std::string> methods{"", "--edges on", "--edges on --samples means", "--max-error 2"};
  for (const std::string_view mode : kCodecModeNames) {
    for (const std::string_view samples : kSamplesNames)
      methods.push_back(std::string("--mode ").append(mode).append(" --samples ").append(samples));
  }
  return methods;
}

TEST_F(EncodeFlags, TheModeAndTheKindOfSamplesArePassedOn) {
  for (const std::string_view mode : kCodecModeNames) {
    for (const std::string_view samples : kSamplesNames) {
      const std::string flags = std::string(mode).append(" --samples ").append(samples);
      succeed(std::string(kEncode).append("in.png a --bytes 90 --mode ").append(flags));
      const Json info = json("stipple info a");
      EXPECT_EQ(info.at("mode"), mode);
      EXPECT_EQ(info.at("samples"), samples);
      EXPECT_EQ(info.at("layers").empty(), samples == "means");
    }
  }
}

TEST_F(EncodeFlags, EdgesAreStoredOrNotAsAsked) {
  EXPECT_EQ(json(kEncode + "in.png a --bytes 150 --edges off").at("edges"), false);
  EXPECT_GT(json(kEncode + "in.png a --bytes 150 --edges on").at("segments"), 1);
  EXPECT_NE(succeed("stipple info a --mask-out m.png").find("Part edges"), std::string::npos);
  const auto mask = std::get<std::vector<std::uint8_t>>(load("m.png").samples);
  EXPECT_GT(std::count(mask.begin(), mask.end(), 192), 0);
}

TEST_F(EncodeFlags, AnErrorBoundHoldsAndZeroIsLossless) {
  EXPECT_NE(succeed(kEncode + "in.png a --max-error 0").find("lossless"), std::string::npos);
  EXPECT_EQ(json("stipple compare in.png a").at("exact"), true);
  succeed(kEncode + "in.png b --max-error 5");
  EXPECT_LE(json("stipple compare in.png b").at("max_error"), 5);
  EXPECT_EQ(json("stipple info b").at("max_error"), 5);
  EXPECT_LT(folder.read("b").size(), folder.read("a").size());
}

TEST_F(EncodeFlags, NoDataIsSuggestedAndThenKept) {
  Image depth = Image::integers(64, 48, 1, 65535);
  auto& samples = std::get<std::vector<std::uint16_t>>(depth.samples);
  const Plane grain = noise({depth.width, depth.height}, 1);
  for (int y = 0; y < depth.height; ++y) {
    for (int x = 0; x < depth.width; ++x) {
      const bool is_hole = x > 20 && x < 35 && y > x / 2;
      const int distance = 2000 + 9 * x + 5 * y + static_cast<int>(grain.row(y)[x]) / 32;
      samples[y * depth.width + x] = static_cast<std::uint16_t>(is_hole ? 0 : distance);
    }
  }
  save("depth.png", depth);
  EXPECT_EQ(json(kEncode + "depth.png a --bytes 99").at("suggested_no_data"), "0");

  succeed(kEncode + "depth.png a --bytes 99 --no-data 0 && stipple decode a a.png");
  EXPECT_EQ(json("stipple info a").at("no_data"), "0");
  const auto decoded = std::get<std::vector<std::uint16_t>>(load("a.png").samples);
  EXPECT_TRUE(
      std::ranges::equal(samples, decoded, [](int a, int b) { return (a == 0) == (b == 0); }));
}

TEST_F(EncodeFlags, FloatsKeepTheirUnitsAndTheirUnknowns) {
  Image metres = io::to_floats(scene({16, 12}, 1, 65535));
  auto& samples = std::get<std::vector<float>>(metres.samples);
  for (float& sample : samples) sample = 900 * sample * sample - 100;
  samples[5] = std::numeric_limits<float>::quiet_NaN();
  samples[6] = std::numeric_limits<float>::infinity();
  save("a.pfm", metres);
  succeed(kEncode + "a.pfm --max-error 0.5 && stipple decode a.stip b.pfm");
  EXPECT_LE(json("stipple compare a.pfm b.pfm").at("max_error"), 0.5);
  const auto decoded = std::get<std::vector<float>>(load("b.pfm").samples);
  EXPECT_TRUE(std::isnan(decoded[5]) && decoded[6] == samples[6]);
  EXPECT_LE(json(kEncode + "a.pfm c --max-error 0.0001").at("largest_error"), 0.0001);
}

TEST_F(EncodeFlags, AMeasurementIsKeptExactlyAndComesBackAsItCame) {
  const Raster heights = raster_of({40, 30}, SampleType::int16, [](int x, int y) {
    return x == y ? -32768 : height_at(x, y) - 60;
  });
  const std::string file = file_of(heights, io::ImageFormat::npy);
  folder.write("dem.npy", file);
  const std::string said = succeed(kEncode + "dem.npy a.stip && stipple decode a.stip");
  EXPECT_EQ(folder.read("a.npy"), file);
  for (const char* words : {"int16", "No data: -32768 in 30 samples", "--max-error"})
    EXPECT_NE(said.find(words), std::string::npos) << said;
  for (const char* flag : {"--no-data=-32768", "--no-data -32768", "--no-data auto"})
    EXPECT_EQ(json(kEncode + "dem.npy b.stip -q 50 " + flag).at("no_data"), "-32768");
  EXPECT_FALSE(json(kEncode + "dem.npy b.stip --no-data none").contains("no_data"));

  const Json report = json(kEncode + "dem.npy b.stip --max-error 10%");
  EXPECT_EQ(report.at("max_error_percent"), 10);
  EXPECT_EQ(report.at("largest_error"), json("stipple compare dem.npy b.stip").at("max_error"));
  EXPECT_GT(report.at("largest_error"), report.at("rms_error"));
  expect_failure(1, "stipple decode a.stip a.png", "cannot hold the values");
  expect_failure(2, kEncode + "dem.npy c --max-error 100%", "below 100%");

  succeed("stipple info a.stip --preview p.png");
  const auto colours = std::get<std::vector<std::uint8_t>>(load("p.png").samples);
  EXPECT_EQ(std::vector(colours.begin(), colours.begin() + 3),
            (std::vector<std::uint8_t>{255, 0, 255}));
}

TEST_F(EncodeFlags, ImportanceFavoursTheBrightPart) {
  constexpr std::ptrdiff_t kHalf = 32 * 24 * 3 / 2;
  const auto original = std::get<std::vector<std::uint8_t>>(load("in.png").samples);
  const auto error_of_top = [&](std::uint8_t top, std::uint8_t bottom) {
    std::vector<std::uint8_t> map(2 * kHalf, bottom);
    std::fill_n(map.begin(), kHalf, top);
    save("map.png", {32, 24, 3, 255, map});
    succeed(kEncode + "in.png a --bytes 120 --importance map.png && stipple decode a a.png");
    const auto decoded = std::get<std::vector<std::uint8_t>>(load("a.png").samples);
    double sum = 0;
    for (int i = 0; i < kHalf; ++i) sum += std::pow(decoded[i] - original[i], 2);
    return sum;
  };
  EXPECT_LT(error_of_top(255, 0), error_of_top(0, 255));
  save("small.png", scene({8, 8}));
  expect_failure(1, kEncode + "in.png b --importance small.png", "importance");
}

class OddSize : public Program, public ::testing::WithParamInterface<Size> {};

TEST_P(OddSize, WorksWithEveryMethod) {
  const Size size = GetParam();
  save("odd.png", scene(size, 3));
  for (const std::string& method : every_method()) {
    SCOPED_TRACE(method);
    const Json encoded = json(std::string(kEncode).append("odd.png a ").append(method));
    const Json measured = json("stipple compare odd.png a");  // It refuses another size.
    EXPECT_TRUE(measured.at("exact") == true || measured.at("psnr") > 20) << measured;
    EXPECT_EQ(measured.at("exact"), encoded.at("exact"));
  }
}

INSTANTIATE_TEST_SUITE_P(EncodeFlags, OddSize,
                         ::testing::Values(Size{1, 1}, Size{1, 64}, Size{64, 1}, Size{1658, 7},
                                           Size{5, 3}));

}  // namespace
}  // namespace stipple::testing
