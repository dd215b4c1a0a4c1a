#include <gtest/gtest.h>

#include <cmath>
#include <utility>

#include "tools/io/image_file.h"
#include "tools/report/csv.h"
#include "tools/report/html.h"
#include "tools/report/picture.h"
#include "tools/report/plot.h"

namespace stipple::report {
namespace {

using Samples8 = std::vector<std::uint8_t>;

// 800 pixels, so that 100 bytes are a bit for each.
ImageResults image_named(const std::string& name, double gain = 0) {
  const Series ours{{{"-a", 100, 30 + gain, 0.9, 0.9}, {"-b", 400, 40 + gain, 0.99, 0.99}}};
  const Series theirs{{{"-c", 200, 30 + gain, 0.9, 0.9}, {"-d", 800, 40 + gain, 0.99, 0.99}}};
  return {name, 40, 20, {100, 400}, {'M', 'a', 'n', 0xFF}, {ours, theirs}};
}

Results results_for(const std::string& name) {
  return {.folder = name,
          .entrants = {{"stipple", "stipple", Role::own}, {"jpeg", "JPEG", Role::peer, name}},
          .images = {image_named(name)},
          .skipped = {{name, name}}};
}

bool holds(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

TEST(Csv, HasScoresOverAllImagesAndForEach) {
  EXPECT_EQ(scores_csv(results_for("a.png")),
            "image,codec,peer,ratio,scored,points,bd_rate_psnr,bd_rate_ssim,bd_rate_ms_ssim\r\n"
            ",stipple,jpeg,0.5000,2,2,-50.00,-50.00,-50.00\r\n"
            "\"a.png\",stipple,jpeg,0.5000,2,2,-50.00,-50.00,-50.00\r\n");
}

TEST(Csv, NamesStayText) {
  EXPECT_TRUE(holds(points_csv(results_for("a,\"b\"\n\xE9")),
                    "\r\n\"a,\"\"b\"\"\né\",stipple,100,1.00000,30.0000,"));
  for (const std::string formula : {"=1+2", "+1", "-1", "@SUM(1)", "\t=1"})
    EXPECT_TRUE(holds(points_csv(results_for(formula)), "\n\"./" + formula + "\",")) << formula;
}

TEST(Html, NamesStayTextAndPicturesAreInside) {
  const std::string page = html_report(results_for("<script>'&\""));
  EXPECT_FALSE(holds(page, "<script"));
  EXPECT_TRUE(holds(page, "<h2>&lt;script&gt;&#39;&amp;&quot;</h2>"));
  EXPECT_TRUE(holds(page, "src='data:image/png;base64,TWFu/w=='"));
  EXPECT_TRUE(holds(page, "&minus;50.0 %"));
}

TEST(Html, AnImageThatAPeerCannotHoldHasMeansOfItsOwn) {
  Results results = results_for("a");
  results.images.insert(results.images.end(), {image_named("b"), image_named("deep")});
  results.images.back().series[1] = {};
  const std::string page = html_report(results);
  EXPECT_TRUE(holds(page, "<h3>Means over 2 images</h3>"));
  EXPECT_TRUE(holds(page, "<h3>Means over 1 image with no files from JPEG</h3>"));
}

TEST(Plot, AMeanRunsOnlyWhereEveryImageHasAValue) {
  const ImageResults first = image_named("a");
  ImageResults second = image_named("b", 4);
  second.series[0].points[0] = {"", 200, 39};
  second.series[1] = {};
  const std::vector<PlotLine> lines =
      mean_lines(std::vector{&first, &std::as_const(second)}, kPsnr);
  ASSERT_EQ(lines.size(), 1U);
  EXPECT_NEAR(std::exp(lines[0].vertices.front().log_bpp), 2, 1e-9);
  EXPECT_NEAR(lines[0].vertices.front().decibels, 37, 1e-9);
  EXPECT_NEAR(lines[0].vertices.back().decibels, 42, 1e-9);
}

TEST(Picture, TakesTheChannelsOfTheOriginal) {
  EXPECT_EQ(with_channels({1, 1, 4, 255, Samples8{100, 200, 0, 7}}, 1),
            (Image{1, 1, 1, 255, Samples8{147}}));
  EXPECT_EQ(with_channels({1, 1, 1, 255, Samples8{9}}, 4),
            (Image{1, 1, 4, 255, Samples8{9, 9, 9, 255}}));
}

TEST(Picture, EveryCropShowsTheBusiestPartOfTheOriginal) {
  Image original = Image::integers(4 * Cropper::kSide, 3, 1);
  std::get<Samples8>(original.samples).back() = 200;
  Image other = original;
  std::get<Samples8>(other.samples).back() = 77;
  std::get<Samples8>(other.samples)[original.width + 5] = 255;
  const Image crop = io::parse_image(Cropper(original).png_of(other));
  EXPECT_EQ(crop.width, Cropper::kSide);
  EXPECT_EQ(std::get<Samples8>(crop.samples).back(), 77);
}

}  // namespace
}  // namespace stipple::report
