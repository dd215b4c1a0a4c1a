#pragma once

#include <vector>

#include "codec/base/thread_pool.h"
#include "decoder/decoding.h"
#include "decoder/residual/strip_coder.h"

// The part that bounds the error of every sample. Images have integer samples. `base` is null, or
// what the lossy parts decode to, best before apply_holes(). Corrections are whole steps of 2
// max_error + 1 from the base, so a sample that is close enough keeps the base's value.
//
// The models predict from what is already decoded, so the encoder runs them too.

namespace stipple {

/// Everything after the tolerance. An encoder's coders grow to one for each strip. Throws Error.
template <class Coder>
void code_residual(std::vector<Coder>& coders, std::vector<RangePlan>& plans,
                   const ResidualImages& images, ThreadPool& pool);

/// Throws Error unless the base and the holes fit the image.
void check_residual_inputs(const Image& image, const Image* base, const HoleMap& holes);

/// Any bytes give an image or throw Error, with work in proportion to the image's size.
[[nodiscard]] Image read_residual(const Header& header, const Image* base, const HoleMap& holes,
                                  const Streams& streams, ThreadPool& pool);

/// Reads only the first few bytes. Throws Error.
[[nodiscard]] Tolerance read_tolerance(const Streams& streams);

void decode_residual_part(Decoding& decoding);
void describe_residual_part(Decoding& decoding, FileInfo& info);

}  // namespace stipple
