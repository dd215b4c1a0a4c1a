#pragma once

#include <string_view>

// The names of the tags in which one format's reader leaves things for the writers. Those that
// begin with "samples." survive --strip. docs/files.md lists them all.

namespace stipple::io {

/// The stored samples show 0 as white. With a value of 1, the image holds them inverted.
inline constexpr std::string_view kWhiteIsZeroTag = "samples.white-is-zero";
/// The samples are counts, to be written as they are, whatever their white.
inline constexpr std::string_view kUnscaledTag = "samples.unscaled";
/// TIFF's ExtraSamples, a byte each, where the bands are not RGB and one band of data.
inline constexpr std::string_view kExtraSamplesTag = "samples.extra";
/// NumPy's "b1", "i8" or "u8" for the sample type, and "," if one channel has an axis of its own.
inline constexpr std::string_view kNpyFormTag = "samples.npy";
/// For each channel of an OpenEXR file, a byte for its type, its name and a zero.
inline constexpr std::string_view kExrChannelsTag = "samples.exr";
/// Empty: the image came from a NumPy file.
inline constexpr std::string_view kFromNpyTag = "npy";

/// The name of the file that held this frame of a folder.
inline constexpr std::string_view kFrameNameTag = "frame.name";
/// All that precedes the samples in a NIfTI file: the header and its extensions.
inline constexpr std::string_view kNiftiTag = "stack.nifti";
/// The description of an ImageJ stack.
inline constexpr std::string_view kImageJTag = "stack.imagej";
/// The frame came from any other TIFF of several pages. If that has a description of them all, this
/// holds their number, a space, and the description.
inline constexpr std::string_view kTiffStackTag = "stack.tiff";

/// Then follows the number of a TIFF tag, the type of a PNG chunk, or an OpenEXR attribute's name.
inline constexpr std::string_view kTiffPrefix = "tiff.";
inline constexpr std::string_view kPngPrefix = "png.";
inline constexpr std::string_view kExrPrefix = "exr.";

inline constexpr std::string_view kTiffDescriptionTag = "tiff.270";

}  // namespace stipple::io
