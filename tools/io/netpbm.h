#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "stipple/runtime.h"
#include "tools/io/file.h"
#include "tools/io/stored_image.h"

// The Netpbm family: PBM, PGM and PPM (P1 to P6), PAM (P7), and PFM (Pf and PF).

namespace stipple::io {

[[nodiscard]] bool is_netpbm(ByteSpan file);

/// The one image of a file for which is_netpbm() holds. Binary samples stay in the file's
/// memory. Throws Error.
[[nodiscard]] StoredImage parse_netpbm(std::vector<std::uint8_t> file, const Runtime& runtime);

/// PFM for float32, which must have one or three channels. For a plain type binary PGM or PPM, or
/// with two or four channels PAM.
[[nodiscard]] std::string netpbm_header(const Raster& image, const Metadata& metadata);

/// What follows that header: the image's own memory where it has the right layout, or `scratch`.
[[nodiscard]] ByteSpan netpbm_raster(const Raster& image, std::vector<std::uint8_t>& scratch);

}  // namespace stipple::io
