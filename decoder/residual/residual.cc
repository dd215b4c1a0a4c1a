#include "format/residual/residual.h"

#include <algorithm>
#include <utility>
#include <vector>

#include "format/code.h"
#include "format/holes/integer_samples.h"
#include "format/residual/number_syntax.h"
#include "format/residual/plan.h"
#include "format/residual/strip_coder.h"
#include "format/residual/survey.h"
#include "stipple/error.h"

// The first stream begins with the tolerance and the plans, and goes on with the first strip.

namespace stipple {
namespace {

template <class Coder>
Tolerance code_tolerance(Coder& coder, const Tolerance& given) {
  const std::uint64_t error = code_plain_number(coder, given.max_error);
  if (error >= kSampleValues)
    throw Error(ErrorCode::damaged_file, "the file is damaged: its error bound is above 65535");
  return {static_cast<int>(error), error > 0 ? code_plain_number(coder, given.tight_pixels) : 0};
}

template <class Coder>
void code_part_plan(Coder& coder, PartPlan& part, const ResidualImages& images) {
  using enum PictureKind;
  part.uses_base = images.base != nullptr && coder.code(part.uses_base, kEvenOdds);
  if (part.uses_base) return;
  if (!coder.code(part.kind == photograph, kEvenOdds))
    part.kind = coder.code(part.kind == terrain, kEvenOdds) ? terrain : drawing;
  for (int channel = 0; channel < images.decoded.channels; ++channel) {
    code_level_table(coder, part.levels[channel], images.decoded.max_value);
  }
}

// The tight pixels and the others, where there are any.
std::vector<PartPlan> split_parts(const Tolerance& tolerance, std::size_t pixels) {
  const std::size_t tight = std::min<std::uint64_t>(tolerance.tight_pixels, pixels);
  std::vector<PartPlan> parts;
  if (tight > 0) parts.push_back({{0, tight}, tolerance.max_error - 1});
  if (tight < pixels) parts.push_back({{tight, pixels}, tolerance.max_error});
  return parts;
}

struct PlannedStrip {
  PixelRange pixels;
  const PartPlan* plan;
};

// The strip in which one part ends and the next begins becomes two.
std::vector<PlannedStrip> plan_strips(const Image& image, const std::vector<PartPlan>& parts) {
  constexpr std::uint64_t kStripSamples = 640'000;  // Times a width, it may exceed 32 bits.
  // Counting a sheet's margins bounds the memory for a narrow image too.
  const std::size_t stride = image.width + 2 * SampleSheet::kSideMargin;
  const auto pixels =
      static_cast<std::size_t>(kStripSamples / image.channels * image.width / stride);
  std::vector<PlannedStrip> strips;
  for (const PixelRange strip : cut_strips({image.width, image.height}, pixels)) {
    for (const PartPlan& part : parts) {
      const PixelRange shared{std::max(strip.begin, part.pixels.begin),
                              std::min(strip.end, part.pixels.end)};
      if (shared.begin < shared.end) strips.push_back({shared, &part});
    }
  }
  return strips;
}

template <class Coder>
void code_parts(std::vector<Coder>& coders, std::vector<PartPlan>& parts,
                const ResidualImages& images, ThreadPool& pool) {
  const std::vector<PlannedStrip> strips = plan_strips(images.decoded, parts);
  if constexpr (Coder::kDecodes) {
    check_stream_count(coders.size(), strips.size());
  } else {
    coders.resize(strips.size());
  }
  for (PartPlan& part : parts) code_part_plan(coders[0], part, images);
  pool.run(static_cast<int>(strips.size()), [&](int index) {
    Coder coder = std::move(coders[index]);  // Out of the cache line that other threads write.
    code_strip(coder, images, *strips[index].plan, strips[index].pixels);
    coders[index] = std::move(coder);
  });
}

void check_residual_inputs(const Image& image, const Image* base, const HoleMap& holes) {
  const bool base_fits =
      base == nullptr || (base->width == image.width && base->height == image.height &&
                          base->channels == image.channels && base->max_value == image.max_value);
  if (base_fits && holes.kinds.size() == (holes.values.empty() ? 0 : image.sample_count())) return;
  throw Error(ErrorCode::invalid_argument, "the base or the holes do not fit the image");
}

}  // namespace

Residual write_residual(const Image& original, const Image* base, const HoleMap& holes,
                        const Tolerance& tolerance, ThreadPool& pool, ByteBudget* budget) {
  check_residual_inputs(original, base, holes);
  if (tolerance.max_error < 0 || tolerance.max_error >= kSampleValues)
    throw Error(ErrorCode::invalid_argument, "an error bound must lie from 0 to 65535");
  std::vector<RangeEncoder> coders(1);
  const std::size_t pixels = original.pixel_count();
  const Tolerance stored = code_tolerance(
      coders[0], {tolerance.max_error, std::min<std::uint64_t>(tolerance.tight_pixels, pixels)});
  std::vector<PartPlan> parts = split_parts(stored, pixels);
  const PictureKind kind = kind_of_picture(original, holes);
  for (PartPlan& part : parts) {
    part.kind = kind;
    complete_plan(part, original, holes, base != nullptr);
  }

  Image decoded =
      Image::integers(original.width, original.height, original.channels, original.max_value);
  code_parts(coders, parts, {&original, base, holes, decoded, budget}, pool);
  return {finish_streams(std::move(coders)), std::move(decoded)};
}

Image read_residual(const Header& header, const Image* base, const HoleMap& holes,
                    const Streams& streams, ThreadPool& pool) {
  std::vector<RangeDecoder> coders = open_streams(streams);
  const Tolerance tolerance = code_tolerance(coders[0], {});
  std::vector<PartPlan> parts = split_parts(tolerance, header.size.area());
  Image decoded =
      Image::integers(header.size.width, header.size.height, header.channels, header.max_value);
  check_residual_inputs(decoded, base, holes);
  code_parts(coders, parts, {nullptr, base, holes, decoded}, pool);
  return decoded;
}

Tolerance read_tolerance(const Streams& streams) {
  return code_tolerance(open_streams(streams)[0], {});
}

}  // namespace stipple
