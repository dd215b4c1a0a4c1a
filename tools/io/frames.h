#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "tools/io/stack_file.h"

// What each format of stacks provides, and what they share. The Errors have no name, and the
// warnings may repeat: stack_file.cc sees to that, and counts and checks the frames.

namespace stipple::io {

class FrameSource {
 public:
  virtual ~FrameSource() = default;

  [[nodiscard]] virtual std::uint64_t frames() const = 0;
  /// Quickest in their order.
  [[nodiscard]] virtual Raster read(std::uint64_t frame, Warnings& warnings) = 0;
  /// If the frame has a file of its own.
  [[nodiscard]] virtual std::optional<std::string> path_of(std::uint64_t /*frame*/) const {
    return std::nullopt;
  }
};

class FrameSink {
 public:
  virtual ~FrameSink() = default;

  /// `number` counts from the first frame that is written.
  virtual void write(std::uint64_t number, const Raster& frame, Warnings& warnings) = 0;
  virtual void skip(std::uint64_t /*frames*/) {}
  virtual void finish(Warnings& warnings) = 0;
};

/// What create_stack() was given. It lasts only while the sink is made.
struct StackOrder {
  const std::string& path;
  /// Spelt out.
  StackShape shape;
  const Metadata& first_frame;
  StackWriteOptions options;
};

/// Every frame gets a copy of what belongs to the whole stack. Throws Error if a small file could
/// keep a reader copying for hours.
void check_shared_bytes(std::uint64_t bytes, std::uint64_t frames);

/// Of one of the axes along which frames are laid out, such as depth and time.
struct AxisRange {
  std::uint64_t first = 0;
  std::uint64_t count = 1;
};

/// Where `count` frames from `first` on lie along axes of these lengths, of which the first varies
/// fastest. Nothing if they do not fill a box.
[[nodiscard]] std::optional<std::vector<AxisRange>> box_of_frames(
    std::span<const std::uint64_t> lengths, std::uint64_t first, std::uint64_t count);

}  // namespace stipple::io
