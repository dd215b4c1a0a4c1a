#include "format/file.h"

#include "codec/checks.h"
#include "format/container.h"
#include "format/header_syntax.h"
#include "format/level_syntax.h"
#include "format/mask_syntax.h"
#include "format/priors.h"

namespace stipple {
namespace {

template <class Coder, class MaybeConstLayer>
void code_layer(Coder& coder, Size image, MaybeConstLayer& layer) {
  if (code_kind(coder, layer.points.empty() ? LayerKind::empty : LayerKind::points) ==
      LayerKind::empty)
    return;
  [[maybe_unused]] const LayerSettings settings = code_settings(coder, layer.settings);
  if constexpr (Coder::kDecodes) layer.settings = settings;
  const Size grid = layer.settings.grid(image);
  LogisticModel mask_model = kPriors.mask_model(layer.settings);
  code_mask(coder, mask_model, grid, layer);
  LogisticModel level_model = kPriors.level_model(layer.settings);
  code_levels(coder, level_model, grid, layer);
}

}  // namespace

std::vector<std::uint8_t> write_code(const Code& code) {
  RangeEncoder coder;
  code_header(coder, code.header);
  for (const Layer& layer : code.layers) code_layer(coder, code.header.size, layer);
  return wrap(std::move(coder).finish());
}

Code read_code(std::span<const std::uint8_t> file, const Runtime& runtime) {
  RangeDecoder coder(unwrap(file));
  Code code{code_header(coder, {}), {}};
  check_size(code.header.size.width, code.header.size.height, runtime);
  for (const Role role : roles_of(code.header.channels)) {
    Layer& layer = code.layers.emplace_back();
    layer.settings.role = role;
    code_layer(coder, code.header.size, layer);
  }
  return code;
}

}  // namespace stipple
