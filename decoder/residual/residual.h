#pragma once

#include <cstddef>
#include <cstdint>

#include "codec/thread_pool.h"
#include "format/byte_budget.h"
#include "format/hole_map.h"
#include "format/stream.h"
#include "stipple/image.h"

// The layer that bounds the error of every sample. Images have integer samples. `base` is null, or
// what the lossy layers decode to, best before apply_holes(). Corrections are whole steps of 2
// max_error + 1 from the base, so a sample that is close enough keeps the base's value.

namespace stipple {

struct Header;

struct Tolerance {
  /// No sample moves further than this, from 0 to 65535.
  int max_error = 0;
  /// So many pixels, the first in raster order, keep to a bound that is smaller by 1. That reaches
  /// the sizes between those of two whole bounds. It is 0 if max_error is.
  std::uint64_t tight_pixels = 0;

  bool operator==(const Tolerance&) const = default;
};

struct Residual {
  Streams streams;
  /// What read_residual() returns.
  Image decoded;
};

/// Holes come back exactly, and no other sample takes a value of theirs. Likewise an alpha of 0 or
/// max_value stays so, and no other alpha becomes so. `holes` is empty or from find_holes(). The
/// result is of no use once a `budget` is spent.
[[nodiscard]] Residual write_residual(const Image& original, const Image* base,
                                      const HoleMap& holes, const Tolerance& tolerance,
                                      ThreadPool& pool, ByteBudget* budget = nullptr);

/// Any bytes give an image or throw Error, with work in proportion to the image's size.
[[nodiscard]] Image read_residual(const Header& header, const Image* base, const HoleMap& holes,
                                  const Streams& streams, ThreadPool& pool);

/// Reads only the first few bytes. Throws Error.
[[nodiscard]] Tolerance read_tolerance(const Streams& streams);

/// The bytes of a lossless residual without a base, to within a factor of about two, in a
/// millisecond or so for any size.
[[nodiscard]] std::size_t estimate_lossless_bytes(const Image& image, const HoleMap& holes);

}  // namespace stipple
