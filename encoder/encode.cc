#include "stipple/encode.h"

#include <string>

#include "codec/checks.h"
#include "decoder/inpainter.h"
#include "encoder/search.h"
#include "format/file.h"
#include "stipple/compare.h"
#include "stipple/decode.h"
#include "stipple/error.h"

namespace stipple {
namespace {

void check_options(const EncodeOptions& options) {
  if (options.effort < kMinEffort || options.effort > kMaxEffort) {
    throw Error(ErrorCode::invalid_argument, "the effort must be from 1 to 9");
  }
  if (options.mode) check_codec_mode(*options.mode);
}

void check_size_is_possible(const Source& source, const Goal& goal, ThreadPool& pool) {
  const std::size_t smallest = write_code(empty_code(source), pool).size();
  if (goal.max_bytes() && *goal.max_bytes() < smallest) {
    throw Error(ErrorCode::impossible_target,
                "no file fits in " + std::to_string(*goal.max_bytes()) +
                    " bytes; the smallest possible is " + std::to_string(smallest) + " bytes");
  }
}

// A full mask can meet any goal that a file can, if need be thinned out.
Code from_full_mask(const Source& source, const Goal& goal, Search& search, ThreadPool& pool) {
  const Draft full = full_draft(source, goal, pool);
  const bool allowed = goal.judge(full.code, pool).allowed;
  if (goal.max_bytes()) return allowed ? full.code : search.land(full).value_or(empty_code(source));
  if (!allowed) {
    throw Error(ErrorCode::impossible_target,
                "no file reaches that PSNR; the highest possible is " +
                    std::to_string(static_cast<int>(goal.psnr_of(full.code, pool))) + " dB");
  }
  return full.code;  // The first holes in a mask cost more bits than their values did.
}

// With this many points, it may be cheaper to store them all than to say where they are.
bool is_crowded(const Code& code) {
  return 4 * code.layers[0].points.size() > code.header.size.area();
}

std::optional<Code> better(std::optional<Code> first, std::optional<Code> second, const Goal& goal,
                           ThreadPool& pool) {
  return first && (!second || goal.prefers(*first, *second, pool)) ? std::move(first)
                                                                   : std::move(second);
}

Code find_code(const Source& source, const Goal& goal, Search& search, ThreadPool& pool) {
  if (goal.min_psnr() && goal.judge(empty_code(source), pool).allowed) return empty_code(source);
  std::optional<Code> best;
  bool is_nearly_exact = false;
  for (const Lattices lattices : {Lattices::predicted, Lattices::finer}) {
    Draft draft = first_draft(source, goal, lattices, pool);
    const double predicted_lambda = draft.lambda;
    search.sparsify(draft);
    search.exchange(draft);
    best = better(std::move(best), search.land(draft), goal, pool);
    is_nearly_exact = draft.lambda < exact_lambda(source.header);
    // Bits become nearly worthless when the error lies where a lattice has no sites.
    constexpr double kCollapse = 6;
    if (draft.lambda * kCollapse > predicted_lambda) break;
  }
  if (best && !is_nearly_exact && !is_crowded(*best)) return *best;
  return *better(std::move(best), from_full_mask(source, goal, search, pool), goal, pool);
}

}  // namespace

Encoded encode(const Image& image, const EncodeOptions& options, const Runtime& runtime) {
  check_image(image, runtime);
  check_options(options);
  const Goal goal(options.target, image);
  ThreadPool pool(runtime.threads);
  const Source source = analyse(image, options.mode.value_or(Mode::eed), pool);
  check_size_is_possible(source, goal, pool);

  Search search(source, goal, options, runtime, pool);
  Encoded encoded{write_code(find_code(source, goal, search, pool), pool)};
  encoded.psnr = psnr(image, decode(encoded.file, {runtime.threads, runtime.max_pixels}));
  report_progress(runtime, 1);
  return encoded;
}

}  // namespace stipple
