#pragma once

#include <cstdint>

#include "format/entropy/binarisations.h"
#include "format/entropy/hashed_model.h"

namespace stipple {

/// Any 64-bit number: whether it is zero, its sign, and its magnitude in Exp-Golomb.
class WideNumberModel {
 public:
  template <class Coder>
  std::int64_t code(Coder& coder, std::int64_t number, ContextId first, ContextId second) {
    const auto ask = [&](bool bit, ContextId question) {
      return model_.code(coder, bit, {context_of(question, first), context_of(question, second)});
    };
    if (ask(number == 0, 0)) return 0;
    const bool is_negative = ask(number < 0, 1);
    const auto bits = static_cast<std::uint64_t>(number);
    const std::uint64_t magnitude = code_exp_golomb(
        is_negative ? 0 - bits : bits, 1, 64,
        [&](int width, bool is_wider) { return ask(is_wider, 2 * width); },
        [&](int width, int bit, std::uint64_t, bool is_upper) {
          return bit == width - 2 ? ask(is_upper, 2 * width - 1) : code_flag(coder, is_upper);
        });
    return static_cast<std::int64_t>(is_negative ? 0 - magnitude : magnitude);
  }

 private:
  HashedModel<2, 10> model_{Variance::large};
};

}  // namespace stipple
