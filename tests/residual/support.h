#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include "codec/base/integer_samples.h"
#include "codec/base/random.h"
#include "encoder/holes/find_holes.h"
#include "format/code.h"
#include "format/holes/holes.h"

// Random inputs for the tests of the residual layer and of holes.

namespace stipple::testing {

inline std::vector<int> values_of(const Image& image) {
  std::vector<int> values;
  visit_integers(
      image, [&](const auto* samples) { values.assign(samples, samples + image.sample_count()); });
  return values;
}

inline Image image_of(Size size, int channels, int max_value, const std::vector<int>& values) {
  Image image = Image::integers(size.width, size.height, channels, max_value);
  visit_integers(image, [&]<class Sample>(Sample* samples) {
    for (const int value : values)
      *samples++ = static_cast<Sample>(std::clamp(value, 0, max_value));
  });
  return image;
}

inline Header header_for(const Image& image) {
  Header header;
  header.size = {image.width, image.height};
  header.channels = image.channels;
  header.max_value = image.max_value;
  return header;
}

/// Moves `percent` of the samples by up to `reach`.
inline Image with_noise(const Image& image, Random& random, int reach, int percent) {
  std::vector<int> values = values_of(image);
  for (int& value : values)
    value += random.below(100) < percent ? random.between(-reach, reach) : 0;
  return image_of({image.width, image.height}, image.channels, image.max_value, values);
}

/// Any small size, depth and number of channels: two planes with noise, often clipped or sparse.
inline Image random_picture(Random& random) {
  constexpr std::array kMaxValues{1, 2, 3, 15, 255, 255, 256, 1023, 4095, 65535};
  const auto side = [&] { return random.below(5) == 0 ? 1 : random.between(1, 36); };
  const Size size{side(), side()};
  const int channels = random.between(1, 4);
  const int max_value = kMaxValues[random.below(kMaxValues.size())];
  const int spacing = random.below(3) == 0 ? 1 + random.below(max_value) / 8 : 1;
  const int reach = random.below(max_value + 1) >> random.below(10);
  const int percent = random.below(2) == 0 ? 100 : random.below(10);
  std::vector<int> values(size.area() * channels);
  for (int channel = 0; channel < channels; ++channel) {
    const std::array level{random.between(-max_value / 2, max_value),
                           random.between(0, 2 * max_value)};
    const int slope = random.below(max_value + 1) >> random.below(8);
    for (int i = 0; i < size.width * size.height; ++i) {
      const int x = i % size.width;
      const int y = i / size.width;
      const int noise = random.below(100) < percent ? random.between(-reach, reach) : 0;
      values[i * channels + channel] =
          (level[x > 2 * y ? 1 : 0] + slope * y / 16 + noise) / spacing * spacing;
    }
  }
  return image_of(size, channels, max_value, values);
}

/// Chooses no-data values, often adjacent and among those in use, and scatters runs of them.
inline HoleMap punch_holes(Image& image, Random& random) {
  std::vector<int> samples = values_of(image);
  const auto count = static_cast<int>(samples.size());
  std::vector<int> values;
  for (int left = random.below(2) * random.between(1, 5); left > 0; --left) {
    const std::array choices{0, image.max_value, samples[random.below(count)],
                             values.empty() ? 1 : std::min(values.back() + 1, image.max_value)};
    values.push_back(choices[random.below(choices.size())]);
    for (int runs = random.below(12); runs > 0; --runs) {
      const int first = random.below(count);
      std::fill_n(&samples[first], 1 + (random.below(count - first) >> random.below(10)),
                  values.back());
    }
  }
  image = image_of({image.width, image.height}, image.channels, image.max_value, samples);
  return find_holes(image, values);
}

inline void damage_streams(Streams& streams, Random& random) {
  Stream& stream = streams[random.below(static_cast<int>(streams.size()))];
  const int kept = random.below(static_cast<int>(stream.size()) + 1) >> random.below(4);
  const int kind = random.below(8);
  stream.resize(kept);
  for (int i = kind == 0 ? 0 : 400; i > 0; --i)
    stream.push_back(kind == 1 ? 0xFF : static_cast<std::uint8_t>(random.next()));
  if (kind == 2) streams.emplace_back();
}

}  // namespace stipple::testing
