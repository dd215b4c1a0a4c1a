#include "tools/io/stored_image.h"

#include <algorithm>
#include <new>

#include "stipple/checks.h"
#include "tools/io/colour_profile.h"
#include "tools/io/exif.h"

namespace stipple::io {

void StoredImage::warn(const Warning& warning) {
  if (std::find(warnings.begin(), warnings.end(), warning) == warnings.end()) {
    warnings.push_back(warning);
  }
}

void StoredImage::take_exif(ByteSpan exif) {
  const std::optional<ExifSummary> summary = parse_exif(exif);
  if (!summary) {
    warn({"its Exif data is damaged, so the picture may not be upright", false});
    return;
  }
  orientation = summary->orientation;
  if (summary->has_more) drop_exif();
}

void StoredImage::allocate(std::uint64_t width, std::uint64_t height, int channels, SampleType type,
                           const Runtime& runtime, int max_value) {
  check_size(width, height, runtime);
  Metadata metadata = std::move(image.metadata);
  image =
      make_raster({static_cast<int>(width), static_cast<int>(height), channels, type, max_value});
  image.metadata = std::move(metadata);
}

void StoredImage::check_indices() {
  const std::size_t colours = image.metadata.palette.size();
  if (const std::size_t highest = std::ranges::max(image.bytes); highest >= colours) {
    warn({"it has indices up to " + std::to_string(highest) + ", but only " +
              std::to_string(colours) + " colours in its palette; the others show as black",
          false});
  }
}

Raster StoredImage::finish(Warnings* wanted) {
  if (const auto fault = vet_profile(image.metadata, image.layout.channels)) warn(*fault);
  turn_upright(image, orientation);
  if (wanted != nullptr) wanted->insert(wanted->end(), warnings.begin(), warnings.end());
  return std::move(image);
}

void refuse_unbuilt(std::string_view format) {
  throw Error(ErrorCode::unsupported,
              "this stipple was built without the library for " + std::string(format) + " files");
}

void refuse_damaged(std::string_view format, std::string_view cause) {
  throw Error(ErrorCode::damaged_file, "damaged " + std::string(format).append(": ").append(cause));
}

void refuse_cmyk(std::string_view format) {
  throw Error(ErrorCode::unsupported,
              "CMYK " + std::string(format) + " files are not supported; convert it to RGB");
}

void refuse_several(std::string_view kind, std::string_view part) {
  throw Error(ErrorCode::unsupported, std::string(kind) + " is not supported; save each " +
                                          std::string(part) + " as a file of its own");
}

void refuse_stack(std::string_view kind) {
  throw Error(ErrorCode::unsupported,
              std::string(kind) + " is a stack of frames, but a single image is needed here");
}

void refuse_huge_profile() {
  throw Error(ErrorCode::limit_exceeded, "its colour profile is above the limit of " +
                                             std::to_string(kMaxProfileBytes) + " bytes");
}

void throw_if_out_of_memory(std::string_view message) {
  for (const std::string_view words :
       {"ut of memory", "nsufficient memory", "No space for", "annot allocate"}) {
    if (message.find(words) != std::string_view::npos) throw std::bad_alloc();
  }
}

}  // namespace stipple::io
