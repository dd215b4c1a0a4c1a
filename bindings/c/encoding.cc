#include "bindings/c/encoding.h"

#include <algorithm>

#include "bindings/c/choices.h"
#include "bindings/c/decoder/call.h"
#include "bindings/c/decoder/images.h"

namespace stipple::capi {
namespace {

Target target_from_c(std::int32_t target, double value) {
  constexpr double kMostBytes = 0x1p53;  // Whole numbers are exact up to here.
  switch (target) {
    case STIPPLE_AUTO:
    case STIPPLE_TARGET_QUALITY:
      return Quality{value, target == STIPPLE_AUTO};
    case STIPPLE_TARGET_BYTES:
      if (value >= 0) return Bytes{static_cast<std::uint64_t>(std::min(value, kMostBytes))};
      throw Error(ErrorCode::invalid_argument, "the number of bytes must be positive");
    case STIPPLE_TARGET_BPP:
      return BitsPerPixel{value};
    case STIPPLE_TARGET_PSNR:
      return Psnr{value};
    case STIPPLE_TARGET_MAX_ERROR:
    case STIPPLE_TARGET_MAX_ERROR_PERCENT:
      return MaxError{value, target == STIPPLE_TARGET_MAX_ERROR_PERCENT};
    default:
      throw Error(ErrorCode::invalid_argument, "target cannot be " + std::to_string(target));
  }
}

}  // namespace

stipple_encode_options encode_defaults() {
  stipple_encode_options options{};
  options.target = STIPPLE_AUTO;
  options.value = Quality().value;
  options.effort = EncodeOptions().effort;
  options.mode = options.samples = options.edges = STIPPLE_AUTO;
  return options;
}

EncodeOptions encode_options_from_c(const stipple_encode_options& from, const Runtime& runtime) {
  EncodeOptions options{
      .target = target_from_c(from.target, from.value),
      .effort = from.effort,
      .mode = choice_or_auto<Mode>(from.mode, kCodecModeNames.size(), "mode"),
      .seed = from.seed,
      .samples = choice_or_auto<Samples>(from.samples, kSamplesNames.size(), "samples"),
      .edges = choice_or_auto<bool>(from.edges, 2, "edges"),
      .find_no_data = from.no_data_none == 0,
      .keep_hidden = from.keep_hidden != 0};
  if (from.no_data_count > 0) {
    const double* const values = &required(from.no_data, "no_data");
    options.no_data.assign(values, values + from.no_data_count);
  }
  if (from.importance != nullptr) options.importance = image_from_c(*from.importance, runtime);
  return options;
}

void report_to_c(const Encoded& encoded, stipple_encode_report& theirs) {
  stipple_encode_report report{};
  report.rms_error = encoded.rms_error;
  report.largest_error = encoded.largest_error;
  report.unknown_samples = encoded.unknown_samples;
  report.content = static_cast<std::int32_t>(encoded.content);
  report.exact_by_default = encoded.is_exact_by_default ? 1 : 0;
  report.no_data_count = encoded.no_data.size();
  std::copy_n(encoded.no_data.begin(), std::min(report.no_data_count, std::size(report.no_data)),
              report.no_data);
  std::string lines;
  for (const std::string& warning : encoded.warnings) {
    if (lines.size() + warning.size() + 1 < sizeof report.warnings) lines += warning + '\n';
  }
  std::ranges::copy(lines, report.warnings);
  write_growing_struct(&report, sizeof report, &theirs, theirs.struct_size);
}

}  // namespace stipple::capi
