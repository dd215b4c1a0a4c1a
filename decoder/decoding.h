#pragma once

#include <optional>
#include <vector>

#include "codec/base/thread_pool.h"
#include "format/code.h"
#include "format/holes/hole_map.h"
#include "format/values/value_map.h"
#include "stipple/decode.h"

namespace stipple {

struct Carry;

/// What the parts of a file have given so far.
struct Decoding {
  const Code& code;
  ThreadPool& pool;
  /// In a stack, the image is so many frames, one below the other, and follows those that left
  /// this.
  int frames = 1;
  Carry* carry = nullptr;

  HoleMap holes = {};
  /// The holes of the alpha channel.
  HoleMap opacity = {};
  /// The sum of the lossy parts.
  Planes planes = {};
  /// Finished, with their holes.
  std::optional<Image> codes = std::nullopt;
  /// In place of the codes.
  std::optional<Raster> samples = std::nullopt;
  std::optional<ValueMap> value_map = std::nullopt;
  Metadata metadata = {};

  [[nodiscard]] const Header& header() const { return code.header; }

  [[nodiscard]] Size frame_size() const {
    return {header().size.width, header().size.height / frames};
  }

  void add_planes(Planes more);

  /// The planes rounded, with the ends of alpha but not the holes; mid grey if there are none.
  [[nodiscard]] Image take_lossy_codes();
  [[nodiscard]] Image take_codes();
  /// In the image's own type, with its metadata.
  [[nodiscard]] Raster take_samples();
};

/// Adds the planes of stored edges to those of the samples over them.
void lay_over(const Planes& base, Planes& planes);

/// Undoes the colour transform, and rounds.
[[nodiscard]] Image to_samples(const Header& header, Planes planes, ThreadPool& pool);

/// The value of each plane where nothing is stored.
[[nodiscard]] std::vector<float> plane_middles(int channels);

}  // namespace stipple
