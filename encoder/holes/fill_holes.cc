#include "encoder/holes/fill_holes.h"

#include <algorithm>
#include <cstddef>
#include <vector>

#include "codec/base/integer_samples.h"
#include "codec/base/plane.h"

namespace stipple {
namespace {

// A level of the pyramid that fills holes: means of the valid samples, which are negative if none.
class PartialMeans {
 public:
  static constexpr int kUnknown = -1;

  explicit PartialMeans(Size size) : size_(size), means_(size.area(), kUnknown) {}

  [[nodiscard]] int& operator[](std::size_t pixel) { return means_[pixel]; }

  // Pulls means down to a single pixel, and pushes them back up into what is unknown.
  void fill() {
    if (std::find(means_.begin(), means_.end(), kUnknown) == means_.end()) return;
    if (size_.area() == 1) {
      means_[0] = 0;
      return;
    }
    PartialMeans coarse = halved();
    coarse.fill();
    for (int y = 0; y < size_.height; ++y) {
      for (int x = 0; x < size_.width; ++x) {
        if (at(x, y) == kUnknown) at(x, y) = coarse.bilinear(x, y);
      }
    }
  }

 private:
  [[nodiscard]] int& at(int x, int y) {
    return means_[static_cast<std::size_t>(std::clamp(y, 0, size_.height - 1)) * size_.width +
                  std::clamp(x, 0, size_.width - 1)];
  }

  [[nodiscard]] PartialMeans halved() {
    PartialMeans coarse({(size_.width + 1) / 2, (size_.height + 1) / 2});
    for (int y = 0; y < size_.height; y += 2) {
      for (int x = 0; x < size_.width; x += 2) {
        int sum = 0;
        int count = 0;
        for (const int mean : {at(x, y), at(x + 1, y), at(x, y + 1), at(x + 1, y + 1)}) {
          sum += std::max(mean, 0);
          count += mean == kUnknown ? 0 : 1;
        }
        if (count > 0) coarse.at(x / 2, y / 2) = (sum + count / 2) / count;
      }
    }
    return coarse;
  }

  // At a pixel of the next finer level.
  [[nodiscard]] int bilinear(int fine_x, int fine_y) {
    const int x = fine_x / 2;
    const int y = fine_y / 2;
    const int other_x = x + fine_x % 2 * 2 - 1;
    const int other_y = y + fine_y % 2 * 2 - 1;
    return (9 * at(x, y) + 3 * (at(other_x, y) + at(x, other_y)) + at(other_x, other_y) + 8) / 16;
  }

  Size size_;
  std::vector<int> means_;
};

}  // namespace

Image fill_holes(Image image, const HoleMap& holes) {
  if (holes.values.empty()) return image;
  const std::size_t pixels = image.pixel_count();
  visit_integers(image, [&]<class Sample>(Sample* samples) {
    for (int channel = 0; channel < image.channels; ++channel) {
      PartialMeans means({image.width, image.height});
      for (std::size_t pixel = 0, i = channel; pixel < pixels; ++pixel, i += image.channels) {
        if (holes.kinds[i] == 0) means[pixel] = samples[i];
      }
      means.fill();
      for (std::size_t pixel = 0, i = channel; pixel < pixels; ++pixel, i += image.channels) {
        samples[i] = static_cast<Sample>(means[pixel]);
      }
    }
  });
  return image;
}

}  // namespace stipple
