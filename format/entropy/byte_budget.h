#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>

namespace stipple {

/// Lets the coders of a part's streams give up once they have written too much together. Whether
/// that happens does not depend on their order.
class ByteBudget {
 public:
  explicit ByteBudget(std::uint64_t bytes = UINT64_MAX) : bytes_(bytes) {}

  [[nodiscard]] bool is_spent() const { return spent_ > bytes_; }

  /// Counts what a stream has grown by since it had `counted` bytes. Returns whether to go on.
  bool allows(std::size_t stream_bytes, std::size_t& counted) {
    spent_ += stream_bytes - counted;
    counted = stream_bytes;
    return !is_spent();
  }

 private:
  std::uint64_t bytes_;
  std::atomic<std::size_t> spent_ = 0;
};

}  // namespace stipple
