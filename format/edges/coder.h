#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdlib>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "format/edges/contexts.h"
#include "format/entropy/binarisations.h"
#include "format/entropy/logistic.h"
#include "format/entropy/stream.h"

namespace stipple::edges {

/// A modelled decision, as the training tool sees it.
struct Decision {
  bool bit = false;
  std::vector<int> contexts;
};

/// Writes, reads or prices one tile's stream. Each call takes a value and returns it; a reader
/// ignores the one passed. So every piece of syntax is written once for all three.
class Coder {
 public:
  /// A writer.
  Coder() = default;
  /// A reader, which lists its modelled decisions in `log` if there is one.
  explicit Coder(std::span<const std::uint8_t> bytes, std::vector<Decision>* log = nullptr)
      : reader_(bytes), log_(log) {}

  /// Loads the trained weights. Only raw() may come before this.
  void start_model(bool smooth);

  [[nodiscard]] bool reads() const { return reader_.has_value(); }
  [[nodiscard]] Stream finish() && { return std::move(writer_).finish(); }

  /// The bits that `syntax()` would take now. Nothing is written or learned.
  template <class Syntax>
  float price(const Syntax& syntax) {
    bill_ = 0;
    syntax();
    return static_cast<float>(*std::exchange(bill_, std::nullopt)) / kBit;
  }

  /// One decision, with LogisticModel's interface to a range coder.
  bool code(bool bit, Probability one) {
    if (reader_) return reader_->code(bit, one);
    if (!bill_) return writer_.code(bit, one);
    *bill_ += cost_of(bit ? one : kCertain - one);
    return bit;
  }

  /// `count` bits at even odds.
  int raw(int value, int count) {
    return static_cast<int>(code_bits(*this, static_cast<std::uint32_t>(value), count));
  }

  template <std::size_t N>
  bool flag(bool bit, const std::array<int, N>& contexts) {
    if (bill_) {
      Logit odds = 0;
      for (const int context : contexts) odds += model_->weights()[context].logit;
      return code(bit, squash(odds));
    }
    bit = model_->code(*this, bit, 0, contexts);
    if (log_ != nullptr) log_->push_back({bit, {contexts.begin(), contexts.end()}});
    return bit;
  }

  /// A number from 0 to kMaxCount: whether it is above 0, then Exp-Golomb. The first `slots`
  /// questions have contexts of their own.
  template <std::size_t N>
  int count(int value, int slots, std::array<int, N> contexts) {
    if (!flag(value > 0, contexts)) return 0;
    const auto is_wider = [&](int width, bool answer) {
      for (int& context : contexts) context += width + 1 < slots ? 1 : 0;
      return flag(answer, contexts);
    };
    const auto is_upper = [&](int, int, int, bool answer) { return code_flag(*this, answer); };
    return 1 + code_exp_golomb(value - 1, 0, kLastClass - 1, is_wider, is_upper);
  }

  /// A count and, unless that is zero, a sign at even odds.
  template <std::size_t N>
  int number(int value, int slots, const std::array<int, N>& contexts) {
    const int size = count(std::abs(value), slots, contexts);
    return size != 0 && code(value < 0, kEvenOdds) ? -size : size;
  }

  /// The same with a modelled sign.
  template <std::size_t N, std::size_t M>
  int number(int value, int slots, const std::array<int, N>& contexts,
             const std::array<int, M>& sign_contexts) {
    const int size = count(std::abs(value), slots, contexts);
    return size != 0 && flag(value < 0, sign_contexts) ? -size : size;
  }

  static constexpr int kLastClass = 25;
  static constexpr int kMaxCount = 1 << (kLastClass - 1);

  [[nodiscard]] static int bit_length(int value) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(value)));
  }

 private:
  static constexpr int kBit = 256;
  /// -log2 of a probability, in kBit.
  [[nodiscard]] static int cost_of(Probability p);

  RangeEncoder writer_;
  std::optional<RangeDecoder> reader_;
  std::optional<int> bill_;
  std::optional<LogisticModel> model_;
  std::vector<Decision>* log_ = nullptr;
};

/// 0, 1, 2-3, 4-7... as 0, 1, 2, 3..., up to `classes` - 1.
[[nodiscard]] inline int octave(int value, int classes) {
  return std::min(Coder::bit_length(value), classes - 1);
}

/// 0, 1 or 2 for a negative number, zero or a positive one.
[[nodiscard]] inline int sign_class(int value) { return std::clamp(value, -1, 1) + 1; }

[[noreturn]] void throw_damaged_edges();

}  // namespace stipple::edges
