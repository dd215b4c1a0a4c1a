#include "cli/describe.h"

#include <array>
#include <bit>

#include "cli/text.h"

namespace stipple::cli {
namespace {

// An image without samples, but of their type.
Image outline_of(const FileInfo& info) {
  Image image{info.width, info.height, info.channels, info.max_value, {}};
  if (info.is_float) image.samples = std::vector<float>();
  return image;
}

std::string describe_samples(const Image& image) {
  if (image.is_float()) return "float";
  const auto white = static_cast<unsigned>(image.max_value);
  if (!std::has_single_bit(white + 1)) return "0 to " + std::to_string(white);
  return std::to_string(std::popcount(white)) + "-bit";
}

double bits_per_pixel(const FileInfo& info, std::size_t bytes) {
  return 8 * static_cast<double>(bytes) / info.width / info.height;
}

}  // namespace

std::string describe_image(const Image& image) {
  constexpr std::array kChannels{"grey", "grey with alpha", "RGB", "RGB with alpha"};
  return std::to_string(image.width) + "x" + std::to_string(image.height) + " " +
         kChannels.at(image.channels - 1) + ", " + describe_samples(image);
}

std::string describe_image(const FileInfo& info) { return describe_image(outline_of(info)); }

std::string describe_size(const FileInfo& info, std::size_t bytes) {
  return std::to_string(bytes) + " bytes, " + fixed(bits_per_pixel(info, bytes), 3) +
         " bits per pixel";
}

void add_image_fields(Report& report, const Image& image) {
  report.add("width", image.width)
      .add("height", image.height)
      .add("channels", image.channels)
      .add("max_value", image.max_value)
      .add("float", image.is_float());
}

void add_file_fields(Report& report, const FileInfo& info, std::size_t bytes) {
  std::vector<Report> layers;
  for (const LayerInfo& layer : info.layers) {
    layers.emplace_back()
        .add("name", layer.name)
        .add("points", layer.points)
        .add("levels", layer.levels);
  }
  add_image_fields(report, outline_of(info));
  report.add("bytes", bytes)
      .add("bpp", bits_per_pixel(info, bytes))
      .add("mode", name_of(info.mode))
      .add("layers", std::move(layers));
}

}  // namespace stipple::cli
