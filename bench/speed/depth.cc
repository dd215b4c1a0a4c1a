// Times depth frames beside RVL's encoder, on one thread and from memory to memory, and prints
// tables of docs/speed.md.
//
// frames:    each setting, over all frames and for the worst. "realtime" is effort 1 alone.
// hard:      made-up frames, over the time for as many pixels of the real ones.
// recording: the frames as one live recording at effort 1, and then ten times over.

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <functional>
#include <random>
#include <span>

#include "bench/speed/rvl.h"
#include "bench/speed/table.h"
#include "stipple/decode.h"
#include "stipple/encode.h"
#include "stipple/error.h"
#include "stipple/stack.h"
#include "tools/io/image_file.h"

namespace stipple::speed {
namespace {

struct Setting {
  int effort;
  double bound;

  [[nodiscard]] std::string name() const {
    return "effort " + std::to_string(effort) + ", " +
           (bound == 0 ? "lossless" : "±" + io::fixed(bound, 0));
  }
};

struct Times {
  double rvl = 0;
  double encode = 0;
  double decode = 0;
  double bytes = 0;
  double rvl_bytes = 0;
  double pixels = 0;
};

double seconds_of(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

// The least of some rounds, in which the three take turns.
Times race_rvl(const Raster& frame, Setting setting) {
  const std::span samples = frame.samples<std::uint16_t>();
  std::vector<std::uint32_t> words(samples.size() + 2);
  const EncodeOptions options{.target = MaxError{setting.bound}, .effort = setting.effort};
  const Runtime runtime{.threads = 1};
  Times least{HUGE_VAL, HUGE_VAL, HUGE_VAL};
  std::size_t rvl_words = 0;
  Encoded encoded;
  Raster decoded;
  for (int round = 0; round < (setting.effort == 1 ? 15 : 3); ++round) {
    for (int again = 0; again < 2; ++again) {
      least.rvl =
          std::min(least.rvl, seconds_of([&] { rvl_words = encode_rvl(samples, words.data()); }));
    }
    least.encode = std::min(least.encode, seconds_of([&] {
                              encoded =
                                  encode_pixels(frame.memory(), frame.layout, {}, options, runtime);
                            }));
    least.decode =
        std::min(least.decode, seconds_of([&] { decoded = decode_raster(encoded.file, runtime); }));
  }
  if (!std::ranges::equal(samples, decoded.samples<std::uint16_t>(),
                          [&](int a, int b) { return std::abs(a - b) <= setting.bound; }))
    throw Error(ErrorCode::damaged_file, "a frame did not come back within its bound");
  least.bytes = static_cast<double>(encoded.file.size());
  least.rvl_bytes = 4 * static_cast<double>(rvl_words);
  least.pixels = static_cast<double>(samples.size());
  return least;
}

struct Summary {
  Times sum;
  double worst_encode = 0;
  double worst_decode = 0;
};

Summary race_all(const std::vector<Raster>& frames, Setting setting) {
  Summary all;
  for (const Raster& frame : frames) {
    const Times times = race_rvl(frame, setting);
    for (const auto part : {&Times::rvl, &Times::encode, &Times::decode, &Times::bytes,
                            &Times::rvl_bytes, &Times::pixels})
      all.sum.*part += times.*part;
    all.worst_encode = std::max(all.worst_encode, times.encode / times.rvl);
    all.worst_decode = std::max(all.worst_decode, times.decode / times.rvl);
  }
  return all;
}

void print_frames(const std::vector<Raster>& frames, int most_effort) {
  heading({"Setting", "Bytes", "Encode", "Worst", "Decode", "Worst", "RVL, ns a pixel"});
  for (const Setting setting : {Setting{1, 0}, {1, 2}, {1, 10}, {5, 0}, {5, 2}, {5, 10}}) {
    if (setting.effort > most_effort) continue;
    const auto [sum, encode, decode] = race_all(frames, setting);
    row(setting.name(), {sum.bytes / sum.rvl_bytes, sum.encode / sum.rvl, encode,
                         sum.decode / sum.rvl, decode, 1e9 * sum.rvl / sum.pixels});
  }
}

Times race_recording(const std::vector<Raster>& frames, double bound, std::size_t repeats) {
  std::vector<std::uint32_t> words(frames[0].bytes.size() / 2 + 2);
  Encoder encoder({.target = MaxError{bound}, .effort = 1}, {}, {.threads = 1});
  Decoder decoder({.threads = 1});
  Times sum;
  for (std::size_t i = 0; i < repeats * frames.size(); ++i) {
    const Raster& frame = frames[i % frames.size()];
    std::vector<std::uint8_t> packet;
    sum.rvl += seconds_of([&] {
      sum.rvl_bytes +=
          4 * static_cast<double>(encode_rvl(frame.samples<std::uint16_t>(), words.data()));
    });
    sum.encode += seconds_of([&] { packet = encoder.push(frame.memory(), frame.layout); });
    sum.decode += seconds_of([&] { static_cast<void>(decoder.push(packet)); });
    sum.bytes += static_cast<double>(packet.size());
  }
  return sum;
}

void print_recording(const std::vector<Raster>& frames) {
  heading({"Setting", "Bytes", "Encode", "Decode", "Ten times the frames"});
  for (const Setting setting : {Setting{1, 0}, {1, 5}}) {
    const auto quickest = [&](std::size_t repeats) {
      std::array<Times, 5> rounds;
      for (Times& round : rounds) round = race_recording(frames, setting.bound, repeats);
      return std::ranges::min(rounds, {}, &Times::encode);
    };
    const Times once = quickest(1);
    const Times longer = quickest(10);
    // RVL's own time grows exactly tenfold, and takes out a change in the machine's load.
    row(setting.name(),
        {longer.bytes / longer.rvl_bytes, longer.encode / longer.rvl, longer.decode / longer.rvl,
         10 * (longer.encode / longer.rvl) / (once.encode / once.rvl)});
  }
}

Raster made_up(const std::function<int(int, int)>& sample) {
  Raster frame = make_raster({640, 480, 1, SampleType::uint16});
  int index = 0;
  for (std::uint16_t& value : frame.samples<std::uint16_t>()) {
    value = static_cast<std::uint16_t>(sample(index % 640, index / 640));
    ++index;
  }
  return frame;
}

void print_hard(const std::vector<Raster>& frames) {
  std::mt19937 random(1);  // NOLINT(cert-msc*): the same frames in every run.
  const auto noise = [&](unsigned range) { return static_cast<int>(random() % range); };
  const std::vector<std::pair<std::string, Raster>> hard{
      {"noise", made_up([&](int, int) { return noise(65536); })},
      {"chequerboard of holes",
       made_up([&](int x, int y) { return (x + y) % 2 * (1000 + x + y + noise(8)); })},
      {"all 65,536 levels", made_up([&](int x, int y) { return (x * 480 + y) / 4 + noise(3); })}};
  heading({"Frame", "Encode", "Decode", "Bytes over raw, %"});
  for (const Setting setting : {Setting{1, 0}, {5, 0}}) {
    const Times real = race_all(frames, setting).sum;
    for (const auto& [name, frame] : hard) {
      const Times times = race_rvl(frame, setting);
      const double share = times.pixels / real.pixels;
      row(name + ", effort " + std::to_string(setting.effort),
          {times.encode / real.encode / share, times.decode / real.decode / share,
           100 * times.bytes / (2 * times.pixels)});
    }
  }
}

}  // namespace
}  // namespace stipple::speed

int main(int argc, char** argv) {
  using namespace stipple;
  const std::string table = argc > 2 ? argv[1] : "";
  if (table != "frames" && table != "realtime" && table != "hard" && table != "recording") {
    std::cerr << "usage: speed_depth frames|realtime|hard|recording FRAME...\n";
    return 2;
  }
  try {
    std::vector<Raster> frames;
    for (const std::string path : std::span(argv + 2, argc - 2)) {
      const PixelLayout layout = frames.emplace_back(io::parse_raster(io::read_file(path))).layout;
      if (layout.type != SampleType::uint16 || layout.channels != 1)
        throw Error(ErrorCode::invalid_argument, path + " is not 16-bit grey");
    }
    if (table == "hard") {
      speed::print_hard(frames);
    } else if (table == "recording") {
      speed::print_recording(frames);
    } else {
      speed::print_frames(frames, table == "realtime" ? 1 : kMaxEffort);
    }
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
  }
}
