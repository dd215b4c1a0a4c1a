#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "decoder/decoding.h"
#include "decoder/stored_mask.h"
#include "format/container/envelope.h"

// From a file to its pixels, by the table of parts. The encoder calls these same functions. All
// throw Error for a damaged file.

namespace stipple {

/// What a part adds to a Decoding.
enum class Gives {
  /// Where samples are special, or what they mean.
  map,
  /// A lossy picture. The planes of several parts add up.
  planes,
  /// The finished codes, alone or as corrections of the planes.
  codes,
  /// The samples, with no help but the value map's.
  samples,
};

struct Part {
  PartNumber number;
  std::string_view name;
  Gives gives;
  void (*decode)(Decoding&);
  /// The others may be null. Whether the header and the other parts allow it.
  bool (*fits)(const Code&);
  /// For inspect() and stored_mask(), which have decoded the maps and nothing else.
  void (*describe)(Decoding&, FileInfo&);
  void (*mark)(Decoding&, StoredMask&);
};

/// In the order of decoding.
[[nodiscard]] std::span<const Part> all_parts();

[[nodiscard]] bool has_part_giving(Gives gives, const Code& code);

/// From a file's first bytes, and without its check value.
[[nodiscard]] Header read_header(std::span<const std::uint8_t> start, const Runtime& runtime);
[[nodiscard]] Code read_code(std::span<const std::uint8_t> file, const Runtime& runtime);
[[nodiscard]] Code code_in_sections(SectionViews sections, const Runtime& runtime);

/// What inspect() tells.
[[nodiscard]] FileInfo describe_code(const Code& code, ThreadPool& pool);

/// Decodes the parts that give no more than `last`.
[[nodiscard]] Decoding decode_parts(Decoding decoding, Gives last = Gives::samples);

[[nodiscard]] inline Decoding decode_parts(const Code& code, ThreadPool& pool,
                                           Gives last = Gives::samples) {
  return decode_parts({code, pool}, last);
}

/// The codes, which are the samples unless the file has a value map. No part may give samples.
[[nodiscard]] inline Image reconstruct(const Code& code, ThreadPool& pool) {
  return decode_parts(code, pool).take_codes();
}

}  // namespace stipple
