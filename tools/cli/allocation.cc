// Gives files and images huge pages, as planes have: for a large image, page faults would otherwise
// take longer than reading or writing it. Such a policy is for a program to set, not a library.

#include <algorithm>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <memory>
#include <new>

#ifdef __linux__
#include <sys/mman.h>
#endif

#ifndef STIPPLE_SANITIZED  // A sanitizer brings a heap and operators of its own.

namespace {

constexpr std::size_t kHugePage = std::size_t{2} << 20;

void advise_huge_pages([[maybe_unused]] void* memory, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  if (std::align(kHugePage, kHugePage, memory, bytes) != nullptr)
    madvise(memory, bytes - bytes % kHugePage, MADV_HUGEPAGE);
#endif
}

}  // namespace

#ifdef __GLIBC__
#include <malloc.h>
#include <unistd.h>

namespace {

/// Blocks too small for huge pages of their own share them, in one heap that is never given back.
[[gnu::constructor]] void prepare_heap() {
  constexpr int kHeapBytes = 64 << 20;
  constexpr int kLargestBlock = 2 * kHugePage;
  // NOLINTBEGIN(concurrency-mt-unsafe): no other thread exists yet.
  mallopt(M_ARENA_MAX, 1);
  mallopt(M_MMAP_THRESHOLD, kLargestBlock);
  mallopt(M_TRIM_THRESHOLD, 2 * kHeapBytes);
  mallopt(M_TOP_PAD, kHeapBytes);
  // This block makes the heap grow. It stays untouched, and ends where a huge page begins: not
  // the first one, which malloc() has written to before the advice and so has left in small pages.
  char* const start = static_cast<char*>(sbrk(0));
  static void* volatile filler = std::malloc(kHugePage);
  const std::size_t past = std::bit_cast<std::uintptr_t>(+filler) % kHugePage;
  advise_huge_pages(start, static_cast<char*>(sbrk(0)) - start);
  filler = std::realloc(filler, 2 * kHugePage - past);
  mallopt(M_TOP_PAD, kHugePage);
  // NOLINTEND(concurrency-mt-unsafe)
}

}  // namespace
#endif

void* operator new(std::size_t bytes) {
  const bool is_large = bytes >= 2 * kHugePage && bytes < SIZE_MAX / 2;
  if (is_large) bytes = (bytes + kHugePage - 1) / kHugePage * kHugePage;
  void* const memory = is_large ? std::aligned_alloc(kHugePage, bytes)
                                : std::malloc(std::max<std::size_t>(bytes, 1));
  if (memory == nullptr) throw std::bad_alloc();
  if (is_large) advise_huge_pages(memory, bytes);
  return memory;
}

// Inlined, these would make GCC warn that memory from `new` goes to free().
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*bytes*/) noexcept {
  std::free(memory);
}

#endif
