#include "encoder/residual/exact.h"

#include <algorithm>
#include <numeric>

#include "codec/base/integer_samples.h"
#include "encoder/holes/find_holes.h"
#include "encoder/metadata/metadata.h"
#include "encoder/residual/residual.h"
#include "encoder/values/quantise.h"
#include "format/holes/holes.h"
#include "format/values/value_syntax.h"

namespace stipple {

std::optional<Code> encode_exactly(const Survey& survey, ErrorBound bound, std::uint64_t max_bytes,
                                   ThreadPool& pool) {
  const PixelLayout& layout = survey.pixels.layout;
  Code code{{survey.pixels.size(), layout.channels, layout.max_value}};
  Image codes;
  std::vector<int> hole_codes(survey.no_data.begin(), survey.no_data.end());
  Tolerance tolerance;
  if (is_plain(layout.type) && !bound.is_percent) {
    codes = image_of(survey.pixels);
    tolerance.max_error = static_cast<int>(std::min<double>(bound.value, layout.max_value));
  } else {
    Quantised quantised = quantise(survey, bound, kSampleValues);
    const ValueMap& map = quantised.map;
    code.header.mapped = {layout.type, is_plain(layout.type) ? layout.max_value : 0};
    code.header.max_value = std::max(static_cast<int>(map.code_count()) - 1, 1);
    code[kValuesPart] = write_value_map(map);
    quantised.codes.layout.max_value = code.header.max_value;
    codes = to_image(std::move(quantised.codes));
    hole_codes.resize(std::min<std::size_t>(map.code_count() - map.levels, kMaxNoDataValues));
    std::iota(hole_codes.begin(), hole_codes.end(), map.levels);
  }
  const HoleMap holes = find_holes(codes, std::move(hole_codes));
  if (!holes.values.empty()) code[kHolesPart] = write_holes(code.header, holes, pool);
  add_metadata(survey.metadata, code);
  const std::uint64_t settled = byte_count(code[kValuesPart]) + byte_count(code[kHolesPart]) +
                                byte_count(code[kMetadataPart]);
  if (settled > max_bytes) return std::nullopt;
  ByteBudget budget(max_bytes - settled);
  code[kResidualPart] = write_residual(codes, nullptr, holes, tolerance, pool, &budget).streams;
  return budget.is_spent() ? std::nullopt : std::optional(std::move(code));
}

}  // namespace stipple
