#pragma once

#include <optional>

#include "codec/thread_pool.h"
#include "format/code.h"
#include "stipple/encode.h"

namespace stipple {

/// The caller's target, in terms that the search can steer by.
class Goal {
 public:
  /// Throws Error for a target outside its range.
  Goal(const Target& target, const Image& image);

  /// The price of a bit, if the target fixes that and nothing else.
  [[nodiscard]] std::optional<double> fixed_lambda() const { return lambda_; }
  [[nodiscard]] std::optional<std::uint64_t> max_bytes() const { return max_bytes_; }
  [[nodiscard]] std::optional<double> min_psnr() const { return min_psnr_; }

  struct Verdict {
    /// About how many doublings of size the code lies above the target; negative below it.
    double surplus = 0;
    /// It keeps the caller's bound.
    bool allowed = false;
    /// It keeps it with little to spare.
    bool hit = false;
  };
  [[nodiscard]] Verdict judge(const Code& code, ThreadPool& pool) const;

  /// The surplus of a file of this size and error, on a scale of 0..255.
  [[nodiscard]] double surplus(double bytes, double mean_squared_error) const;

  /// Of two codes that keep the bound, whether the first serves the caller better.
  [[nodiscard]] bool prefers(const Code& first, const Code& second, ThreadPool& pool) const;

  [[nodiscard]] bool is_exact(const Code& code, ThreadPool& pool) const;
  [[nodiscard]] double psnr_of(const Code& code, ThreadPool& pool) const;

 private:
  const Image& image_;
  std::optional<double> lambda_;
  std::optional<std::uint64_t> max_bytes_;
  std::optional<double> min_psnr_;
};

}  // namespace stipple
