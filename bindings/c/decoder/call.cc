#include "bindings/c/decoder/call.h"

#include <algorithm>
#include <cstring>
#include <new>

namespace stipple::capi {
namespace {

stipple_status record(stipple_context* context, stipple_status status, const char* message) {
  if (context == nullptr) return status;
  context->status = status;
  try {
    context->message = message;
  } catch (const std::bad_alloc&) {
    context->message.clear();  // The status's own text stands in.
  }
  return status;
}

}  // namespace

Runtime begin_call(stipple_context* context) {
  if (context == nullptr) return {};
  context->status = STIPPLE_OK;
  context->message.clear();
  Runtime runtime{context->threads, context->max_pixels};
  if (context->progress != nullptr) {
    runtime.progress = [progress = context->progress, user = context->user](double done) {
      return progress(user, done) != 0;
    };
  }
  return runtime;
}

stipple_status fail_call(stipple_context* context) noexcept {
  try {
    throw;
  } catch (const Error& error) {
    return record(context, static_cast<stipple_status>(error.code()), error.what());
  } catch (const std::bad_alloc&) {
    return record(context, STIPPLE_OUT_OF_MEMORY, "");
  } catch (const std::exception& error) {
    return record(context, STIPPLE_INTERNAL_ERROR, error.what());
  } catch (...) {
    return record(context, STIPPLE_INTERNAL_ERROR, "");
  }
}

std::size_t size_of_growing_struct(const void* theirs) {
  constexpr std::size_t kAbsurdSize = 4096;
  std::size_t their_size = 0;
  std::memcpy(&their_size, theirs, sizeof their_size);
  if (their_size < sizeof their_size || their_size > kAbsurdSize)
    throw Error(ErrorCode::invalid_argument, "a struct_size is not set; initialise the struct");
  return their_size;
}

void read_growing_struct(const void* theirs, void* ours, std::size_t our_size) {
  const std::size_t their_size = size_of_growing_struct(theirs);
  const std::size_t shared = std::min(their_size, our_size);
  const auto* const bytes = static_cast<const std::uint8_t*>(theirs);
  if (std::any_of(bytes + shared, bytes + their_size, [](int byte) { return byte != 0; }))
    throw Error(ErrorCode::unsupported, "an option is set that needs a newer stipple");
  std::memcpy(ours, theirs, shared);
}

void write_growing_struct(const void* ours, std::size_t our_size, void* theirs,
                          std::size_t their_size) {
  if (theirs == nullptr || their_size < sizeof their_size) return;
  std::memset(theirs, 0, their_size);
  std::memcpy(theirs, ours, std::min(their_size, our_size));
  std::memcpy(theirs, &their_size, sizeof their_size);
}

}  // namespace stipple::capi
