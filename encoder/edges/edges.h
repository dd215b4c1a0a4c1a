#pragma once

#include <vector>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "encoder/edges/tile_tuner.h"
#include "format/code.h"
#include "format/entropy/stream.h"
#include "format/holes/hole_map.h"

namespace stipple {

struct EdgeEncoding {
  Streams streams;
  /// Weighted, summed over the planes, and without the holes. It is that of the image's samples,
  /// after rounding and clamping, so it is 0 for an exact image.
  double squared_error = 0;
};

/// Encodes one image as stored edges, at as many rates as wanted: see docs/edges.md.
class EdgeEncoder {
 public:
  /// `target` is in the planes of decode_edges(). `weights` is null, or what each pixel's squared
  /// error counts, about 1 on average. Effort is 1 to 9. The planes and the pool must outlive this.
  EdgeEncoder(const Header& header, const Planes& target, const HoleMap& holes,
              const Plane* weights, int effort, ThreadPool& pool);

  /// Seeks the least squared error + lambda * bits.
  [[nodiscard]] EdgeEncoding encode(double lambda);
  /// The same with the edges and the quantiser of the last encode(), so that the size follows
  /// lambda in small steps.
  [[nodiscard]] EdgeEncoding refill(double lambda);
  /// Adapts each tile's settings to rates near this one, as far as the effort allows.
  void tune(double lambda);

 private:
  template <class Work>
  EdgeEncoding for_each_tile(const Work& work);

  ThreadPool& pool_;
  std::vector<edges::TileTuner> tiles_;
};

}  // namespace stipple
