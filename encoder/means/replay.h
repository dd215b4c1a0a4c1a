#pragma once

#include "encoder/means/coder.h"
#include "encoder/means/ledger.h"
#include "encoder/search/cells.h"

namespace stipple {

/// A change of one coefficient.
struct Nudge {
  Ledger::Entry* entry = nullptr;
  int by = 0;
  /// Its cell, with the cell's side for a radius.
  Cells::Disc disc;
  /// The growth of error / lambda + bits that the detail alone suggests.
  float cost = 0;
};

struct Replay {
  CodedMeans coded;
  /// Spent in each block of block_errors().
  std::vector<float> bits;
  /// Those that might pay.
  std::vector<Nudge> nudges;
};

/// Chooses coefficients, and enters them in an empty ledger.
CodedMeans record(MeansCoder& coder, const MeansChoice& choice, Ledger& ledger);

/// Codes the coefficients of a ledger as they are.
[[nodiscard]] Replay replay(MeansCoder& coder, const MeansChoice& choice, Size size,
                            Ledger& ledger);

}  // namespace stipple
