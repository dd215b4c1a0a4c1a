#include "encoder/goal.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "codec/samples.h"
#include "decoder/reconstruct.h"
#include "encoder/portable_math.h"
#include "format/file.h"
#include "stipple/compare.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// Equal steps of quality are equal factors of lambda, and so about equal steps of PSNR.
constexpr double kLambdaAtQuality0 = 8000;
constexpr double kLambdaAtQuality100 = 0.3;
constexpr double kDecibelsPerDoubling = 3.5;  // Of the file's size; typical of photographs.
constexpr double kDecibelsToSpare = 0.03;

double decibels(double peak, double mean_squared_error) {
  constexpr double kDecibelsPerOctave = 3.01029995664;
  return kDecibelsPerOctave * portable::log2(peak * peak / std::max(mean_squared_error, 1e-30));
}

void require(bool holds, const char* message) {
  if (!holds) throw Error(ErrorCode::invalid_argument, message);
}

}  // namespace

Goal::Goal(const Target& target, const Image& image) : image_(image) {
  if (const auto* quality = std::get_if<Quality>(&target)) {
    require(quality->value >= 0 && quality->value <= 100, "the quality must be from 0 to 100");
    lambda_ = kLambdaAtQuality0 *
              portable::pow(kLambdaAtQuality100 / kLambdaAtQuality0, quality->value / 100);
  } else if (const auto* bytes = std::get_if<Bytes>(&target)) {
    max_bytes_ = bytes->value;
  } else if (const auto* rate = std::get_if<BitsPerPixel>(&target)) {
    require(rate->value > 0, "the bits per pixel must be above 0");
    constexpr double kAmple = 1e15;
    max_bytes_ = static_cast<std::uint64_t>(
        std::min(rate->value * static_cast<double>(image.pixel_count()) / 8, kAmple));
  } else {
    min_psnr_ = std::get<Psnr>(target).value;
    require(*min_psnr_ > 0 && std::isfinite(*min_psnr_), "the PSNR must be a number above 0");
  }
}

Goal::Verdict Goal::judge(const Code& code, ThreadPool& pool) const {
  if (max_bytes_) {
    const std::uint64_t bytes = write_code(code, pool).size();
    const bool allowed = bytes <= *max_bytes_;
    // The promise is 2 % or 8 bytes; the rest of that is worth having.
    return {surplus(static_cast<double>(bytes), 0), allowed,
            allowed && *max_bytes_ - bytes <= std::max<std::uint64_t>(*max_bytes_ / 500, 1)};
  }
  if (!min_psnr_) return {0, true, true};
  const double error = mean_squared_error(image_, reconstruct(code, pool));
  const double spare = decibels(image_.max_value, error) - *min_psnr_;
  constexpr double kRounding = 1e-5;  // Between this logarithm and the caller's.
  const bool allowed = error == 0 || spare >= kRounding;
  return {spare / kDecibelsPerDoubling, allowed, allowed && spare <= kDecibelsToSpare};
}

double Goal::surplus(double bytes, double mean_squared_error) const {
  if (max_bytes_)
    return portable::log2(bytes / static_cast<double>(std::max<std::uint64_t>(*max_bytes_, 1)));
  return min_psnr_ ? (decibels(kWhite, mean_squared_error) - *min_psnr_) / kDecibelsPerDoubling : 0;
}

bool Goal::prefers(const Code& first, const Code& second, ThreadPool& pool) const {
  const auto rank = [&](const Code& code) {
    const auto bits = static_cast<double>(8 * write_code(code, pool).size());
    const double scale =
        kWhite / static_cast<double>(image_.max_value) / (code.header.white - code.header.black);
    const double error = mean_squared_error(image_, reconstruct(code, pool)) * scale * scale *
                         static_cast<double>(image_.pixel_count());
    if (lambda_) return std::pair(error + *lambda_ * bits, bits);
    return max_bytes_ ? std::pair(error, bits) : std::pair(bits, error);
  };
  return rank(first) <= rank(second);
}

bool Goal::is_exact(const Code& code, ThreadPool& pool) const {
  return reconstruct(code, pool) == image_;
}

double Goal::psnr_of(const Code& code, ThreadPool& pool) const {
  return decibels(image_.max_value, mean_squared_error(image_, reconstruct(code, pool)));
}

}  // namespace stipple
