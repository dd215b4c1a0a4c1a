#pragma once

#include <cstdint>
#include <string>
#include <string_view>

// The text in which ImageJ, tifffile and OME describe a whole stack, on its first page.

namespace stipple::io {

[[nodiscard]] bool is_imagej_description(std::string_view text);
[[nodiscard]] bool is_tifffile_description(std::string_view text);
[[nodiscard]] bool is_ome_description(std::string_view text);

/// How many slices of so many samples the text declares: 1 if it does not say. They may all lie
/// behind the one directory of the first.
[[nodiscard]] std::uint64_t count_described_slices(std::string_view text,
                                                   std::uint64_t slice_samples);

/// ImageJ's description of `count` slices from `first` on.
[[nodiscard]] std::string imagej_description_of_part(std::string text, std::uint64_t first,
                                                     std::uint64_t count);

}  // namespace stipple::io
