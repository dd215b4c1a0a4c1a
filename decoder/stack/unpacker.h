#pragma once

#include <optional>
#include <vector>

#include "decoder/carry.h"
#include "format/stack/packet.h"
#include "stipple/stack.h"

namespace stipple {

/// What an intact packet says.
struct PacketContents {
  Code code;
  PixelLayout frame;
  std::span<const std::uint8_t> metadata;
};

/// Throws Error.
[[nodiscard]] PacketContents open_packet(std::span<const std::uint8_t> packet,
                                         const PacketHead& head, const Runtime& runtime);

/// Of each of its frames, given that of the frame before. Throws Error.
[[nodiscard]] std::vector<Metadata> metadata_in(const PacketContents& contents, int frames,
                                                const Metadata& before);

/// A recorder that starts again on the same first frame gives its recording the same name. So a key
/// packet with frame 0 starts a new one, unless it may be a repeat: within so many packets.
inline constexpr std::uint64_t kLatestRepeat = 32;

/// Decodes packets, each of which is a key packet or follows the one before.
class Unpacker {
 public:
  explicit Unpacker(const Runtime& runtime) : runtime_(runtime), pool_(runtime.threads) {}

  /// Whether it has just decoded the packet that this one follows.
  [[nodiscard]] bool precedes(const PacketHead& head) const {
    return last_ && last_->check == head.link && last_->end_frame == head.first_frame;
  }

  /// Of an intact packet. Throws Error, and then precedes nothing.
  [[nodiscard]] std::vector<Frame> unpack(std::span<const std::uint8_t> packet,
                                          const PacketHead& head);

 private:
  struct Last {
    std::uint32_t check;
    std::uint64_t end_frame;
    PixelLayout frame;
    Metadata metadata;
  };

  Runtime runtime_;
  ThreadPool pool_;
  Carry carry_;
  std::optional<Last> last_;
};

}  // namespace stipple
