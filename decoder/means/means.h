#pragma once

#include <functional>

#include "codec/base/thread_pool.h"
#include "decoder/decoding.h"
#include "decoder/stored_mask.h"
#include "format/entropy/stream.h"
#include "format/means/means_syntax.h"

namespace stipple {

/// Is told the middle pixel of each region that has a stored detail.
using DetailMarker = std::function<void(Role role, int x, int y)>;

/// The planes that streams of region means describe. Throws Error.
[[nodiscard]] Planes decode_means(const Header& header, const Streams& streams, ThreadPool& pool,
                                  const DetailMarker& mark = nullptr);

void decode_means_part(Decoding& decoding);
void describe_means_part(Decoding& decoding, FileInfo& info);
void mark_means_part(Decoding& decoding, StoredMask& mask);

}  // namespace stipple
