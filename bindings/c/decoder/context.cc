#include <array>
#include <new>

#include "bindings/c/decoder/call.h"
#include "stipple/stipple.h"

const char* stipple_version() { return STIPPLE_VERSION; }

const char* stipple_status_text(stipple_status status) {
  static constexpr std::array kTexts{
      "no error",    "invalid argument", "not a stipple file", "damaged file",
      "unsupported", "limit exceeded",   "impossible target",  "input or output failed",
      "cancelled",   "out of memory",    "internal error"};
  return status >= 0 && status < std::ssize(kTexts) ? kTexts[status] : "unknown status";
}

stipple_context* stipple_context_new() { return new (std::nothrow) stipple_context; }

void stipple_context_free(stipple_context* context) { delete context; }

void stipple_context_set_threads(stipple_context* context, int32_t threads) {
  if (context != nullptr) context->threads = threads;
}

void stipple_context_set_max_pixels(stipple_context* context, uint64_t max_pixels) {
  if (context != nullptr) context->max_pixels = max_pixels;
}

void stipple_context_set_progress(stipple_context* context, stipple_progress progress, void* user) {
  if (context == nullptr) return;
  context->progress = progress;
  context->user = user;
}

const char* stipple_context_message(const stipple_context* context) {
  if (context == nullptr || context->status == STIPPLE_OK) return "";
  return context->message.empty() ? stipple_status_text(context->status) : context->message.c_str();
}
