#pragma once

#include <optional>

#include "stipple/image.h"
#include "tools/io/warnings.h"

namespace stipple::io {

/// Drops, with a warning, an ICC profile that is damaged or is for other channels than these.
/// One that stays loses any padding, and overrides a declaration of sRGB.
[[nodiscard]] std::optional<Warning> vet_profile(Metadata& metadata, int channels);

/// Whether a viewer that assumes sRGB shows the right colours without this metadata.
[[nodiscard]] bool goes_without_saying(const Metadata& metadata);

/// The warning about a profile that cannot be read.
[[nodiscard]] Warning damaged_profile_warning();

}  // namespace stipple::io
