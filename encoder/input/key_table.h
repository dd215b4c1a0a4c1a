#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "codec/base/sample_type.h"

namespace stipple {

/// A hash table from keys to numbers above 0. It is asked once for each sample, for which
/// std::unordered_map is several times too slow.
class KeyTable {
 public:
  struct Slot {
    Key key = 0;
    /// 0 in a free slot.
    std::uint64_t number = 0;
  };

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] const std::vector<Slot>& slots() const { return slots_; }

  /// 0 if the key is absent.
  [[nodiscard]] std::uint64_t find(Key key) const { return slots_[place_of(key)].number; }

  /// `amount` is above 0.
  void add(Key key, std::uint64_t amount) {
    Slot& slot = slots_[place_of(key)];
    size_ += slot.number == 0 ? 1 : 0;
    slot = {key, slot.number + amount};
    if (2 * size_ > slots_.size()) grow();
  }

 private:
  [[nodiscard]] std::size_t place_of(Key key) const {
    auto place = static_cast<std::size_t>(static_cast<std::uint64_t>(key) * 0x9E3779B97F4A7C15U >>
                                          (64 - bits_));
    while (slots_[place].number != 0 && slots_[place].key != key)
      place = (place + 1) & (slots_.size() - 1);
    return place;
  }

  void grow() {
    std::vector<Slot> old(std::size_t{1} << ++bits_);
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.number != 0) slots_[place_of(slot.key)] = slot;
    }
  }

  int bits_ = 10;
  std::vector<Slot> slots_ = std::vector<Slot>(std::size_t{1} << bits_);
  std::size_t size_ = 0;
};

}  // namespace stipple
