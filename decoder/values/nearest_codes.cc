#include "decoder/values/nearest_codes.h"

#include <algorithm>

#include "decoder/code_grid.h"
#include "decoder/values/values.h"

namespace stipple {
namespace {

class LevelFinder {
 public:
  LevelFinder(const ValueMap& map, const PixelView& samples)
      : map_(map), mapper_(map, samples.layout.max_value) {
    for (std::uint32_t code = 0; map.levels <= samples.sample_count() && code < map.levels; ++code)
      keys_.push_back(mapper_.key_of(code));
  }

  [[nodiscard]] std::uint32_t code_of(Key key) const {
    if (std::ranges::find(map_.specials, key, &Special::key) != map_.specials.end())
      return map_.levels;
    std::uint32_t low = 0;
    for (std::uint32_t count = map_.levels; count > 1; count -= count / 2)
      low += key_of(low + count / 2) <= key ? count / 2 : 0;
    if (low + 1 == map_.levels || key <= key_of(low)) return low;
    const auto above = [](Key a, Key b) {
      return static_cast<std::uint64_t>(a) - static_cast<std::uint64_t>(b);
    };
    return above(key_of(low + 1), key) < above(key, key_of(low)) ? low + 1 : low;
  }

 private:
  [[nodiscard]] Key key_of(std::uint32_t code) const {
    return keys_.empty() ? mapper_.key_of(code) : keys_[code];
  }

  const ValueMap& map_;
  ValueMapper mapper_;
  std::vector<Key> keys_;
};

}  // namespace

Raster nearest_codes(const ValueMap& map, const PixelView& samples) {
  struct Found {
    Key key = 0;
    Key code = -1;
  };
  std::vector<Found> recent(std::size_t{1} << 12);
  const LevelFinder finder(map, samples);
  Raster codes = blank_codes(samples.layout, map.code_count());
  std::vector<Key> row;
  for (int y = 0; y < samples.layout.height; ++y) {
    samples.load_row(y, row);
    for (Key& key : row) {
      Found& found = recent[static_cast<std::size_t>(key) % recent.size()];
      if (found.key != key || found.code < 0) found = {key, finder.code_of(key)};
      key = found.code;
    }
    store_keys(codes.layout.type, row, &codes.bytes[y * codes.layout.stride]);
  }
  return codes;
}

}  // namespace stipple
