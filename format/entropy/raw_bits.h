#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <utility>

#include "format/entropy/stream.h"

namespace stipple {

// Numbers of up to 64 bits that no model can predict, packed from the lowest bit of each byte.

class RawBitWriter {
 public:
  /// Only the low `count` bits are written.
  void write(std::uint64_t value, int count) {
    if (count > 32) write_short(std::exchange(value, value >> 32U), 32);
    write_short(value, count > 32 ? count - 32 : count);
  }

  /// The same for at most 32.
  [[gnu::always_inline]] void write_short(std::uint64_t value, int count) {
    pending_ |= (value & ((std::uint64_t{1} << count) - 1)) << count_;
    if ((count_ += count) >= 32) flush();
  }

  [[nodiscard]] Stream finish() && {
    const std::size_t size = size_ + (count_ + 7) / 8;
    flush();
    bytes_.resize(size);
    return std::move(bytes_);
  }

 private:
  void flush() {
    if (size_ == bytes_.size()) bytes_.resize(2 * size_ + 64);
    const auto word = static_cast<std::uint32_t>(pending_);
    std::memcpy(&bytes_[size_], &word, sizeof word);
    size_ += sizeof word;
    pending_ >>= 32U;
    count_ -= 32;
  }

  Stream bytes_;
  std::size_t size_ = 0;
  std::uint64_t pending_ = 0;
  int count_ = 0;
};

/// Zeros follow the end of its bytes.
class RawBitReader {
 public:
  explicit RawBitReader(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  std::uint64_t read(int count) {
    if (count <= 32) return read_short(count);
    const std::uint64_t low = read_short(32);
    return low | std::uint64_t{read_short(count - 32)} << 32U;
  }

  /// The same for at most 32.
  [[gnu::always_inline]] std::uint32_t read_short(int count) {
    std::uint64_t word = 0;
    const std::uint64_t first = position_ / 8;
    if (first + sizeof word <= bytes_.size()) {
      std::memcpy(&word, &bytes_[first], sizeof word);
    } else if (first < bytes_.size()) {
      std::memcpy(&word, &bytes_[first], bytes_.size() - first);
    }
    word >>= position_ % 8;
    position_ += count;
    return static_cast<std::uint32_t>(word & ((std::uint64_t{1} << count) - 1));
  }

 private:
  std::span<const std::uint8_t> bytes_;
  /// In bits.
  std::uint64_t position_ = 0;
};

}  // namespace stipple
