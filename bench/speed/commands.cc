#include "bench/speed/commands.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <iterator>
#include <sstream>

#include "stipple/compare.h"
#include "stipple/error.h"
#include "tools/io/image_file.h"
#include "tools/report/picture.h"
#include "tools/report/process.h"

namespace stipple::speed {

double run(const Command& command) {
  std::istringstream words(command);
  std::string name;
  words >> name;
  const std::optional<std::filesystem::path> program = report::find_program(name);
  if (!program) {
    for (const report::Peer& peer : report::kPeers) {
      if (name == peer.encoder || name == peer.decoder)
        name.append(", of the package ").append(peer.debian_package).append(",");
    }
    throw Error(ErrorCode::io_failure, name + " is not installed");
  }
  const auto start = std::chrono::steady_clock::now();
  const report::Finished finished =
      report::run_program(*program, {std::istream_iterator<std::string>(words), {}}, ".");
  const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
  if (!finished.failure.empty())
    throw Error(ErrorCode::io_failure, command + " " + finished.failure + ": " + finished.output);
  return time.count();
}

std::vector<double> race(const std::vector<Command>& commands, double seconds) {
  std::vector<std::vector<double>> times(commands.size());
  while (seconds > 0) {
    for (std::size_t i = 0; i < commands.size(); ++i)
      seconds -= times[i].emplace_back(run(commands[i]));
  }
  std::vector<double> medians;
  for (std::vector<double>& own : times) {
    std::ranges::sort(own);
    medians.push_back(own[own.size() / 2]);
  }
  return medians;
}

double peak_bytes(const Command& command) {
  run("time --format=%M --output=peak " + command);  // A child of ours would start with our size.
  double kilobytes = 0;
  std::ifstream("peak") >> kilobytes;
  return 1024 * kilobytes;
}

double size_of(const std::string& file) {
  return static_cast<double>(std::filesystem::file_size(file));
}

Entry::Entry(const report::Peer& peer, const Image& image, int effort)
    : image_(image),
      encoder_(peer.encoder),
      decoder_(peer.decoder),
      recipe_(peer.recipe(image, {effort, kThreads})) {
  saved(recipe_.input, image);
}

Entry::Entry(const Image& image, int effort)
    : image_(image),
      encoder_("stipple"),
      decoder_("stipple"),
      recipe_(report::stipple_recipe(image, "--effort " + std::to_string(effort),
                                     std::array<std::uint64_t, 2>{100, image.pixel_count() / 4},
                                     kThreads)) {
  saved(recipe_.input, image);
}

Command Entry::encode(double place) const {
  const report::Ladder& ladder = recipe_.ladders[0];
  const std::size_t rung = std::min(static_cast<std::size_t>(place), ladder.rungs.size() - 2);
  const double number =
      std::lerp(ladder.rungs[rung], ladder.rungs[rung + 1], place - static_cast<double>(rung));
  return encoder_ + " " + ladder.setting(ladder.takes_fractions ? number : std::round(number)) +
         " " + recipe_.encode;
}

Command Entry::decode() const {
  return decoder_ + " " + (recipe_.decode_bare.empty() ? recipe_.decode : recipe_.decode_bare);
}

Entry::Reading Entry::read(double place) const {
  const double seconds = run(encode(place));
  run(decoder_ + " " + recipe_.decode);
  const Image decoded = report::with_channels(io::read_image(recipe_.decoded, {}), image_.channels);
  return {place, size_of(recipe_.coded), psnr(image_, decoded), seconds};
}

std::array<Entry::Reading, 2> Entry::bracket(double Reading::*figure, double wanted) const {
  constexpr int kHalvings = 6;
  std::array<Reading, 2> ends{{{0}, {static_cast<double>(recipe_.ladders[0].rungs.size() - 1)}}};
  for (int i = 0; i < kHalvings; ++i) {
    const Reading middle = read((ends[0].place + ends[1].place) / 2);
    ends[middle.*figure < wanted ? 0 : 1] = middle;
  }
  for (Reading& end : ends) end = end.bytes > 0 ? end : read(end.place);
  return ends;
}

Entry::Reading Entry::at_size(double bytes) const {
  const auto [low, high] = bracket(&Reading::bytes, bytes);
  return read(bytes * bytes < low.bytes * high.bytes ? low.place : high.place);
}

Entry::Reading Entry::at_psnr(double psnr) const {
  const auto [low, high] = bracket(&Reading::psnr, psnr);
  if (low.psnr > psnr || high.psnr < psnr)
    throw Error(ErrorCode::impossible_target, "no setting of " + encoder_ + " gives that PSNR");
  const double share = (psnr - low.psnr) / (high.psnr - low.psnr);
  return {low.place, low.bytes * std::pow(high.bytes / low.bytes, share), psnr,
          std::min(low.seconds, high.seconds)};
}

const report::Peer& peer_named(std::string_view name) {
  return *std::ranges::find(report::kPeers, name, &report::Peer::name);
}

std::string saved(const std::string& name, const Image& image) {
  io::write_image(name, image, io::format_from_extension(name).value());
  return name;
}

}  // namespace stipple::speed
