// Draws the fuzzer's first inputs into a folder for each target.

#include <tiff.h>

#include <cstdio>
#include <filesystem>
#include <set>

#include "format/metadata/metadata_syntax.h"
#include "stipple/decode.h"
#include "stipple/encode.h"
#include "tests/support/drawings.h"
#include "tests/support/image_files.h"
#include "tests/support/nifti_files.h"
#include "tests/support/pictures.h"
#include "tests/support/rasters.h"
#include "tests/support/stacks.h"
#include "tools/io/convert.h"

namespace stipple::testing {
namespace {

using namespace std::string_literals;
using io::ImageFormat;
using Seeds = std::vector<std::string>;

constexpr Size kSeedSize{19, 17};

Image with_metadata(Image image) {
  const std::string profile = icc_profile(image.channels <= 2 ? "GRAY" : "RGB ", 140);
  image.metadata = {.cicp = Cicp{9, 16, 0, 1},
                    .icc_profile = {profile.begin(), profile.end()},
                    .gamma = 50000,
                    .chromaticities = Chromaticities{1, 2, 3, 4, 5, 6, 7, 8}};
  return image;
}

Raster survey_map() {
  Raster map = terrain({5, 3}, SampleType::int16);
  map.metadata = {.resolution = Resolution{72, 96, Resolution::Unit::inch},
                  .no_data = -9999,
                  .mask = std::vector<std::uint8_t>(15, 255),
                  .tags = {{"tiff.33550", std::vector<std::uint8_t>(24)},
                           {"exr.owner", {'s', 't', 'r', 'i', 'n', 'g', 0, 'a'}}}};
  return map;
}

Seeds of_every_type(ImageFormat format) {
  Seeds seeds;
  for (const SampleType type : kSampleTypes)
    seeds.push_back(file_of(terrain({5, 3}, type), format));
  return seeds;
}

// Each kind of value map.
Seeds mapped_seeds() {
  Seeds seeds;
  Random random(1);
  for (const SampleType type : kSampleTypes) {
    for (const Raster& image :
         {terrain(kSeedSize, type), awkward_raster(type, random), survey_map()}) {
      for (const EncodeOptions& options : {EncodeOptions{MaxError{0}, 1},
                                           {MaxError{0}, 2},
                                           {MaxError{2, true}, 2},
                                           {Quality{}, 2}})
        seeds.emplace_back(io::text_of(encoded(image, options).file));
    }
  }
  return seeds;
}

Seeds other_format_seeds() {
  const std::string palette = "abc\0def\0"s;
  Seeds seeds{
      small_gif(),
      webp_of(scene({5, 3}, 4)),
      bmp_of(2, 1, 24, 0, "", "abcdefgh"),
      bmp_of(3, -1, 1, 0, palette, "\xA0\0\0\0"s),
      bmp_of(1, 1, 16, 3, "\0\xF8\0\0\xE0\7\0\0\x1F\0\0\0"s, "abcd"),
      bmp_of(4, 2, 8, 1, palette, "\2\1\0\2\0\1\0\3\1\0\1\0\0\1"s),
      bmp_of(4, 1, 4, 2, palette, "\4\x10\0\1"s),
      npy_of("'descr': '>i8', 'fortran_order': True, 'shape': (1, 1, 2)", std::string(16, 0)),
      file_of(survey_map(), ImageFormat::tiff)};
#ifdef STIPPLE_HAS_OPENEXR
  seeds.push_back(file_of(survey_map(), ImageFormat::exr));
  seeds.push_back(file_of(scene({5, 3}, 4), ImageFormat::exr));
#endif
  return seeds;
}

Seeds of_every_layout(ImageFormat format) {
  const Size size{5, 3};
  Seeds seeds{file_of(scene(size, 1, 3), format), file_of(with_metadata(scene(size, 3)), format)};
  for (int channels = 1; channels <= 4; ++channels) {
    seeds.push_back(file_of(scene(size, channels, channels % 3 == 1 ? 65535 : 255), format));
  }
  return seeds;
}

std::vector<EncodeOptions> every_way_to_encode(const Image& image) {
  std::vector<EncodeOptions> ways{
      {.target = MaxError{0.01}},
      {.target = MaxError{9}, .samples = Samples::means},
      {.target = MaxError{9}, .edges = true},
      {.edges = true},
      {.target = Quality{90}, .samples = Samples::means, .edges = true}};
  const double first = std::visit([](const auto& all) -> double { return all[0]; }, image.samples);
  ways.push_back({.edges = true, .no_data = {first, 0}});
  ways.push_back({.target = MaxError{2}, .no_data = {first}});
  for (std::size_t mode = 0; mode < kCodecModeNames.size(); ++mode) {
    for (const Samples samples : {Samples::points, Samples::means})
      ways.push_back({.mode = static_cast<Mode>(mode), .samples = samples});
  }
  return ways;
}

Seeds stip_seeds() {
  std::set<std::string> missing{"holes",    "opacity",  "edges",    "means",  "points",
                                "residual", "metadata", "realtime", "strong", "pyramid"};
  Seeds seeds;
  const auto add = [&](const std::vector<std::uint8_t>& file) {
    for (const PartInfo& part : inspect(file).parts) missing.erase(part.name);
    seeds.emplace_back(io::text_of(file));
  };
  add(encoded(terrain({40, 30}, SampleType::float32), {MaxError{4}}).file);
  add(encode(draw({Look::sharp, 40, 30, 3}), {MaxError{0}}).file);
  for (const Image& image :
       {scene(kSeedSize), with_metadata(scene(kSeedSize, 3)), scene({9, 5}, 2, 3),
        scene({7, 12}, 4, 65535), io::to_floats(scene({11, 9}))}) {
    for (EncodeOptions options : every_way_to_encode(image)) {
      options.effort = kMinEffort;
      add(encode(image, options, {.threads = 1}).file);
    }
  }
  if (!missing.empty()) throw std::logic_error("no seed has the part " + *missing.begin());
  return seeds;
}

Seeds stack_seeds() {
  Seeds seeds;
  std::vector<Raster> named = recording(4, {12, 9});
  named[1].metadata.tags = {{"frame.name", {'a'}}};
  const std::vector<Raster> drawn(3, to_raster(draw({Look::sharp, 14, 10, 3})));
  for (const std::vector<Raster>& frames : {named, drawn, volume(5, {9, 7}, SampleType::float32)}) {
    for (const EncodeOptions& options : {EncodeOptions{MaxError{0}, 1},
                                         {MaxError{0}, 2},
                                         {MaxError{3}, 3},
                                         {.target = MaxError{3}, .mode = Mode::eed},
                                         {Quality{}, 1}}) {
      seeds.emplace_back(io::text_of(encoded_stack(frames, options).file));
      seeds.emplace_back(io::text_of(joined(live_packets(frames, options, 3))));
    }
  }
  return seeds;
}

Seeds png_seeds() {
  Seeds seeds = of_every_layout(ImageFormat::png);
  const std::string grey = seeds.front();
  seeds.push_back(with_chunk(with_chunk(grey, "tRNS", word(1, 2)), "sRGB", "\1"));
  seeds.push_back(
      with_chunk(with_chunk(grey, "eXIf", exif_of(6)), "acTL", word(1, 4) + word(0, 4)));
  seeds.push_back(
      with_chunk(with_chunk(grey, "PLTE", "abcdefghijkl"), "iTXt", "XML:com.adobe.xmp\0"s));
  return seeds;
}

Seeds jpeg_seeds() {
  Seeds seeds;
  for (const JpegCoding coding :
       {JpegCoding::baseline, JpegCoding::progressive, JpegCoding::arithmetic}) {
    seeds.push_back(with_segment(jpeg_of(scene({9, 7}), coding), 1, "Exif\0\0"s + exif_of(5)));
    seeds.push_back(with_profile(jpeg_of(scene({9, 7}, 3), coding), icc_profile("RGB ")));
  }
  return seeds;
}

Seeds tiff_seeds() {
  Seeds seeds = of_every_layout(ImageFormat::tiff);
  seeds.push_back(file_of(Image::floats(3, 2, 2), ImageFormat::tiff));
  for (const int compression : {COMPRESSION_LZW, COMPRESSION_PACKBITS, COMPRESSION_JPEG}) {
    seeds.push_back(tiled_tiff_of(scene(kSeedSize, 3), compression));
  }
  const TiffTags preview = tiff_page(1, 1, 1, {{TIFFTAG_SUBFILETYPE, {FILETYPE_REDUCEDIMAGE}}});
  for (const TiffTags& tags :
       std::vector<TiffTags>{{{TIFFTAG_BITSPERSAMPLE, {12}}, {TIFFTAG_ORIENTATION, {7}}},
                             {{TIFFTAG_BITSPERSAMPLE, {1}},
                              {TIFFTAG_PHOTOMETRIC, {PHOTOMETRIC_PALETTE}},
                              {TIFFTAG_COLORMAP, {1, 2, 3, 4, 5, 6}}},
                             {{TIFFTAG_SAMPLESPERPIXEL, {2}},
                              {TIFFTAG_EXTRASAMPLES, {EXTRASAMPLE_ASSOCALPHA}},
                              {TIFFTAG_PLANARCONFIG, {PLANARCONFIG_SEPARATE}},
                              {TIFFTAG_STRIPOFFSETS, {8, 12}},
                              {TIFFTAG_STRIPBYTECOUNTS, {4, 4}}}}) {
    seeds.push_back(tiff_of({tiff_page(2, 2, 6, tags), preview}, "abcdefgh", std::endian::big));
  }
  return seeds;
}

Seeds netpbm_seeds() {
  Seeds seeds = of_every_layout(ImageFormat::pnm);
  seeds.insert(seeds.end(), {file_of(scene({3, 2}, 3), ImageFormat::pfm), "Pf 1 1 1.0\r\nabcd",
                             "P1 3 1 101", "P2 #c\n2 1 300 7 300", "P3 1 1 9 1 2 3", "P4 9 1 ab"});
  return seeds;
}

Seeds nifti_seeds() {
  Seeds seeds;
  for (const NiftiDrawing& drawing :
       std::vector<NiftiDrawing>{{{4, 3, 8}},
                                 {{2, 2, 3, 4}, 4, 16, 1, std::endian::big, "a remark"},
                                 {{4, 8}, 128, 24},
                                 {{2, 2, 2, 1, 3}, 16, 32, 2},
                                 {{3, 2, 2}, 1024, 64, 2, std::endian::big, "a remark"}}) {
    seeds.push_back(nifti_header_of(drawing) + std::string(96, 0));
    seeds.push_back(gzipped(seeds.back()));
  }
  return seeds;
}

// The same entry point takes the other files that hold stacks.
Seeds other_stack_seeds() {
  return {tiff_of({tiff_page(2, 1, 2), tiff_page(2, 1, 2)}, "ab"),
          npy_of("'descr': '>u2', 'fortran_order': True, 'shape': (2, 1, 5)", std::string(20, 1))};
}

Seeds metadata_seeds() {
  const auto seed = [](const Metadata& metadata) {
    return std::string(io::text_of(write_metadata(metadata, {5, 3})));
  };
  return {seed({.srgb = RenderingIntent::relative, .gamma = kSrgbGamma}),
          seed(with_metadata({}).metadata), seed(survey_map().metadata),
          seed({.palette = {{1, 2, 3, 4}, {0, 0, 0, 0}}})};
}

Seeds exif_seeds() { return {exif_of(3), "Exif\0\0"s + exif_of(8, std::endian::little)}; }

Seeds signal_seeds() {
  return {"x,y\n0,1.5\n2,-3e2\n", "# note\r\n\"a;b\";c\r\n1,5;2.000,25\r\n3;4\r\n",
          "\xEF\xBB\xBFsep=;\n1\t2\n3 4\n", "\xFF\xFE"s + "1\0\n\0"s + "2\0"s};
}

void write_seeds(const std::filesystem::path& folder, std::initializer_list<Seeds> groups) {
  std::filesystem::create_directories(folder);
  int number = 0;
  for (const Seeds& seeds : groups) {
    for (const std::string& seed : seeds)
      io::write_file(folder / std::to_string(number++), io::bytes_of(seed));
  }
}

void write_all_seeds(const std::filesystem::path& root) {
  write_seeds(root / "stip", {stip_seeds(), mapped_seeds()});
  write_seeds(root / "stack", {stack_seeds()});
  write_seeds(root / "image", {png_seeds(), jpeg_seeds(), tiff_seeds(), netpbm_seeds(),
                               of_every_type(ImageFormat::npy), of_every_type(ImageFormat::tiff),
                               other_format_seeds()});
  write_seeds(root / "nifti", {nifti_seeds(), other_stack_seeds()});
  write_seeds(root / "records", {metadata_seeds(), exif_seeds(), signal_seeds()});
}

}  // namespace
}  // namespace stipple::testing

int main(int argc, char** argv) try {
  if (argc != 2) throw std::invalid_argument("usage: fuzz_seeds FOLDER");
  stipple::testing::write_all_seeds(argv[1]);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
}
