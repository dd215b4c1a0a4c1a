#pragma once

#include <cstdint>
#include <initializer_list>
#include <span>

#include "tools/io/file.h"

namespace stipple::io {

/// Owns the result of open() or dup(), and throws if that failed. Its Errors have no name.
class Descriptor {
 public:
  Descriptor(int number, const char* action);
  ~Descriptor();
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  [[nodiscard]] int number() const { return number_; }

  /// Each returns how many bytes it read: fewer than there is room for only at the end.
  [[nodiscard]] std::size_t fill(std::span<std::uint8_t> room) const;
  [[nodiscard]] std::size_t fill_from(std::uint64_t offset, std::span<std::uint8_t> room) const;

  void write(ByteSpan bytes) const;
  void write_at(std::uint64_t offset, ByteSpan bytes) const;
  /// Network file systems may report a failed write only on closing.
  void write_and_close(std::initializer_list<ByteSpan> parts);

 private:
  int number_;
};

}  // namespace stipple::io
