#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "format/code.h"
#include "format/stack/packet.h"
#include "stipple/stack.h"

namespace stipple {

/// Wraps codes into packets, numbers them, and chains them.
class Packer {
 public:
  /// The key interval is above 0.
  explicit Packer(const StackOptions& stack) : stack_(stack) {}

  [[nodiscard]] std::uint64_t frames() const { return frames_; }
  [[nodiscard]] bool is_key_due() const { return wants_key_ || frames_ % stack_.key_interval == 0; }
  void request_key() { wants_key_ = true; }

  /// The next packet, for as many frames as there is metadata.
  [[nodiscard]] std::vector<std::uint8_t> pack(const Code& code, std::span<const Metadata> metadata,
                                               bool is_fresh);

  /// The most that an image's file may take, if it is to become the next packet and the stack is to
  /// fit into so many bytes. If the stack is live, those are for this packet.
  [[nodiscard]] std::uint64_t share_of(std::uint64_t max_bytes, std::span<const Metadata> metadata,
                                       Size frame) const;

 private:
  [[nodiscard]] std::vector<std::uint8_t> packet_of(Streams sections,
                                                    std::span<const Metadata> metadata, Size frame,
                                                    bool is_key, bool is_fresh) const;

  StackOptions stack_;
  std::uint64_t frames_ = 0;
  std::uint64_t bytes_ = 0;
  bool wants_key_ = false;
  std::uint32_t recording_ = 0;
  std::uint32_t last_check_ = 0;
  Metadata last_metadata_;
};

}  // namespace stipple
