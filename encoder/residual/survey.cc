#include "encoder/residual/survey.h"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <numeric>
#include <utility>
#include <vector>

#include "codec/base/integer_samples.h"
#include "format/entropy/hashed_model.h"

namespace stipple {
namespace {

// All the samples of a pixel in one number, 16 bits each.
using PackedPixel = std::uint64_t;

// Statistics of pixels spread evenly over an image, and of their neighbours to the west and north.
class PixelSurvey {
 public:
  PixelSurvey(const Image& image, const HoleMap& holes) : channels_(image.channels) {
    visit_integers(image, [&](const auto* samples) { visit(image, holes, samples); });
    for (const Probe& probe : busy_) {
      if (probe.own != probe.west) colours_.push_back(probe.own);
    }
    changes_ = colours_.size();
    std::sort(colours_.begin(), colours_.end());
    colours_.erase(std::unique(colours_.begin(), colours_.end()), colours_.end());
  }

  // A drawing's model loses little on a photograph, but a photograph's loses much on a drawing.
  [[nodiscard]] PictureKind kind() const {
    constexpr std::size_t kUsesOfAPaletteColour = 5;
    constexpr std::size_t kFewGreys = 24;
    if (channels_ == 1 && is_terraced()) return PictureKind::terrain;
    const bool has_palette = colours_.size() * kUsesOfAPaletteColour <= changes_ &&
                             (channels_ > 1 || colours_.size() <= kFewGreys);
    return 2 * busy_.size() <= coded_ || has_palette ? PictureKind::drawing
                                                     : PictureKind::photograph;
  }

  [[nodiscard]] std::size_t lossless_bytes() const {
    // Sixteenths of a bit for a busy pixel, each of its samples and each octave of its errors.
    struct Price {
      int pixel;
      int sample;
      int octave;
    };
    // By PictureKind.
    constexpr std::array<Price, 3> kPrices{{{0, 18, 18}, {18, 0, 13}, {19, 0, 9}}};
    const PictureKind picture = kind();
    const Price price = kPrices[static_cast<int>(picture)];
    std::uint64_t cost = busy_.size() * (price.pixel + price.sample * channels_);
    for (const Probe& probe : busy_) {
      if (probe.is_new() || picture == PictureKind::photograph)
        cost += error_octaves(probe) * price.octave;
    }
    // A pattern, such as a checkerboard, costs only where it breaks.
    constexpr std::size_t kRarely = 16;
    const std::size_t breaks = surprises();
    if (breaks * kRarely < busy_.size()) cost = cost * breaks / busy_.size();
    return static_cast<std::size_t>(cost * stride_ / 16 / 8);
  }

 private:
  struct Probe {
    PackedPixel own;
    PackedPixel west;
    PackedPixel north;
    PackedPixel corner;

    [[nodiscard]] bool is_new() const { return own != west && own != north; }
  };

  template <class Sample>
  void visit(const Image& image, const HoleMap& holes, const Sample* samples) {
    constexpr std::size_t kProbes = 8191;
    const std::size_t pixels = image.pixel_count();
    const std::size_t width = image.width;
    const auto packed = [&](std::size_t pixel) {
      PackedPixel bits = 0;
      for (int i = 0; i < channels_; ++i) bits = bits << 16U | samples[pixel * channels_ + i];
      return bits;
    };
    const auto is_coded = [&](std::size_t pixel) {
      return holes.kinds.empty() || holes.kinds[pixel * channels_] == 0;
    };
    stride_ = 1 + pixels / kProbes;
    while (std::gcd(stride_, width) > 1) ++stride_;  // So that probes meet every column.
    for (std::size_t pixel = 1; pixel < pixels; pixel += stride_) {
      const std::size_t north = pixel < width ? pixel - 1 : pixel - width;
      if (!is_coded(pixel) || !is_coded(pixel - 1) || !is_coded(north)) continue;
      ++coded_;
      const Probe probe{packed(pixel), packed(pixel - 1), packed(north),
                        packed(north - (north > 0 ? 1 : 0))};
      if (probe.own != probe.west || probe.own != probe.north) busy_.push_back(probe);
    }
  }

  // The busy probes that differ from the last one in the same surroundings.
  [[nodiscard]] std::size_t surprises() const {
    std::map<std::array<PackedPixel, 3>, PackedPixel> last;
    return std::ranges::count_if(busy_, [&](const Probe& probe) {
      const auto [seen, is_first] = last.try_emplace({probe.west, probe.north, probe.corner});
      return std::exchange(seen->second, probe.own) != probe.own || is_first;
    });
  }

  [[nodiscard]] int rank_of(PackedPixel colour) const {
    return static_cast<int>(std::lower_bound(colours_.begin(), colours_.end(), colour) -
                            colours_.begin());
  }

  // Whether most changes go to the next value in use, and most busy pixels equal a neighbour.
  [[nodiscard]] bool is_terraced() const {
    const auto percent = [&](std::size_t of, const auto& test) {
      return 100 * std::count_if(busy_.begin(), busy_.end(), test) / std::max<std::size_t>(of, 1);
    };
    const std::size_t gentle = percent(changes_, [&](const Probe& probe) {
      return probe.own != probe.west && std::abs(rank_of(probe.own) - rank_of(probe.west)) <= 1;
    });
    const std::size_t repeats =
        percent(busy_.size(), [](const Probe& probe) { return !probe.is_new(); });
    return gentle >= 85 || (gentle >= 50 && repeats >= 68);
  }

  // The errors of predicting the neighbours' mean, plus the error in the channel before.
  [[nodiscard]] int error_octaves(const Probe& probe) const {
    constexpr std::size_t kUsesOfALevel = 4;
    if (channels_ == 1 && colours_.size() * kUsesOfALevel <= changes_) {  // Levels may be sparse.
      return octave_steps(
          std::abs(2 * rank_of(probe.own) - rank_of(probe.west) - rank_of(probe.north)) / 2, 0);
    }
    int octaves = 0;
    int last = 0;
    for (int shift = 0; shift < 16 * channels_; shift += 16) {
      const auto sample = [&](PackedPixel pixel) -> int {
        return static_cast<std::uint16_t>(pixel >> shift);
      };
      const int error = 2 * sample(probe.own) - sample(probe.west) - sample(probe.north);
      octaves += octave_steps(std::abs(error - last) / 2, 0);
      last = error;
    }
    return octaves;
  }

  int channels_;
  std::size_t stride_ = 1;
  std::size_t coded_ = 0;
  // Probes that differ from a neighbour, how many of them do from the western one, and as what.
  std::vector<Probe> busy_;
  std::size_t changes_ = 0;
  std::vector<PackedPixel> colours_;
};

}  // namespace

PictureKind kind_of_picture(const Image& image, const HoleMap& holes) {
  return PixelSurvey(image, holes).kind();
}

std::size_t estimate_lossless_bytes(const Image& image, const HoleMap& holes) {
  return PixelSurvey(image, holes).lossless_bytes();
}

}  // namespace stipple
