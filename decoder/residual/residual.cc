#include "decoder/residual/residual.h"

#include <algorithm>
#include <utility>

#include "stipple/error.h"

namespace stipple {
namespace {

struct PlannedStrip {
  PixelRange pixels;
  const RangePlan* plan;
};

// The strip in which one range ends and the next begins becomes two.
std::vector<PlannedStrip> plan_strips(const Image& image, const std::vector<RangePlan>& plans) {
  constexpr std::uint64_t kStripSamples = 640'000;  // Times a width, it may exceed 32 bits.
  // Counting a sheet's margins bounds the memory for a narrow image too.
  const std::size_t stride = image.width + 2 * SampleSheet::kSideMargin;
  const auto pixels =
      static_cast<std::size_t>(kStripSamples / image.channels * image.width / stride);
  std::vector<PlannedStrip> strips;
  for (const PixelRange strip : cut_strips({image.width, image.height}, pixels)) {
    for (const RangePlan& plan : plans) {
      const PixelRange shared{std::max(strip.begin, plan.pixels.begin),
                              std::min(strip.end, plan.pixels.end)};
      if (shared.begin < shared.end) strips.push_back({shared, &plan});
    }
  }
  return strips;
}

}  // namespace

std::vector<RangePlan> ranges_of(const Tolerance& tolerance, std::size_t pixels) {
  const std::size_t tight = std::min<std::uint64_t>(tolerance.tight_pixels, pixels);
  std::vector<RangePlan> plans;
  if (tight > 0) plans.push_back({{}, {0, tight}, tolerance.max_error - 1});
  if (tight < pixels) plans.push_back({{}, {tight, pixels}, tolerance.max_error});
  return plans;
}

template <class Coder>
void code_residual(std::vector<Coder>& coders, std::vector<RangePlan>& plans,
                   const ResidualImages& images, ThreadPool& pool) {
  const std::vector<PlannedStrip> strips = plan_strips(images.decoded, plans);
  if constexpr (Coder::kDecodes) {
    check_stream_count(coders.size(), strips.size());
  } else {
    coders.resize(strips.size());
  }
  for (RangePlan& plan : plans)
    code_residual_model(coders[0], plan, images.decoded, images.base != nullptr);
  pool.run(static_cast<int>(strips.size()), [&](int index) {
    Coder coder = std::move(coders[index]);  // Out of the cache line that other threads write.
    code_strip(coder, images, *strips[index].plan, strips[index].pixels);
    coders[index] = std::move(coder);
  });
}

template void code_residual(std::vector<RangeEncoder>&, std::vector<RangePlan>&,
                            const ResidualImages&, ThreadPool&);

void check_residual_inputs(const Image& image, const Image* base, const HoleMap& holes) {
  const bool base_fits =
      base == nullptr || (base->width == image.width && base->height == image.height &&
                          base->channels == image.channels && base->max_value == image.max_value);
  if (base_fits && holes.kinds.size() == (holes.values.empty() ? 0 : image.sample_count())) return;
  throw Error(ErrorCode::invalid_argument, "the base or the holes do not fit the image");
}

Image read_residual(const Header& header, const Image* base, const HoleMap& holes,
                    const Streams& streams, ThreadPool& pool) {
  std::vector<RangeDecoder> coders = open_streams(streams);
  std::vector<RangePlan> plans = ranges_of(code_tolerance(coders[0], {}), header.size.area());
  Image decoded =
      Image::integers(header.size.width, header.size.height, header.channels, header.max_value);
  check_residual_inputs(decoded, base, holes);
  code_residual(coders, plans, {nullptr, base, holes, decoded}, pool);
  return decoded;
}

Tolerance read_tolerance(const Streams& streams) {
  return code_tolerance(open_streams(streams)[0], {});
}

void decode_residual_part(Decoding& decoding) {
  std::optional<Image> base;
  if (!decoding.planes.empty()) base = decoding.take_lossy_codes();
  decoding.codes = read_residual(decoding.header(), base ? &*base : nullptr, decoding.holes,
                                 decoding.code[kResidualPart], decoding.pool);
}

void describe_residual_part(Decoding& decoding, FileInfo& info) {
  // It is stated in codes, which says nothing once they are mapped.
  if (decoding.header().is_float || decoding.header().mapped) return;
  info.max_error = read_tolerance(decoding.code[kResidualPart]).max_error;
}

}  // namespace stipple
