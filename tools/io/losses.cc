#include "tools/io/losses.h"

#include <algorithm>
#include <string>

#include "tools/io/colour_profile.h"
#include "tools/io/tags.h"

namespace stipple::io {

void warn_of_losses(ImageFormat format, const Metadata& metadata, Warnings& warnings) {
  const bool is_png = format == ImageFormat::png;
  const bool is_tiff = format == ImageFormat::tiff;
  const auto lose = [&](bool is_lost, const std::string& what, const char* keeper) {
    if (is_lost)
      warnings.push_back(
          {"this format cannot hold the image's " + what + "; write " + keeper + " to keep it"});
  };
  const auto has_tags = [&](std::string_view prefix) {
    return std::ranges::any_of(metadata.tags,
                               [&](const Tag& tag) { return tag.name.starts_with(prefix); });
  };
  lose(!is_png && !(is_tiff && !metadata.icc_profile.empty()) && !goes_without_saying(metadata),
       "colour metadata", "PNG");
  const std::optional<Resolution>& resolution = metadata.resolution;
  lose(!is_png && !is_tiff && resolution &&
           (resolution->unit != Resolution::Unit::none || resolution->x != resolution->y),
       "resolution", "PNG or TIFF");
  lose(!is_tiff && metadata.no_data, "no-data tag", "TIFF");
  lose(!is_tiff && !metadata.mask.empty(), "mask", "TIFF");
  lose(!is_tiff && has_tags(kTiffPrefix),
       metadata.find_tag("tiff.34735") != nullptr ? "georeferencing" : "TIFF text", "TIFF");
  lose(!is_png && has_tags(kPngPrefix), "HDR or calibration data", "PNG");
  lose(format != ImageFormat::exr && has_tags(kExrPrefix), "OpenEXR header", "OpenEXR");
  if (is_png && metadata.has_data_bands && metadata.find_tag(kExtraSamplesTag) == nullptr)
    warnings.push_back(
        {"PNG takes the last band of data for alpha; write TIFF or .npy to keep it apart", false});
}

void warn_of_stack_losses(std::optional<StackFormat> format, const Metadata& metadata,
                          Warnings& warnings) {
  const auto lose = [&](std::string_view name, StackFormat keeper, const std::string& what,
                        const char* remedy) {
    const Tag* const tag = metadata.find_tag(name);
    if (tag != nullptr && !tag->value.empty() && format != keeper)
      warnings.push_back({"this format cannot hold the stack's " + what + "; write " + remedy});
  };
  lose(kNiftiTag, StackFormat::nifti, "NIfTI header, with its geometry and any scaling",
       "NIfTI to keep it");
  lose(kImageJTag, StackFormat::tiff, "ImageJ description", "a TIFF stack to keep it");
  if (!format) return;
  lose(kTiffStackTag, StackFormat::tiff, "description", "a TIFF stack to keep it");
  lose(kFrameNameTag, StackFormat::folder, "file names", "a folder to keep them");
}

}  // namespace stipple::io
