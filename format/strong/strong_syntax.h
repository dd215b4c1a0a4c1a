#pragma once

#include "format/code.h"
#include "format/entropy/binarisations.h"

namespace stipple {

inline constexpr PartNumber kStrongPart{9};

/// What starts the first stream of the strong coder.
struct StrongSettings {
  /// Whole pixels that were seen before are offered first, as suits drawings and labels.
  bool offers = false;
  /// Each frame is guided by the one before, where there is one.
  bool follows = false;

  bool operator==(const StrongSettings&) const = default;
};

template <class Coder>
StrongSettings code_strong_settings(Coder& coder, StrongSettings settings) {
  settings.offers = code_flag(coder, settings.offers);
  settings.follows = code_flag(coder, settings.follows);
  return settings;
}

}  // namespace stipple
