#include "codec/base/plane.h"

#include <cassert>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#include "codec/base/pages.h"
#include "codec/base/thread_pool.h"

namespace stipple {
namespace {

constexpr std::size_t kAlignment = kMaxLanes * sizeof(float);

void* allocate_zeros(std::size_t bytes, ThreadPool* pool) {
  constexpr std::size_t kPiece = 1 << 18;
  // A large block comes as fresh pages. calloc leaves those untouched, so that the threads that use
  // them share their cost. A smaller one it would clear on this thread.
  if (pool == nullptr || !pool->is_parallel() || bytes >= 2 * kHugePage)
    return std::calloc(bytes, 1);
  auto* const memory = static_cast<char*>(std::malloc(bytes));
  if (memory == nullptr) return nullptr;
  pool->run(static_cast<int>((bytes + kPiece - 1) / kPiece), [&](int piece) {
    std::memset(memory + piece * kPiece, 0, std::min(kPiece, bytes - piece * kPiece));
  });
  return memory;
}

}  // namespace

Plane::Plane(Size size, ThreadPool* pool)
    : size_(size),
      stride_(std::ptrdiff_t{(size.width + 2 * kMaxLanes - 1) / kMaxLanes} * kMaxLanes) {
  // The gap after a row is also the left border of the next, so only the first needs its own.
  const std::size_t samples = kMaxLanes + stride_ * (size.height + 2 * kHaloRows);
  // A large plane lies in whole huge pages.
  const std::size_t alignment = samples * sizeof(float) >= 2 * kHugePage ? kHugePage : kAlignment;
  const std::size_t used = (samples * sizeof(float) + alignment - 1) / alignment * alignment;
  std::size_t bytes = used + alignment;
  memory_.reset(allocate_zeros(bytes, pool));
  if (!memory_) throw std::bad_alloc();
  void* start = memory_.get();
  std::align(alignment, used, start, bytes);
  prefer_huge_pages(start, used);
  origin_ = static_cast<float*>(start) + kMaxLanes + kHaloRows * stride_;
}

void Plane::Free::operator()(void* memory) const { std::free(memory); }

Plane Plane::clone() const {
  Plane copy(size_);
  copy.copy_from(*this);
  return copy;
}

void Plane::crop(Size size) {
  assert((size.width | 1) >= (width() - 1) && size.width <= width() && size.height <= height());
  size_ = size;
}

void Plane::fill(float value) {
  for (int y = 0; y < height(); ++y) std::fill_n(row(y), width(), value);
}

void Plane::copy_from(const Plane& source, int left, int top) {
  assert(left + width() <= source.width() && top + height() <= source.height());
  for (int y = 0; y < height(); ++y) std::copy_n(source.row(top + y) + left, width(), row(y));
}

Planes make_planes(Size size, int count) {
  Planes planes;
  planes.reserve(count);
  for (int i = 0; i < count; ++i) planes.emplace_back(size);
  return planes;
}

}  // namespace stipple
