#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "format/stack/packet.h"
#include "stipple/stack.h"

namespace stipple {

/// A packet in a file.
struct PlacedPacket {
  PacketHead head;
  std::uint64_t offset = 0;
  std::uint32_t check = 0;
  /// Which of the file's recordings it belongs to, and its first frame's number among those of all.
  std::uint64_t recording = 0;
  std::uint64_t first = 0;

  [[nodiscard]] std::uint64_t end() const { return first + head.frames; }
};

/// Finds the packets of a file that can be decoded, in the order of their frames. It steps over
/// damage, drops repeats, and puts back a packet that has moved by a few places.
class PacketWalk {
 public:
  /// Of packets before `first_checked` and from `end_checked` on, by their frames' own numbers,
  /// only the two ends are read. The source must outlive this.
  explicit PacketWalk(const ByteSource& source, std::uint64_t first_checked = 0,
                      std::uint64_t end_checked = UINT64_MAX)
      : source_(source), first_checked_(first_checked), end_checked_(end_checked) {}

  [[nodiscard]] std::optional<PlacedPacket> next();

  [[nodiscard]] std::vector<std::uint8_t> read(std::uint64_t offset, std::uint64_t bytes) const;

  /// These two are complete after the last packet. The first thing that was wrong.
  [[nodiscard]] const std::optional<std::string>& damage() const { return damage_; }
  /// With those that are lost.
  [[nodiscard]] std::uint64_t all_frames() const { return frames_before_ + frames_seen_; }

 private:
  void note(const std::string& damage);
  [[nodiscard]] std::optional<PlacedPacket> packet_at(std::uint64_t offset);
  [[nodiscard]] std::optional<PlacedPacket> find_packet();
  void look_ahead();
  void end_recording();

  const ByteSource& source_;
  std::uint64_t first_checked_;
  std::uint64_t end_checked_;
  std::optional<std::string> damage_;

  // In the order of the file.
  std::uint64_t offset_ = 0;
  std::uint64_t wasted_bytes_ = 0;
  std::optional<std::uint32_t> name_;
  std::uint64_t recordings_ = 0;
  std::uint64_t packets_ = 0;
  std::deque<PlacedPacket> ahead_;

  // In the order of the frames.
  std::uint64_t recording_ = 0;
  std::uint64_t frames_before_ = 0;
  std::uint64_t frames_seen_ = 0;
  std::optional<PlacedPacket> last_;
};

}  // namespace stipple
