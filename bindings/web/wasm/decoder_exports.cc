// What both modules export.

#include "stipple/decode.h"
#include "web/wasm/host.h"
#include "web/wasm/values.h"

namespace stipple::web {

STIPPLE_EXPORT("decode") void export_decode() {
  give_raster(decode_raster(take_array<std::uint8_t>("file"), take_runtime()));
}

}  // namespace stipple::web
