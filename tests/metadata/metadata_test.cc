#include <gtest/gtest.h>

#include "format/metadata/metadata_syntax.h"
#include "tests/support/errors.h"

#include <cmath>

namespace stipple {
namespace {

constexpr Size kSize{3, 2};

Stream written(const Metadata& metadata) { return write_metadata(metadata, kSize); }
Metadata read_back(const Stream& stream) { return read_metadata(stream, kSize); }

std::optional<ErrorCode> metadata_error(const Stream& stream) {
  return testing::error_of([&] { return read_back(stream); });
}

TEST(MetadataSyntax, NothingTakesNoByteAndSrgbOne) {
  EXPECT_EQ(written({}), Stream{});
  EXPECT_TRUE(read_back({}).empty());
  EXPECT_EQ(written({.srgb = RenderingIntent::perceptual}), Stream{0x01});
  const Metadata srgb{.srgb = RenderingIntent::absolute,
                      .gamma = kSrgbGamma,
                      .chromaticities = kSrgbChromaticities};
  EXPECT_EQ(written(srgb), Stream{0x1C});
  EXPECT_EQ(read_back(Stream{0x1C}), srgb);
}

TEST(MetadataSyntax, EveryMemberSurvivesAndAProfileShrinks) {
  const Metadata metadata{.cicp = Cicp{9, 16, 0, 1},
                          .icc_profile = std::vector<std::uint8_t>(5000, 7),
                          .srgb = RenderingIntent::relative,
                          .gamma = 100000,
                          .chromaticities = Chromaticities{0, 127, 128, 3, 4, 5, 6, 0xFFFFFFFF}};
  Stream stream = written(metadata);
  EXPECT_LT(stream.size(), 100U);
  EXPECT_EQ(read_back(stream), metadata);
  stream.back() ^= 1U;
  EXPECT_EQ(metadata_error(stream), ErrorCode::damaged_file);
}

TEST(MetadataSyntax, KeepsWhatMeasurementsMean) {
  const Metadata metadata{.resolution = Resolution{204, 98, Resolution::Unit::inch},
                          .palette = {{257, 0, 65535, 65535}, {1, 2, 3, 4}},
                          .has_data_bands = true,
                          .no_data = NAN,
                          .mask = {0, 255, 255, 0, 0, 255},
                          .tags = {{"short", {}}, {"long", Stream(900, 7)}}};
  EXPECT_EQ(read_back(written(metadata)), metadata);
  EXPECT_EQ(read_back(written({.tags = {{"a", {1}}}})).tags[0].value, Stream{1});
  // Release 1.0.0 accepts these, whatever they hold.
  EXPECT_EQ(read_back(Stream{0, 5, 1, 9, 6, 1, 9, 7, 2, 9, 9}), Metadata());
  EXPECT_EQ(metadata_error({0, 128, 0}), ErrorCode::damaged_file);
}

TEST(MetadataSyntax, SkipsOrRefusesWhatALaterVersionAdds) {
  EXPECT_EQ(read_back(Stream{0, 1, 1, 99, 127, 2, 0, 0}), Metadata{.gamma = 99});
  EXPECT_EQ(metadata_error({0, 200, 0}), ErrorCode::unsupported);
  EXPECT_EQ(metadata_error({0x20}), ErrorCode::unsupported);
}

TEST(MetadataSyntax, RefusesDamage) {
  for (const Stream& stream : std::vector<Stream>{{5},
                                                  {0, 1},
                                                  {0, 1, 2, 9},
                                                  {0, 1, 2, 9, 9},
                                                  {0, 1, 1, 9, 1, 1, 9},
                                                  {0, 1, 5, 255, 255, 255, 255, 16},
                                                  {0, 4, 1, 0}}) {
    EXPECT_EQ(metadata_error(stream), ErrorCode::damaged_file) << ::testing::PrintToString(stream);
  }
}

TEST(MetadataSyntax, AProfileIsBounded) {
  EXPECT_EQ(metadata_error({0, 4, 4, 0x81, 0x80, 0x80, 0x08}), ErrorCode::limit_exceeded);
  const Metadata huge{.icc_profile = std::vector<std::uint8_t>(kMaxProfileBytes + 1)};
  EXPECT_EQ(testing::error_of([&] { return written(huge); }), ErrorCode::limit_exceeded);

  Stream understated = written({.icc_profile = std::vector<std::uint8_t>(100)});
  ASSERT_EQ(understated[3], 100);
  understated[3] = 99;
  EXPECT_EQ(metadata_error(understated), ErrorCode::damaged_file);
}

}  // namespace
}  // namespace stipple
