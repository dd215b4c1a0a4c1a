#pragma once

#include <cstddef>
#include <cstdlib>
#include <memory>
#include <span>

#include "stipple/image.h"
#include "stipple/pixels.h"
#include "stipple/runtime.h"
#include "stipple/stipple.h"

// Files and images between C and C++.

namespace stipple::capi {

struct Free {
  void operator()(void* memory) const { std::free(memory); }
};
/// Memory for stipple_free(), until it is released to the caller.
template <class T>
using Allocation = std::unique_ptr<T, Free>;

/// Throws std::bad_alloc.
[[nodiscard]] Allocation<std::uint8_t> allocate(std::size_t bytes);

[[nodiscard]] std::span<const std::uint8_t> file_from_c(const void* file, std::size_t size);
[[nodiscard]] PixelLayout layout_from_c(const stipple_image& image);
[[nodiscard]] std::span<std::byte> memory_from_c(const stipple_image& image);
[[nodiscard]] Metadata metadata_from_c(const stipple_metadata* given);
[[nodiscard]] Image image_from_c(const stipple_image& image, const Runtime& runtime);

/// Without pixels.
[[nodiscard]] stipple_image layout_to_c(const PixelLayout& layout);

/// One block, with all that it points to at its end; null for empty metadata.
[[nodiscard]] Allocation<stipple_metadata> metadata_to_c(const Metadata& metadata);

/// A copy of an image for the caller, which is freed unless the call gets to release it.
class ImageForC {
 public:
  explicit ImageForC(const Raster& image);
  explicit ImageForC(Image image) : ImageForC(to_raster(std::move(image))) {}
  [[nodiscard]] stipple_image release() noexcept;

 private:
  stipple_image image_;
  Allocation<std::uint8_t> pixels_;
  Allocation<stipple_metadata> metadata_;
};

}  // namespace stipple::capi
