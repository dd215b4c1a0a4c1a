#pragma once

#include <optional>

#include "decoder/edges/curves.h"
#include "encoder/edges/detail_search.h"
#include "encoder/edges/merging.h"

namespace stipple::edges {

/// How a tile is cut into segments.
struct Cut {
  bool smooth = false;
  /// See MergeHistory.
  float blur_width = 0;
  /// The squared error that a crack is worth: to merging regions, and to moving single pixels.
  float merge_price = 0;
  float crack_price = 0;
  /// How often a smooth cut's fills are fitted anew to how its rims came out.
  int refits = 0;

  bool operator==(const Cut&) const = default;
};

struct Settings {
  Cut cut;
  Fineness fineness;
  /// The price of a bit of fills and rims.
  float lambda = 0;
  /// See Terms.
  float thrift = 1;

  bool operator==(const Settings&) const = default;
};

struct TileResult {
  Stream stream;
  double error = 0;

  [[nodiscard]] double cost(double lambda) const {
    return error + lambda * 8 * static_cast<double>(stream.size());
  }
};

/// Encodes one tile with given settings. It keeps its last merge history and partition.
class TileEncoder {
 public:
  /// `passes` is as in Terms.
  TileEncoder(TileTarget target, int passes) : target_(std::move(target)), passes_(passes) {}

  [[nodiscard]] const TileTarget& target() const { return target_; }
  [[nodiscard]] TileResult encode(const Settings& settings);

 private:
  struct Outline {
    Cut cut;
    Coder coder;
    Partition partition;
    /// For a smooth cut: its curves, and what its fills should be.
    std::vector<Tangent> tangents;
    std::optional<Sketch> wanted;
  };

  const Outline& outline_for(const Cut& cut, const Terms& terms);
  void unmix(Outline& outline, const Terms& terms) const;
  [[nodiscard]] double error_of(const Picture& decoded) const;

  TileTarget target_;
  int passes_;
  std::optional<MergeHistory> history_;
  std::optional<Sketch> snapped_;
  std::optional<Outline> outline_;
};

}  // namespace stipple::edges
