#include "stipple/decode.h"

#include <algorithm>

#include "codec/checks.h"
#include "decoder/inpainter.h"
#include "decoder/reconstruct.h"
#include "format/container.h"
#include "format/file.h"

namespace stipple {
namespace {

LayerInfo describe(const Layer& layer, int channels) {
  const Role role = layer.settings.role;
  const std::array<const char*, 3> names{channels >= 3 ? "luma" : "grey", "chroma", "alpha"};
  LayerInfo info{names[static_cast<std::size_t>(role)], layer.points.size(), 0};
  for (int plane = 0; plane < plane_count(role) && !layer.points.empty(); ++plane) {
    const auto [low, high] = std::minmax_element(
        layer.points.begin(), layer.points.end(),
        [plane](const Point& a, const Point& b) { return a.level[plane] < b.level[plane]; });
    info.levels = std::max(info.levels, high->level[plane] - low->level[plane] + 1);
  }
  return info;
}

}  // namespace

bool has_signature(std::span<const std::uint8_t> file) { return starts_with_signature(file); }

Image decode(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  report_progress(runtime, 0);
  ThreadPool pool(runtime.threads);
  Image image = reconstruct(code, pool);
  report_progress(runtime, 1);
  return image;
}

FileInfo inspect(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  const Header& header = code.header;
  check_codec_mode(header.mode);
  FileInfo info{kFormatVersion,   header.size.width, header.size.height, header.channels,
                header.max_value, header.is_float,   header.mode,        {}};
  for (const Layer& layer : code.layers) info.layers.push_back(describe(layer, header.channels));
  return info;
}

Image stored_mask(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  const auto [width, height] = code.header.size;
  Image mask = Image::integers(width, height, 1);
  auto& samples = std::get<std::vector<std::uint8_t>>(mask.samples);
  for (const Layer& layer : code.layers) {
    const int scale = layer.settings.halved ? 2 : 1;
    const std::uint8_t shade = layer.settings.role == Role::luma ? 255 : 128;
    for (const Point& point : layer.points) {
      const std::size_t y = std::min(point.y * scale, height - 1);
      std::uint8_t& sample = samples[y * width + std::min(point.x * scale, width - 1)];
      sample = std::max(sample, shade);
    }
  }
  return mask;
}

}  // namespace stipple
