#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "format/entropy/stream.h"

namespace stipple {

// Numbers of up to 64 bits that no model can predict, packed from the lowest bit of each byte.

class RawBitWriter {
 public:
  /// Only the low `count` bits are written.
  void write(std::uint64_t value, int count) {
    if (count > 32) {
      write(value, 32);
      write(value >> 32U, count - 32);
      return;
    }
    pending_ |= (value & ((std::uint64_t{1} << count) - 1)) << count_;
    for (count_ += count; count_ >= 8; count_ -= 8, pending_ >>= 8U)
      bytes_.push_back(static_cast<std::uint8_t>(pending_));
  }

  [[nodiscard]] Stream finish() && {
    write(0, 7);
    return std::move(bytes_);
  }

 private:
  Stream bytes_;
  std::uint64_t pending_ = 0;
  int count_ = 0;
};

/// Zeros follow the end of its bytes.
class RawBitReader {
 public:
  explicit RawBitReader(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  std::uint64_t read(int count) {
    if (count > 32) {
      const std::uint64_t low = read(32);
      return low | read(count - 32) << 32U;
    }
    for (; count_ < count; count_ += 8)
      pending_ |= std::uint64_t{next_ < bytes_.size() ? bytes_[next_++] : 0U} << count_;
    const std::uint64_t value = pending_ & ((std::uint64_t{1} << count) - 1);
    pending_ >>= count;
    count_ -= count;
    return value;
  }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t next_ = 0;
  std::uint64_t pending_ = 0;
  int count_ = 0;
};

}  // namespace stipple
