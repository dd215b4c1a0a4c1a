#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <thread>

#include "stipple/decode.h"
#include "stipple/encode.h"
#include "tests/bindings/c/support.h"
#include "tests/support/pictures.h"
#include "tests/support/rasters.h"

namespace stipple::testing {
namespace {

TEST_F(CInterface, EachTargetWritesTheFileThatCxxDoes) {
  const Image image = scene({12, 10});
  const std::array<std::pair<double, Target>, 5> targets{
      {{20, Quality{20}}, {40, Bytes{40}}, {2, BitsPerPixel{2}}, {25, Psnr{25}}, {3, MaxError{3}}}};
  for (std::int32_t kind = 0; const auto& [value, target] : targets) {
    EXPECT_EQ(encode_in_c(c_view(image), quick_options(kind++, value)),
              encode(image, {.target = target, .effort = 1}).file);
  }
}

TEST_F(CInterface, EveryEncodeOptionArrives) {
  const Image image = scene({20, 16});
  const stipple_image importance = c_view(image);
  const double hole = std::get<0>(image.samples)[0];
  stipple_encode_options options = quick_options(STIPPLE_TARGET_BYTES, 60);
  options.mode = STIPPLE_MODE_HOMOGENEOUS;
  options.samples = STIPPLE_SAMPLES_POINTS;
  options.edges = 0;
  options.seed = 7;
  options.no_data = &hole;
  options.no_data_count = 1;
  options.importance = &importance;
  EXPECT_EQ(
      encode_in_c(c_view(image), options),
      encode(image, {Bytes{60}, 1, Mode::homogeneous, 7, Samples::points, false, {hole}, image})
          .file);
}

TEST_F(CInterface, PixelsAndMetadataComeBack) {
  const Image image = scene({9, 7}, 4, 4095);
  const std::array<std::uint8_t, 3> profile{1, 2, 3};
  stipple_metadata metadata{};
  metadata.struct_size = offsetof(stipple_metadata, no_data);  // As a program of 1.0.0 has it.
  metadata.icc_profile = profile.data();
  metadata.icc_profile_size = profile.size();
  metadata.present = 15;
  std::ranges::copy(Cicp{1, 13, 0, 1}, metadata.cicp);
  metadata.srgb_intent = 2;
  metadata.gamma = 50000;
  std::iota(std::begin(metadata.chromaticities), std::end(metadata.chromaticities), 1);
  stipple_image view = c_view(image);
  view.metadata = &metadata;
  stipple_encode_options options = quick_options(STIPPLE_TARGET_MAX_ERROR, 0);
  const auto file = encode_in_c(view, options);
  EXPECT_EQ(decode(file).metadata, (Metadata{Cicp{1, 13, 0, 1},
                                             {1, 2, 3},
                                             RenderingIntent::saturation,
                                             50000,
                                             Chromaticities{1, 2, 3, 4, 5, 6, 7, 8}}));

  stipple_image copy{};
  ASSERT_EQ(stipple_decode(context, file.data(), file.size(), &copy), STIPPLE_OK);
  EXPECT_EQ(encode_in_c(copy, options), file);
  options.strip = 1;
  EXPECT_TRUE(decode(encode_in_c(copy, options)).metadata.empty());
  EXPECT_EQ(take(copy), image);
}

TEST_F(CInterface, ProbesAndDecodesIntoPaddedRows) {
  Image image = scene({5, 4}, 3);
  image.metadata.gamma = 100000;
  const auto file = encode(image, {.target = MaxError{0}}).file;
  stipple_image target{};
  ASSERT_EQ(stipple_probe(context, file.data(), 12, &target), STIPPLE_OK) << message();
  EXPECT_EQ(target.size, 60U);

  std::vector<std::uint8_t> memory(3 * 16 + 15);
  target.stride = 16;
  target.pixels = memory.data();
  target.size = memory.size() - 1;
  stipple_metadata* metadata = nullptr;
  EXPECT_EQ(stipple_decode_into(context, file.data(), file.size(), &target, &metadata),
            STIPPLE_INVALID_ARGUMENT);
  EXPECT_EQ(message(), "the pixels take 63 bytes, but the memory has 62");
  ++target.size;
  ASSERT_EQ(stipple_decode_into(context, file.data(), file.size(), &target, &metadata), STIPPLE_OK);
  EXPECT_EQ(message(), "");
  EXPECT_TRUE(
      std::equal(memory.begin() + 48, memory.end(), std::get<0>(image.samples).begin() + 45));
  EXPECT_EQ(metadata->gamma, 100000U);
  stipple_free(metadata);

  stipple_image mask{};
  ASSERT_EQ(stipple_stored_mask(nullptr, file.data(), file.size(), &mask), STIPPLE_OK);
  EXPECT_EQ(take(mask), stored_mask(file));
}

TEST_F(CInterface, EachBadFileHasItsStatusAndLeavesTheOutput) {
  auto file = encode(scene({8, 8}), {.target = MaxError{0}}).file;
  stipple_image image{};
  image.width = -7;
  EXPECT_EQ(stipple_decode(context, "plain text", 10, &image), STIPPLE_FOREIGN_FILE);
  EXPECT_EQ(stipple_decode(context, nullptr, 0, &image), STIPPLE_DAMAGED_FILE);
  EXPECT_EQ(stipple_decode(context, nullptr, 1, &image), STIPPLE_INVALID_ARGUMENT);
  EXPECT_EQ(stipple_decode(context, file.data(), file.size(), nullptr), STIPPLE_INVALID_ARGUMENT);
  EXPECT_EQ(stipple_decode(nullptr, file.data(), file.size() - 1, &image), STIPPLE_DAMAGED_FILE);
  stipple_context_set_max_pixels(context, 63);
  EXPECT_EQ(stipple_probe(context, file.data(), file.size(), &image), STIPPLE_LIMIT_EXCEEDED);
  EXPECT_EQ(stipple_decode(context, file.data(), file.size(), &image), STIPPLE_LIMIT_EXCEEDED);
  EXPECT_EQ(message(), "the image is 8x8, above the limit of 63 pixels; raise it with max_pixels");
  file[1] |= 7U;
  EXPECT_EQ(stipple_decode(context, file.data(), file.size(), &image), STIPPLE_UNSUPPORTED);
  EXPECT_EQ(image.width, -7);
  EXPECT_STREQ(stipple_status_text(STIPPLE_INTERNAL_ERROR), "internal error");
  EXPECT_STREQ(stipple_status_text(-1), "unknown status");
}

TEST_F(CInterface, RefusesBadOptions) {
  const Image image = scene({8, 8});
  const stipple_image view = c_view(image);
  stipple_encoded encoded{};
  const auto status_with = [&](const stipple_encode_options& options) {
    return stipple_encode(context, &view, &options, &encoded);
  };
  using Options = stipple_encode_options;
  for (const auto member :
       {&Options::target, &Options::effort, &Options::mode, &Options::samples, &Options::edges}) {
    for (const int number : {-2, 10}) {
      Options options = quick_options(STIPPLE_TARGET_QUALITY, 50);
      options.*member = number;
      EXPECT_EQ(status_with(options), STIPPLE_INVALID_ARGUMENT);
    }
  }
  for (std::int32_t target = 0; target <= STIPPLE_TARGET_MAX_ERROR; ++target)
    EXPECT_EQ(status_with(quick_options(target, NAN)), STIPPLE_INVALID_ARGUMENT) << target;
  EXPECT_EQ(status_with({}), STIPPLE_INVALID_ARGUMENT);
  EXPECT_EQ(status_with(quick_options(STIPPLE_TARGET_BYTES, 2)), STIPPLE_IMPOSSIBLE_TARGET);
  EXPECT_EQ(encoded.file, nullptr);
}

TEST_F(CInterface, OptionsOfOlderAndNewerCallersWork) {
  const Image image = scene({8, 8});
  const stipple_image view = c_view(image);
  const stipple_encode_options today = quick_options(STIPPLE_TARGET_QUALITY, 50);
  const auto expected = encode_in_c(view, today);

  stipple_encode_options older = today;
  older.value = -1;  // Beyond its end, so neither written nor read.
  stipple_encode_options_init(&older, offsetof(stipple_encode_options, value));
  older.effort = 1;
  EXPECT_EQ(older.value, -1);
  EXPECT_EQ(encode_in_c(view, older), expected);

  struct {
    stipple_encode_options known;
    std::uint64_t added;
  } newer{today, 1};
  stipple_encode_options_init(&newer.known, sizeof newer);
  newer.known.effort = 1;
  EXPECT_EQ(encode_in_c(view, newer.known), expected);
  newer.added = 1;
  stipple_encoded encoded{};
  EXPECT_EQ(stipple_encode(context, &view, &newer.known, &encoded), STIPPLE_UNSUPPORTED);
}

TEST_F(CInterface, ProgressCanCancel) {
  const Image image = scene({16, 16});
  const stipple_image view = c_view(image);
  int calls = 0;
  stipple_context_set_progress(
      context, [](void* user, double /*done*/) { return ++*static_cast<int*>(user) < 2 ? 1 : 0; },
      &calls);
  stipple_encoded encoded{};
  EXPECT_EQ(stipple_encode(context, &view, nullptr, &encoded), STIPPLE_CANCELLED);
  EXPECT_EQ(calls, 2);
}

TEST_F(CInterface, ThreadsCallAtOnce) {
  const Image image = scene({16, 12}, 3);
  const stipple_image view = c_view(image);
  const stipple_encode_options options = quick_options(STIPPLE_TARGET_BYTES, 60);
  std::array<Image, 3> copies;
  {
    std::vector<std::jthread> threads;
    threads.reserve(copies.size());
    for (Image& copy : copies) {
      threads.emplace_back([&] {
        stipple_encoded encoded{};
        stipple_image decoded{};
        ASSERT_EQ(stipple_encode(nullptr, &view, &options, &encoded), STIPPLE_OK);
        ASSERT_EQ(stipple_decode(nullptr, encoded.file, encoded.size, &decoded), STIPPLE_OK);
        stipple_free(encoded.file);
        copy = take(decoded);
      });
    }
  }
  const Image expected = decode(encode_in_c(view, options));
  for (const Image& copy : copies) EXPECT_EQ(copy, expected);
}

TEST_F(CInterface, KeepsAMeasurementOfAnyTypeAndSaysWhatItFound) {
  Raster depth = raster_of({64, 48}, SampleType::int32, depth_at);
  const std::array<std::uint8_t, 2> value{4, 2};
  const stipple_tag tag{"owner", value.data(), value.size()};
  stipple_metadata metadata{};
  metadata.struct_size = sizeof metadata;
  metadata.tags = &tag;
  metadata.tag_count = 1;
  const stipple_image image{
      64, 48, 1, STIPPLE_INT32, 0, 0, depth.bytes.data(), depth.bytes.size(), &metadata};
  stipple_encode_report report{};
  report.struct_size = sizeof report;
  stipple_encode_options options;
  stipple_encode_options_init(&options, sizeof options);
  options.effort = 1;
  options.report = &report;

  stipple_encoded file{};
  ASSERT_EQ(stipple_encode(nullptr, &image, &options, &file), STIPPLE_OK);
  EXPECT_TRUE(report.exact_by_default == 1 && report.no_data_count == 1 && report.no_data[0] == 0);
  stipple_image back{};
  ASSERT_EQ(stipple_decode(nullptr, file.file, file.size, &back), STIPPLE_OK);
  EXPECT_EQ(back.type, STIPPLE_INT32);
  EXPECT_TRUE(std::ranges::equal(std::span(static_cast<std::uint8_t*>(back.pixels), back.size),
                                 depth.bytes));
  EXPECT_STREQ(back.metadata->tags[0].name, "owner");
  EXPECT_EQ(back.metadata->tags[0].value[1], 2);
  stipple_image_free(&back);
  stipple_free(file.file);

  const double absent = 7;
  options.target = STIPPLE_TARGET_MAX_ERROR_PERCENT;
  options.value = 1;
  options.no_data = &absent;
  options.no_data_count = 1;
  ASSERT_EQ(stipple_encode(nullptr, &image, &options, &file), STIPPLE_OK);
  EXPECT_TRUE(report.largest_error > 10 && report.largest_error < 30);
  EXPECT_STREQ(report.warnings, "no sample has the no-data value 7; the nearest is 0\n");
  stipple_free(file.file);
}

}  // namespace
}  // namespace stipple::testing
