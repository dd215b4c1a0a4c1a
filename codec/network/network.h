#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <span>

// Small trained filters: three matrix products in integers, with the negative results of the first
// two set to zero. network-inl.h runs them.

namespace stipple {

static_assert(std::endian::native == std::endian::little, "kernels read pairs as words");

/// Weights, inner values and outputs are in units of 2 to the minus this.
inline constexpr int kWeightBits = 9;
inline constexpr int kValueBits = 8;
inline constexpr int kOutputBits = kWeightBits + kValueBits;
inline constexpr float kValueOne = 1 << kValueBits;
inline constexpr float kOutputUnit = 1.0F / (1 << kOutputBits);

/// How many values enter the first product, the second and the third, and how many leave it.
struct NetworkShape {
  int inputs = 0;
  int first = 0;
  int second = 0;
  int outputs = 0;

  /// Each product has a row of weights for each input, and a last row of biases.
  [[nodiscard]] constexpr int second_start() const { return (inputs + 1) * first; }
  [[nodiscard]] constexpr int third_start() const { return second_start() + (first + 1) * second; }
  [[nodiscard]] constexpr int size() const { return third_start() + (second + 1) * outputs; }
};

template <int kIn, int kOut>
struct NetworkLayer {
  NetworkLayer() = default;
  /// `rounding` makes the shift that follows round to nearest.
  constexpr NetworkLayer(const std::int16_t* weights, int rounding) {
    for (int out = 0; out < kOut; ++out) {
      for (int i = 0; i < kIn; i += 2) {
        pairs[i / 2][out] = static_cast<std::uint16_t>(weights[i * kOut + out]) |
                            weights[(i + 1) * kOut + out] * (1 << 16);
      }
      biases[out] = weights[kIn * kOut + out] * (1 << kValueBits) + rounding;
    }
  }

  /// Two inputs' weights share a word, as one instruction multiplies and adds such pairs.
  alignas(64) std::array<std::array<std::int32_t, kOut>, kIn / 2> pairs{};
  alignas(64) std::array<std::int32_t, kOut> biases{};
};

template <NetworkShape kShape>
struct Network {
  using Weights = std::array<std::int16_t, kShape.size()>;

  /// Gives zeros.
  Network() = default;
  /// The magnitudes of the weights into any one value must sum to less than 2^16.
  constexpr explicit Network(const Weights& weights)
      : first(weights.data(), 1 << (kWeightBits - 1)),
        second(&weights[kShape.second_start()], 1 << (kWeightBits - 1)),
        third(&weights[kShape.third_start()], 0) {}

  NetworkLayer<kShape.inputs, kShape.first> first;
  NetworkLayer<kShape.first, kShape.second> second;
  NetworkLayer<kShape.second, kShape.outputs> third;
};

}  // namespace stipple
