#pragma once

// A call takes named arrays of bytes from JavaScript, and gives such arrays back. Numbers are
// doubles. The other half is src/instance.ts.

#include <cstddef>
#include <optional>
#include <type_traits>
#include <vector>

#include "stipple/error.h"

#define STIPPLE_IMPORT(name) __attribute__((import_module("host"), import_name(name)))
#define STIPPLE_EXPORT(name) __attribute__((export_name(name)))

namespace stipple::web {

/// In bytes; 0 if the input is absent.
STIPPLE_IMPORT("size") std::size_t host_size(const char* name);
STIPPLE_IMPORT("take") void host_take(const char* name, void* to);
/// A piece of an input, which may be larger than the memory.
STIPPLE_IMPORT("read") void host_read(const char* name, double offset, void* to, std::size_t bytes);
/// A name that is given several times makes a list.
STIPPLE_IMPORT("give") void host_give(const char* name, const void* from, std::size_t bytes);
STIPPLE_IMPORT("progress") bool host_progress(double done);
[[noreturn]] STIPPLE_IMPORT("fail") void host_fail(ErrorCode code, const char* message);

template <class T>
[[nodiscard]] std::vector<T> take_array(const char* name) {
  std::vector<T> array(host_size(name) / sizeof(T));
  if (!array.empty()) host_take(name, array.data());
  return array;
}

template <class T>
[[nodiscard]] std::optional<T> take_number(const char* name) {
  if (host_size(name) != sizeof(double)) return std::nullopt;
  double number = 0;
  host_take(name, &number);
  if constexpr (std::is_enum_v<T>) {
    return static_cast<T>(static_cast<int>(number));
  } else {
    return static_cast<T>(number);
  }
}

template <class Array>
void give_array(const char* name, const Array& array) {
  host_give(name, array.data(), array.size() * sizeof array[0]);
}

template <class T>
void give_number(const char* name, T value) {
  const auto number = static_cast<double>(value);
  host_give(name, &number, sizeof number);
}

}  // namespace stipple::web
