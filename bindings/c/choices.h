#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "stipple/error.h"
#include "stipple/inpaint.h"
#include "stipple/optimise.h"
#include "stipple/pixels.h"
#include "stipple/stipple.h"

// A C caller's number as one of the `count` values of a C++ enumeration.

namespace stipple::capi {

// The two interfaces count alike, up to the last value of each enumeration.
static_assert(static_cast<int>(ErrorCode::cancelled) == STIPPLE_CANCELLED);
static_assert(static_cast<int>(SampleType::float32) == STIPPLE_FLOAT32);
static_assert(static_cast<int>(Mode::tv) == STIPPLE_MODE_TV);
static_assert(static_cast<int>(Samples::means) == STIPPLE_SAMPLES_MEANS);
static_assert(static_cast<int>(Solver::fed) == STIPPLE_SOLVER_FED);
static_assert(static_cast<int>(Selection::densify) == STIPPLE_SELECT_DENSIFY);
static_assert(static_cast<int>(Tonal::cg) == STIPPLE_TONAL_CG);

template <class Enum>
[[nodiscard]] Enum choice(std::int32_t number, std::size_t count, const std::string& name) {
  if (static_cast<std::size_t>(number) >= count)
    throw Error(ErrorCode::invalid_argument, name + " cannot be " + std::to_string(number));
  return static_cast<Enum>(number);
}

template <class Enum>
[[nodiscard]] std::optional<Enum> choice_or_auto(std::int32_t number, std::size_t count,
                                                 const std::string& name) {
  if (number == STIPPLE_AUTO) return std::nullopt;
  return choice<Enum>(number, count, name);
}

}  // namespace stipple::capi
