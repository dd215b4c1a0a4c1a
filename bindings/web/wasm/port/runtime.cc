// What the C++ runtime would otherwise ask of Emscripten's JavaScript.
//
// The core throws but never catches. So a `throw` leaves straight for JavaScript, which drops the
// instance or puts its memory back as it was, and the modules carry no code for unwinding.

#include <cxxabi.h>
#include <unistd.h>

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

// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the linker's names.
extern "C" char __data_end, __heap_base;

// Between two calls, all state lies in the static data and in the heap.
STIPPLE_EXPORT("dataEnd") void* export_data_end() { return &__data_end; }
STIPPLE_EXPORT("heapStart") void* export_heap_start() { return &__heap_base; }
STIPPLE_EXPORT("heapEnd") void* export_heap_end() { return sbrk(0); }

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
