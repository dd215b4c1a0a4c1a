#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <string>

#include "format/code.h"
#include "format/entropy/binarisations.h"
#include "stipple/error.h"

// The fields of the header, written once for both directions like the binarisations.

namespace stipple {

/// A side of 1 or more: seven bits, and three more for each leading one.
template <class Coder>
int code_side(Coder& coder, int side) {
  constexpr int kMaxBits = 22;
  int bits = 7;
  while (bits < kMaxBits && code_flag(coder, (side - 1) >> bits != 0)) bits += 3;
  return 1 + static_cast<int>(code_bits(coder, side - 1, bits));
}

template <class Coder>
float code_float(Coder& coder, float value) {
  return std::bit_cast<float>(code_bits(coder, std::bit_cast<std::uint32_t>(value), 32));
}

template <class Coder>
void code_scale(Coder& coder, FloatScale& scale) {
  scale.black = code_float(coder, scale.black);
  scale.white = code_float(coder, scale.white);
  if (!std::isfinite(scale.black) || !std::isfinite(scale.white) || scale.white < scale.black)
    throw Error(ErrorCode::damaged_file, "the file is damaged: its range of samples is invalid");
  scale.specials.resize(
      code_choice(coder, static_cast<int>(scale.specials.size()), FloatScale::kMaxSpecials + 1));
  for (std::uint32_t& bits : scale.specials) bits = code_bits(coder, bits, 32);
}

template <class Coder>
void code_sample_type(Coder& coder, Header& header) {
  if (!code_flag(coder, header.max_value != 255)) return;
  header.is_float = code_flag(coder, header.is_float);
  if (!header.is_float) {
    header.max_value = 1 + code_choice(coder, header.max_value - 1, 65535);
    return;
  }
  header.max_value = FloatScale::kMaxValue;
  code_scale(coder, header.scale);
}

/// Throws Error for a mode that files cannot have.
inline void check_codec_mode(Mode mode) {
  if (const auto number = static_cast<std::size_t>(mode); number >= kCodecModeNames.size()) {
    throw Error(ErrorCode::unsupported,
                "mode number " + std::to_string(number) +
                    " is not one that this version of stipple can store or decode");
  }
}

template <class Coder>
Header code_header(Coder& coder, Header header) {
  constexpr int kModeNumbers = 8;
  header.size.width = code_side(coder, header.size.width);
  header.size.height = code_side(coder, header.size.height);
  header.channels = 1 + code_choice(coder, header.channels - 1, 4);
  code_sample_type(coder, header);
  header.mode = static_cast<Mode>(code_choice(coder, static_cast<int>(header.mode), kModeNumbers));
  if constexpr (Coder::kDecodes) check_codec_mode(header.mode);
  return header;
}

}  // namespace stipple
