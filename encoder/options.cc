#include "encoder/options.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "encoder/rate/goal.h"
#include "format/container/header_syntax.h"
#include "stipple/checks.h"
#include "stipple/error.h"

namespace stipple {

void check_options(const EncodeOptions& options, const Runtime& runtime) {
  if (options.effort < kMinEffort || options.effort > kMaxEffort)
    throw Error(ErrorCode::invalid_argument, "the effort must be from 1 to 9");
  check_target(options.target);
  if (options.mode) check_codec_mode(*options.mode);
  if (options.importance) check_image(*options.importance, runtime);
}

bool is_default(const Target& target) {
  const auto* const quality = std::get_if<Quality>(&target);
  return quality != nullptr && quality->is_default && quality->value == Quality().value;
}

bool is_lossless(const Target& target) {
  const auto* const bound = std::get_if<MaxError>(&target);
  return bound != nullptr && bound->value == 0;
}

std::optional<ErrorBound> bound_of(const Target& target, SampleType type) {
  const auto* const bound = std::get_if<MaxError>(&target);
  if (bound == nullptr) return std::nullopt;
  const bool is_whole = !facts_of(type).is_float() && !bound->is_percent;
  const double value = std::min(bound->value, std::numeric_limits<double>::max());
  return ErrorBound{is_whole ? std::floor(value) : value, bound->is_percent && value > 0};
}

}  // namespace stipple
