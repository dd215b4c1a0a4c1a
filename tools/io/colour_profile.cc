#include "tools/io/colour_profile.h"

#include <algorithm>
#include <cstdlib>

#include "tools/io/bytes.h"
#include "tools/io/file.h"

namespace stipple::io {
namespace {

// A profile begins with its size. The header and the count of tags take 132 bytes.
constexpr std::size_t kLeastProfileBytes = 132;
constexpr std::size_t kColourSpaceOffset = 16;
constexpr std::size_t kProfileSignatureOffset = 36;

std::optional<Warning> fault_of_profile(ByteSpan profile, int channels) {
  if (profile.size() < kLeastProfileBytes) return damaged_profile_warning();
  const std::size_t size = load_word<std::uint32_t>(profile.data());
  if (size < kLeastProfileBytes || size > profile.size() ||
      text_of(profile).substr(kProfileSignatureOffset, 4) != "acsp") {
    return damaged_profile_warning();
  }
  const std::string_view space = text_of(profile).substr(kColourSpaceOffset, 4);
  const bool is_grey = channels <= 2;
  if (space == (is_grey ? "GRAY" : "RGB ")) return std::nullopt;
  if (space == "RGB ") return Warning{"an RGB colour profile on a grey image is dropped"};
  if (space == "GRAY") return Warning{"a grey colour profile on an RGB image is dropped"};
  return Warning{"its colour profile is for neither RGB nor grey, and is dropped"};
}

}  // namespace

std::optional<Warning> vet_profile(Metadata& metadata, int channels) {
  std::vector<std::uint8_t>& profile = metadata.icc_profile;
  if (profile.empty()) return std::nullopt;
  std::optional<Warning> fault = fault_of_profile(profile, metadata.palette.empty() ? channels : 3);
  profile.resize(fault ? 0 : load_word<std::uint32_t>(profile.data()));
  if (!fault) metadata.srgb.reset();
  return fault;
}

bool goes_without_saying(const Metadata& metadata) {
  constexpr Cicp kSrgbCicp{1, 13, 0, 1};
  if (metadata.cicp) return metadata.cicp == kSrgbCicp;
  if (!metadata.icc_profile.empty()) return false;
  if (metadata.srgb) return true;
  // Writers round sRGB's figures in several ways.
  const auto is_near = [](std::int64_t a, std::int64_t b) { return std::abs(a - b) <= 100; };
  const Chromaticities given = metadata.chromaticities.value_or(kSrgbChromaticities);
  return is_near(metadata.gamma.value_or(kSrgbGamma), kSrgbGamma) &&
         std::equal(given.begin(), given.end(), kSrgbChromaticities.begin(), is_near);
}

Warning damaged_profile_warning() { return {"its colour profile is damaged, and is dropped"}; }

}  // namespace stipple::io
