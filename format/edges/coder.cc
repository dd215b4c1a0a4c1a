#include "format/edges/coder.h"

#include "codec/base/packed_table.h"
#include "stipple/error.h"

namespace stipple::edges {

namespace {

// For sharp tiles and for smooth ones, from bench/train/edges.cc.
constexpr std::array<std::array<std::int16_t, context::kCount>, 2> kEdgePriors{{
#include "format/edges/priors.inc"
}};
using PackedPriors = PackedTable<context::kCount, kPriorGrain>;
constexpr std::array kPackedPriors{PackedPriors(kEdgePriors[0]), PackedPriors(kEdgePriors[1])};

}  // namespace

void Coder::start_model(bool smooth) {
  // How much a starting weight is trusted: the more contexts share a decision, the less each of
  // them should move.
  constexpr int kMoveEvidence = 20 * kCertain;
  constexpr int kOtherEvidence = 4 * kCertain;
  const auto weights =
      model_.emplace(kPackedPriors[smooth ? 1 : 0].unpacked(), kOtherEvidence).weights();
  for (auto& weight : weights.first(context::kPassesThrough.first)) weight.evidence = kMoveEvidence;
}

int Coder::cost_of(Probability p) {
  // log2(1 + f) is close to f + 0.345 f (1 - f).
  constexpr int kBow = 88;
  const int whole = bit_length(p) - 1;
  const int fraction = (p * kBit >> whole) - kBit;
  return (16 - whole) * kBit - fraction - kBow * fraction * (kBit - fraction) / (kBit * kBit);
}

void throw_damaged_edges() {
  throw Error(ErrorCode::damaged_file, "the file is damaged: its edges make no sense");
}

}  // namespace stipple::edges
