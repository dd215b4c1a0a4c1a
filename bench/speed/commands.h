#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "tools/report/peers.h"

// Runs and times whole commands in the current folder. Each throws Error if one fails.

namespace stipple::speed {

inline constexpr int kThreads = 2;

/// A program on PATH, and its arguments, set apart by spaces.
using Command = std::string;

/// Returns its time on the clock.
double run(const Command& command);

/// Each command's median time. They run in turn, for about so many seconds in all.
[[nodiscard]] std::vector<double> race(const std::vector<Command>& commands, double seconds = 1);

[[nodiscard]] double peak_bytes(const Command& command);

[[nodiscard]] double size_of(const std::string& file);

/// A codec that has been given a picture.
class Entry {
 public:
  Entry(const report::Peer& peer, const Image& image, int effort);
  /// Stipple, whose one number is a size.
  Entry(const Image& image, int effort);

  /// With the number `place` rungs up its first ladder.
  [[nodiscard]] Command encode(double place) const;
  [[nodiscard]] Command decode() const;

  struct Reading {
    double place = 0;
    double bytes = 0;
    double psnr = 0;
    double seconds = 0;
  };
  /// Each bisects the ladder, and leaves its last file in place. The first gives the nearest file,
  /// and the second what lies between two.
  Reading at_size(double bytes) const;  // NOLINT(*-nodiscard): the file may be all that is wanted.
  [[nodiscard]] Reading at_psnr(double psnr) const;

 private:
  [[nodiscard]] Reading read(double place) const;
  [[nodiscard]] std::array<Reading, 2> bracket(double Reading::*figure, double wanted) const;

  const Image& image_;
  std::string encoder_;
  std::string decoder_;
  report::Recipe recipe_;
};

[[nodiscard]] const report::Peer& peer_named(std::string_view name);

/// Writes a picture in the format that its name says, and returns the name.
std::string saved(const std::string& name, const Image& image);

}  // namespace stipple::speed
