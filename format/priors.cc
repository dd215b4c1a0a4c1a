#include "format/priors.h"

#include "format/level_syntax.h"
#include "format/mask_syntax.h"

namespace stipple {
namespace {

constexpr int kMaskEvidence = 4;
constexpr int kLevelEvidence = 24;

}  // namespace

LogisticModel mask_prior(const LayerSettings& /*settings*/) {
  LogisticModel model(std::array<std::int16_t, mask_contexts::kCount>{}, kMaskEvidence * kCertain);
  model.weight(mask_contexts::kDensity) = {-2 * kLogitOne, kCertain};
  return model;
}

LogisticModel level_prior(const LayerSettings& /*settings*/) {
  return {std::array<std::int16_t, level_contexts::kCount>{}, kLevelEvidence * kCertain};
}

}  // namespace stipple
