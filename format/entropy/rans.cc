#include "format/entropy/rans.h"

#include <array>
#include <cstring>
#include <memory>

namespace stipple {

Stream write_rans(std::span<const SlotRange> symbols) {
  using namespace rans;
  const std::size_t room = 2 * symbols.size() + kStates * kStateBytes;
  // NOLINTNEXTLINE(*-avoid-c-arrays): a vector would touch pages that are never needed.
  const std::unique_ptr<std::uint8_t[]> bytes(new std::uint8_t[room]);
  std::uint8_t* const end = bytes.get() + room;
  std::uint8_t* first = end;
  const auto put = [&first](std::uint64_t& state, SlotRange range) {
    const auto word = static_cast<std::uint16_t>(state);
    std::memcpy(first - 2, &word, 2);
    const std::uint64_t is_full = state >= (kLeastState << (16 - kSlotBits)) * range.count ? 1 : 0;
    first -= 2 * is_full;
    const auto rest = static_cast<std::int64_t>(state >> (16 * is_full));
    // Exact for states of 40 bits, and on many processors far quicker than dividing integers.
    const auto quotient = static_cast<std::int64_t>(static_cast<double>(rest) / range.count);
    state = rest + quotient * (kSlots - range.count) + range.first;
  };
  std::array<std::uint64_t, kStates> states{kLeastState, kLeastState, kLeastState, kLeastState};
  std::size_t left = symbols.size();
  for (; left % kStates != 0; --left) put(states[(left - 1) % kStates], symbols[left - 1]);
  auto [a, b, c, d] = states;
  for (; left > 0; left -= kStates) {
    put(d, symbols[left - 1]);
    put(c, symbols[left - 2]);
    put(b, symbols[left - 3]);
    put(a, symbols[left - 4]);
  }
  for (const std::uint64_t state : {d, c, b, a})
    std::memcpy(first -= kStateBytes, &state, kStateBytes);
  return {first, end};
}

}  // namespace stipple
