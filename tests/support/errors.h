#pragma once

#include <optional>

#include "stipple/error.h"

namespace stipple::testing {

/// The code of the Error that a call throws, if it does.
template <class Call>
std::optional<ErrorCode> error_of(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const Error& error) {
    return error.code();
  }
  return std::nullopt;
}

}  // namespace stipple::testing
