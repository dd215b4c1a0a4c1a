#include "bindings/c/decoder/images.h"

#include <algorithm>
#include <memory>
#include <new>
#include <vector>

#include "bindings/c/decoder/call.h"

namespace stipple::capi {
namespace {

template <class T>
std::span<const T> array_from_c(const T* first, std::size_t count, const char* name) {
  return {count > 0 ? &required(first, name) : nullptr, count};
}

// Hands out the memory that follows a struct in its block.
class Tail {
 public:
  explicit Tail(std::uint8_t* start) : next_(start) {}

  /// Null for nothing. Items with the widest alignment come first.
  template <class T>
  T* copy(const T* items, std::size_t count) {
    if (count == 0) return nullptr;
    T* const first = reinterpret_cast<T*>(next_);
    next_ = reinterpret_cast<std::uint8_t*>(std::uninitialized_copy_n(items, count, first));
    return first;
  }

 private:
  std::uint8_t* next_;
};

}  // namespace

Metadata metadata_from_c(const stipple_metadata* given) {
  const stipple_metadata from = over_defaults(given, {});
  Metadata metadata;
  const auto profile = array_from_c(from.icc_profile, from.icc_profile_size, "icc_profile");
  metadata.icc_profile.assign(profile.begin(), profile.end());
  if ((from.present & STIPPLE_HAS_CICP) != 0) metadata.cicp = std::to_array(from.cicp);
  if ((from.present & STIPPLE_HAS_GAMMA) != 0) metadata.gamma = from.gamma;
  if ((from.present & STIPPLE_HAS_CHROMATICITIES) != 0)
    metadata.chromaticities = std::to_array(from.chromaticities);
  if ((from.present & STIPPLE_HAS_SRGB) != 0) {
    if (from.srgb_intent > static_cast<std::uint32_t>(RenderingIntent::absolute))
      throw Error(ErrorCode::invalid_argument, "the rendering intent is unknown");
    metadata.srgb = static_cast<RenderingIntent>(from.srgb_intent);
  }
  if ((from.present & STIPPLE_HAS_RESOLUTION) != 0) {
    metadata.resolution = {
        from.resolution[0], from.resolution[1],
        static_cast<Resolution::Unit>(std::min<std::uint32_t>(from.resolution_unit, UINT8_MAX))};
  }
  if ((from.present & STIPPLE_HAS_NO_DATA) != 0) metadata.no_data = from.no_data;
  metadata.has_data_bands = (from.present & STIPPLE_HAS_DATA_BANDS) != 0;
  const auto palette = array_from_c(from.palette, std::size_t{4} * from.palette_size, "palette");
  for (std::size_t i = 0; i < palette.size(); i += 4)
    metadata.palette.push_back({palette[i], palette[i + 1], palette[i + 2], palette[i + 3]});
  const auto mask = array_from_c(from.mask, from.mask_size, "mask");
  metadata.mask.assign(mask.begin(), mask.end());
  for (const stipple_tag& tag : array_from_c(from.tags, from.tag_count, "tags")) {
    const auto value = array_from_c(tag.value, tag.size, "a tag's value");
    metadata.tags.push_back({&required(tag.name, "a tag's name"), {value.begin(), value.end()}});
  }
  return metadata;
}

Allocation<std::uint8_t> allocate(std::size_t bytes) {
  Allocation<std::uint8_t> memory(static_cast<std::uint8_t*>(std::malloc(bytes)));
  if (!memory) throw std::bad_alloc();
  return memory;
}

std::span<const std::uint8_t> file_from_c(const void* file, std::size_t size) {
  return array_from_c(static_cast<const std::uint8_t*>(file), size, "file");
}

PixelLayout layout_from_c(const stipple_image& image) {
  return {image.width,     image.height, image.channels, static_cast<SampleType>(image.type),
          image.max_value, image.stride};
}

std::span<std::byte> memory_from_c(const stipple_image& image) {
  return {&required(static_cast<std::byte*>(image.pixels), "pixels"), image.size};
}

Image image_from_c(const stipple_image& image, const Runtime& runtime) {
  Image result = read_pixels(memory_from_c(image), layout_from_c(image), runtime);
  result.metadata = metadata_from_c(image.metadata);
  return result;
}

stipple_image layout_to_c(const PixelLayout& layout) {
  return {.width = layout.width,
          .height = layout.height,
          .channels = layout.channels,
          .type = static_cast<std::int32_t>(layout.type),
          .max_value = layout.max_value,
          .stride = layout.stride,
          .pixels = nullptr,
          .size = bytes_needed(layout),
          .metadata = nullptr};
}

Allocation<stipple_metadata> metadata_to_c(const Metadata& metadata) {
  if (metadata.empty()) return nullptr;
  std::size_t bytes = sizeof(stipple_metadata) + metadata.icc_profile.size() +
                      metadata.mask.size() + metadata.palette.size() * sizeof(PaletteColour);
  for (const Tag& tag : metadata.tags)
    bytes += sizeof(stipple_tag) + tag.name.size() + 1 + tag.value.size();
  Allocation<stipple_metadata> to(new (allocate(bytes).release()) stipple_metadata{});
  to->struct_size = sizeof(stipple_metadata);

  Tail tail(reinterpret_cast<std::uint8_t*>(to.get() + 1));
  stipple_tag* tags =
      tail.copy(std::vector<stipple_tag>(metadata.tags.size()).data(), metadata.tags.size());
  to->tags = tags;
  to->tag_count = metadata.tags.size();
  to->palette = reinterpret_cast<const std::uint16_t*>(
      tail.copy(metadata.palette.data(), metadata.palette.size()));
  to->palette_size = static_cast<std::uint32_t>(metadata.palette.size());
  to->icc_profile = tail.copy(metadata.icc_profile.data(), metadata.icc_profile.size());
  to->icc_profile_size = metadata.icc_profile.size();
  to->mask = tail.copy(metadata.mask.data(), metadata.mask.size());
  to->mask_size = metadata.mask.size();
  for (const auto& [name, value] : metadata.tags)
    *tags++ = {tail.copy(name.c_str(), name.size() + 1), tail.copy(value.data(), value.size()),
               value.size()};

  to->no_data = metadata.no_data.value_or(0);
  if (metadata.resolution) {
    to->resolution[0] = metadata.resolution->x;
    to->resolution[1] = metadata.resolution->y;
    to->resolution_unit = static_cast<std::uint32_t>(metadata.resolution->unit);
  }
  to->present = (metadata.cicp ? STIPPLE_HAS_CICP : 0) | (metadata.srgb ? STIPPLE_HAS_SRGB : 0) |
                (metadata.gamma ? STIPPLE_HAS_GAMMA : 0) |
                (metadata.chromaticities ? STIPPLE_HAS_CHROMATICITIES : 0) |
                (metadata.resolution ? STIPPLE_HAS_RESOLUTION : 0) |
                (metadata.no_data ? STIPPLE_HAS_NO_DATA : 0) |
                (metadata.has_data_bands ? STIPPLE_HAS_DATA_BANDS : 0);
  std::ranges::copy(metadata.cicp.value_or(Cicp{}), to->cicp);
  to->srgb_intent = static_cast<std::uint32_t>(metadata.srgb.value_or(RenderingIntent{}));
  to->gamma = metadata.gamma.value_or(0);
  std::ranges::copy(metadata.chromaticities.value_or(Chromaticities{}), to->chromaticities);
  return to;
}

ImageForC::ImageForC(const Raster& image)
    : image_(layout_to_c(image.layout)),
      pixels_(allocate(image_.size)),
      metadata_(metadata_to_c(image.metadata)) {
  std::ranges::copy(image.bytes, pixels_.get());
}

stipple_image ImageForC::release() noexcept {
  image_.pixels = pixels_.release();
  image_.metadata = metadata_.release();
  return image_;
}

}  // namespace stipple::capi

void stipple_free(void* memory) { std::free(memory); }

void stipple_image_free(stipple_image* image) {
  if (image == nullptr) return;
  stipple_free(image->pixels);
  stipple_free(image->metadata);
  *image = {};
}
