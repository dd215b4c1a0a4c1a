#pragma once

#include "tests/reference/entropy.h"

namespace reference {

// Numbers

constexpr Int mod_power(Int a, Int n) { return a & (power(n) - 1); }
constexpr Int wrap(Int v, Int n) { return mod_power(v + power(n - 1), n) - power(n - 1); }

template <class... Further>
constexpr Int hash(Int a, Further... further) {
  Int h = mod_power(a, 32);
  ((h = mod_power(h * 0x2F0B4C47 + Int{further}, 32)), ...);
  return h;
}

constexpr Int slot(Int context, Int n) {
  return (static_cast<std::uint32_t>(context) * 0x9E3779B1U) >> (32 - n);
}

constexpr Int log_steps(Int v, Int fine) {
  if (v < power(fine)) return v;
  const Int s = bit_width(v) - 1 - fine;
  return (s << fine) + (v >> s);
}

constexpr Int signed_steps(Int v, Int fine) {
  return v < 0 ? -log_steps(-v, fine) : log_steps(v, fine);
}

Int plain_number(RangeDecoder& decoder);

// Bits and differences

using Contexts = std::initializer_list<Int>;

class HashedModel {
 public:
  HashedModel(RangeDecoder& decoder, Int n, Int size, Int variance)
      : decoder_(decoder), size_(size), tables_(power(size), n, {0, variance}) {}
  /// `plus` is added to each context.
  bool read(Contexts contexts, Int plus = 0);

 private:
  struct Cell {
    Int weight;
    Int variance;
  };
  RangeDecoder& decoder_;
  Int size_;
  Grid<Cell> tables_;
};

class DifferenceModel {
 public:
  DifferenceModel(RangeDecoder& decoder, Int n, Int size, Int variance)
      : decoder_(decoder),
        sizes_(decoder, n, size, variance),
        signs_(decoder, n, size, variance),
        halves_(decoder, 1, 6, variance) {}
  Int read(Int below, Int above, Int scale, Contexts size_contexts, Contexts sign_contexts);

 private:
  RangeDecoder& decoder_;
  HashedModel sizes_;
  HashedModel signs_;
  HashedModel halves_;
};

// Bands

/// From `first` up to `end`, which is not included.
struct Interval {
  Int first;
  Int end;
};

/// The rows of each band of an image.
std::vector<Interval> bands(Int width, Int height, Int pixels);

}  // namespace reference
