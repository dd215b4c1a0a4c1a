#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "format/container/envelope.h"
#include "format/entropy/stream.h"

// A packet of a stack: a head with a check of its own, sections, and a CRC-32 of it all. The first
// section has the frames' metadata. The others are those of an image: the frames, one below the
// other.

namespace stipple {

struct PacketHead {
  static constexpr int kMaxFrames = 1024;
  /// What a varint holds.
  static constexpr std::uint64_t kMaxIndex = (std::uint64_t{1} << 35U) - 1;

  std::uint64_t first_frame = 0;
  int frames = 1;
  /// It needs no packet before it.
  bool is_key = true;
  /// Its coders start with no model and no frame before, as a key packet's always do.
  bool is_fresh = true;
  /// In a key packet: the frames of the whole stack, or 0 if they were not known.
  std::uint64_t all_frames = 0;
  /// In a key packet it names the recording. In any other it is the check value of the one before.
  std::uint32_t link = 0;

  /// As read: the bytes of the head, and of the whole packet.
  std::size_t head_bytes = 0;
  std::uint64_t bytes = 0;

  [[nodiscard]] std::uint64_t end_frame() const { return first_frame + frames; }
};

inline constexpr std::size_t kPacketCheckBytes = 4;

[[nodiscard]] std::vector<std::uint8_t> write_packet(const PacketHead& head,
                                                     const Streams& sections);

/// Nothing unless the bytes begin with a sound head. `is_short` tells whether they ended too soon.
[[nodiscard]] std::optional<PacketHead> read_packet_head(std::span<const std::uint8_t> start,
                                                         bool* is_short = nullptr);

/// That which a packet, or its last bytes, end with.
[[nodiscard]] std::uint32_t packet_check(std::span<const std::uint8_t> packet);

[[nodiscard]] bool is_intact(std::span<const std::uint8_t> packet, const PacketHead& head);

/// Of an intact packet. There are at least two. Throws Error.
[[nodiscard]] SectionViews packet_sections(std::span<const std::uint8_t> packet,
                                           const PacketHead& head);

/// Throws Error unless it holds.
void require_sound_packet(bool is_sound);

}  // namespace stipple
