#pragma once

#include <array>
#include <cstdint>

#include "format/code.h"
#include "format/entropy/raw_bits.h"

// The real-time coder's symbols, and the taps that start each plane.

namespace stipple {

inline constexpr PartNumber kRealtimePart{8};

namespace realtime {

/// The others count steps from the prediction: see kClasses.
enum Symbol {
  kHole,
  kAsWest,
  kAsNorth,
  kAsNorthEast,
  kEscape,
  kFirstClass,
  kFirstSingle = 9,
  kOnTarget = 15
};

struct StepClass {
  int least;
  int bits;
};

/// From kFirstClass on.
inline constexpr std::array<StepClass, 11> kClasses{
    {{-9, 2}, {6, 2}, {-5, 1}, {4, 1}, {-3, 0}, {3, 0}, {-2, 0}, {2, 0}, {-1, 0}, {1, 0}, {0, 0}}};

struct Offset {
  int x;
  int y;
};

/// Those that have taps. A guide has taps for the first four.
inline constexpr std::array<Offset, 6> kNeighbours{
    {{-1, 0}, {0, -1}, {-1, -1}, {1, -1}, {-2, 0}, {0, -2}}};
inline constexpr int kOwnTaps = 6;
inline constexpr int kTaps = 10;

/// Differences count up to here, so that their weighted sum fits in 16 bits.
inline constexpr int kWidestDifference = 511;

struct Taps {
  static constexpr int kBits = 9;
  static constexpr int kOne = 64;
  static constexpr int kLimit = (1 << (kBits - 1)) - 1;

  bool has_guide = false;
  std::array<int, kTaps> weights{};

  [[nodiscard]] int count() const { return has_guide ? kTaps : kOwnTaps; }

  void write(RawBitWriter& bits) const {
    bits.write(has_guide ? 1 : 0, 1);
    for (int i = 0; i < count(); ++i) bits.write(weights[i] + kLimit + 1, kBits);
  }

  [[nodiscard]] static Taps read(RawBitReader& bits) {
    Taps taps{bits.read(1) != 0};
    for (int i = 0; i < taps.count(); ++i)
      taps.weights[i] = static_cast<int>(bits.read(kBits)) - kLimit - 1;
    return taps;
  }
};

}  // namespace realtime
}  // namespace stipple
