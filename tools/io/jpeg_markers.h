#pragma once

#include <array>
#include <cstdint>

#include "tools/io/stored_image.h"

namespace stipple::io {

/// Gathers the metadata in a JPEG file's APP1, APP2 and APP13 segments. It points into the file.
class JpegMarkers {
 public:
  /// Neither allocates nor throws, as libjpeg calls it.
  void add(ByteSpan segment) noexcept;

  void give_to(StoredImage& stored) const;

 private:
  void add_profile_part(ByteSpan numbered) noexcept;
  [[nodiscard]] bool profile_is_whole() const;

  ByteSpan exif_;
  /// By their numbers, which start at 1.
  std::array<ByteSpan, 256> profile_parts_{};
  std::size_t parts_seen_ = 0;
  std::size_t parts_promised_ = 0;
  bool has_xmp_ = false;
  bool has_iptc_ = false;
  bool has_more_pictures_ = false;
};

}  // namespace stipple::io
