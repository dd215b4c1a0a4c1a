#include "encoder/input/histogram.h"

#include <algorithm>
#include <numeric>
#include <optional>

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

template <class Word>
Histogram count_words(const PixelView& pixels) {
  std::vector<std::uint64_t> counts(std::size_t{1} << (8 * sizeof(Word)));
  for (const Word word : pixels.samples<Word>()) ++counts[word];
  Histogram histogram;
  for (std::size_t bits = 0; bits < counts.size(); ++bits) {
    if (counts[bits] != 0)
      histogram.entries.push_back({key_of_bits(pixels.type(), bits), counts[bits]});
  }
  if (!is_plain(pixels.type())) sort_by_key(histogram.entries);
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

Histogram count_selection(const PixelView& pixels, std::span<const Key> asked) {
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
  if (bytes == 1) return count_words<std::uint8_t>(pixels);
  if (bytes == 2) return count_words<std::uint16_t>(pixels);
  std::optional<Histogram> complete = count_all_keys(pixels, most_listed);
  return complete ? *std::move(complete) : count_selection(pixels, asked);
}

}  // namespace stipple
