#pragma once

#include <cstdint>
#include <span>

namespace stipple::speed {

/// RVL, the depth codec of ROS: A. D. Wilson, "Fast lossless depth image compression", ISS 2017.
/// `words` needs room for a word a sample, and two more. Returns how many were written.
std::size_t encode_rvl(std::span<const std::uint16_t> samples, std::uint32_t* words);

}  // namespace stipple::speed
