#include "decoder/values/values.h"

#include <algorithm>

#include "codec/base/unroll.h"
#include "format/values/value_syntax.h"

namespace stipple {
namespace {

template <class Word>
void look_up(const PixelView& codes, const std::vector<std::uint8_t>& table,
             std::uint8_t* samples) {
  const auto* const words = reinterpret_cast<const Word*>(table.data());
  const std::size_t last = table.size() / sizeof(Word) - 1;
  const auto map_all = [&](auto all) {
    auto* next = reinterpret_cast<Word*>(samples);
    STIPPLE_UNROLL(4)
    for (const std::size_t code : all) *next++ = words[std::min(code, last)];
  };
  if (codes.type() == SampleType::uint8) return map_all(codes.samples<std::uint8_t>());
  map_all(codes.samples<std::uint16_t>());
}

}  // namespace

PixelLayout decoded_layout(const Header& header) {
  PixelLayout layout{header.size.width, header.size.height, header.channels};
  if (header.mapped) {
    layout.type = header.mapped->type;
    layout.max_value = header.mapped->white;
  } else if (header.is_float) {
    layout.type = SampleType::float32;
  } else {
    layout.type = header.max_value > UINT8_MAX ? SampleType::uint16 : SampleType::uint8;
    layout.max_value = header.max_value;
  }
  return spelt_out(layout);
}

ValueMap value_map_of(const FloatScale& scale) {
  ValueMap map{.type = SampleType::float32,
               .linear = {scale.black, static_cast<double>(scale.white) - scale.black,
                          static_cast<double>(scale.steps())},
               .levels = static_cast<std::uint32_t>(scale.steps() + 1)};
  for (const std::uint32_t bits : scale.specials)
    map.specials.push_back({key_of_bits(map.type, bits), true});
  return map;
}

std::optional<ValueMap> value_map_of(const Code& code) {
  const Header& header = code.header;
  if (header.mapped)
    return read_value_map(header.mapped->type, code[kValuesPart],
                          header.size.area() * header.channels);
  return header.is_float ? std::optional(value_map_of(header.scale)) : std::nullopt;
}

ValueMapper::ValueMapper(const ValueMap& map, int white)
    : map_(map),
      lowest_(facts_of(map.type).lowest),
      highest_(is_plain(map.type) ? white : facts_of(map.type).highest),
      counts_keys_(!facts_of(map.type).is_float() && map.linear == LinearScale()) {
  for (const auto [key, is_no_data] : map.specials) {
    if (!is_no_data || !facts_of(map.type).is_finite(key)) continue;
    no_data_.push_back(key);
    if (facts_of(map.type).is_float() && (key == 0 || key == -1)) no_data_.push_back(~key);
  }
  std::ranges::sort(no_data_);
}

Key ValueMapper::counted(std::int64_t index, RawBitReader& raw) const {
  const KeyScale::Cell cell = map_.keys->cell_at(map_.type, index < 0 ? ~index : index);
  const std::uint64_t magnitude = (cell.first + raw.read(cell.raw_bits)) << map_.keys->unused_bits;
  const auto key = static_cast<Key>(std::min<std::uint64_t>(magnitude, highest_));
  return index < 0 ? ~key : key;
}

[[gnu::flatten]] Key ValueMapper::key_of(std::uint32_t code) const {
  if (code < map_.levels && map_.low_bits == 0 && map_.corrections.empty()) {
    return key_at(map_.table.empty()
                      ? static_cast<std::int64_t>(static_cast<std::uint64_t>(map_.first) + code)
                      : map_.table[code]);
  }
  RawBitReader zeros({});
  return read(code, zeros);
}

Key ValueMapper::read(std::uint32_t code, RawBitReader& raw) const {
  code = std::min(code, map_.code_count() - 1);
  if (code >= map_.levels) {
    const Key key = code < map_.escape_code()
                        ? map_.specials[code - map_.levels].key
                        : key_of_bits(map_.type, raw.read(8 * facts_of(map_.type).bytes));
    return is_plain(map_.type) ? std::min(key, highest_) : key;
  }
  // Sums wrap around, whatever a file holds.
  if (map_.table.empty()) {
    const std::uint64_t high = (static_cast<std::uint64_t>(map_.first) + code) << map_.low_bits;
    return allowed(scaled(static_cast<std::int64_t>(high + raw.read(map_.low_bits)), raw));
  }
  const std::uint64_t correction = map_.corrections.empty() ? 0 : map_.corrections[code];
  return allowed(static_cast<Key>(scaled(map_.table[code], raw) + correction));
}

void ValueMapper::apply(const PixelView& codes, std::uint8_t* samples) const {
  const std::size_t bytes = facts_of(map_.type).bytes;
  const bool levels_read_bits = map_.low_bits > 0 || (map_.keys && map_.keys->even_below > 1);
  std::vector<Key> keys;
  if (!levels_read_bits && map_.escape_code() <= codes.sample_count()) {
    keys.resize(map_.escape_code());
    for (std::uint32_t code = 0; code < keys.size(); ++code) keys[code] = key_of(code);
  }
  if (!keys.empty() && !map_.has_escape && codes.type() != SampleType::uint32 && bytes <= 4) {
    // Depth frames, which must keep up with a camera.
    std::vector<std::uint8_t> table(keys.size() * bytes);
    store_keys(map_.type, keys, table.data());
    if (bytes == 1) return look_up<std::uint8_t>(codes, table, samples);
    if (bytes == 2) return look_up<std::uint16_t>(codes, table, samples);
    return look_up<std::uint32_t>(codes, table, samples);
  }
  RawBitReader raw(map_.raw_bits);
  std::vector<Key> row;
  for (int y = 0; y < codes.layout.height; ++y, samples += row.size() * bytes) {
    codes.load_row(y, row);
    for (Key& key : row) key = key < std::ssize(keys) ? keys[key] : read(key, raw);
    store_keys(map_.type, row, samples);
  }
}

Raster apply_value_map(const ValueMap& map, const PixelView& codes, const PixelLayout& layout) {
  Raster raster = make_raster(layout);
  ValueMapper(map, raster.layout.max_value).apply(codes, raster.bytes.data());
  return raster;
}

Raster apply_value_map(const ValueMap& map, Raster codes, const PixelLayout& layout) {
  const PixelView view = view_of(codes);
  if (facts_of(view.type()).bytes != facts_of(layout.type).bytes)
    return apply_value_map(map, view, layout);
  codes.layout = packed(layout);
  ValueMapper(map, codes.layout.max_value).apply(view, codes.bytes.data());
  return codes;
}

void decode_values_part(Decoding& decoding) { decoding.value_map = value_map_of(decoding.code); }

}  // namespace stipple
