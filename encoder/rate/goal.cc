#include "encoder/rate/goal.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "codec/base/portable_math.h"
#include "codec/base/samples.h"
#include "decoder/parts.h"
#include "format/container/file.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// Equal steps of quality are equal factors of lambda, and so about equal steps of PSNR.
constexpr double kLambdaAtQuality0 = 12000;
constexpr double kLambdaAtQuality100 = 0.4;
constexpr double kDecibelsPerDoubling = 3.5;  // Of the file's size; typical of photographs.
constexpr double kDecibelsPerOctave = 3.01029995664;

// A byte target is met to within 2 % or 8 bytes. Each further pass of a search comes closer.
constexpr std::uint64_t kPromisedPart = 50;
constexpr std::uint64_t kPromisedBytes = 8;
constexpr std::array<double, kMaxEffort> kSlackByEffort{0.0195, 0.0195, 0.01,  0.005, 0.003,
                                                        0.002,  0.001,  0.001, 0.0005};

double decibels(double peak, double mean_squared_error) {
  return kDecibelsPerOctave *
         portable::log2(
             std::clamp(peak * peak / std::max(mean_squared_error, 1e-300), 1e-305, 1e305));
}

void require(bool holds, const char* message) {
  if (!holds) throw Error(ErrorCode::invalid_argument, message);
}

}  // namespace

Goal::Goal(const Target& target, int effort, const Original& original)
    : original_(original), slack_(kSlackByEffort[effort - kMinEffort]) {
  if (const auto* quality = std::get_if<Quality>(&target)) {
    lambda_ = kLambdaAtQuality0 *
              portable::pow(kLambdaAtQuality100 / kLambdaAtQuality0, quality->value / 100);
    // Deep samples, such as millimetres, often use a small part of their range.
    if (original.header().max_value > 255 || original.survey().content != Content::picture)
      *lambda_ *= portable::pow(original.span(), 2);
  } else if (const auto* bound = std::get_if<MaxError>(&target)) {
    max_error_ = original.whole_bound(bound->value);
  } else if (const auto* psnr = std::get_if<Psnr>(&target)) {
    min_psnr_ = psnr->value;
  } else {
    max_bytes_ = max_bytes_of(target, original.header().size);
  }
}

void check_target(const Target& target) {
  if (const auto* quality = std::get_if<Quality>(&target)) {
    require(quality->value >= 0 && quality->value <= 100, "the quality must be from 0 to 100");
  } else if (const auto* rate = std::get_if<BitsPerPixel>(&target)) {
    require(rate->value > 0, "the bits per pixel must be above 0");
  } else if (const auto* bound = std::get_if<MaxError>(&target)) {
    require(bound->value >= 0, "the largest error must be 0 or more");
    require(!bound->is_percent || bound->value < 100, "the largest error must be below 100 %");
  } else if (const auto* psnr = std::get_if<Psnr>(&target)) {
    require(psnr->value > 0 && std::isfinite(psnr->value), "the PSNR must be a number above 0");
  }
}

std::optional<std::uint64_t> max_bytes_of(const Target& target, Size size) {
  constexpr double kAmple = 1e15;
  if (const auto* bytes = std::get_if<Bytes>(&target)) return bytes->value;
  const auto* rate = std::get_if<BitsPerPixel>(&target);
  if (rate == nullptr) return std::nullopt;
  return static_cast<std::uint64_t>(
      std::min(rate->value * static_cast<double>(size.area()) / 8, kAmple));
}

double Goal::psnr_of_codes() const {
  const double range = original_.unit() * original_.header().max_value;
  const double peak = original_.survey().peak();
  const double gain = range == peak || range == 0 ? 0 : decibels(range / peak, 1);
  return std::clamp(*min_psnr_ + gain, -300.0, 300.0);
}

Goal::Verdict Goal::judge(const Code& code, const std::function<Image()>& decode) const {
  return judge(max_bytes_ ? write_code(code).size() : 0, min_psnr_ ? error_of(decode()) : 1);
}

Goal::Verdict Goal::judge(const Code& code, ThreadPool& pool) const {
  return judge(code, [&] { return reconstruct(code, pool); });
}

Goal::Verdict Goal::judge(std::uint64_t bytes, double mean_squared_error) const {
  if (max_bytes_) {
    const auto size = static_cast<double>(bytes);
    const auto most = static_cast<double>(*max_bytes_);
    const double spare = std::max(std::floor(slack_ * most), 1.0);
    return {surplus(size + spare / 2, 0), size <= most, size <= most && size >= most - spare};
  }
  if (!min_psnr_) return {0, true, true};
  constexpr double kRounding = 1e-5;    // Between this logarithm and the caller's.
  constexpr double kLargestSpare = 20;  // An exact image has no more to teach the search.
  const double spare =
      std::min(decibels(original_.survey().peak(), mean_squared_error) - *min_psnr_, kLargestSpare);
  const double slack = 2 * kDecibelsPerDoubling * slack_;
  const bool allowed = mean_squared_error == 0 || spare >= kRounding;
  return {(mean_squared_error == 0 ? kLargestSpare : spare - slack / 2) / kDecibelsPerDoubling,
          allowed, allowed && spare >= 0 && spare <= slack};
}

Goal::Rank Goal::rank(bool is_allowed, std::uint64_t bytes, double error) const {
  const auto bits = static_cast<double>(8 * bytes);
  if (lambda_) return {false, error + *lambda_ * bits, bits};
  const bool ranks_by_error = max_bytes_.has_value() == is_allowed;
  return ranks_by_error ? Rank(!is_allowed, error, bits) : Rank(!is_allowed, bits, error);
}

bool Goal::is_underfilled(std::uint64_t bytes) const {
  return max_bytes_ && bytes + std::max(*max_bytes_ / kPromisedPart, kPromisedBytes) < *max_bytes_;
}

double Goal::surplus(double bytes, double mean_squared_error) const {
  if (max_bytes_)
    return portable::log2(bytes / static_cast<double>(std::max<std::uint64_t>(*max_bytes_, 1)));
  return min_psnr_ ? (decibels(kWhite, mean_squared_error) - psnr_of_codes()) / kDecibelsPerDoubling
                   : 0;
}

double Goal::error_of(const Image& codes) const { return original_.errors_of(codes).mean_square; }

double Goal::likely_lambda() const {
  // Fitted on the training photographs.
  constexpr double kLambdaAtOneBit = 12;
  constexpr double kLambdaPower = -1.35;
  constexpr double kLambdaPerError = 3.3;
  const Header& header = original_.header();
  if (lambda_) return *lambda_;
  if (max_bytes_) {
    const double bits =
        8 * static_cast<double>(*max_bytes_ + 1) / static_cast<double>(header.size.area());
    return kLambdaAtOneBit * portable::pow(bits, kLambdaPower);
  }
  if (min_psnr_)
    return kLambdaPerError * kWhite * kWhite *
           portable::exp2(-psnr_of_codes() / kDecibelsPerOctave);
  constexpr double kLambdaPerBound = 0.6;  // Of its square.
  return kLambdaPerBound * unit_error(header) * portable::pow(*max_error_ + 0.5, 2);
}

double unit_error(const Header& header) {
  const double unit = kWhite / static_cast<double>(header.max_value);
  return unit * unit / (header.channels >= 3 ? 3 : 1);
}

}  // namespace stipple
