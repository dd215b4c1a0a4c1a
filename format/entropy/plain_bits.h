#pragma once

#include <cstddef>
#include <span>

#include "format/entropy/range_coder.h"
#include "format/entropy/stream.h"
#include "stipple/error.h"

// Bits at even odds, the highest of each byte first, behind the calls of a range coder. Unlike that
// one's, their end is known, so a stream can follow them at once.

namespace stipple {

class PlainBitWriter {
 public:
  static constexpr bool kDecodes = false;

  bool code(bool bit, Probability /*even*/) {
    if (count_ % 8 == 0) bytes_.push_back(0);
    if (bit) bytes_.back() |= 0x80U >> (count_ % 8);
    ++count_;
    return bit;
  }

  [[nodiscard]] const Stream& bytes() const { return bytes_; }

 private:
  Stream bytes_;
  std::size_t count_ = 0;
};

class PlainBitReader {
 public:
  static constexpr bool kDecodes = true;

  explicit PlainBitReader(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

  bool code(bool /*unknown*/, Probability /*even*/) {
    if (count_ / 8 == bytes_.size())
      throw Error(ErrorCode::damaged_file, "the file is damaged: its header is incomplete");
    const bool bit = (bytes_[count_ / 8] & 0x80U >> (count_ % 8)) != 0;
    ++count_;
    return bit;
  }

  /// The bytes after the last one begun.
  [[nodiscard]] std::span<const std::uint8_t> rest() const {
    return bytes_.subspan((count_ + 7) / 8);
  }

 private:
  std::span<const std::uint8_t> bytes_;
  std::size_t count_ = 0;
};

}  // namespace stipple
