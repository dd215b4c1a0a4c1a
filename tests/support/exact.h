#pragma once

#include <string>

#include "decoder/parts.h"
#include "tests/support/rasters.h"

// For the tests of the coders that need no lossy part.

namespace stipple::testing {

/// The name of the part that gives a file's samples, or else "".
std::string coder_of(const std::vector<std::uint8_t>& file);

/// Every finite sample is within the bound, and every other has the same bits.
bool keeps_bound(const Raster& original, const Raster& decoded, double bound);

/// The file with one of a part's streams cut short, or with bytes of it overwritten.
std::vector<std::uint8_t> with_damaged_part(const std::vector<std::uint8_t>& file, PartNumber part,
                                            Random& random);

/// Decodes damaged copies. Each must be refused, or give the same image on every machine. Returns
/// how many gave one.
int count_sound_decodings(const std::vector<std::uint8_t>& file, PartNumber part, int copies);

}  // namespace stipple::testing
