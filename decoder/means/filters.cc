#include "decoder/means/filters.h"

#include "codec/base/packed_table.h"

namespace stipple {
namespace {

#include "decoder/means/filters.inc"

template <NetworkShape kShape>
using PackedWeights = PackedTable<kShape.size(), kFilterGrain>;

constexpr std::array kPackedDetails{PackedWeights<kDetailShape>(kPlainDetail),
                                    PackedWeights<kDetailShape>(kGuidedDetail)};
constexpr std::array kPackedLoopFilters{PackedWeights<kLoopFilterShape>(kPlainLoopFilter),
                                        PackedWeights<kLoopFilterShape>(kGuidedLoopFilter)};

// Inlined, it would be evaluated when compiling, and its result stored.
[[gnu::noinline]] MeansFilters unpack_filters(std::size_t kind) {
  return {DetailNetwork(kPackedDetails[kind].unpacked()),
          LoopFilterNetwork(kPackedLoopFilters[kind].unpacked())};
}

}  // namespace

const FilterSet& trained_filters() {
  static const FilterSet kFilters{unpack_filters(0), unpack_filters(1)};
  return kFilters;
}

}  // namespace stipple
