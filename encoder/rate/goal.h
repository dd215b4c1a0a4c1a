#pragma once

#include <functional>
#include <optional>
#include <tuple>

#include "codec/base/thread_pool.h"
#include "encoder/input/original.h"
#include "format/code.h"
#include "stipple/encode.h"

namespace stipple {

/// The caller's target, in terms that a search can steer by. It sets one of four things.
class Goal {
 public:
  /// The target has passed check_target().
  Goal(const Target& target, int effort, const Original& original);
  /// Only a price for a bit.
  Goal(double lambda, const Original& original) : original_(original), lambda_(lambda) {}

  [[nodiscard]] const Original& original() const { return original_; }
  [[nodiscard]] std::optional<double> fixed_lambda() const { return lambda_; }
  [[nodiscard]] std::optional<std::uint64_t> max_bytes() const { return max_bytes_; }
  [[nodiscard]] std::optional<double> min_psnr() const { return min_psnr_; }
  /// min_psnr() with the codes' range for its peak.
  [[nodiscard]] double psnr_of_codes() const;
  /// In codes. Nothing if they are too coarse for the caller's bound.
  [[nodiscard]] std::optional<int> max_error() const { return max_error_; }

  struct Verdict {
    /// About how many doublings of size the code lies above the middle of what would be a hit;
    /// negative below it.
    double surplus = 0;
    /// It keeps the caller's bound.
    bool allowed = false;
    /// It keeps it with little to spare.
    bool hit = false;
  };
  /// `decode` gives the code's samples, if they are needed.
  [[nodiscard]] Verdict judge(const Code& code, const std::function<Image()>& decode) const;
  [[nodiscard]] Verdict judge(const Code& code, ThreadPool& pool) const;
  /// The error is in the units of the caller's image.
  [[nodiscard]] Verdict judge(std::uint64_t bytes, double mean_squared_error) const;

  /// The lower, the better a file serves the caller. Its error is in the units of lambda.
  using Rank = std::tuple<bool, double, double>;
  [[nodiscard]] Rank rank(bool is_allowed, std::uint64_t bytes, double error) const;

  /// Whether a file this small breaks the promise to use the bytes given.
  [[nodiscard]] bool is_underfilled(std::uint64_t bytes) const;

  /// The surplus of a file of this size and error, on a scale of 0..255.
  [[nodiscard]] double surplus(double bytes, double mean_squared_error) const;

  /// Against the caller's image, in its units.
  [[nodiscard]] double error_of(const Image& codes) const;

  /// About the price of a bit that meets the goal on a photograph.
  [[nodiscard]] double likely_lambda() const;

 private:
  const Original& original_;
  std::optional<double> lambda_;
  std::optional<std::uint64_t> max_bytes_;
  std::optional<double> min_psnr_;
  std::optional<int> max_error_;
  /// The share of the bytes that a hit may leave unused or, for a PSNR, spend needlessly.
  double slack_ = 0;
};

/// Throws Error for a target outside its range.
void check_target(const Target& target);

/// Nothing unless the target is a size.
[[nodiscard]] std::optional<std::uint64_t> max_bytes_of(const Target& target, Size size);

/// The squared error, in the units of lambda, of one sample that is wrong by one.
[[nodiscard]] double unit_error(const Header& header);

}  // namespace stipple
