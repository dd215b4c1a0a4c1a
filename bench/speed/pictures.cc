// Times whole commands on pictures: the tables of docs/speed.md. bench/speed/run starts it.

#include <algorithm>
#include <fstream>
#include <functional>
#include <map>

#include "bench/speed/commands.h"
#include "bench/speed/table.h"
#include "codec/base/random.h"
#include "stipple/compare.h"
#include "stipple/error.h"
#include "tools/io/image_file.h"
#include "tools/plot/plot.h"

namespace stipple::speed {
namespace {

using Pictures = std::vector<Image>;

constexpr double kLargeRate = 0.25;

// Each class, and the middle of the rates at which it is scored for size.
constexpr std::array<std::pair<const char*, double>, 5> kClasses{
    {{"grey", 0.2}, {"thumb", 0.3}, {"photo", 0.4}, {"graphic", 0.2}, {"depth", 0.1}}};

Pictures pictures_in(const std::filesystem::path& folder) {
  std::vector<std::filesystem::path> names{std::filesystem::directory_iterator(folder), {}};
  std::ranges::sort(names);
  Pictures pictures;
  for (const std::filesystem::path& name : names) {
    if (name.extension() == ".png") pictures.push_back(io::read_image(name, {}));
  }
  if (pictures.empty()) throw Error(ErrorCode::io_failure, folder.string() + " has no PNG files");
  return pictures;
}

Image large() { return io::read_image("/usr/share/libjxl-testdata/jxl/flower/flower.pnm", {}); }

// An 8-bit colour picture whose sample at (x, y, channel) is given.
Image drawn(int width, int height, const std::function<int(int, int, int)>& sample) {
  Image image = Image::integers(width, height, 3);
  auto* next = std::get<std::vector<std::uint8_t>>(image.samples).data();
  for (int y = 0; y < height; ++y) {
    for (int i = 0; i < 3 * width; ++i)
      *next++ = static_cast<std::uint8_t>(sample(i / 3, y, i % 3));
  }
  return image;
}

Image tiled(const Image& tile, int width, int height) {
  const auto& samples = std::get<std::vector<std::uint8_t>>(tile.samples);
  return drawn(width, height, [&](int x, int y, int channel) {
    return samples[(y % tile.height * tile.width + x % tile.width) * 3 + channel];
  });
}

Command ours(const std::string& arguments, int threads = kThreads) {
  return "stipple " + arguments + " --quiet --threads " + std::to_string(threads);
}

std::string at_rate(double bits_per_pixel) { return " --bpp " + io::shortest(bits_per_pixel); }

// The mean over pictures of each time that `measure` gives.
std::vector<double> mean_times(const Pictures& pictures,
                               const std::function<std::vector<double>(const Image&)>& measure) {
  std::vector<double> means;
  for (const Image& picture : pictures) {
    const std::vector<double> times = measure(picture);
    means.resize(times.size());
    for (std::size_t i = 0; i < times.size(); ++i)
      means[i] += times[i] / static_cast<double>(pictures.size());
  }
  return means;
}

void decode_row(const std::string& title, const Pictures& pictures, const std::string& flags) {
  const std::vector<double> times = mean_times(pictures, [&](const Image& picture) {
    run(ours("encode " + saved("a.pnm", picture) + " a.stip" + flags));
    const Entry jpeg_2000(peer_named("jp2"), picture, 0);
    const Entry avif(peer_named("avif"), picture, 6);
    jpeg_2000.at_size(size_of("a.stip"));
    avif.at_size(size_of("a.stip"));
    return race({ours("decode a.stip b.pnm"), jpeg_2000.decode(), avif.decode()},
                0.3 + static_cast<double>(picture.pixel_count()) / 1e6);
  });
  row(title, {1000 * times[0], times[0] / times[1], times[0] / times[2]});
}

void decode_table(const std::filesystem::path& corpus) {
  heading({"Decode", "ms", "× `opj_decompress`", "× `avifdec`"});
  for (const auto& [name, rate] : kClasses) decode_row(name, pictures_in(corpus / name), "");
  decode_row("large", {large()}, at_rate(kLargeRate));
  decode_row("large, homogeneous", {large()}, at_rate(kLargeRate) + " --mode homogeneous");
}

void encode_row(const std::string& title, const Pictures& pictures, double rate) {
  const std::vector<double> times = mean_times(pictures, [&](const Image& picture) {
    const Entry quick(peer_named("avif"), picture, 6);
    const Entry usual(peer_named("avif"), picture, 4);
    const double place = quick.at_size(rate * static_cast<double>(picture.pixel_count()) / 8).place;
    const Command encode = ours("encode " + saved("a.pnm", picture) + " a.stip" + at_rate(rate));
    return race({encode + " --effort 1", quick.encode(place), encode, usual.encode(place)}, 2);
  });
  row(title, {rate, times[0], times[0] / times[1], times[2], times[2] / times[3]});
}

void encode_table(const std::filesystem::path& corpus) {
  heading({"Encode", "bpp", "Effort 1, s", "× `avifenc -s 6`", "Default, s", "× `avifenc -s 4`"});
  for (const auto& [name, rate] : kClasses) encode_row(name, pictures_in(corpus / name), rate);
  encode_row("large", {large()}, kLargeRate);
}

void scale_table(const std::filesystem::path& /*corpus*/) {
  heading({"Large", "Two threads ÷ one", "Time for ten times the pixels", "Peak bytes a pixel",
           "The same at ten times"});
  const Image tile = large();
  const auto pixels = static_cast<double>(tile.pixel_count());
  saved("large.ppm", tile);
  saved("huge.ppm", tiled(tile, 2 * tile.width, 5 * tile.height));
  const std::string rate = at_rate(kLargeRate);
  for (const auto& [title, usual, huge] : std::vector<std::array<std::string, 3>>{
           {"encode", "encode large.ppm a.stip" + rate, "encode huge.ppm b.stip" + rate},
           {"decode", "decode a.stip a.ppm", "decode b.stip b.ppm"}}) {
    const std::vector<double> times = race({ours(usual, 1), ours(usual), ours(huge)}, 8);
    row(title, {times[1] / times[0], times[2] / times[1], peak_bytes(ours(usual)) / pixels,
                peak_bytes(ours(huge)) / (10 * pixels)});
  }
}

void hard_table(const std::filesystem::path& corpus) {
  heading({"Time ÷ a photograph's", "Encode", "Decode"});
  const Image photograph = pictures_in(corpus / "photo").back();
  const auto compare = [&](const std::string& title, const Image& picture,
                           const std::string& flags) {
    const auto side = static_cast<int>(picture.pixel_count() / photograph.height);
    saved("b.ppm", tiled(photograph, side, photograph.height));
    const std::vector<double> encodes =
        race({ours("encode " + saved("a.ppm", picture) + " a.stip " + flags),
              ours("encode b.ppm b.stip")},
             0.3);
    const std::vector<double> decodes =
        race({ours("decode a.stip c.ppm"), ours("decode b.stip c.ppm")}, 0.3);
    row(title, {encodes[0] / encodes[1], decodes[0] / decodes[1]});
  };
  const auto draw = [&](const std::function<int(int, int, int)>& sample) {
    return drawn(photograph.width, photograph.height, sample);
  };
  Random random(1);
  const Image noise = draw([&](int, int, int) { return random.below(256); });
  const Image point = draw([](int x, int y, int) { return x == 99 && y == 99 ? 255 : 128; });
  compare("flat", draw([](int, int, int channel) { return channel > 0 ? 128 : 0; }), "-q 50");
  compare("one point on grey", point, "-q 50");
  compare("the same, with `--samples points --mode eed`", point,
          "-q 50 --samples points --mode eed");
  compare("checkerboard", draw([](int x, int y, int) { return (x + y) % 2 * 255; }), "-q 50");
  compare("one-pixel lines", draw([](int x, int y, int) { return (x + y / 2) % 7 > 0 ? 255 : 0; }),
          "-q 50");
  compare("noise", noise, "-q 50");
  compare("1×60,000", tiled(photograph, 1, 60'000), "-q 50");
  compare("the photograph at `-q 100`", photograph, "-q 100");
  compare("noise at `-q 100`", noise, "-q 100");
}

// Also draws efforts.svg.
void efforts_table(const std::filesystem::path& corpus) {
  constexpr double kDecibels = 35;
  heading({"At 35 dB", "Effort", "Bytes", "s"});
  const Image picture = pictures_in(corpus / "photo").back();
  plot::Chart chart{.title = "A photograph at 35 dB",
                    .subtitle = "The numbers are each codec's effort or speed",
                    .x_label = "seconds to encode",
                    .y_label = "kilobytes",
                    .is_x_logarithmic = true};
  const auto measure = [&](std::string_view title, int quickest, int slowest,
                           const auto& entry_at) {
    plot::Series series{std::string(title), {plot::kColours.at(chart.series.size())}};
    for (int i = 0; i <= std::abs(slowest - quickest); i += 2) {
      const int effort = quickest + (slowest > quickest ? i : -i);
      const Entry::Reading reading = entry_at(effort).at_psnr(kDecibels);
      row(series.name, {static_cast<double>(effort), reading.bytes, reading.seconds});
      series.vertices.push_back({reading.seconds, reading.bytes / 1000, true,
                                 quickest == slowest ? "" : std::to_string(effort)});
    }
    chart.series.push_back(std::move(series));
  };
  measure("stipple", 1, 9, [&](int effort) { return Entry(picture, effort); });
  for (const report::Peer& peer : report::kPeers) {
    measure(peer.title, peer.quickest, peer.slowest,
            [&](int effort) { return Entry(peer, picture, effort); });
  }
  std::ofstream("efforts.svg") << plot::svg_of(chart);
}

}  // namespace
}  // namespace stipple::speed

int main(int count, char** words) try {
  using namespace stipple::speed;
  const std::map<std::string, void (*)(const std::filesystem::path&)> tables{
      {"decode", decode_table},
      {"encode", encode_table},
      {"scale", scale_table},
      {"hard", hard_table},
      {"efforts", efforts_table}};
  if (count != 3 || !tables.contains(words[2])) {
    std::cerr << "usage: speed_pictures CORPUS decode|encode|scale|hard|efforts\n";
    return 2;
  }
  tables.at(words[2])(words[1]);
} catch (const std::exception& error) {
  std::cerr << "speed_pictures: " << error.what() << '\n';
  return 1;
}
