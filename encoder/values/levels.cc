#include "encoder/values/levels.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <optional>

#include "codec/base/portable_math.h"
#include "decoder/values/values.h"
#include "encoder/values/indexer.h"

namespace stipple {
namespace {

class Coverer {
 public:
  Coverer(std::span<const ValueCount> entries, const Survey& survey, const ValueMap& map,
          const SampleTolerance& tolerance)
      : entries_(entries),
        survey_(survey),
        map_(map),
        mapper_(map, survey.pixels.layout.max_value),
        tolerance_(tolerance) {}

  // The level for this entry, and for as many of the next as can share it.
  [[nodiscard]] Level level_from(std::size_t first) const {
    std::size_t anchor = first;
    std::optional<std::int64_t> index;
    if (!tolerance_.is_exact()) {
      anchor = dominant_within_reach(first);
      if (anchor == entries_.size()) index = furthest_index(first, +1);
    }
    Level level = index ? Level{*index} : exactly(anchor == entries_.size() ? first : anchor);
    const Key decoded =
        index ? mapper_.key_at(*index) : entries_[anchor == entries_.size() ? first : anchor].key;
    double sum = 0;
    for (level.end = first; level.end < entries_.size(); ++level.end) {
      const ValueCount& entry = entries_[level.end];
      if (level.end > first && (!tolerance_.accepts(entry.key, decoded) ||
                                (level.end != anchor && dominates(level.end))))
        break;
      level.count += entry.count;
      if (index) sum += static_cast<double>(entry.count) * (number(level.end) - number(first));
    }
    if (index)
      level.index = centred(level, first, number(first) + sum / static_cast<double>(level.count));
    return level;
  }

 private:
  [[nodiscard]] double number(std::size_t entry) const {
    return survey_.number(entries_[entry].key);
  }

  [[nodiscard]] bool accepts(std::size_t entry, std::int64_t index) const {
    return tolerance_.accepts(entries_[entry].key, mapper_.key_at(index));
  }

  [[nodiscard]] Level exactly(std::size_t entry) const {
    const Key key = entries_[entry].key;
    if (!facts_of(map_.type).is_float()) return {key};
    const std::int64_t index = place_on(map_, key)->index;
    return {index, key - mapper_.scaled_key(index)};
  }

  // A background, say, which stays exact.
  [[nodiscard]] bool dominates(std::size_t entry) const {
    constexpr std::uint64_t kShare = 64;
    constexpr std::uint64_t kLead = 4;
    const std::uint64_t count = entries_[entry].count;
    return count * kShare > survey_.pixels.sample_count() &&
           (entry == 0 || entries_[entry - 1].count * kLead <= count) &&
           (entry + 1 == entries_.size() || entries_[entry + 1].count * kLead <= count);
  }

  // The number of entries if there is none.
  [[nodiscard]] std::size_t dominant_within_reach(std::size_t first) const {
    for (std::size_t entry = first; entry < entries_.size(); ++entry) {
      if (!tolerance_.accepts(entries_[first].key, entries_[entry].key)) break;
      if (dominates(entry) || tolerance_.pins(entries_[entry].key)) return entry;
    }
    return entries_.size();
  }

  // The last index in a direction that an entry accepts.
  [[nodiscard]] std::optional<std::int64_t> furthest_index(std::size_t entry, int direction) const {
    constexpr int kTries = 4;
    const double end = number(entry) + direction * tolerance_.reach(number(entry));
    Key key = nearest_key(map_.type, end);
    if (is_plain(map_.type)) key = std::min<Key>(key, survey_.pixels.layout.max_value);
    const std::optional<Placement> place = place_on(map_, key);
    for (int back = 0; place && back < kTries; ++back) {
      if (accepts(entry, place->index - direction * back)) return place->index - direction * back;
    }
    return std::nullopt;
  }

  // Moves down towards the mean of its entries, as far as the last of them allows.
  [[nodiscard]] std::int64_t centred(const Level& level, std::size_t first, double mean) const {
    const std::optional<Placement> middle = place_on(map_, nearest_key(map_.type, mean));
    const std::optional<std::int64_t> lowest = furthest_index(level.end - 1, -1);
    if (!middle || !lowest) return level.index;
    const std::int64_t index = std::min(level.index, std::max(middle->index, *lowest));
    return accepts(first, index) && accepts(level.end - 1, index) ? index : level.index;
  }

  std::span<const ValueCount> entries_;
  const Survey& survey_;
  const ValueMap& map_;
  ValueMapper mapper_;
  const SampleTolerance& tolerance_;
};

}  // namespace

[[gnu::flatten]] std::vector<Level> cover_entries(std::span<const ValueCount> entries,
                                                  const Survey& survey, const ValueMap& map,
                                                  const SampleTolerance& tolerance) {
  std::vector<Level> levels;
  if (tolerance.is_exact() && !facts_of(map.type).is_float()) {
    levels.reserve(entries.size());
    for (const auto [key, count] : entries) levels.push_back({key, 0, levels.size() + 1, count});
    return levels;
  }
  const Coverer coverer(entries, survey, map, tolerance);
  for (std::size_t first = 0; first < entries.size(); first = levels.back().end)
    levels.push_back(coverer.level_from(first));
  return levels;
}

bool table_pays(const std::vector<Level>& levels) {
  // Where values are missing by chance, ranks seem to save what the table costs, and do not.
  constexpr double kMargin = 1.5;
  constexpr std::size_t kAround = 2;
  const auto distance = [&](std::size_t from, std::size_t to) {
    return std::max(static_cast<double>(levels[to].index) - static_cast<double>(levels[from].index),
                    1.0);
  };
  const std::size_t stride = 1 + levels.size() / 1024;
  double saved = 0;
  double cost = 0;
  for (std::size_t i = 2; i < levels.size(); i += stride) {
    const std::size_t last = std::min(i + kAround, levels.size() - 1);
    const double gap = distance(i - kAround, last) / static_cast<double>(last - i + kAround);
    saved += static_cast<double>(levels[i].count) * portable::log2(std::max(gap, 1.0));
    const double change = std::abs(distance(i - 1, i) - distance(i - 2, i - 1));
    cost += change == 0 ? 0.25 : 2.5 + portable::log2(change);
  }
  return levels.size() <= 2 || saved > kMargin * cost;
}

}  // namespace stipple
