#pragma once

#include <cstddef>
#include <string>

#include "stipple/error.h"
#include "stipple/runtime.h"
#include "stipple/stipple.h"

// What every function of the C interface does around its work.

struct stipple_context {
  int threads = 0;
  std::uint64_t max_pixels = stipple::kDefaultMaxPixels;
  stipple_progress progress = nullptr;
  void* user = nullptr;
  stipple_status status = STIPPLE_OK;
  std::string message;
};

namespace stipple::capi {

/// Forgets the last failure, and returns the context's settings.
[[nodiscard]] Runtime begin_call(stipple_context* context);

/// Records the exception that is being handled.
[[nodiscard]] stipple_status fail_call(stipple_context* context) noexcept;

/// Runs work(runtime), and lets no exception out.
template <class Work>
[[nodiscard]] stipple_status call(stipple_context* context, const Work& work) noexcept {
  try {
    work(begin_call(context));
    return STIPPLE_OK;
  } catch (...) {
    return fail_call(context);
  }
}

template <class T>
[[nodiscard]] T& required(T* argument, const char* name) {
  if (argument == nullptr) throw Error(ErrorCode::invalid_argument, name + std::string(" is NULL"));
  return *argument;
}

/// Throws Error if the caller has not set it.
[[nodiscard]] std::size_t size_of_growing_struct(const void* theirs);

/// Lays a caller's struct that begins with its size over ours. An older caller's is shorter, and
/// leaves the rest of ours as it is. A newer caller's is longer, and must be zero beyond ours.
void read_growing_struct(const void* theirs, void* ours, std::size_t our_size);

/// The reverse, for a struct of any size.
void write_growing_struct(const void* ours, std::size_t our_size, void* theirs,
                          std::size_t their_size);

template <class Struct>
[[nodiscard]] Struct over_defaults(const Struct* given, Struct defaults) {
  if (given != nullptr) read_growing_struct(given, &defaults, sizeof defaults);
  return defaults;
}

}  // namespace stipple::capi
