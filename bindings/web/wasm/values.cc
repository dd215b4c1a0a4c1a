#include "bindings/web/wasm/values.h"

#include <algorithm>
#include <string>

#include "bindings/web/wasm/host.h"

namespace stipple::web {
namespace {

template <class Array>
std::optional<Array> take_fixed_array(const char* name) {
  if (host_size(name) != sizeof(Array)) return std::nullopt;
  Array array{};
  host_take(name, array.data());
  return array;
}

}  // namespace

Runtime take_runtime() {
  // Sizes have 32 bits here, and nothing larger would fit in the memory.
  const std::uint64_t wanted = take_number<std::uint64_t>("maxPixels").value_or(kDefaultMaxPixels);
  return {.max_pixels = std::min(wanted, kDefaultMaxPixels), .progress = host_progress};
}

Raster take_raster(const char* prefix) {
  const auto number = [&](const char* name) {
    return take_number<int>((std::string(prefix) + name).c_str()).value_or(0);
  };
  return {{number("width"), number("height"), number("channels"),
           static_cast<SampleType>(number("type")), number("maxValue")},
          take_array<std::uint8_t>((std::string(prefix) + "data").c_str())};
}

Metadata take_metadata() {
  Metadata metadata{.cicp = take_fixed_array<Cicp>("cicp"),
                    .icc_profile = take_array<std::uint8_t>("iccProfile"),
                    .srgb = take_number<RenderingIntent>("srgb"),
                    .gamma = take_number<std::uint32_t>("gamma"),
                    .chromaticities = take_fixed_array<Chromaticities>("chromaticities"),
                    .palette = take_array<PaletteColour>("palette"),
                    .has_data_bands = take_number<bool>("hasDataBands").value_or(false),
                    .no_data = take_number<double>("declaredNoData"),
                    .mask = take_array<std::uint8_t>("mask")};
  if (const auto counts = take_fixed_array<std::array<float, 3>>("resolution"))
    metadata.resolution = {(*counts)[0], (*counts)[1],
                           static_cast<Resolution::Unit>(static_cast<int>((*counts)[2]))};
  for (int i = 0; i < take_number<int>("tags").value_or(0); ++i) {
    const std::vector<char> name = take_array<char>(("tag.name." + std::to_string(i)).c_str());
    metadata.tags.push_back({{name.begin(), name.end()},
                             take_array<std::uint8_t>(("tag.value." + std::to_string(i)).c_str())});
  }
  return metadata;
}

void give_layout(const PixelLayout& layout) {
  give_number("width", layout.width);
  give_number("height", layout.height);
  give_number("channels", layout.channels);
  give_number("maxValue", layout.max_value);
  give_number("type", layout.type);
}

void give_raster(const Raster& image) {
  give_layout(image.layout);
  give_array("data", image.bytes);
  give_metadata(image.metadata);
}

void give_metadata(const Metadata& metadata) {
  if (metadata.cicp) give_array("cicp", *metadata.cicp);
  if (!metadata.icc_profile.empty()) give_array("iccProfile", metadata.icc_profile);
  if (metadata.srgb) give_number("srgb", *metadata.srgb);
  if (metadata.gamma) give_number("gamma", *metadata.gamma);
  if (metadata.chromaticities) give_array("chromaticities", *metadata.chromaticities);
  if (const std::optional<Resolution>& resolution = metadata.resolution)
    give_array("resolution",
               std::array{resolution->x, resolution->y, static_cast<float>(resolution->unit)});
  if (!metadata.palette.empty()) give_array("palette", metadata.palette);
  if (metadata.has_data_bands) give_number("hasDataBands", 1);
  if (metadata.no_data) give_number("declaredNoData", *metadata.no_data);
  if (!metadata.mask.empty()) give_array("mask", metadata.mask);
  for (const Tag& tag : metadata.tags) {
    give_array("tag.name", tag.name);
    give_array("tag.value", tag.value);
  }
}

}  // namespace stipple::web
