#include "tools/report/trials.h"

#include <iterator>
#include <sstream>

#include "codec/base/pixel_view.h"
#include "stipple/compare.h"
#include "tools/io/bytes.h"
#include "tools/io/image_file.h"
#include "tools/io/interrupts.h"
#include "tools/report/process.h"

namespace stipple::report {
namespace {

std::string last_line_of(std::string_view text) {
  constexpr std::size_t kMostBytes = 200;
  text = text.substr(0, text.find_last_not_of(" \r\n") + 1);
  return std::string(text.substr(text.rfind('\n') + 1, kMostBytes));
}

// Returns its CPU time. Throws Error if it fails.
double run_step(const std::filesystem::path& program, const std::string& arguments,
                const std::filesystem::path& folder, const std::string& role) {
  std::istringstream words(arguments);
  const Finished finished =
      run_program(program, {std::istream_iterator<std::string>(words), {}}, folder);
  if (finished.failure.empty()) return finished.cpu_seconds;
  const std::string said = last_line_of(finished.output);
  throw Error(ErrorCode::io_failure,
              "its " + role + " " + finished.failure + (said.empty() ? "" : ": " + said));
}

std::string image_key(const Image& image) {
  std::string key = fingerprint(io::text_of(view_of(image).memory()));
  for (const int number : {image.width, image.height, image.channels})
    key += " " + std::to_string(number);
  return key;
}

}  // namespace

Trials::Trials(const Image& image, const Codec& codec, Recipe recipe, const Store& store)
    : image_(image),
      codec_(codec),
      recipe_(std::move(recipe)),
      store_(store),
      common_key_(image_key(image) + "\n" + codec.identity() + "\n" + recipe_.encode + "\n" +
                  recipe_.decode) {}

std::optional<Point> Trials::point(const std::string& setting) {
  if (std::optional<Point> known = store_.find_point(key_of(setting))) return known;
  const std::optional<Decoded> decoded = measure(setting);
  return decoded ? std::optional(decoded->point) : std::nullopt;
}

std::optional<Crop> Trials::crop(const std::string& setting) {
  const std::optional<Point> known = store_.find_point(key_of(setting));
  const auto png = store_.find_crop(key_of(setting));
  if (known && png) return Crop{*known, *png};
  const std::optional<Decoded> decoded = measure(setting);
  if (!decoded) return std::nullopt;
  Crop crop{decoded->point, Cropper(image_).png_of(decoded->image)};
  store_.add_crop(key_of(setting), crop.png);
  return crop;
}

std::string Trials::key_of(const std::string& setting) const {
  return common_key_ + "\n" + setting;
}

std::optional<Trials::Decoded> Trials::measure(const std::string& setting) {
  if (!folder_) {
    const std::string input = folder_.emplace(store_).path() / recipe_.input;
    io::write_image(input, image_, io::format_from_extension(input).value());
  }
  std::optional<Decoded> decoded;
  try {
    decoded = run_codec(setting);
  } catch (const Error& error) {
    io::throw_if_interrupted();  // Ctrl-C ends the codec too, which is not its fault.
    if (failure_.empty()) failure_ = "with '" + setting + "', " + error.what();
    return std::nullopt;
  }
  ++measured_;
  // The first times stand, so that the next run reports the same.
  if (std::optional<Point> known = store_.find_point(key_of(setting))) {
    decoded->point = *std::move(known);
  } else {
    store_.add_point(key_of(setting), decoded->point);
  }
  return decoded;
}

Trials::Decoded Trials::run_codec(const std::string& setting) const {
  const std::filesystem::path& folder = folder_->path();
  // A program that writes nothing must not be credited with the files before.
  std::filesystem::remove(folder / recipe_.coded);
  std::filesystem::remove(folder / recipe_.decoded);
  Point point{setting};
  point.encode_seconds =
      run_step(codec_.encoder, setting + " " + recipe_.encode, folder, "encoder");
  const std::vector<std::uint8_t> file = io::read_file(folder / recipe_.coded);
  point.bytes = file.size();
  point.container_bytes = container_bytes(io::text_of(file));
  point.decode_seconds = run_step(codec_.decoder, recipe_.decode, folder, "decoder");

  const Runtime runtime{.threads = 1, .max_pixels = UINT64_MAX};
  Image image = with_channels(io::read_image(folder / recipe_.decoded, runtime), image_.channels);
  const Comparison comparison = compare(image_, image, runtime);
  point.psnr = comparison.psnr;
  point.ssim = comparison.ssim;
  point.ms_ssim = comparison.ms_ssim;
  return {point, std::move(image)};
}

}  // namespace stipple::report
