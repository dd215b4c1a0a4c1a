#include "tools/cli/describe.h"

#include <algorithm>
#include <array>
#include <bit>

#include "codec/base/number_text.h"
#include "codec/base/sample_type.h"
#include "decoder/parts.h"
#include "tools/cli/text.h"
#include "tools/io/tags.h"

namespace stipple::cli {
namespace {

std::string describe_samples(const PixelLayout& layout) {
  if (layout.type == SampleType::float32) return "float";
  if (!is_plain(layout.type)) return std::string(name_of(layout.type));
  const auto white = static_cast<unsigned>(layout.max_value);
  if (!std::has_single_bit(white + 1)) return "0 to " + std::to_string(white);
  return std::to_string(std::popcount(white)) + "-bit";
}

double bits_per_pixel(const FileInfo& info, std::uint64_t bytes, std::uint64_t frames) {
  return 8 * static_cast<double>(bytes) / info.width / info.height / static_cast<double>(frames);
}

std::string describe_part(const std::string& name, const FileInfo& info) {
  if (name == "realtime") return "real-time coder";
  if (name == "strong") return "strong coder";
  const bool has_mode = name == "pyramid" || (info.samples && name == name_of(*info.samples));
  return has_mode ? std::string(name_of(info.mode)) + " " + name : name;
}

}  // namespace

PixelLayout layout_in(const FileInfo& info) {
  return {info.width, info.height, info.channels, info.type, info.max_value};
}

std::string describe_image(const PixelLayout& layout, const Metadata& metadata) {
  constexpr std::array kChannels{"grey", "grey with alpha", "RGB", "RGB with alpha"};
  std::string channels = kChannels.at(layout.channels - 1);
  if (layout.channels > 1 && (metadata.has_data_bands || layout.max_value == 0))
    channels = std::to_string(layout.channels) + " bands";
  if (!metadata.palette.empty())
    channels = "indices of " + std::to_string(metadata.palette.size()) + " colours";
  return std::to_string(layout.width) + "x" + std::to_string(layout.height) + " " + channels +
         ", " + describe_samples(layout);
}

std::string describe_image(const FileInfo& info) {
  return describe_image(layout_in(info), info.metadata);
}

std::string describe_stack(const StackInfo& info) {
  return std::to_string(info.frames) + (info.frames == 1 ? " frame of " : " frames of ") +
         describe_image(info.first);
}

std::string describe_size(const FileInfo& info, std::uint64_t bytes, std::uint64_t frames) {
  return std::to_string(bytes) + " bytes, " + fixed(bits_per_pixel(info, bytes, frames), 3) +
         " bits per pixel";
}

std::string describe_method(const FileInfo& info) {
  std::string text;
  for (const PartInfo& part : info.parts) {
    if (std::ranges::find(all_parts(), part.name, &Part::name)->gives == Gives::map) continue;
    text += (text.empty() ? "" : " and ") + describe_part(part.name, info);
  }
  if (!text.empty()) return text;
  return info.max_error == 0.0 ? "stored as it is" : "plain grey";
}

std::string describe_metadata(const Metadata& metadata) {
  std::string text;
  const auto add = [&](bool is_present, const char* name) {
    if (is_present) text.append(text.empty() ? "" : ", ").append(name);
  };
  add(metadata.cicp.has_value(), "cICP");
  add(!metadata.icc_profile.empty(), "ICC profile");
  add(metadata.srgb.has_value(), "sRGB");
  add(metadata.gamma.has_value(), "gAMA");
  add(metadata.chromaticities.has_value(), "cHRM");
  add(metadata.resolution.has_value(), "resolution");
  add(!metadata.palette.empty(), "palette");
  add(metadata.has_data_bands, "bands of data");
  add(metadata.no_data.has_value(), "no-data tag");
  add(!metadata.mask.empty(), "mask");
  add(metadata.find_tag("tiff.34735") != nullptr, "georeferencing");
  add(metadata.find_tag(io::kNiftiTag) != nullptr, "NIfTI header");
  add(metadata.find_tag(io::kFrameNameTag) != nullptr, "file names");
  add(!metadata.tags.empty(), "tags");
  return text;
}

std::string list_values(const std::vector<double>& values, SampleType type) {
  std::string text;
  for (const double value : values) text += (text.empty() ? "" : ",") + sample_text(type, value);
  return text;
}

void add_image_fields(Report& report, const PixelLayout& image) {
  report.add("width", image.width)
      .add("height", image.height)
      .add("channels", image.channels)
      .add("max_value", image.max_value)
      .add("float", facts_of(image.type).is_float())
      .add("type", name_of(image.type));
}

void add_file_fields(Report& report, const FileInfo& info, std::uint64_t bytes,
                     std::uint64_t frames) {
  std::vector<Report> layers;
  for (const LayerInfo& layer : info.layers) {
    layers.emplace_back()
        .add("name", layer.name)
        .add("points", layer.points)
        .add("levels", layer.levels);
  }
  std::vector<Report> parts;
  for (const PartInfo& part : info.parts)
    parts.emplace_back().add("name", part.name).add("bytes", part.bytes);
  add_image_fields(report, layout_in(info));
  report.add("bytes", bytes)
      .add("bpp", bits_per_pixel(info, bytes, frames))
      .add("mode", info.samples ? name_of(info.mode) : "none")
      .add("samples", info.samples ? name_of(*info.samples) : "none")
      .add("edges", info.segments > 0)
      .add("segments", info.segments)
      .add("parts", std::move(parts))
      .add("layers", std::move(layers));
  if (!info.metadata.empty()) report.add("metadata", describe_metadata(info.metadata));
  if (!info.no_data.empty()) report.add("no_data", list_values(info.no_data, info.type));
  if (info.max_error) report.add("max_error", *info.max_error);
  if (info.max_error_percent) report.add("max_error_percent", *info.max_error_percent);
}

}  // namespace stipple::cli
