#pragma once

#include <array>

#include "decoder/pyramid/box.h"
#include "decoder/pyramid/green.h"
#include "format/entropy/counter.h"
#include "format/entropy/either_coder.h"
#include "format/entropy/mixer.h"

namespace stipple::pyramid {

/// What a range of rows has learnt.
struct Model {
  /// Passes further from the last than this are not told apart.
  static constexpr int kLevels = 6;

  explicit Model(std::size_t samples) : mixer(Mixer::bits_for(samples)) {}

  Mixer mixer;
  std::array<Counter, std::size_t{2} * kLevels> holes;
  std::array<Counter, kLevels> flats;
};

/// Codes the box's first sample, which no pass gives.
void code_corner(EitherCoder& coder, Box& box);

/// Any bytes give levels and holes that the box can have.
void code_pass(EitherCoder& coder, Box& box, const Pass& pass, const PassStencil& stencil,
               Model& model);

}  // namespace stipple::pyramid
