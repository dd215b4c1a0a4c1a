#include "encoder/values/specials.h"

#include <algorithm>

namespace stipple {

void list_specials(const Survey& survey, std::vector<ValueCount> others, ValueMap& map) {
  // Each further kind of special makes the others dearer to tell apart.
  constexpr std::size_t kMostOthers = 12;
  const auto is_commoner = [](const ValueCount& a, const ValueCount& b) {
    return a.count != b.count ? a.count > b.count : a.key < b.key;
  };
  const auto is_no_data = [&](const ValueCount& entry) {
    return std::ranges::binary_search(survey.no_data, entry.key);
  };
  std::erase_if(others, is_no_data);
  std::sort(others.begin(), others.end(), is_commoner);
  std::size_t kept =
      std::min({others.size(), kMostOthers, ValueMap::kMaxSpecials - survey.no_data.size()});
  // With an escape, a value that occurs once gains nothing from a code of its own.
  if (kept < others.size()) {
    while (kept > 0 && others[kept - 1].count == 1) --kept;
  }
  map.has_escape = kept < others.size();
  others.resize(kept);
  for (const Key key : survey.no_data) others.push_back({key, survey.histogram.count_of(key)});
  std::sort(others.begin(), others.end(), is_commoner);
  map.specials.clear();
  for (const ValueCount& entry : others)
    map.specials.push_back({entry.key, !survey.is_valid(entry.key)});
}

}  // namespace stipple
