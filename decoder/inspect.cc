// What a file holds, for people to look at.

#include "codec/base/number_list.h"
#include "decoder/parts.h"
#include "decoder/values/values.h"
#include "format/container/envelope.h"
#include "stipple/decode.h"

namespace stipple {
namespace {

void describe_values(const ValueMap& map, FileInfo& info) {
  for (const auto [key, is_no_data] : map.specials) {
    if (is_no_data) add_once(number_of(map.type, key), info.no_data);
  }
  if (map.bound)
    (map.bound->is_percent ? info.max_error_percent : info.max_error) = map.bound->value;
}

}  // namespace

FileInfo describe_code(const Code& code, ThreadPool& pool) {
  const Header& header = code.header;
  const PixelLayout layout = decoded_layout(header);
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

FileInfo inspect(std::span<const std::uint8_t> file, const Runtime& runtime) {
  const Code code = read_code(file, runtime);
  ThreadPool pool(runtime.threads);
  return describe_code(code, pool);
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
