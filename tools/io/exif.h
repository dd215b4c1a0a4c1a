#pragma once

#include <optional>

#include "tools/io/file.h"
#include "tools/io/orientation.h"

namespace stipple::io {

struct ExifSummary {
  Orientation orientation = Orientation::upright;
  /// Whether there is any tag besides the orientation.
  bool has_more = false;
};

/// What JPEG, and by mistake some PNG writers, put before an Exif block.
inline constexpr std::string_view kExifPrefix{"Exif\0\0", 6};

/// Reads the first directory of an Exif block; nothing if that is damaged.
[[nodiscard]] std::optional<ExifSummary> parse_exif(ByteSpan exif);

}  // namespace stipple::io
