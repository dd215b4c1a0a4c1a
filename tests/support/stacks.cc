#include "tests/support/stacks.h"

#include <cmath>
#include <utility>

namespace stipple::testing {

std::vector<Raster> recording(int frames, Size size) {
  std::vector<Raster> all;
  all.reserve(frames);
  for (int z = 0; z < frames; ++z)
    all.push_back(
        raster_of(size, SampleType::uint16, [z](int x, int y) { return depth_at(x + z, y); }));
  return all;
}

std::vector<Raster> volume(int frames, Size size, SampleType type) {
  const auto wave = [](double place) {
    const double phase = place - 2 * std::floor(place / 2) - 1;
    return 4 * phase * (1 - std::abs(phase));
  };
  std::vector<Raster> all;
  all.reserve(frames);
  for (int z = 0; z < frames; ++z) {
    all.push_back(raster_of(size, type, [&](int x, int y) {
      return 60 + 25 * wave(0.11 * x + 0.04 * z) * wave(0.07 * y - 0.05 * z) +
             15 * wave(0.09 * x - 0.06 * y + 0.08 * z);
    }));
  }
  return all;
}

std::vector<Packet> live_packets(const std::vector<Raster>& frames, const EncodeOptions& options,
                                 int key_interval) {
  Encoder encoder(options, {key_interval}, {.threads = 1});
  std::vector<Packet> packets;
  packets.reserve(frames.size());
  for (const Raster& frame : frames)
    packets.push_back(encoder.push(frame.memory(), frame.layout, frame.metadata));
  return packets;
}

Encoded encoded_stack(const std::vector<Raster>& frames, const EncodeOptions& options,
                      int key_interval, int threads) {
  Encoder encoder(options, {key_interval, frames.size()}, {threads});
  std::vector<Packet> packets;
  packets.reserve(frames.size());
  for (const Raster& frame : frames)
    packets.push_back(encoder.push(frame.memory(), frame.layout, frame.metadata));
  Encoded encoded = encoder.summary();
  encoded.file = joined(packets);
  return encoded;
}

std::vector<std::uint8_t> joined(const std::vector<Packet>& packets) {
  std::vector<std::uint8_t> file;
  for (const Packet& packet : packets) file.insert(file.end(), packet.begin(), packet.end());
  return file;
}

std::vector<Frame> frames_in(const std::vector<std::uint8_t>& file,
                             const FrameSelection& selection) {
  StackReader reader(file, selection, {.threads = 1});
  std::vector<Frame> frames;
  while (std::optional<Frame> frame = reader.next()) frames.push_back(*std::move(frame));
  return frames;
}

}  // namespace stipple::testing
