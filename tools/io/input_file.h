#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "tools/io/descriptor.h"

namespace stipple::io {

/// A regular file or its bytes in memory, to be read in pieces. Copies share the file. Its Errors
/// have no name.
class InputFile {
 public:
  InputFile() = default;
  /// The memory must outlive this.
  explicit InputFile(ByteSpan memory) : memory_(memory), size_(memory.size()) {}
  InputFile(std::shared_ptr<const Descriptor> file, std::uint64_t size)
      : file_(std::move(file)), size_(size) {}
  [[nodiscard]] static InputFile open(const std::string& path);

  [[nodiscard]] std::uint64_t size() const { return size_; }

  /// Returns how many bytes it read: fewer than there is room for only at the end.
  [[nodiscard]] std::size_t read_some(std::uint64_t offset, std::span<std::uint8_t> room) const;
  /// So many bytes, or those that there are.
  [[nodiscard]] std::vector<std::uint8_t> piece(std::uint64_t offset, std::size_t most) const;

 private:
  ByteSpan memory_;
  std::shared_ptr<const Descriptor> file_;
  std::uint64_t size_ = 0;
};

}  // namespace stipple::io
