#pragma once

#include <functional>
#include <string>

#include "tools/report/codec.h"
#include "tools/report/store.h"

namespace stipple::report {

struct Sweep {
  Series series = {};
  /// Why there are fewer points than settings; else empty.
  std::string gap = {};
  /// Of the points, those that the store did not have.
  int measured = 0;
};

/// Tries all of a codec's settings on an image, and finds its crop. `progress` hears the share that
/// is done. Throws Error, but not for the codec's own failures.
[[nodiscard]] Sweep sweep(const Image& image, const ImageResults& about, const Codec& codec,
                          const Store& store, const std::function<void(double)>& progress);

}  // namespace stipple::report
