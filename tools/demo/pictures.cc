// The pictures of scripts/demo: one to compress, and several side by side.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <optional>
#include <string>
#include <vector>

#include "tools/io/convert.h"
#include "tools/io/image_file.h"

namespace stipple::demo {
namespace {

using Colour = std::array<float, 3>;

Colour mix(const Colour& from, const Colour& to, float share) {
  share = std::clamp(share, 0.0F, 1.0F);
  Colour colour{};
  for (int c = 0; c < 3; ++c) colour[c] = std::lerp(from[c], to[c], share);
  return colour;
}

// The scene's coordinates run from 0 to 4/3 across, and from 0 to 1 downwards.

Colour sky(float x, float y) {
  const Colour air = mix({0.20F, 0.38F, 0.70F}, {1.0F, 0.78F, 0.58F}, y / 0.7F);
  const float to_sun = std::hypot(x - 1.0F, y - 0.46F);
  if (to_sun < 0.07F) return {1.0F, 0.98F, 0.86F};
  return mix(air, {1.0F, 0.90F, 0.66F}, 0.9F * std::exp(-7 * (to_sun - 0.07F)));
}

std::optional<Colour> hills(float x, float y) {
  constexpr std::array<Colour, 3> kNearToFar{
      {{0.09F, 0.25F, 0.20F}, {0.22F, 0.38F, 0.42F}, {0.46F, 0.46F, 0.62F}}};
  for (int index = 0; index < 3; ++index) {
    const auto depth = static_cast<float>(index);
    const float ridge = 0.86F - 0.11F * depth + 0.05F * std::sin((3 + depth) * x + 2.1F * depth) +
                        0.01F * depth * std::sin(13 * x + depth);
    if (y > ridge) return mix(kNearToFar[index], {0.85F, 0.76F, 0.68F}, 2 * (y - ridge));
  }
  return std::nullopt;
}

std::optional<Colour> balloon(float x, float y) {
  const float u = (x - 0.42F) / 0.17F;
  const float v = (y - 0.27F) / 0.17F;
  if (std::abs(u) < 0.14F && v > 1.48F && v < 1.7F) return Colour{0.30F, 0.18F, 0.12F};
  if (v <= -1 || v > 1.35F) return std::nullopt;
  // A sphere above, and the cone that touches it below.
  const float half_width = v < 0.6F ? std::sqrt(1 - v * v) : 1.25F - 0.75F * v;
  if (std::abs(u) >= half_width) return std::nullopt;
  const auto stripe = static_cast<int>(std::lround(2 * std::asin(u / half_width)));
  const Colour cloth = stripe % 2 == 0 ? Colour{0.90F, 0.22F, 0.18F} : Colour{1.0F, 0.93F, 0.78F};
  return mix(cloth, {0.15F, 0.10F, 0.25F}, 0.2F * std::hypot(u - 0.7F, v + 0.2F) - 0.05F);
}

Image draw() {
  constexpr int kSubsamples = 4;  // Along each axis, to smooth the edges.
  Image image = Image::floats(384, 288, 3);
  float* pixel = std::get<std::vector<float>>(image.samples).data();
  const auto coordinate = [&](int whole, int part) {
    return static_cast<float>(whole * kSubsamples + part) /
           static_cast<float>(image.height * kSubsamples);
  };
  for (int row = 0; row < image.height; ++row) {
    for (int column = 0; column < image.width; ++column, pixel += 3) {
      for (int part = 0; part < kSubsamples * kSubsamples; ++part) {
        const float x = coordinate(column, part % kSubsamples);
        const float y = coordinate(row, part / kSubsamples);
        const Colour colour = balloon(x, y).value_or(hills(x, y).value_or(sky(x, y)));
        for (int c = 0; c < 3; ++c) pixel[c] += colour[c] / (kSubsamples * kSubsamples);
      }
    }
  }
  return image;
}

// Draws any image onto an RGB sheet of floats, from column `left`.
void paste(const Image& panel, Image& sheet, int left) {
  const Image floats = io::to_floats(panel);
  const float* from = std::get<std::vector<float>>(floats.samples).data();
  auto& samples = std::get<std::vector<float>>(sheet.samples);
  for (std::ptrdiff_t y = 0; y < panel.height; ++y) {
    float* to = &samples[3 * (y * sheet.width + left)];
    for (int x = 0; x < panel.width; ++x, from += panel.channels, to += 3) {
      const float alpha = panel.channels % 2 == 0 ? from[panel.channels - 1] : 1;
      for (int c = 0; c < 3; ++c) to[c] = std::lerp(to[c], from[panel.channels < 3 ? 0 : c], alpha);
    }
  }
}

Image join(const std::vector<std::string>& paths) {
  constexpr int kGap = 8;
  std::vector<Image> panels;
  int width = -kGap;
  int height = 0;
  for (const std::string& path : paths) {
    const Image& panel = panels.emplace_back(io::read_image(path));
    width += panel.width + kGap;
    height = std::max(height, panel.height);
  }
  Image sheet{width, height, 3, 1, {}};
  sheet.samples = std::vector<float>(sheet.sample_count(), 1);
  int left = 0;
  for (const Image& panel : panels) {
    paste(panel, sheet, left);
    left += panel.width + kGap;
  }
  return sheet;
}

int run(const std::vector<std::string>& words) {
  if (words.size() == 2 && words[0] == "draw") {
    io::write_image(words.back(), draw(), io::ImageFormat::png);
  } else if (words.size() > 2 && words[0] == "join") {
    io::write_image(words.back(), join({words.begin() + 1, words.end() - 1}), io::ImageFormat::png);
  } else {
    std::fputs("usage: demo_pictures draw OUT.png | join IN... OUT.png\n", stderr);
    return 2;
  }
  return 0;
}

}  // namespace
}  // namespace stipple::demo

int main(int argc, char** argv) {
  try {
    return stipple::demo::run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "demo_pictures: %s\n", error.what());
    return 1;
  }
}
