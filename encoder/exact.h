#pragma once

#include <cstdint>
#include <optional>

#include "codec/base/thread_pool.h"
#include "decoder/carry.h"
#include "encoder/input/sample_errors.h"
#include "format/code.h"
#include "format/values/value_map.h"

// Files that keep a bound with a value map and one coder of codes, and with no lossy part.

namespace stipple {

struct ExactRequest {
  ErrorBound bound;
  int effort;
  /// A coder gives up once it is plain that it takes more.
  std::uint64_t max_bytes = UINT64_MAX;
  /// The image is so many frames, one below the other, and follows those that left `carry`.
  int frames = 1;
  const Carry* carry = nullptr;
  /// Asks for the pyramid, with this diffusion.
  std::optional<Mode> mode = std::nullopt;
};

struct ExactCode {
  Code code;
  /// Of the samples that the decoder's value map gives for the codes.
  SampleErrors errors = {};
  /// If the request had one.
  Carry carry = {};
};

/// The smallest that the effort finds. Nothing if none fits.
[[nodiscard]] std::optional<ExactCode> encode_exactly(const Survey& survey,
                                                      const ExactRequest& request,
                                                      ThreadPool& pool);

}  // namespace stipple
