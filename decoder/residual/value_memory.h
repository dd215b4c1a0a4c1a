#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "format/entropy/hashed_model.h"

namespace stipple {

/// Remembers the value that last followed each of three contexts. That finds repeated letters,
/// patterns and slopes of edges, and the rest of a colour from its first channels.
class ValueMemory {
 public:
  static constexpr std::size_t kOrders = 3;

  /// Chooses the contexts to which the other calls refer.
  void recall(const std::array<ContextId, kOrders>& contexts) {
    for (std::size_t order = 0; order < kOrders; ++order) {
      const std::size_t slot = slot_of(contexts[order], kBits + 8);
      const auto check = static_cast<std::uint8_t>(slot);
      recalled_[order] = &entries_[(order << kBits) + (slot >> 8U)];
      if (recalled_[order]->check != check) *recalled_[order] = {0, 0, check};
    }
  }

  /// Negative if the context is new.
  [[nodiscard]] int value(int order) const {
    return hits(order) > 0 ? recalled_[order]->value : -1;
  }
  /// How often in a row it followed, up to kMostHits.
  [[nodiscard]] int hits(int order) const { return recalled_[order]->hits; }

  void learn(std::uint16_t value) {
    for (Entry* entry : recalled_) {
      entry->hits = static_cast<std::uint8_t>(
          entry->value == value ? std::min(entry->hits + 1, kMostHits) : 1);
      entry->value = value;
    }
  }

 private:
  static constexpr unsigned kBits = 15;
  static constexpr int kMostHits = 3;

  struct Entry {
    std::uint16_t value = 0;
    std::uint8_t hits = 0;
    std::uint8_t check = 0;
  };

  std::vector<Entry> entries_ = std::vector<Entry>(kOrders << kBits);
  std::array<Entry*, kOrders> recalled_{};
};

}  // namespace stipple
