#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tools/io/file.h"
#include "tools/io/input_file.h"

namespace stipple::cli {

/// What may be an image or a stack. A file or a folder stays on disk, as a stack can be larger
/// than memory. Anything else can be read only once, and is read at once.
class Input {
 public:
  Input(std::string path, io::StartCheck check_start);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;

  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] std::string name() const { return io::input_name(path_); }
  [[nodiscard]] bool is_on_disk() const { return is_on_disk_; }
  /// Empty if it is on disk.
  [[nodiscard]] io::ByteSpan memory() const { return memory_; }

  /// Empty for a folder.
  [[nodiscard]] const io::InputFile& file() const { return file_; }
  /// Enough to tell a .stip file's kind.
  [[nodiscard]] std::vector<std::uint8_t> start() const;

  /// All of it, after which nothing is left.
  [[nodiscard]] std::vector<std::uint8_t> take_bytes();

 private:
  std::string path_;
  io::StartCheck check_start_;
  bool is_on_disk_ = false;
  std::vector<std::uint8_t> memory_;
  io::InputFile file_;
};

/// Of "a/b.png", "a/b.nii.gz" and the folder "a/b/" it is "a/b".
[[nodiscard]] std::string without_ending(const std::string& path);

/// The extension of a folder.
inline constexpr std::string_view kFolderExtension = "/";

/// "b.png" for "png", and "b/" for a folder.
[[nodiscard]] std::string with_ending(const std::string& stem, std::string_view extension);

}  // namespace stipple::cli
