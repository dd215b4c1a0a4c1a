// What a file holds, for people to look at.

#include <algorithm>
#include <cmath>

#include "decoder/parts.h"
#include "decoder/values/values.h"
#include "format/container/envelope.h"
#include "stipple/decode.h"

namespace stipple {
namespace {

void describe_values(const ValueMap& map, FileInfo& info) {
  for (const auto [key, is_no_data] : map.specials) {
    const double value = number_of(map.type, key);
    const auto is_same = [&](double other) {
      return other == value || (std::isnan(other) && std::isnan(value));
    };
    if (is_no_data && std::ranges::none_of(info.no_data, is_same)) info.no_data.push_back(value);
  }
  if (map.bound)
    (map.bound->is_percent ? info.max_error_percent : info.max_error) = map.bound->value;
}

}  // namespace

FileInfo inspect(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  const Header& header = code.header;
  const PixelLayout layout = decoded_layout(header);
  ThreadPool pool(runtime.threads);
  Decoding decoding = decode_parts(code, pool, Gives::map);
  FileInfo info{.version = kFormatVersion,
                .width = header.size.width,
                .height = header.size.height,
                .channels = header.channels,
                .max_value = layout.max_value,
                .is_float = facts_of(layout.type).is_float(),
                .mode = header.mode,
                .metadata = std::move(decoding.metadata),
                .type = layout.type};
  if (decoding.value_map) describe_values(*decoding.value_map, info);
  for (const Part& part : all_parts()) {
    if (!code.has(part.number)) continue;
    info.parts.push_back({std::string(part.name), byte_count(code[part.number])});
    if (part.describe != nullptr) part.describe(decoding, info);
  }
  return info;
}

Image stored_mask(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  ThreadPool pool(runtime.threads);
  Decoding decoding = decode_parts(code, pool, Gives::map);
  Image image = Image::integers(code.header.size.width, code.header.size.height, 1);
  StoredMask mask{code.header.size, std::get<std::vector<std::uint8_t>>(image.samples)};
  for (const Part& part : all_parts()) {
    if (code.has(part.number) && part.mark != nullptr) part.mark(decoding, mask);
  }
  return image;
}

}  // namespace stipple
