#include "decoder/stack/packet_walk.h"

#include <algorithm>
#include <tuple>

#include "decoder/stack/unpacker.h"
#include "stipple/error.h"

namespace stipple {

std::vector<std::uint8_t> PacketWalk::read(std::uint64_t offset, std::uint64_t bytes) const {
  bytes = std::min(bytes, source_.size - offset);
  if (bytes > SIZE_MAX / 2)
    throw Error(ErrorCode::limit_exceeded, "a packet is too large for memory");
  std::vector<std::uint8_t> read(bytes);
  source_.read(offset, read);
  return read;
}

void PacketWalk::note(const std::string& damage) {
  if (!damage_) damage_ = damage;
}

std::optional<PlacedPacket> PacketWalk::packet_at(std::uint64_t offset) {
  bool is_short = false;
  const std::optional<PacketHead> head =
      read_packet_head(read(offset, kPacketHeadBytes), &is_short);
  if (is_short || (head && head->bytes > source_.size - offset)) {
    note("the file is cut off");
    return std::nullopt;
  }
  if (!head) return std::nullopt;
  const std::uint64_t end = offset + head->bytes;
  // A head is trusted where another follows its packet.
  const std::vector<std::uint8_t> seam = read(end - kPacketCheckBytes, kPacketCheckBytes + 2);
  const bool is_checked = head->end_frame() > first_checked_ && head->first_frame < end_checked_;
  if ((is_checked || !is_stack(std::span(seam).subspan(kPacketCheckBytes))) &&
      !is_intact(read(offset, head->bytes), *head)) {
    wasted_bytes_ += head->bytes;
    return std::nullopt;
  }
  return PlacedPacket{*head, offset, packet_check(std::span(seam).first(kPacketCheckBytes))};
}

std::optional<PlacedPacket> PacketWalk::find_packet() {
  constexpr std::uint64_t kBlock = 512;
  // Heads that overlap could otherwise make the work grow with the square of the size.
  while (offset_ < source_.size && wasted_bytes_ <= 8 * source_.size) {
    if (std::optional<PlacedPacket> packet = packet_at(offset_)) {
      offset_ += packet->head.bytes;
      return packet;
    }
    note("the file is damaged from byte " + std::to_string(offset_));
    for (bool is_found = false; !is_found && ++offset_ < source_.size;) {
      const std::vector<std::uint8_t> block = read(offset_, kBlock);
      std::size_t at = 0;
      while (!(is_found = is_stack(std::span(block).subspan(at))) && at + 2 < block.size()) ++at;
      offset_ += at;
    }
  }
  return std::nullopt;
}

void PacketWalk::look_ahead() {
  constexpr std::size_t kAhead = 16;
  while (ahead_.size() < kAhead) {
    std::optional<PlacedPacket> packet = find_packet();
    if (!packet) return;
    if (packet->head.is_key) {
      const bool starts_again = packet->head.first_frame == 0 && packets_ > kLatestRepeat;
      if (name_ && (*name_ != packet->head.link || starts_again)) {
        ++recordings_;
        packets_ = 0;
      }
      name_ = packet->head.link;
    }
    ++packets_;
    packet->recording = recordings_;
    const auto place = std::upper_bound(ahead_.begin(), ahead_.end(), *packet,
                                        [](const PlacedPacket& a, const PlacedPacket& b) {
                                          return std::tie(a.recording, a.head.first_frame) <
                                                 std::tie(b.recording, b.head.first_frame);
                                        });
    if (place != ahead_.end()) note("the file's packets are out of order");
    ahead_.insert(place, *packet);
  }
}

void PacketWalk::end_recording() {
  const std::uint64_t given = last_ ? last_->head.end_frame() : 0;
  if (given < frames_seen_) note("the file is cut off");
  frames_before_ += frames_seen_;
  frames_seen_ = 0;
  last_.reset();
}

std::optional<PlacedPacket> PacketWalk::next() {
  for (look_ahead(); !ahead_.empty(); look_ahead()) {
    PlacedPacket packet = ahead_.front();
    ahead_.pop_front();
    if (packet.recording != recording_) end_recording();
    recording_ = packet.recording;
    const PacketHead& head = packet.head;
    packet.first = frames_before_ + head.first_frame;
    frames_seen_ = std::max({frames_seen_, head.end_frame(), head.all_frames});
    const std::uint64_t due = last_ ? last_->head.end_frame() : 0;
    const bool follows = last_ && head.first_frame == due && head.link == last_->check;
    if (head.first_frame < due) {
      note("the file repeats frame " + std::to_string(packet.first));
      continue;
    }
    if (!follows && !(head.is_key && head.first_frame == due))
      note("the file lacks frame " + std::to_string(frames_before_ + due));
    if (head.is_key || follows) return last_ = packet;
  }
  end_recording();
  return std::nullopt;
}

}  // namespace stipple
