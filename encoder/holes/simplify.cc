#include "encoder/holes/simplify.h"

#include <algorithm>
#include <cstdint>

namespace stipple {
namespace {

// The sums of the rectangles from the top left corner, which wrap around.
class AreaSums {
 public:
  template <class IsMarked>
  AreaSums(Size size, const IsMarked& is_marked)
      : size_(size), sums_(Size{size.width + 1, size.height + 1}.area()) {
    for (int y = 0; y < size.height; ++y) {
      std::uint32_t row = 0;
      for (int x = 0; x < size.width; ++x) {
        row += is_marked(x, y) ? 1 : 0;
        sums_[place(x + 1, y + 1)] = sums_[place(x + 1, y)] + row;
      }
    }
  }

  [[nodiscard]] bool are_most_marked(int x, int y, int radius) const {
    const int left = std::max(x - radius, 0);
    const int top = std::max(y - radius, 0);
    const int right = std::min(x + radius + 1, size_.width);
    const int bottom = std::min(y + radius + 1, size_.height);
    const std::uint32_t marked = sums_[place(right, bottom)] - sums_[place(left, bottom)] -
                                 sums_[place(right, top)] + sums_[place(left, top)];
    return 2 * marked > Size{right - left, bottom - top}.area();
  }

 private:
  [[nodiscard]] std::size_t place(int x, int y) const {
    return Size{size_.width + 1, y}.area() + x;
  }

  Size size_;
  std::vector<std::uint32_t> sums_;
};

}  // namespace

void simplify_holes(const Header& header, const std::vector<bool>& is_free, int radius,
                    HoleMap& holes) {
  std::vector<std::size_t> counts(is_free.size());
  for (const std::uint8_t kind : holes.kinds) counts[kind] += is_free[kind] ? 1 : 0;
  const auto commonest =
      static_cast<std::uint8_t>(std::max_element(counts.begin(), counts.end()) - counts.begin());
  for (int channel = 0; channel < header.channels; ++channel) {
    const auto kind_at = [&](int x, int y) -> std::uint8_t& {
      return holes.kinds[(Size{header.size.width, y}.area() + x) * header.channels + channel];
    };
    const AreaSums sums(header.size, [&](int x, int y) { return is_free[kind_at(x, y)]; });
    for (int y = 0; y < header.size.height; ++y) {
      for (int x = 0; x < header.size.width; ++x) {
        std::uint8_t& kind = kind_at(x, y);
        if (kind == 0 || is_free[kind]) kind = sums.are_most_marked(x, y, radius) ? commonest : 0;
      }
    }
  }
}

}  // namespace stipple
