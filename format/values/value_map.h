#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>
#include <vector>

#include "codec/base/sample_type.h"
#include "format/entropy/stream.h"

namespace stipple {

// Every other part of a file gives integer *codes*. The value map says which samples they stand
// for: a code is a level or a special sample, a level has an index, and a scale turns that into a
// sample.

/// Index k stands for the sample nearest to origin + (step * k) / divisor.
struct LinearScale {
  double origin = 0;
  double step = 1;
  double divisor = 1;

  [[nodiscard]] double number_at(std::int64_t index) const {
    return origin + step * static_cast<double>(index) / divisor;
  }

  bool operator==(const LinearScale&) const = default;
};

/// Indices count the floats themselves, as keys do, but for these two differences.
struct KeyScale {
  /// The lowest bits of every mantissa are zero, and are not counted.
  int unused_bits = 0;
  /// Below the floats with this biased exponent, indices stay evenly spaced, as those of subnormals
  /// do. So a prediction holds across zero. Raw bits choose among the floats that share an index.
  int even_below = 1;

  /// The magnitudes that share an index, without their unused bits.
  struct Cell {
    std::uint64_t first = 0;
    int raw_bits = 0;
  };

  [[nodiscard]] Cell cell_at(SampleType type, std::uint64_t magnitude) const {
    const int mantissa_bits = facts_of(type).mantissa_bits - unused_bits;
    const int doublings = even_below - 1;
    if (magnitude == 0) return {0, static_cast<int>(std::bit_width(cell_at(type, 1).first - 1))};
    const int length = static_cast<int>(std::bit_width(magnitude));
    const int raw_bits = std::clamp(mantissa_bits + 1 - length, 0, doublings);
    return {(magnitude << raw_bits) +
                (static_cast<std::uint64_t>(doublings - raw_bits) << mantissa_bits),
            raw_bits};
  }

  bool operator==(const KeyScale&) const = default;
};

struct Special {
  Key key = 0;
  /// It means "unknown", and no level may stand for it.
  bool is_no_data = false;

  bool operator==(const Special&) const = default;
};

/// What the encoder promises of every sample. It changes none.
struct ErrorBound {
  double value = 0;
  bool is_percent = false;

  bool operator==(const ErrorBound&) const = default;
};

struct ValueMap {
  static constexpr int kMaxSpecials = 255;
  static constexpr std::uint32_t kMaxLevels = 1 << 24;
  static constexpr std::uint32_t kMaxTable = 1 << 20;

  SampleType type = SampleType::uint8;
  std::optional<ErrorBound> bound = std::nullopt;
  LinearScale linear = {};
  /// For floats, in place of `linear`.
  std::optional<KeyScale> keys = std::nullopt;

  /// Codes below this are levels. The specials follow, and then the escape.
  std::uint32_t levels = 1;
  /// Empty, or each level's index.
  std::vector<std::int64_t> table = {};
  /// Empty, or for each entry of the table what is added to its sample's key.
  std::vector<std::int64_t> corrections = {};
  /// Without a table, the index is (first + code) * 2^low_bits, plus so many raw bits.
  std::int64_t first = 0;
  int low_bits = 0;

  std::vector<Special> specials = {};
  /// Whether the last code stands for a sample that the raw bits give in full.
  bool has_escape = false;
  Stream raw_bits = {};

  [[nodiscard]] std::uint32_t escape_code() const {
    return levels + static_cast<std::uint32_t>(specials.size());
  }
  [[nodiscard]] std::uint32_t code_count() const { return escape_code() + (has_escape ? 1 : 0); }

  bool operator==(const ValueMap&) const = default;
};

}  // namespace stipple
