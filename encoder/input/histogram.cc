#include "encoder/input/histogram.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "codec/base/unroll.h"
#include "encoder/input/key_table.h"

namespace stipple {
namespace {

void sort_by_key(std::vector<ValueCount>& entries) {
  std::sort(entries.begin(), entries.end(),
            [](const ValueCount& a, const ValueCount& b) { return a.key < b.key; });
}

std::vector<ValueCount> entries_of(const KeyTable& table) {
  std::vector<ValueCount> entries;
  for (const auto [key, count] : table.slots()) {
    if (count != 0) entries.push_back({key, count});
  }
  sort_by_key(entries);
  return entries;
}

template <class Word, class Count>
Histogram count_words(const PixelView& pixels) {
  const SampleType type = pixels.type();
  const TypeFacts& facts = facts_of(type);
  std::vector<Count> counts(std::size_t{1} << (8 * sizeof(Word)));
  // In a run of equal samples each count would wait for the last, so four parts take turns.
  const std::span words = pixels.samples<Word>();
  const std::size_t part = words.size() / 4;
  for (std::size_t i = 0; i < part; ++i) {
    STIPPLE_UNROLL(4)
    for (std::size_t j = 0; j < 4; ++j) ++counts[words[j * part + i]];
  }
  for (const Word word : words.subspan(4 * part)) ++counts[word];
  Histogram histogram;
  constexpr std::size_t kBlock = 16;
  for (std::size_t first = 0; first < counts.size(); first += kBlock) {
    Count any = 0;
    for (std::size_t i = 0; i < kBlock; ++i) any |= counts[first + i];
    for (std::size_t bits = first; any != 0 && bits < first + kBlock; ++bits) {
      if (counts[bits] != 0) histogram.entries.push_back({key_of_bits(type, bits), counts[bits]});
    }
  }
  if (facts.lowest < 0) sort_by_key(histogram.entries);
  return histogram;
}

std::optional<Histogram> count_all_keys(const PixelView& pixels, std::size_t most) {
  KeyTable table;
  std::vector<Key> row;
  for (int y = 0; y < pixels.layout.height; ++y) {
    pixels.load_row(y, row);
    for (const Key key : row) table.add(key, 1);
    if (table.size() > most) return std::nullopt;
  }
  return Histogram{entries_of(table)};
}

[[gnu::flatten]] Histogram count_selection(const PixelView& pixels, std::span<const Key> asked) {
  constexpr std::size_t kSelected = 1 << 14;
  const SampleType type = pixels.type();
  const TypeFacts& facts = facts_of(type);
  std::size_t stride = 1 + pixels.sample_count() / kSelected;
  while (std::gcd(stride, pixels.row_samples()) > 1) ++stride;  // To meet every column.
  KeyTable selection;
  for (std::size_t i = 0; i < pixels.sample_count(); i += stride) {
    if (const Key key = pixels.key_at(i); facts.is_finite(key)) selection.add(key, stride);
  }
  const std::vector<ValueCount> selected = entries_of(selection);

  // Empty, if nothing finite was met.
  Key low = facts.highest;
  Key high = facts.lowest;
  if (!selected.empty()) {
    const double first = number_of(type, selected[selected.size() / 20].key);
    const double last = number_of(type, selected[selected.size() - 1 - selected.size() / 20].key);
    low = nearest_key(type, first - (last - first) / 2);
    high = nearest_key(type, last + (last - first) / 2);
  }
  const auto is_bulk = [&](Key key) {
    return key >= low && key <= high && key != 0 && key != -1 &&
           std::find(asked.begin(), asked.end(), key) == asked.end();
  };
  KeyTable table;
  Key least = high;
  Key most = low;
  pixels.for_each_key([&](Key key) {
    if (!is_bulk(key)) return table.add(key, 1);
    least = std::min(least, key);
    most = std::max(most, key);
  });
  for (const auto [key, count] : selected) {
    if (is_bulk(key)) table.add(key, count);
  }
  for (const Key end : {least, most}) {
    if (least <= most && table.find(end) == 0) table.add(end, 1);
  }
  return {entries_of(table), false};
}

}  // namespace

std::uint64_t Histogram::count_of(Key key) const {
  const auto found = std::partition_point(entries.begin(), entries.end(),
                                          [=](const ValueCount& entry) { return entry.key < key; });
  return found != entries.end() && found->key == key ? found->count : 0;
}

Histogram histogram_of(const PixelView& pixels, std::span<const Key> asked,
                       std::size_t most_listed) {
  const int bytes = facts_of(pixels.type()).bytes;
  if (bytes == 1) return count_words<std::uint8_t, std::uint64_t>(pixels);
  if (bytes == 2 && pixels.sample_count() <= std::uint64_t{UINT32_MAX} - 1)
    return count_words<std::uint16_t, std::uint32_t>(pixels);
  if (bytes == 2) return count_words<std::uint16_t, std::uint64_t>(pixels);
  std::optional<Histogram> complete = count_all_keys(pixels, most_listed);
  return complete ? *std::move(complete) : count_selection(pixels, asked);
}

}  // namespace stipple
