#pragma once

#include <cstddef>
#include <new>

#include "codec/base/thread_pool.h"
#include "stipple/image.h"

// Touching fresh memory page by page can cost more than decoding into it.

namespace stipple {

inline constexpr std::size_t kHugePage = std::size_t{2} << 20;

/// Asks the system, where it can be asked, for huge pages under untouched memory.
void prefer_huge_pages(void* memory, std::size_t bytes);

/// Puts an array of a huge page or more into such pages.
template <class T>
struct HugePageAllocator {
  using value_type = T;

  HugePageAllocator() = default;
  template <class Other>
  explicit HugePageAllocator(const HugePageAllocator<Other>& /*other*/) {}

  [[nodiscard]] T* allocate(std::size_t count) {
    void* const memory = ::operator new(count * sizeof(T), alignment_for(count));
    prefer_huge_pages(memory, count * sizeof(T));
    return static_cast<T*>(memory);
  }
  void deallocate(T* memory, std::size_t count) { ::operator delete(memory, alignment_for(count)); }

  bool operator==(const HugePageAllocator&) const = default;

 private:
  static std::align_val_t alignment_for(std::size_t count) {
    return std::align_val_t{count * sizeof(T) >= kHugePage ? kHugePage : alignof(T)};
  }
};

/// Image::integers(), in such memory.
[[nodiscard]] Image blank_image(Size size, int channels, int max_value, ThreadPool& pool);

}  // namespace stipple
