#pragma once

#include <vector>

#include "encoder/input/survey.h"
#include "format/values/value_map.h"

namespace stipple {

/// Gives a map its specials, the commonest first: the survey's no-data values, and the commonest of
/// the `others` that have no level. The rest of those need the escape.
void list_specials(const Survey& survey, std::vector<ValueCount> others, ValueMap& map);

}  // namespace stipple
