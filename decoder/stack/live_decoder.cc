// The decoder for packets as they arrive.

#include <string>

#include "decoder/stack/unpacker.h"
#include "stipple/error.h"

namespace stipple {

class Decoder::State {
 public:
  explicit State(const Runtime& runtime) : unpacker_(runtime) {}

  std::vector<Frame> push(std::span<const std::uint8_t> packet) {
    const std::optional<PacketHead> head = read_packet_head(packet);
    if (!is_stack(packet)) refuse("these bytes do not begin a packet of a stack");
    if (head && packet.size() > head->bytes) refuse("other bytes follow the packet's end");
    if (!head || !is_intact(packet, *head)) refuse("the packet is damaged or cut off");
    const std::string frame = "frame " + std::to_string(head->first_frame);
    const bool is_new_recording =
        head->is_key &&
        (!due_ || head->link != recording_ || (head->first_frame == 0 && packets_ > kLatestRepeat));
    if (due_ && !is_new_recording && head->first_frame < *due_)
      refuse(frame + " is repeated, or comes too late");
    if (!head->is_key && !unpacker_.precedes(*head))
      refuse(frame + " follows a packet that was lost; decoding resumes at the next key frame");
    std::vector<Frame> frames = unpacker_.unpack(packet, *head);
    if (!is_new_recording) lost_ += head->first_frame - *due_;
    packets_ = is_new_recording ? 1 : packets_ + 1;
    if (head->is_key) recording_ = head->link;
    due_ = head->end_frame();
    return frames;
  }

  [[nodiscard]] std::uint64_t lost_frames() const { return lost_; }

 private:
  [[noreturn]] static void refuse(const std::string& why) {
    throw Error(ErrorCode::damaged_file, why);
  }

  Unpacker unpacker_;
  std::uint32_t recording_ = 0;
  std::uint64_t packets_ = 0;
  /// The frame after the last that was given.
  std::optional<std::uint64_t> due_;
  std::uint64_t lost_ = 0;
};

Decoder::Decoder(const Runtime& runtime) : state_(std::make_unique<State>(runtime)) {}
Decoder::Decoder(Decoder&& other) noexcept = default;
Decoder& Decoder::operator=(Decoder&& other) noexcept = default;
Decoder::~Decoder() = default;

std::vector<Frame> Decoder::push(std::span<const std::uint8_t> packet) {
  return state_->push(packet);
}

std::uint64_t Decoder::lost_frames() const { return state_->lost_frames(); }

bool is_stack(std::span<const std::uint8_t> start) {
  const auto [first, second] = signature_of(kStackVersion);
  return start.size() >= 2 && start[0] == first && start[1] == second;
}

std::optional<std::uint64_t> packet_size(std::span<const std::uint8_t> start) {
  bool is_short = false;
  if (const std::optional<PacketHead> head = read_packet_head(start, &is_short)) return head->bytes;
  if (is_short) return std::nullopt;
  throw Error(ErrorCode::damaged_file, "these bytes do not begin a packet");
}

}  // namespace stipple
