#include "tests/support/rasters.h"

#include <cmath>

namespace stipple::testing {
namespace {

double noise_at(int x, int y) { return Random(x * 7919 + y).unit(); }

Key awkward_key(const TypeFacts& facts, Random& random) {
  const Key nan = facts.highest + 2 + random.below(500);
  const std::array<Key, 12> keys{facts.lowest,
                                 facts.highest,
                                 0,
                                 std::max<Key>(facts.lowest, -1),
                                 1,
                                 facts.highest - 1,
                                 facts.highest + 1,
                                 facts.lowest - 1,
                                 nan,
                                 ~nan,
                                 -2,
                                 random.below(1000)};
  return keys[random.below(facts.is_float() ? 12 : 6)];
}

}  // namespace

Raster raster_of(Size size, SampleType type, const std::function<double(int, int)>& number) {
  Raster raster = make_raster({size.width, size.height, 1, type});
  std::vector<Key> keys;
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) keys.push_back(key_of_number(type, number(x, y)));
  }
  store_keys(type, keys, raster.bytes.data());
  return raster;
}

std::vector<double> numbers_of(const Raster& raster) {
  std::vector<double> numbers(view_of(raster).sample_count());
  load_numbers(raster.layout.type, raster.bytes.data(), numbers);
  return numbers;
}

double height_at(int x, int y) {
  return 70 + 30 * std::sin(x / 9.0) * std::cos(y / 13.0) + 15 * std::sin((x + 2 * y) / 5.0) +
         2 * noise_at(x, y);
}

Raster terrain(Size size, SampleType type) { return raster_of(size, type, height_at); }

double depth_at(int x, int y) {
  const bool is_box = x % 64 >= 20 && x % 64 < 44 && y % 48 >= 12 && y % 48 < 36;
  const bool is_shadow = x % 64 >= 16 && x % 64 < 20 && y % 48 >= 12 && y % 48 < 36;
  if (is_shadow || noise_at(y, x) < 0.01) return 0;
  return (is_box ? 1000 + 3.1 * (y % 48) : 2500 + 300 * std::sin(x / 50.0) - 0.7 * (y % 256)) +
         6 * noise_at(x, y);
}

Raster awkward_raster(SampleType type, Random& random) {
  const TypeFacts& facts = facts_of(type);
  Raster raster = make_raster({1 + random.below(40), 1 + random.below(24),
                               random.below(3) == 0 ? 1 + random.below(4) : 1, type});
  const double top = number_of(type, facts.highest);
  const double scale = std::min(
      std::pow(top, (facts.is_float() ? 2.0 : 1.0) * random.unit() - (facts.is_float() ? 1 : 0)),
      top / 200);
  const double offset = facts.lowest < 0 && random.below(2) == 0 ? 70 : 0;
  const double grain = random.below(3) == 0 ? 0.5 : 0;
  const int rarity = 1 << random.below(12);
  std::vector<Key> keys(view_of(raster).sample_count());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const auto pixel = static_cast<int>(i / raster.layout.channels);
    const double height =
        height_at(pixel % raster.layout.width, pixel / raster.layout.width) - offset;
    keys[i] =
        random.below(rarity) == 0
            ? awkward_key(facts, random)
            : nearest_key(type, scale * (grain > 0 ? std::round(height / grain) * grain : height));
  }
  store_keys(type, keys, raster.bytes.data());
  return raster;
}

Encoded encoded(const Raster& raster, const EncodeOptions& options) {
  return encode_pixels(raster.memory(), raster.layout, raster.metadata, options, {.threads = 1});
}

}  // namespace stipple::testing
