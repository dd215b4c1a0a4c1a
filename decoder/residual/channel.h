#pragma once

#include <span>

#include "decoder/residual/bound.h"
#include "decoder/residual/sheet.h"

namespace stipple {

/// One channel of a strip, as it is coded.
struct StripChannel {
  /// The encoder's originals, which both directions replace by what they decode to.
  SampleSheet samples;
  SkipSheet skip;
  bool has_holes = false;
  /// Empty without a base.
  SampleSheet base;
  Bound bound;
  /// Left by a StepCoder, for later channels too: each sample less its prediction, in sixteenths.
  Sheet<int> errors;
};

/// The channels of the strip that are already coded, the latest last.
using Guides = std::span<const StripChannel>;

/// For any kind of picture that has a base. Guides are at most two.
template <class Coder>
void code_corrections(Coder& coder, StripChannel& channel, Guides guides);

/// A difference from a linear prediction. Guides are at most two.
template <class Coder>
void code_as_photograph(Coder& coder, StripChannel& channel, Guides guides);

/// For graphics: a choice among values seen before. It is always exact.
template <class Coder>
void code_as_drawing(Coder& coder, StripChannel& channel, Guides guides);

/// For depth maps: a choice among the levels nearby. It is always exact.
template <class Coder>
void code_as_terrain(Coder& coder, StripChannel& channel);

}  // namespace stipple
