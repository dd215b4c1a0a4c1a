#include "tools/io/jpeg_markers.h"

#include <algorithm>

#include "tools/io/colour_profile.h"
#include "tools/io/exif.h"

namespace stipple::io {

using namespace std::string_view_literals;

void JpegMarkers::add(ByteSpan segment) noexcept {
  constexpr std::string_view kProfilePrefix = "ICC_PROFILE\0"sv;
  const std::string_view text = text_of(segment);
  if (text.starts_with(kExifPrefix) && exif_.empty()) exif_ = segment;
  if (text.starts_with(kProfilePrefix)) add_profile_part(segment.subspan(kProfilePrefix.size()));
  if (text.starts_with("http://ns.adobe.com/xap/")) has_xmp_ = true;
  if (text.starts_with("Photoshop 3.0")) has_iptc_ = true;
  if (text.starts_with("MPF\0"sv)) has_more_pictures_ = true;
}

// A part begins with its number, and the number of parts.
void JpegMarkers::add_profile_part(ByteSpan numbered) noexcept {
  ++parts_seen_;
  if (numbered.size() < 2) return;
  profile_parts_[numbered[0]] = numbered.subspan(2);
  parts_promised_ = numbered[1];
}

bool JpegMarkers::profile_is_whole() const {
  const auto parts = std::span(profile_parts_).subspan(1, parts_promised_);
  return parts_seen_ == parts_promised_ &&
         std::none_of(parts.begin(), parts.end(), [](ByteSpan part) { return part.empty(); });
}

void JpegMarkers::give_to(StoredImage& stored) const {
  if (!exif_.empty()) stored.take_exif(exif_);
  if (has_xmp_) stored.drop_xmp();
  if (has_iptc_) stored.drop_iptc();
  if (has_more_pictures_) {
    stored.warn({"only its main picture is read, not the previews, gain maps or views after it"});
  }
  if (!profile_is_whole()) {
    stored.warn(damaged_profile_warning());
    return;
  }
  std::vector<std::uint8_t>& profile = stored.image.metadata.icc_profile;
  for (const ByteSpan part : profile_parts_)
    profile.insert(profile.end(), part.begin(), part.end());
}

}  // namespace stipple::io
