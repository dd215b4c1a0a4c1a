#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <vector>

#include "codec/base/pixel_view.h"
#include "decoder/decoding.h"
#include "format/code.h"
#include "format/entropy/raw_bits.h"
#include "format/values/value_syntax.h"

namespace stipple {

/// Of the image that a file with this header decodes to.
[[nodiscard]] PixelLayout decoded_layout(const Header& header);

[[nodiscard]] ValueMap value_map_of(const FloatScale& scale);

/// Nothing if the file's codes are its samples. Throws Error.
[[nodiscard]] std::optional<ValueMap> value_map_of(const Code& code);

/// Turns a map's indices and codes into samples.
class ValueMapper {
 public:
  /// `white` is that of a plain type. The map must outlive this.
  ValueMapper(const ValueMap& map, int white);

  /// The sample of an index, if its raw bits are zero.
  [[nodiscard]] Key key_at(std::int64_t index) const { return allowed(scaled_key(index)); }

  /// The same before any correction, and before the step off a no-data value.
  [[nodiscard]] Key scaled_key(std::int64_t index) const {
    if (!map_.keys) return on_line(index);
    RawBitReader zeros({});
    return counted(index, zeros);
  }

  /// key_at() for a code below the escape.
  [[nodiscard]] Key key_of(std::uint32_t code) const;

  /// `codes` are of uint8, uint16 or uint32. Any codes give samples, without padding. Those may
  /// take their place, if they are as wide.
  void apply(const PixelView& codes, std::uint8_t* samples) const;

 private:
  [[nodiscard]] Key on_line(std::int64_t index) const {
    if (counts_keys_) return std::clamp(index, lowest_, facts_of(map_.type).highest);
    return nearest_key(map_.type, map_.linear.number_at(index));
  }

  [[nodiscard]] Key counted(std::int64_t index, RawBitReader& raw) const;

  [[nodiscard]] Key scaled(std::int64_t index, RawBitReader& raw) const {
    return map_.keys ? counted(index, raw) : on_line(index);
  }

  [[nodiscard]] Key allowed(Key key) const {
    // A float that leaves the highest becomes infinite; an integer has nowhere to go.
    const Key last = highest_ + (facts_of(map_.type).is_float() ? 1 : 0);
    key = std::clamp(key, lowest_, highest_);
    for (const Key no_data : no_data_) key += key == no_data && key < last ? 1 : 0;
    return key;
  }

  [[nodiscard]] Key read(std::uint32_t code, RawBitReader& raw) const;

  const ValueMap& map_;
  Key lowest_;
  Key highest_;
  /// An index is an integer sample itself.
  bool counts_keys_;
  /// Ascending, with both zeros if one is no-data.
  std::vector<Key> no_data_;
};

/// The samples for a file's codes.
[[nodiscard]] Raster apply_value_map(const ValueMap& map, const PixelView& codes,
                                     const PixelLayout& layout);

/// The same, in the codes' own memory if it suits.
[[nodiscard]] Raster apply_value_map(const ValueMap& map, Raster codes, const PixelLayout& layout);

void decode_values_part(Decoding& decoding);

}  // namespace stipple
