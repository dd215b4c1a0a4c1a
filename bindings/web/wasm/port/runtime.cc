// What the C++ runtime would otherwise ask of Emscripten's JavaScript.
//
// The core throws but never catches, and each call has an instance of its own. So a `throw` leaves
// straight for JavaScript, and the modules carry no code for unwinding.

#include <cxxabi.h>

#include <array>
#include <cstddef>
#include <cstdlib>
#include <new>
#include <stdexcept>
#include <typeinfo>

#include "bindings/web/wasm/host.h"
#include "stipple/error.h"

namespace __cxxabiv1 {

// Not from the heap, which may be full. There is only ever one, and all are small.
extern "C" void* __cxa_allocate_exception(std::size_t /*size*/) noexcept {
  alignas(std::max_align_t) static std::array<std::byte, 128> room;
  return room.data();
}

extern "C" void __cxa_throw(void* thrown, std::type_info* tinfo, void (* /*destroy*/)(void*)) {
  using stipple::ErrorCode;
  if (*tinfo == typeid(stipple::Error)) {
    const auto& error = *static_cast<const stipple::Error*>(thrown);
    stipple::web::host_fail(error.code(), error.what());
  }
  if (*tinfo == typeid(std::bad_alloc) || *tinfo == typeid(std::length_error))
    stipple::web::host_fail(ErrorCode::limit_exceeded, "the image is too large for the memory");
  __builtin_trap();
}

}  // namespace __cxxabiv1

// Emscripten's own would abort without saying why.
void* operator new(std::size_t size) {
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}

void operator delete(void* memory) noexcept { std::free(memory); }

extern "C" {
void _Exit(int /*status*/) { __builtin_trap(); }
char* getenv(const char* /*name*/) { return nullptr; }
void emscripten_notify_memory_growth(std::size_t /*memory*/) {}
}
