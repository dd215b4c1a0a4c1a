#include "decoder/means/forecast.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decoder/means/forecast.cc"
#include <hwy/foreach_target.h>

#include "codec/network/network-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

inline void quantise_inputs(const DetailInputs& inputs, std::int16_t* out) {
  STIPPLE_UNROLL(6)
  for (int i = 0; i < kDetailShape.inputs; i += kWordLanes) {
    const float scale = i < DetailInputs::kDifferences ? kValueOne * inputs.scale : kValueOne;
    store_halves(network_input(load(&inputs.values[i]) * splat(scale)), out + i);
  }
}

void run_forecast(const DetailNetwork& network, const DetailInputs& inputs,
                  DetailOutputs& outputs) {
  std::array<std::int16_t, kDetailShape.inputs> given;  // NOLINT(*-member-init): written next.
  quantise_inputs(inputs, given.data());
  run_one(network, given.data(), outputs.data());
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {

void forecast_details(const DetailNetwork& network, const DetailInputs& inputs,
                      DetailOutputs& outputs) {
  STIPPLE_DISPATCH(run_forecast)(network, inputs, outputs);
}

std::array<std::int16_t, kDetailShape.inputs> quantised(const DetailInputs& inputs) {
  std::array<std::int16_t, kDetailShape.inputs> values{};
  STIPPLE_DISPATCH(quantise_inputs)(inputs, values.data());
  return values;
}

}  // namespace stipple
#endif
