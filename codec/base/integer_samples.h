#pragma once

#include <cstdint>
#include <variant>
#include <vector>

#include "stipple/error.h"
#include "stipple/image.h"

namespace stipple {

/// How many values an integer sample can have.
inline constexpr int kSampleValues = 1 << 16;

/// Calls `body` with a pointer to the 8- or 16-bit samples of an Image, const or not.
template <class AnyImage, class Body>
void visit_integers(AnyImage& image, const Body& body) {
  if (auto* narrow = std::get_if<std::vector<std::uint8_t>>(&image.samples)) {
    body(narrow->data());
  } else if (auto* wide = std::get_if<std::vector<std::uint16_t>>(&image.samples)) {
    body(wide->data());
  } else {
    throw Error(ErrorCode::invalid_argument, "float samples must be scaled to integers first");
  }
}

}  // namespace stipple
