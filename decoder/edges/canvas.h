#pragma once

#include <array>

#include "codec/base/plane.h"
#include "format/edges/fill_syntax.h"

namespace stipple::edges {

/// A value for each plane; those that the image lacks are zero. Arithmetic is lane by lane, and so
/// gives the same bits with and without vector instructions.
using Tone = float __attribute__((vector_size(kMaxChannels * sizeof(float))));

[[nodiscard]] inline float dot(Tone a, Tone b) {
  const Tone products = a * b;
  return (products[0] + products[1]) + (products[2] + products[3]);
}
[[nodiscard]] inline float energy(Tone tone) { return dot(tone, tone); }

[[nodiscard]] inline Tone tone_of(const Levels& levels) {
  return Tone{static_cast<float>(levels[0]), static_cast<float>(levels[1]),
              static_cast<float>(levels[2]), static_cast<float>(levels[3])};
}

[[nodiscard]] inline Tone clamp_tone(Tone tone, float low, float high) {
  tone = tone > low ? tone : Tone{} + low;
  return tone < high ? tone : Tone{} + high;
}

/// To the nearest whole numbers, for values below 2^22.
[[nodiscard]] inline Tone round_tone(Tone tone) {
  constexpr float kNoFraction = 3 << 22;
  return (tone + kNoFraction) - kNoFraction;
}

/// A place or a direction in a tile.
struct Vector {
  float x = 0;
  float y = 0;

  [[nodiscard]] static Vector of(Spot spot) {
    return {static_cast<float>(spot.x), static_cast<float>(spot.y)};
  }
  Vector operator+(Vector other) const { return {x + other.x, y + other.y}; }
  Vector operator-(Vector other) const { return {x - other.x, y - other.y}; }
  Vector operator*(float factor) const { return {x * factor, y * factor}; }
  [[nodiscard]] float dot(Vector other) const { return x * other.x + y * other.y; }
};

/// How a tone changes with each pixel eastwards and southwards.
struct Gradient {
  Tone x{};
  Tone y{};

  [[nodiscard]] static Gradient of(Tone tone, Vector way) { return {tone * way.x, tone * way.y}; }
  Gradient operator+(const Gradient& other) const { return {x + other.x, y + other.y}; }
  Gradient operator-(const Gradient& other) const { return {x - other.x, y - other.y}; }
  [[nodiscard]] Tone along(Vector way) const { return x * way.x + y * way.y; }
};

/// A tile of some planes, as tones. `Sample` is const float for reading only.
template <class Sample>
class TileView {
 public:
  template <class SomePlanes>
  TileView(SomePlanes& planes, const Tile& tile)
      : size_(tile.size), channels_(static_cast<int>(planes.size())), stride_(planes[0].stride()) {
    for (int c = 0; c < channels_; ++c) origins_[c] = planes[c].row(tile.top) + tile.left;
  }

  /// A canvas can be read as a picture.
  template <class Other>
  TileView(const TileView<Other>& other)
      : size_(other.size_), channels_(other.channels_), stride_(other.stride_) {
    std::ranges::copy(other.origins_, origins_.begin());
  }

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int channels() const { return channels_; }
  [[nodiscard]] Sample* row(int channel, int y) const { return origins_[channel] + y * stride_; }

  [[nodiscard]] Tone operator[](Spot pixel) const {
    const auto at = [&](int c) { return c < channels_ ? row(c, pixel.y)[pixel.x] : 0.0F; };
    return Tone{at(0), at(1), at(2), at(3)};
  }

  void set(Spot pixel, Tone tone) const {
    for (int c = 0; c < channels_; ++c) row(c, pixel.y)[pixel.x] = tone[c];
  }
  void add(Spot pixel, Tone tone) const {
    for (int c = 0; c < channels_; ++c) row(c, pixel.y)[pixel.x] += tone[c];
  }

 private:
  template <class>
  friend class TileView;

  Size size_;
  int channels_;
  std::ptrdiff_t stride_;
  std::array<Sample*, kMaxChannels> origins_{};
};

using Canvas = TileView<float>;
using Picture = TileView<const float>;

}  // namespace stipple::edges
