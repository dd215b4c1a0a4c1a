// The test is that this links: tests/CMakeLists.txt gives it all of the decoder's code, and neither
// the encoder nor libpng.

#include <array>

#include "stipple/decode.h"
#include "stipple/error.h"

int main() {
  try {
    (void)stipple::decode(std::array<std::uint8_t, 64>{});
  } catch (const stipple::Error& error) {
    return error.code() == stipple::ErrorCode::foreign_file ? 0 : 1;
  }
  return 1;
}
