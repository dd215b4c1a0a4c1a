#include "encoder/stack/packer.h"

#include <algorithm>
#include <utility>

#include "format/container/file.h"
#include "format/stack/frame_metadata.h"
#include "stipple/error.h"

namespace stipple {

std::vector<std::uint8_t> Packer::packet_of(Streams sections, std::span<const Metadata> metadata,
                                            Size frame, bool is_key, bool is_fresh) const {
  sections.insert(sections.begin(),
                  write_frame_metadata(metadata, is_key ? Metadata() : last_metadata_, frame));
  return write_packet({.first_frame = frames_,
                       .frames = static_cast<int>(metadata.size()),
                       .is_key = is_key,
                       .is_fresh = is_fresh,
                       .all_frames = stack_.frames,
                       .link = is_key ? recording_ : last_check_},
                      sections);
}

std::vector<std::uint8_t> Packer::pack(const Code& code, std::span<const Metadata> metadata,
                                       bool is_fresh) {
  if (frames_ + metadata.size() > PacketHead::kMaxIndex)
    throw Error(ErrorCode::limit_exceeded, "the stack has too many frames");
  Streams sections = code_sections(code);
  // The first frames name the recording, so that the same ones give the same file.
  for (std::size_t i = 0; frames_ == 0 && i < sections.size(); ++i)
    recording_ = recording_ * 31 + crc_of(sections[i]);
  const Size frame{code.header.size.width,
                   code.header.size.height / static_cast<int>(metadata.size())};
  std::vector<std::uint8_t> packet =
      packet_of(std::move(sections), metadata, frame, is_key_due(), is_fresh);
  frames_ += metadata.size();
  bytes_ += packet.size();
  wants_key_ = false;
  last_check_ = packet_check(packet);
  last_metadata_ = metadata.back();
  return packet;
}

std::uint64_t Packer::share_of(std::uint64_t max_bytes, std::span<const Metadata> metadata,
                               Size frame) const {
  // Its longer lengths take no more than an image's signature and check value, which it drops.
  const auto overhead = [&](bool is_key) {
    return static_cast<double>(packet_of({}, metadata, frame, is_key, true).size());
  };
  double left = static_cast<double>(max_bytes) - overhead(is_key_due());
  if (stack_.frames > 0) {
    // Later packets are taken to be like this one, but for their numbers.
    constexpr double kLongerNumbers = 2;
    const std::uint64_t later = stack_.frames - frames_ - metadata.size();
    const std::uint64_t keys = (stack_.frames - 1) / stack_.key_interval -
                               (frames_ + metadata.size() - 1) / stack_.key_interval;
    const double packets = static_cast<double>(later) / static_cast<double>(metadata.size());
    // Until a second packet shows it, each frame may have metadata of its own, or none.
    const std::vector<Metadata> none(metadata.size());
    const double usual = frames_ > 0
                             ? overhead(false)
                             : static_cast<double>(packet_of({}, none, frame, true, true).size());
    left -= static_cast<double>(bytes_) + packets * (usual + kLongerNumbers) +
            static_cast<double>(keys) * std::max(overhead(true) - usual, 0.0);
    left /= 1 + packets;
  }
  return static_cast<std::uint64_t>(std::clamp(left, 0.0, 0x1p62));
}

}  // namespace stipple
