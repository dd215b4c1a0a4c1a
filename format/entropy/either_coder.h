#pragma once

#include <optional>
#include <span>
#include <utility>

#include "format/entropy/range_coder.h"
#include "format/entropy/stream.h"

namespace stipple {

/// A range coder whose direction is chosen at run time, for models so large that a copy for each
/// direction would cost more than the branch.
class EitherCoder {
 public:
  /// A writer.
  EitherCoder() = default;
  explicit EitherCoder(std::span<const std::uint8_t> bytes) : reader_(bytes) {}

  [[nodiscard]] bool reads() const { return reader_.has_value(); }
  [[nodiscard]] std::size_t size() const { return writer_.size(); }
  [[nodiscard]] Stream finish() && { return std::move(writer_).finish(); }

  [[gnu::always_inline]] bool code(bool bit, Probability one) {
    return reader_ ? reader_->code(bit, one) : writer_.code(bit, one);
  }

 private:
  RangeEncoder writer_;
  std::optional<RangeDecoder> reader_;
};

}  // namespace stipple
