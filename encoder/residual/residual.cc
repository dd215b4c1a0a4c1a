#include "encoder/residual/residual.h"

#include <algorithm>
#include <utility>

#include "encoder/residual/plan.h"
#include "encoder/residual/survey.h"
#include "stipple/error.h"

namespace stipple {

Residual write_residual(const Image& original, const Image* base, const HoleMap& holes,
                        const Tolerance& tolerance, ThreadPool& pool) {
  check_residual_inputs(original, base, holes);
  if (tolerance.max_error < 0 || tolerance.max_error >= kSampleValues)
    throw Error(ErrorCode::invalid_argument, "an error bound must lie from 0 to 65535");
  std::vector<RangeEncoder> coders(1);
  const std::size_t pixels = original.pixel_count();
  const Tolerance stored = code_tolerance(
      coders[0], {tolerance.max_error, std::min<std::uint64_t>(tolerance.tight_pixels, pixels)});
  std::vector<RangePlan> plans = ranges_of(stored, pixels);
  const PictureKind kind = kind_of_picture(original, holes);
  for (RangePlan& plan : plans) {
    plan.kind = kind;
    complete_plan(plan, original, holes, base != nullptr);
  }

  Image decoded =
      Image::integers(original.width, original.height, original.channels, original.max_value);
  code_residual(coders, plans, {&original, base, holes, decoded}, pool);
  return {finish_streams(std::move(coders)), std::move(decoded)};
}

}  // namespace stipple
