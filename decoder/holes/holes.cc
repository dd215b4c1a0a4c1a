#include "decoder/holes/holes.h"

#include "codec/base/integer_samples.h"

namespace stipple {
namespace {

int nearest_allowed(int value, int max_value, const std::vector<std::uint8_t>& kind_of) {
  for (int distance = 1; distance <= max_value; ++distance) {
    for (const int other : {value + distance, value - distance}) {
      if (other >= 0 && other <= max_value && kind_of[other] == 0) return other;
    }
  }
  return value;
}

}  // namespace

std::vector<std::uint8_t> kind_of_each_value(const std::vector<int>& values) {
  std::vector<std::uint8_t> kinds(kSampleValues);
  for (std::size_t i = 0; i < values.size(); ++i)
    kinds[values[i]] = static_cast<std::uint8_t>(i + 1);
  return kinds;
}

void apply_holes(Image& image, const HoleMap& holes) {
  if (holes.values.empty()) return;
  const std::vector<std::uint8_t> kind_of = kind_of_each_value(holes.values);
  std::vector<int> instead;
  for (const int value : holes.values)
    instead.push_back(nearest_allowed(value, image.max_value, kind_of));
  visit_integers(image, [&]<class Sample>(Sample* samples) {
    for (const int kind : holes.kinds) {
      Sample& sample = *samples++;
      if (kind != 0) {
        sample = static_cast<Sample>(holes.values[kind - 1]);
      } else if (kind_of[sample] != 0) {
        sample = static_cast<Sample>(instead[kind_of[sample] - 1]);
      }
    }
  });
}

void decode_holes_part(Decoding& decoding) {
  decoding.holes = read_holes(decoding.header(), decoding.code[kHolesPart], decoding.pool);
}

void describe_holes_part(Decoding& decoding, FileInfo& info) {
  // Mapped codes mean nothing to a caller, and the value map names what they stand for.
  if (decoding.header().is_float || decoding.header().mapped) return;
  info.no_data.assign(decoding.holes.values.begin(), decoding.holes.values.end());
}

}  // namespace stipple
