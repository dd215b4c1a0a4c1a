#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>

#include "format/entropy/hashed_model.h"
#include "format/entropy/range_coder.h"

namespace stipple {

/// What is known of a difference before it is coded.
template <std::size_t N>
struct DifferenceForecast {
  /// It lies from -below to above.
  int below = 0;
  int above = 0;
  /// log2 of the width of the first classes of magnitudes.
  int scale = 0;
  /// For whether it is zero and for its class, and for its sign.
  std::array<ContextId, N> size{};
  std::array<ContextId, N> sign{};
};

/// Codes whether a difference is zero, its sign, the class of its magnitude in unary, and its place
/// in that class. Later classes double in width, so that a wrong scale costs little.
template <std::size_t N, int kBits>
class DifferenceModel {
 public:
  explicit DifferenceModel(Variance variance)
      : sizes_(variance), signs_(variance), halves_(variance) {}

  template <class Coder>
  int code(Coder& coder, int difference, const DifferenceForecast<N>& forecast) {
    if (forecast.below + forecast.above == 0) return 0;
    if (sizes_.code(coder, difference == 0, forecast.size)) return 0;
    const bool negative = forecast.above == 0 ||
                          (forecast.below > 0 && signs_.code(coder, difference < 0, forecast.sign));
    const int limit = negative ? forecast.below : forecast.above;
    const int magnitude = std::abs(difference);
    auto contexts = forecast.size;
    int first = 1;
    int bits = forecast.scale;
    int index = 0;
    for (; first + (1 << bits) <= limit; ++index) {
      for (ContextId& context : contexts) context += kNextClass;
      if (!sizes_.code(coder, magnitude >= first + (1 << bits), contexts)) break;
      first += 1 << bits;
      if (index >= kEvenClasses - 1) ++bits;
    }
    // The halves of a class differ in likelihood, but finer divisions hardly do.
    for (bool is_half = true; bits-- > 0; is_half = false) {
      const int middle = first + (1 << bits);
      if (middle > limit) continue;
      const bool upper = magnitude >= middle;
      if (is_half ? halves_.code(coder, upper, {context_of(index)}) : coder.code(upper, kEvenOdds))
        first = middle;
    }
    return negative ? -first : first;
  }

 private:
  static constexpr int kEvenClasses = 3;
  static constexpr ContextId kNextClass = 0x632BE5ABU;

  HashedModel<N, kBits> sizes_;
  HashedModel<N, kBits> signs_;
  HashedModel<1, 6> halves_;
};

}  // namespace stipple
