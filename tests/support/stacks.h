#pragma once

#include <vector>

#include "stipple/stack.h"
#include "tests/support/rasters.h"

namespace stipple::testing {

using Packet = std::vector<std::uint8_t>;

/// A camera that pans over depth_at().
std::vector<Raster> recording(int frames, Size size = {40, 30});

/// Slices through smooth waves, from about 20 to 100.
std::vector<Raster> volume(int frames, Size size, SampleType type);

/// One for each frame.
std::vector<Packet> live_packets(const std::vector<Raster>& frames,
                                 const EncodeOptions& options = {}, int key_interval = 0);

/// With its file, from an encoder that knows how many frames will come.
Encoded encoded_stack(const std::vector<Raster>& frames, const EncodeOptions& options = {},
                      int key_interval = 0, int threads = 1);

std::vector<std::uint8_t> joined(const std::vector<Packet>& packets);

std::vector<Frame> frames_in(const std::vector<std::uint8_t>& file,
                             const FrameSelection& selection = {});

}  // namespace stipple::testing
