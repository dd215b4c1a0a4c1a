#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "stipple/decode.h"
#include "stipple/encode.h"

// A stack is frames of one layout: a recording, or the slices of a volume. Its file is a row of
// packets, each with a check value. Every function throws Error.

namespace stipple {

struct StackOptions {
  /// A decoder can start at every Nth frame; 1 codes each alone. 0 lets the encoder choose.
  int key_interval = 0;
  /// How many frames will come. The encoder may then hold some back, to code them together. With 0
  /// it is live: each frame gives its packet at once, and a target of Bytes is for each packet.
  std::uint64_t frames = 0;
};

/// Turns frames into packets, which one after the other are a file. Its memory does not grow.
class Encoder {
 public:
  /// A PSNR is a floor for each packet. The runtime's progress is that of the whole stack.
  explicit Encoder(const EncodeOptions& options = {}, const StackOptions& stack = {},
                   const Runtime& runtime = {});
  Encoder(Encoder&& other) noexcept;
  Encoder& operator=(Encoder&& other) noexcept;
  ~Encoder();

  /// The packets that this frame completes. A frame that is refused for its layout or its metadata
  /// changes nothing. After any other Error a live encoder goes on too; any other refuses to.
  [[nodiscard]] std::vector<std::uint8_t> push(std::span<const std::byte> memory,
                                               const PixelLayout& layout,
                                               const Metadata& metadata = {});

  /// The next packet will be one at which a decoder can start, as after a loss.
  void request_key_frame();

  /// Of all frames so far, and without a file. It refuses while promised frames are missing.
  [[nodiscard]] Encoded summary() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

struct Frame {
  /// From 0. A gap between two frames tells how many were lost.
  std::uint64_t index = 0;
  Raster raster = {};
};

/// Turns packets into frames as they arrive.
class Decoder {
 public:
  /// The limit of pixels is for all frames of a packet together.
  explicit Decoder(const Runtime& runtime = {});
  Decoder(Decoder&& other) noexcept;
  Decoder& operator=(Decoder&& other) noexcept;
  ~Decoder();

  /// The frames of one whole packet: a single one, if its encoder was live. Refuses as damaged a
  /// packet that is so, that it has passed already, or that follows a lost one. It then goes on
  /// with the packet that was due, or with the next key frame.
  [[nodiscard]] std::vector<Frame> push(std::span<const std::uint8_t> packet);

  /// How many frames it has had to skip since its first.
  [[nodiscard]] std::uint64_t lost_frames() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

/// Whether these bytes begin as a stack does. decode() and inspect() refuse one.
[[nodiscard]] bool is_stack(std::span<const std::uint8_t> start);

/// So many bytes are always enough for packet_size().
inline constexpr std::size_t kPacketHeadBytes = 32;

/// The length of the packet that these bytes begin, or nothing if more are needed to tell.
[[nodiscard]] std::optional<std::uint64_t> packet_size(std::span<const std::uint8_t> start);

/// A file that need not be in memory.
struct ByteSource {
  std::uint64_t size = 0;
  /// Fills the span from an offset. It is never asked for bytes beyond the size.
  std::function<void(std::uint64_t, std::span<std::uint8_t>)> read = nullptr;
};

struct FrameSelection {
  std::uint64_t first = 0;
  /// Left out. Nothing for all the rest.
  std::optional<std::uint64_t> end = std::nullopt;
  /// Gives the whole frames of a file that is cut off or damaged, which is otherwise refused.
  bool partial = false;
};

struct StackInfo {
  /// Of each frame.
  PixelLayout layout = {};
  /// How many frames the reader will give, and how many the stack has or should have.
  std::uint64_t frames = 0;
  std::uint64_t all_frames = 0;
  std::uint64_t packets = 0;
  std::uint64_t key_frames = 0;
  /// Of the first frame, but with the parts and the no-data values of all packets that are read.
  FileInfo first = {};
  /// With `partial`: what is wrong with the file, in one line.
  std::optional<std::string> damage = std::nullopt;
};

/// Reads a stack's file frame by frame. Its memory does not grow. Recordings that were joined end
/// to end are one stack.
class StackReader {
 public:
  /// Checks the packets that the selection needs, from the key frame before it. Of the others it
  /// reads only the heads.
  explicit StackReader(ByteSource source, const FrameSelection& selection = {},
                       const Runtime& runtime = {});
  /// The file must outlive the reader.
  explicit StackReader(std::span<const std::uint8_t> file, const FrameSelection& selection = {},
                       const Runtime& runtime = {});
  StackReader(StackReader&& other) noexcept;
  StackReader& operator=(StackReader&& other) noexcept;
  ~StackReader();

  [[nodiscard]] const StackInfo& info() const;

  /// Nothing after the last.
  [[nodiscard]] std::optional<Frame> next();

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace stipple
