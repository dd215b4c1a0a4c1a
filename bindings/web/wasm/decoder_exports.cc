// What both modules export.

#include "bindings/web/wasm/host.h"
#include "bindings/web/wasm/values.h"
#include "stipple/decode.h"

namespace stipple::web {

STIPPLE_EXPORT("decode") void export_decode() {
  give_raster(decode_raster(take_array<std::uint8_t>("file"), take_runtime()));
}

}  // namespace stipple::web
