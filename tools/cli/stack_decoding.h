#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "stipple/stack.h"
#include "tools/cli/session.h"
#include "tools/io/stack_file.h"

namespace stipple::cli {

struct FrameChoice {
  FrameSelection selection;
  /// The user asked for one frame as an image, rather than for a range.
  bool is_image = false;
};

/// "K", "A:B", "A:" or ":B". Throws UsageError.
[[nodiscard]] FrameChoice parse_frames(const std::string& text);

struct StackOutput {
  Output file;
  io::StackFormat format = io::StackFormat::npy;
  /// Of the files in a folder.
  std::optional<io::ImageFormat> frame_format = std::nullopt;
  /// Hears what the format cannot hold.
  Session& session;

  /// Writes so many frames, as next() gives them.
  void write(std::uint64_t count, const std::function<Frame()>& next) const;
};

/// Finds the gaps between the frames of a damaged stack.
class MissingFrames {
 public:
  MissingFrames(const FrameSelection& selection, std::uint64_t all_frames);

  /// In their order.
  void note_present(std::uint64_t index);

  /// "frames 3 to 5 and 9 are missing". A recording that is cut off does not tell its length.
  [[nodiscard]] std::string describe() const;
  [[nodiscard]] bool has_inner_gap() const { return has_inner_gap_; }

 private:
  void skip_to(std::uint64_t index);

  std::uint64_t due_;
  std::uint64_t end_;
  std::uint64_t missing_ = 0;
  std::uint64_t unlisted_ = 0;
  std::vector<std::string> gaps_;
  bool has_frame_ = false;
  bool has_inner_gap_ = false;
};

}  // namespace stipple::cli
