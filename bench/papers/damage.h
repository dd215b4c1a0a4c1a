#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <string_view>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/random.h"
#include "stipple/image.h"

// Masks for the inpainting benchmarks: 0 where the picture is lost.

namespace stipple::bench {

struct Spot {
  double x = 0;
  double y = 0;
};

inline Image intact(Size size) {
  Image mask = Image::integers(size.width, size.height, 1);
  std::ranges::fill(std::get<std::vector<std::uint8_t>>(mask.samples), 255);
  return mask;
}

/// Draws a line with a round pen.
inline void erase_line(Image& mask, Spot from, Spot to, double width) {
  auto& samples = std::get<std::vector<std::uint8_t>>(mask.samples);
  const Spot run{to.x - from.x, to.y - from.y};
  const double squared_length = std::max(run.x * run.x + run.y * run.y, 1e-9);
  const auto within = [](double value, int size) {
    return std::clamp(static_cast<int>(value), 0, size);
  };
  const int left = within(std::min(from.x, to.x) - width, mask.width);
  const int right = within(std::max(from.x, to.x) + width + 1, mask.width);
  const int top = within(std::min(from.y, to.y) - width, mask.height);
  const int bottom = within(std::max(from.y, to.y) + width + 1, mask.height);
  for (int y = top; y < bottom; ++y) {
    for (int x = left; x < right; ++x) {
      const Spot offset{x + 0.5 - from.x, y + 0.5 - from.y};
      const double along =
          std::clamp((offset.x * run.x + offset.y * run.y) / squared_length, 0.0, 1.0);
      if (std::hypot(offset.x - along * run.x, offset.y - along * run.y) < width / 2) {
        samples[static_cast<std::size_t>(y) * mask.width + x] = 0;
      }
    }
  }
}

/// Straight scratches between random points, four pixels wide as in the spline paper.
inline Image scratches(Size size, int count) {
  constexpr double kWidth = 4;
  Image mask = intact(size);
  Random random(1);
  const auto anywhere = [&] {
    return Spot{double{random.unit()} * size.width, double{random.unit()} * size.height};
  };
  for (int i = 0; i < count; ++i) {
    const Spot from = anywhere();
    erase_line(mask, from, anywhere(), kWidth);
  }
  return mask;
}

/// Lines of capitals, 16 pixels high, with strokes three pixels wide.
inline Image text(Size size) {
  // STIPPLE. Each letter is one stroke through keys of a telephone's pad, 1 to 9.
  constexpr std::array<std::string_view, 8> kLetters{"314697", "1328", "28",      "71364",
                                                     "71364",  "179",  "3145479", ""};
  constexpr Spot kKeyPitch{5, 8};
  constexpr int kAdvance = 17;
  constexpr int kLeading = 40;
  constexpr double kWidth = 3;
  Image mask = intact(size);
  std::size_t next = 0;
  for (int top = kLeading / 4; top < size.height; top += kLeading) {
    for (int left = kAdvance / 4; left < size.width; left += kAdvance) {
      const std::string_view keys = kLetters.at(next++ % kLetters.size());
      const auto spot = [&](char key) {
        const auto [row, column] = std::div(key - '1', 3);
        return Spot{left + 0.5 + column * kKeyPitch.x, top + 0.5 + row * kKeyPitch.y};
      };
      for (std::size_t i = 1; i < keys.size(); ++i) {
        erase_line(mask, spot(keys[i - 1]), spot(keys[i]), kWidth);
      }
    }
  }
  return mask;
}

}  // namespace stipple::bench
