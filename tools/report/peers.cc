#include "tools/report/peers.h"

#include <algorithm>
#include <bit>

#include "stipple/error.h"
#include "tools/io/number_text.h"
#include "tools/io/text_encoding.h"

// Each peer is tuned for PSNR where it can be. Decoders write PNM where
// they can, so that their times include no compression.

namespace stipple::report {
namespace {

bool is_grey(const Image& image) { return image.channels <= 2; }
bool has_alpha(const Image& image) { return image.channels % 2 == 0; }
bool is_deep(const Image& image) { return image.max_value > 255; }

std::string plain_name(const std::string& stem, const Image& image) {
  if (has_alpha(image)) return stem + ".png";
  return stem + (is_grey(image) ? ".pgm" : ".ppm");
}

void refuse_if(bool holds, const std::string& what) {
  if (holds) throw Error(ErrorCode::unsupported, "cannot hold " + what);
}

}  // namespace

std::string Ladder::setting(double number) const {
  return io::replace_all(pattern, "{}", io::shortest(number));
}

Recipe stipple_recipe(const Image& image, const std::string& options,
                      std::span<const std::uint64_t> targets, int threads) {
  const std::string input = plain_name("in", image);
  const std::string limits =
      "--threads " + std::to_string(threads) + " --max-pixels " + std::to_string(UINT64_MAX);
  return {.ladders = {{"encode --bytes {} " + options, {targets.begin(), targets.end()}}},
          .input = input,
          .coded = "coded.stip",
          .decoded = "out.pnm",
          .encode = limits + " " + input + " coded.stip",
          .decode = "decode " + limits + " coded.stip out.pnm"};
}

Recipe jpeg_recipe(const Image& image, Pace /*pace*/) {
  refuse_if(is_deep(image), "16 bits");
  refuse_if(has_alpha(image), "alpha");
  const std::vector<double> qualities{2, 4, 7, 12, 20, 35, 55, 75, 88, 95, 99};
  std::vector<Ladder> ladders{{"-optimize -quality {} -sample 1x1", qualities}};
  if (!is_grey(image)) ladders.push_back({"-optimize -quality {} -sample 2x2", qualities});
  return {.ladders = ladders,
          .input = "in.pnm",
          .coded = "coded.jpg",
          .decoded = "out.pnm",
          .encode = "-outfile coded.jpg in.pnm",
          .decode = "-outfile out.pnm coded.jpg"};
}

Recipe jpeg_2000_recipe(const Image& image, Pace pace) {
  // Each level costs header bytes, and needs a side that can be halved once more.
  constexpr int kPreviewSide = 128;
  const unsigned levels = std::min<unsigned>(
      std::max(image.width, image.height) <= kPreviewSide ? 4 : 6,
      std::bit_width(static_cast<unsigned>(std::min(image.width, image.height))));
  Ladder ladder{"-I -n " + std::to_string(levels) + " -r {}", {}, true};
  for (const double bpp :
       {0.02, 0.035, 0.06, 0.1, 0.15, 0.22, 0.32, 0.45, 0.65, 0.9, 1.3, 2.0, 3.0, 4.5}) {
    ladder.rungs.push_back((is_deep(image) ? 16 : 8) * image.channels / bpp);
  }
  const std::string threads = "-threads " + std::to_string(pace.threads);
  const std::string input = plain_name("in", image);
  const std::string decoded = plain_name("out", image);
  return {.ladders = {ladder},
          .input = input,
          .coded = "coded.j2k",
          .decoded = decoded,
          .encode = threads + " -i " + input + " -o coded.j2k",
          .decode = threads + " -i coded.j2k -o " + decoded};
}

Recipe webp_recipe(const Image& image, Pace pace) {
  refuse_if(is_deep(image), "16 bits");
  const std::string method = (pace.threads > 1 ? "-mt -m " : "-m ") + std::to_string(pace.effort);
  return {
      .ladders = {{method + " -q {} -sns 0 -sharp_yuv", {0, 2, 6, 15, 30, 50, 70, 82, 90, 96, 100}},
                  {method + " -lossless", {0}}},
      .input = "in.png",
      .coded = "coded.webp",
      .decoded = "out.pam",
      .encode = "in.png -o coded.webp",
      .decode = "coded.webp -pam -o out.pam"};
}

Recipe jpeg_xl_recipe(const Image& image, Pace pace) {
  const std::string effort = std::to_string(pace.effort);
  const std::string threads = "--num_threads=" + std::to_string(pace.threads);
  const std::vector<double> distances{25, 18, 12, 8, 5.5, 3.5, 2.2, 1.4, 0.8, 0.4, 0.2, 0.1};
  const std::string decoded = plain_name("out", image);
  return {.ladders = {{"-d {} -e " + effort + " --modular=0", distances, true},
                      {"-d {} -e " + effort + " --modular=1", distances, true},
                      {"-d {} -e " + effort + " --modular=1", {0}}},
          .input = "in.png",
          .coded = "coded.jxl",
          .decoded = decoded,
          .encode = threads + " in.png coded.jxl",
          .decode = threads + " coded.jxl " + decoded};
}

Recipe avif_recipe(const Image& image, Pace pace) {
  refuse_if(is_deep(image), "16 bits");
  const auto pattern = [&](const std::string& sampling) {
    return "-c aom -s " + std::to_string(pace.effort) + " -y " + sampling +
           " --min {} --max {} -a tune=psnr";
  };
  const std::string threads = "-j " + std::to_string(pace.threads);
  std::vector<Ladder> ladders{
      {pattern(is_grey(image) ? "400" : "444"), {63, 60, 56, 51, 45, 38, 30, 22, 14, 7, 2}}};
  if (!is_grey(image)) ladders.push_back({pattern("420"), {63, 60, 56, 51}});
  return {.ladders = ladders,
          .input = "in.png",
          .coded = "coded.avif",
          .decoded = "out.png",
          .encode = threads + " in.png coded.avif",
          .decode = threads + " --png-compress 0 coded.avif out.png",
          .decode_bare = threads + " coded.avif out.y4m"};
}

std::uint64_t container_bytes(std::string_view file) {
  constexpr std::string_view kDataBox = "mdat";
  const std::size_t at = file.find(kDataBox);
  const bool is_avif = file.find("ftypavif") == 4;
  return is_avif && at != std::string_view::npos ? at + kDataBox.size() : 0;
}

}  // namespace stipple::report
