#include "encoder/search/cells.h"

#include <algorithm>

#include "encoder/search/block_errors.h"

namespace stipple {
namespace {

constexpr int kNobody = -1;
// A cell takes unclaimed blocks up to this many radii away.
constexpr float kCellExtent = 1.7F;
constexpr float kOutside = kCellExtent * kCellExtent;

}  // namespace

Cells::Cells(Size pixels) : blocks_(blocks_of(pixels)) { clear(); }

void Cells::clear() {
  count_ = 0;
  owners_.assign(blocks_.area(), kNobody);
  distances_.assign(blocks_.area(), kOutside);
}

// Calls visit(block, squared distance in radii) on the square around a disc until it returns false.
template <class Visit>
bool Cells::all_blocks(const Disc& disc, float extent, const Visit& visit) const {
  constexpr float kCentre = (kBlock - 1) / 2.0F;
  const float x = (static_cast<float>(disc.x) - kCentre) / kBlock;
  const float y = (static_cast<float>(disc.y) - kCentre) / kBlock;
  const float radius = std::max(disc.radius / kBlock, 1.0F);
  const float scale = 1 / (radius * radius);
  const float reach = extent * radius;
  const int left = std::max(0, static_cast<int>(x - reach + 1));
  const int right = std::min(blocks_.width - 1, static_cast<int>(x + reach));
  const int bottom = std::min(blocks_.height - 1, static_cast<int>(y + reach));
  for (int row = std::max(0, static_cast<int>(y - reach + 1)); row <= bottom; ++row) {
    const float dy = static_cast<float>(row) - y;
    for (int column = left; column <= right; ++column) {
      const float dx = static_cast<float>(column) - x;
      if (!visit(row * blocks_.width + column, (dx * dx + dy * dy) * scale)) return false;
    }
  }
  return true;
}

bool Cells::is_free(const Disc& disc) const {
  // Most discs fail at their centre.
  if (distances_[disc.y / kBlock * blocks_.width + disc.x / kBlock] < 2) return false;
  const auto is_clear = [&](int block, float distance) {
    return std::max(distance, distances_[block]) > 1;
  };
  return all_blocks(disc, 1, is_clear);
}

void Cells::claim(const Disc& disc) {
  all_blocks(disc, kCellExtent, [&](int block, float distance) {
    const int keep =
        -static_cast<int>(distances_[block] <= distance);  // A branch here mispredicts.
    owners_[block] = (owners_[block] & keep) | (count_ & ~keep);
    distances_[block] = std::min(distances_[block], distance);
    return true;
  });
  ++count_;
}

std::vector<float> Cells::changes(std::span<const float> before,
                                  std::span<const float> after) const {
  std::vector<float> sums(count_ + 1);  // The first collects what is nobody's.
  for (std::size_t block = 0; block < owners_.size(); ++block) {
    sums[owners_[block] + 1] += after[block] - before[block];
  }
  sums.erase(sums.begin());
  return sums;
}

void Cells::copy(const std::vector<bool>& chosen, std::span<const float> from,
                 std::span<float> to) const {
  for (std::size_t block = 0; block < owners_.size(); ++block) {
    if (owners_[block] != kNobody && chosen[owners_[block]]) to[block] = from[block];
  }
}

}  // namespace stipple
