#include "stipple/encode.h"

#include <cmath>
#include <utility>

#include "decoder/pixels.h"
#include "encoder/mode_decision.h"
#include "encoder/options.h"
#include "encoder/report.h"
#include "encoder/strategy.h"
#include "stipple/checks.h"

namespace stipple {
namespace {

Encoded encode_to_target(const Survey& survey, const EncodeOptions& options, Progress& progress,
                         ThreadPool& pool) {
  ModeDecision decision(survey, options, progress, pool);
  try_candidates(decision);
  return report_on(decision);
}

// Indices have no order, so a lossy file holds the colours. The lossless one may well serve better.
Encoded encode_palette(const Survey& survey, const EncodeOptions& options, Progress& progress,
                       ThreadPool& pool) {
  EncodeOptions lossless = options;
  lossless.target = MaxError{0};
  Encoded exact = encode_to_target(survey, lossless, progress, pool);
  const std::optional<std::uint64_t> max_bytes = max_bytes_of(options.target, survey.pixels.size());
  if (exact.file.size() <= max_bytes) return exact;
  const Raster colours = palette_colours(survey.pixels, survey.metadata);
  Encoded lossy = encode_to_target(survey_of(view_of(colours), colours.metadata, options), options,
                                   progress, pool);
  if (!max_bytes && (exact.file.size() <= lossy.file.size() || std::isinf(lossy.psnr)))
    return exact;
  lossy.warnings.emplace_back(kLossyPaletteWarning);
  lossy.content = Content::labels;
  return lossy;
}

}  // namespace

Encoded encode_pixels(std::span<const std::byte> memory, const PixelLayout& layout,
                      const Metadata& metadata, const EncodeOptions& options,
                      const Runtime& runtime) {
  check_size(spelt_out(layout).width, layout.height, runtime);
  Raster scratch;
  const PixelView pixels = view_of(memory, layout, scratch);
  check_metadata(metadata, pixels.layout);
  check_options(options, runtime);
  ThreadPool pool(runtime.threads);
  Progress progress(runtime);

  // What the image is, which of its samples are unknown, and which lie far out.
  const Survey survey = survey_of(pixels, metadata, options);

  // Only a picture may lose anything unasked.
  EncodeOptions chosen = options;
  const bool is_spared = is_default(options.target) && survey.content != Content::picture;
  if (is_spared) chosen.target = MaxError{0};
  const bool is_lossy = !is_lossless(chosen.target);

  // Each candidate that strategy.cc lists offers a file, and the one that serves the target best
  // wins.
  Encoded encoded = is_lossy && !metadata.palette.empty()
                        ? encode_palette(survey, chosen, progress, pool)
                        : encode_to_target(survey, chosen, progress, pool);

  encoded.is_exact_by_default = is_spared;
  if (is_lossy && survey.content == Content::labels &&
      (pixels.type() == SampleType::uint8 || encoded.largest_error > 0))
    encoded.warnings.emplace_back(kLossyLabelsWarning);
  progress.advance(1);
  return encoded;
}

Encoded encode(const Image& image, const EncodeOptions& options, const Runtime& runtime) {
  check_image(image, runtime);
  const PixelView pixels = view_of(image);
  return encode_pixels(std::as_bytes(pixels.memory()), pixels.layout, image.metadata, options,
                       runtime);
}

}  // namespace stipple
