#include "codec/base/pages.h"

#include <memory>

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace stipple {

void prefer_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);
#endif
}

namespace {

// Has the system clear the pages on all threads, and not on the one that first writes to them.
void populate([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes,
              [[maybe_unused]] ThreadPool& pool) {
#ifdef MADV_POPULATE_WRITE
  if (std::align(kHugePage, kHugePage, memory, bytes) == nullptr) return;
  pool.run(static_cast<int>(bytes / kHugePage), [&](int page) {
    madvise(static_cast<char*>(memory) + page * kHugePage, kHugePage, MADV_POPULATE_WRITE);
  });
#endif
}

}  // namespace

Image blank_image(Size size, int channels, int max_value, ThreadPool& pool) {
  Image image = Image::integers(0, 0, channels, max_value);
  image.width = size.width;
  image.height = size.height;
  std::visit(
      [&](auto& samples) {
        samples.reserve(image.sample_count());
        const std::size_t bytes = image.sample_count() * sizeof samples[0];
        prefer_huge_pages(samples.data(), bytes);
        populate(samples.data(), bytes, pool);
        samples.resize(image.sample_count());
      },
      image.samples);
  return image;
}

}  // namespace stipple
