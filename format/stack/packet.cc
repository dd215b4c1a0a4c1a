#include "format/stack/packet.h"

#include "format/entropy/varint.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// With a check of its own, a head can be trusted before its packet is read.
constexpr int kHeadCheckBytes = 2;

void put_low_bytes(std::uint32_t number, int count, Stream& stream) {
  for (int i = 0; i < count; ++i) stream.push_back(static_cast<std::uint8_t>(number >> (8 * i)));
}

}  // namespace

std::vector<std::uint8_t> write_packet(const PacketHead& head, const Streams& sections) {
  Stream body;
  body.reserve(byte_count(sections) + 5 * sections.size());
  put_sections(sections, body);
  const auto [first, second] = signature_of(kStackVersion);
  Stream packet{first, second};
  put_varint(body.size(), packet);
  put_varint(head.first_frame, packet);
  put_varint(3 * (head.frames - 1) + (head.is_key ? 2 : (head.is_fresh ? 1 : 0)), packet);
  if (head.is_key) put_varint(head.all_frames, packet);
  put_low_bytes(head.link, sizeof head.link, packet);
  put_low_bytes(crc_of(packet), kHeadCheckBytes, packet);
  packet.reserve(packet.size() + body.size() + kPacketCheckBytes);
  packet.insert(packet.end(), body.begin(), body.end());
  put_low_bytes(crc_of(packet), kPacketCheckBytes, packet);
  return packet;
}

std::optional<PacketHead> read_packet_head(std::span<const std::uint8_t> start, bool* is_short) {
  std::size_t at = 0;
  const auto next = [&]() -> std::uint32_t { return at++ < start.size() ? start[at - 1] : 0; };
  const auto low_bytes = [&](int count) {
    std::uint32_t number = 0;
    for (int i = 0; i < count; ++i) number |= next() << (8 * i);
    return number;
  };
  bool is_sound = true;
  const auto require = [&](bool holds) { is_sound = is_sound && (holds || at > start.size()); };
  const auto number = [&] {
    const std::optional<std::uint64_t> read = read_varint(next);
    require(read.has_value());
    return read.value_or(0);
  };
  for (const std::uint8_t byte : signature_of(kStackVersion)) require(next() == byte);
  const std::uint64_t body = number();
  PacketHead head{.first_frame = number()};
  const std::uint64_t kind = number();
  require(kind / 3 < PacketHead::kMaxFrames);
  head.frames = 1 + static_cast<int>(kind / 3 % PacketHead::kMaxFrames);
  head.is_key = kind % 3 == 2;
  head.is_fresh = kind % 3 > 0;
  if (head.is_key) head.all_frames = number();
  head.link = low_bytes(sizeof head.link);
  const std::uint32_t check = low_bytes(kHeadCheckBytes);
  if (is_short != nullptr) *is_short = is_sound && at > start.size();
  if (!is_sound || at > start.size() ||
      check != (crc_of(start.first(at - kHeadCheckBytes)) & 0xFFFFU))
    return std::nullopt;
  head.head_bytes = at;
  head.bytes = at + body + kPacketCheckBytes;
  return head;
}

std::uint32_t packet_check(std::span<const std::uint8_t> packet) {
  std::uint32_t check = 0;
  for (std::size_t i = 1; i <= kPacketCheckBytes; ++i)
    check = check << 8U | packet[packet.size() - i];
  return check;
}

bool is_intact(std::span<const std::uint8_t> packet, const PacketHead& head) {
  return packet.size() == head.bytes &&
         crc_of(packet.first(packet.size() - kPacketCheckBytes)) == packet_check(packet);
}

SectionViews packet_sections(std::span<const std::uint8_t> packet, const PacketHead& head) {
  const std::span covered = packet.first(packet.size() - kPacketCheckBytes);
  std::size_t position = head.head_bytes;
  SectionViews sections = read_sections(covered, position);
  require_sound_packet(position == covered.size() && sections.size() >= 2);
  return sections;
}

void require_sound_packet(bool is_sound) {
  if (!is_sound) throw Error(ErrorCode::damaged_file, "the file is damaged: a packet is invalid");
}

}  // namespace stipple
