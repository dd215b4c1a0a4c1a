#include "format/entropy/rans.h"

#include <gtest/gtest.h>

#include "codec/base/random.h"
#include "tests/support/machines.h"

namespace stipple::testing {
namespace {

// The lanes' arithmetic, which divides with floats, against that of a single symbol.
TEST(Rans, LanesAreWrittenExactlyForEveryCount) {
  Random random(8);
  std::vector<SlotRange> ranges;
  for (std::uint32_t count = 1; count < rans::kSlots; ++count) {
    for (const std::uint32_t slots :
         {count, 1U + random.below(40), rans::kSlots - 1 - random.below(40)}) {
      const std::uint32_t first = random.below(static_cast<int>(rans::kSlots - slots + 1));
      ranges.push_back(first | (first + slots) % rans::kSlots << 16U);
    }
  }
  for_each_machine([&](int /*threads*/) {
    RansSymbols symbols(1);
    for (const SlotRange range : ranges) *symbols.add(LaneSpan{5, 6}) = range;
    const Stream stream = std::move(symbols).finish();
    RansDecoder decoder(stream);
    std::swap(decoder.states[5], decoder.states[rans::kSingle]);
    for (const SlotRange range : ranges) {
      ASSERT_LT(decoder.slot() - first_slot(range), slot_count(range));
      decoder.take(range);
    }
    for (const std::uint32_t state : decoder.states) EXPECT_EQ(state, rans::kLeastState);
  });
}

}  // namespace
}  // namespace stipple::testing
