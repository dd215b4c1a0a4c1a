#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "codec/thread_pool.h"
#include "format/code.h"
#include "stipple/runtime.h"

namespace stipple {

[[nodiscard]] std::vector<std::uint8_t> write_code(const Code& code, ThreadPool& pool);

/// The header alone, from a file's first bytes and without its check value. Throws Error.
[[nodiscard]] Header peek_header(std::span<const std::uint8_t> start, const Runtime& runtime);

/// Throws Error for anything but an intact file within the caller's limits.
[[nodiscard]] Code read_code(std::span<const std::uint8_t> file, const Runtime& runtime);

}  // namespace stipple
