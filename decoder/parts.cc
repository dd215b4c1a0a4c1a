#include "decoder/parts.h"

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

#include "decoder/edges/edges.h"
#include "decoder/holes/holes.h"
#include "decoder/means/means.h"
#include "decoder/metadata/metadata.h"
#include "decoder/opacity/opacity.h"
#include "decoder/points/points.h"
#include "decoder/pyramid/pyramid.h"
#include "decoder/realtime/realtime.h"
#include "decoder/residual/residual.h"
#include "decoder/strong/strong.h"
#include "decoder/values/values.h"
#include "format/container/file.h"

namespace stipple {
namespace {

// clang-format off
constexpr auto kParts = std::to_array<Part>({
  // Number       Name        Gives           Decode                Fits                Describe                Mark
  {kHolesPart,    "holes",    Gives::map,     decode_holes_part,    nullptr,            describe_holes_part,    nullptr},
  {kOpacityPart,  "opacity",  Gives::map,     decode_opacity_part,  opacity_part_fits,  nullptr,                nullptr},
  {kEdgesPart,    "edges",    Gives::planes,  decode_edges_part,    nullptr,            describe_edges_part,    mark_edges_part},
  {kMeansPart,    "means",    Gives::planes,  decode_means_part,    nullptr,            describe_means_part,    mark_means_part},
  {kPointsPart,   "points",   Gives::planes,  decode_points_part,   points_part_fits,   describe_points_part,   mark_points_part},
  {kResidualPart, "residual", Gives::codes,   decode_residual_part, nullptr,            describe_residual_part, nullptr},
  {kValuesPart,   "values",   Gives::map,     decode_values_part,   nullptr,            nullptr,                nullptr},
  {kMetadataPart, "metadata", Gives::map,     decode_metadata_part, metadata_part_fits, nullptr,                nullptr},
  {kRealtimePart, "realtime", Gives::samples, decode_realtime_part, realtime_part_fits, nullptr,                nullptr},
  {kStrongPart,   "strong",   Gives::samples, decode_strong_part,   strong_part_fits,   nullptr,                nullptr},
  {kPyramidPart,  "pyramid",  Gives::samples, decode_pyramid_part,  pyramid_part_fits,  nullptr,                nullptr},
});
// clang-format on

constexpr unsigned known_parts() {
  unsigned known = 0;
  for (const Part& part : kParts) known |= 1U << static_cast<int>(part.number);
  return known;
}
static_assert(std::popcount(known_parts()) == std::ssize(kParts), "two parts have one number");

}  // namespace

std::span<const Part> all_parts() { return kParts; }

bool has_part_giving(Gives gives, const Code& code) {
  return std::ranges::any_of(
      kParts, [&](const Part& part) { return part.gives == gives && code.has(part.number); });
}

Header read_header(std::span<const std::uint8_t> start, const Runtime& runtime) {
  return peek_header(start, known_parts(), runtime);
}

Code read_code(std::span<const std::uint8_t> file, const Runtime& runtime) {
  return code_in_sections(unwrap(file), runtime);
}

Code code_in_sections(SectionViews sections, const Runtime& runtime) {
  Code code = read_streams(std::move(sections), known_parts(), runtime);
  for (const Part& part : kParts) {
    if (code.has(part.number) && part.fits != nullptr && !part.fits(code)) refuse_parts();
  }
  return code;
}

Decoding decode_parts(Decoding decoding, Gives last) {
  const Code& code = decoding.code;
  if (code.header.is_float) decoding.value_map = value_map_of(code.header.scale);
  // The maps come first, as any other part may need them.
  for (const Gives gives : {Gives::map, Gives::planes, Gives::codes, Gives::samples}) {
    for (const Part& part : kParts) {
      if (part.gives == gives && gives <= last && code.has(part.number)) part.decode(decoding);
    }
  }
  return decoding;
}

}  // namespace stipple
