#include <filesystem>

#include "tests/support/corpus.h"
#include "tests/support/image_files.h"
#include "tests/support/pictures.h"
#include "tests/tools/cli/program.h"

// What people's files keep on their way through `encode` and `decode`.

namespace stipple::testing {
namespace {

class RoundTrip : public Program {
 protected:
  [[nodiscard]] Image through_codec(const std::string& name, const std::string& flags) const {
    succeed(kEncode + name + " a.stip --quiet " + flags + " && stipple decode a.stip out.png");
    return load("out.png");
  }

  /// Its profile is noise, and takes about so many bytes of a .stip file.
  void write_profiled_photo(std::size_t profile_bytes) const {
    folder.write("a.jpg",
                 with_profile(jpeg_of(load("in.png")), icc_profile("RGB ", profile_bytes)));
  }
};

TEST_F(RoundTrip, PngSuiteIsExactOrRefused) {
#ifdef STIPPLE_SANITIZED
  GTEST_SKIP() << "a sanitized program is slow to start; the tests of io/ read these files";
#endif
  SKIP_WITHOUT_CORPUS();
  int valid = 0;
  int invalid = 0;
  for (const auto& entry : std::filesystem::directory_iterator(corpus_path("pngsuite"))) {
    const std::string name = entry.path().filename();
    const std::string quoted = "'" + entry.path().string() + "'";
    if (!name.ends_with(".png")) continue;
    if (name.starts_with('x')) {
      expect_failure(1, std::string(kEncode).append(quoted).append(" x.stip"), name);
      ++invalid;
    } else {
      EXPECT_EQ(through_codec(quoted, "--max-error 0"), io::read_image(entry.path())) << name;
      ++valid;
    }
  }
  EXPECT_GT(valid, 150);
  EXPECT_GT(invalid, 10);
}

TEST_F(RoundTrip, EveryOrientationIsAppliedOnce) {
  const std::string exif_prefix("Exif\0\0", 6);
  const Image picture = scene({12, 8}, 3);
  for (std::uint32_t orientation = 1; orientation <= 8; ++orientation) {
    const std::string exif = exif_of(orientation);
    for (const std::string& file :
         {with_segment(jpeg_of(picture), 1, exif_prefix + exif),
          with_chunk(file_of(picture, io::ImageFormat::png), "eXIf", exif)}) {
      folder.write("turned", file);
      const Image upright = through_codec("turned", "--max-error 0");
      EXPECT_EQ(upright, parse(file)) << orientation;
      EXPECT_EQ(upright.width, orientation <= 4 ? 12 : 8);
      EXPECT_EQ(folder.read("out.png").find("eXIf"), std::string::npos);
    }
  }
}

TEST_F(RoundTrip, ColourMetadataSurvivesUnlessStripped) {
  const std::string profile = icc_profile("RGB ");
  Image image = load("in.png");
  for (const Metadata& metadata :
       {Metadata{.cicp = Cicp{9, 16, 0, 1}, .icc_profile = {profile.begin(), profile.end()}},
        Metadata{.gamma = 50000, .chromaticities = Chromaticities{1, 2, 3, 4, 5, 6, 7, 8}},
        Metadata{.srgb = RenderingIntent::saturation}}) {
    image.metadata = metadata;
    save("a.png", image);
    EXPECT_TRUE(through_codec("a.png", "--strip").metadata.empty());
    EXPECT_EQ(through_codec("a.png", "").metadata, metadata);
  }
  EXPECT_EQ(json("stipple info a.stip").at("metadata"), "sRGB");
}

TEST_F(RoundTrip, MetadataThatTakesMuchOfATargetIsPointedOut) {
  write_profiled_photo(600);
  const Outcome outcome = shell(kEncode + "a.jpg a --bytes 700");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_TRUE(outcome.err.starts_with("stipple: warning: a.jpg: its metadata takes "));
  EXPECT_TRUE(outcome.err.ends_with("--strip drops it\n")) << outcome.err;
  EXPECT_LE(folder.read("a").size(), 700U);
  expect_failure(1, kEncode + "a.jpg b --bytes 300", "bytes, or fewer with --strip");
  succeed(kEncode + "a.jpg b --bytes 300 --strip");

  folder.write("srgb.png", with_chunk(folder.read("in.png"), "sRGB", "\1"));
  succeed(kEncode + "srgb.png --bytes 20");
}

TEST_F(RoundTrip, WhatIsDroppedIsAWarningUnlessStrippingWasAsked) {
  const std::string grey = with_profile(jpeg_of(scene({8, 8})), icc_profile("RGB "));
  folder.write("a.jpg", with_segment(grey, 1, "http://ns.adobe.com/xap/1.0/"));
  EXPECT_EQ(shell(kEncode + "a.jpg a").err,
            "stipple: warning: a.jpg: its XMP data is not kept\n"
            "stipple: warning: a.jpg: an RGB colour profile on a grey image is dropped\n");
  succeed(kEncode + "a.jpg a --strip");
}

}  // namespace
}  // namespace stipple::testing
