#include "format/points/priors.h"

namespace stipple {
namespace {

// How firmly the priors are held, as the evidence that they are worth.
constexpr int kDensityEvidence = 2;
constexpr int kMaskEvidence = 16;
constexpr int kLevelEvidence = 48;

}  // namespace

LogisticModel Priors::mask_model(const LayerSettings& settings) const {
  LogisticModel model(mask[mask_table(settings)], kMaskEvidence * kCertain);
  model.weights()[mask_contexts::kDensity].evidence = kDensityEvidence * kCertain;
  return model;
}

LogisticModel Priors::level_model(const LayerSettings& settings) const {
  return {level[level_table(settings)], kLevelEvidence * kCertain};
}

const Priors kPriors{
#include "format/points/priors.inc"
};

}  // namespace stipple
