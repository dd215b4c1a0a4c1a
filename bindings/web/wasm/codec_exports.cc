// What only the whole codec exports.

#include "bindings/web/wasm/host.h"
#include "bindings/web/wasm/values.h"
#include "stipple/compare.h"
#include "stipple/decode.h"
#include "stipple/encode.h"
#include "stipple/stack.h"

namespace stipple::web {
namespace {

// It lives as long as its instance.
Encoder* live_encoder = nullptr;

Target take_target() {
  if (const auto value = take_number<double>("quality")) return Quality{*value};
  if (const auto value = take_number<std::uint64_t>("bytes")) return Bytes{*value};
  if (const auto value = take_number<double>("bpp")) return BitsPerPixel{*value};
  if (const auto value = take_number<double>("psnr")) return Psnr{*value};
  if (const auto value = take_number<double>("maxError")) return MaxError{*value};
  if (const auto value = take_number<double>("maxErrorPercent")) return MaxError{*value, true};
  return EncodeOptions().target;
}

EncodeOptions take_options() {
  EncodeOptions options;
  options.target = take_target();
  options.effort = take_number<int>("effort").value_or(options.effort);
  options.seed = take_number<std::uint64_t>("seed").value_or(options.seed);
  options.mode = take_number<Mode>("mode");
  options.samples = take_number<Samples>("samples");
  options.edges = take_number<bool>("edges");
  options.no_data = take_array<double>("noData");
  if (host_size("importance.width") > 0) options.importance = to_image(take_raster("importance."));
  options.find_no_data = take_number<bool>("findNoData").value_or(true);
  options.keep_hidden = take_number<bool>("keepHidden").value_or(false);
  return options;
}

void give_report(const Encoded& encoded) {
  give_number("psnr", encoded.psnr);
  give_number("rmsError", encoded.rms_error);
  give_number("largestError", encoded.largest_error);
  give_number("content", encoded.content);
  give_number("exactByDefault", encoded.is_exact_by_default);
  give_array("noData", encoded.no_data);
  give_number("unknownSamples", encoded.unknown_samples);
  for (const std::string& warning : encoded.warnings) give_array("warning", warning);
}

}  // namespace

STIPPLE_EXPORT("encode") void export_encode() {
  const Raster image = take_raster("image.");
  const Encoded encoded =
      encode_pixels(image.memory(), image.layout, take_metadata(), take_options(), take_runtime());
  give_array("file", encoded.file);
  give_report(encoded);
}

STIPPLE_EXPORT("createEncoder") void export_create_encoder() {
  live_encoder = new Encoder(take_options(),
                             {.key_interval = take_number<int>("keyInterval").value_or(0),
                              .frames = take_number<std::uint64_t>("frames").value_or(0)},
                             take_runtime());
}

STIPPLE_EXPORT("pushFrame") void export_push_frame() {
  const Raster frame = take_raster("image.");
  give_array("packet", live_encoder->push(frame.memory(), frame.layout, take_metadata()));
}

STIPPLE_EXPORT("requestKeyFrame") void export_request_key_frame() {
  live_encoder->request_key_frame();
}

STIPPLE_EXPORT("report") void export_report() { give_report(live_encoder->summary()); }

STIPPLE_EXPORT("inspect") void export_inspect() {
  const FileInfo info = inspect(take_array<std::uint8_t>("file"), take_runtime());
  give_number("version", info.version);
  give_number("width", info.width);
  give_number("height", info.height);
  give_number("channels", info.channels);
  give_number("maxValue", info.max_value);
  give_number("float", info.is_float);
  give_number("type", info.type);
  give_number("segments", info.segments);
  give_array("noData", info.no_data);
  if (info.samples) {
    give_number("samples", *info.samples);
    give_number("mode", info.mode);
  }
  if (info.max_error) give_number("maxError", *info.max_error);
  if (info.max_error_percent) give_number("maxErrorPercent", *info.max_error_percent);
  for (const PartInfo& part : info.parts) {
    give_array("part.name", part.name);
    give_number("part.bytes", part.bytes);
  }
  for (const LayerInfo& layer : info.layers) {
    give_array("layer.name", layer.name);
    give_number("layer.points", layer.points);
    give_number("layer.levels", layer.levels);
  }
  give_metadata(info.metadata);
}

STIPPLE_EXPORT("storedMask") void export_stored_mask() {
  give_raster(to_raster(stored_mask(take_array<std::uint8_t>("file"), take_runtime())));
}

STIPPLE_EXPORT("compare") void export_compare() {
  const Comparison comparison = compare_rasters(take_raster("a."), take_raster("b."));
  give_number("psnr", comparison.psnr);
  give_number("mse", comparison.mean_squared_error);
  give_number("ssim", comparison.ssim);
  give_number("maxError", comparison.largest_error);
}

}  // namespace stipple::web
