#include "encoder/stack/lossy_slab.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "codec/base/portable_math.h"
#include "decoder/pyramid/pyramid.h"
#include "encoder/options.h"
#include "encoder/rate/bisect.h"
#include "format/container/file.h"

namespace stipple {
namespace {

class SlabSearch {
 public:
  SlabSearch(const Survey& survey, int frames, const EncodeOptions& options, int threads)
      : survey_(survey), frames_(frames), options_(options), threads_(threads), pool_(threads) {}

  [[nodiscard]] std::optional<ExactCode> lossless(std::uint64_t max_bytes) const {
    return within(0, options_.mode, max_bytes);
  }

  [[nodiscard]] bool suits_pyramid() const {
    constexpr int kFewestFrames = 4;
    return survey_.pixels.layout.channels == 1 && survey_.content == Content::measurement &&
           (frames_ >= kFewestFrames || options_.mode);
  }

  // The tightest bound that fits.
  [[nodiscard]] std::optional<ExactCode> to_size(std::uint64_t max_bytes) const {
    constexpr double kOctaves = 16;
    const double top = portable::log2(range());
    return search({top - kOctaves, top}, [&](double bound, std::optional<ExactCode>& best) {
      std::optional<ExactCode> made = by_pyramid(bound, max_bytes);
      if (!made) return true;
      if (!best || made->errors.mean_square < best->errors.mean_square) best = std::move(made);
      return false;
    });
  }

  // The loosest bound that keeps the error. Errors spread evenly have a third of its square.
  [[nodiscard]] std::optional<ExactCode> to_error(double mean_square) const {
    const double even = portable::log2(std::sqrt(3 * std::max(mean_square, 1e-300)));
    return search({even - 1, even + 3}, [&](double bound, std::optional<ExactCode>& best) {
      std::optional<ExactCode> made = by_pyramid(bound, UINT64_MAX);
      if (!made || made->errors.mean_square > mean_square) return false;
      if (!best || bytes_of(*made) < bytes_of(*best)) best = std::move(made);
      return true;
    });
  }

  struct Probe {
    std::uint64_t bytes;
    double mean_square;
  };

  // What all frames would take as images, going by the middle one. Without an error to meet, it has
  // the options' quality.
  [[nodiscard]] Probe probe(std::optional<double> mean_square) const {
    const PixelView frame = frame_in(survey_.pixels, frames_, frames_ / 2);
    EncodeOptions options = options_;
    if (mean_square) {
      const double peak = survey_of(frame, survey_.metadata, options).peak();
      options.target = Psnr{std::clamp(
          3.0103 * portable::log2(peak * peak / std::max(*mean_square, 1e-300)), 1.0, 1e3)};
    }
    const Encoded encoded = encode_pixels(std::as_bytes(frame.memory()), frame.layout,
                                          survey_.metadata, options, {threads_, UINT64_MAX});
    return {encoded.file.size() * std::uint64_t{1} * frames_,
            encoded.rms_error * encoded.rms_error};
  }

  [[nodiscard]] static std::uint64_t bytes_of(const ExactCode& made) {
    return write_code(made.code).size();
  }

 private:
  [[nodiscard]] double range() const {
    return std::clamp(survey_.number(survey_.scene.high) - survey_.number(survey_.scene.low),
                      1e-300, 1e300);
  }

  [[nodiscard]] std::optional<ExactCode> within(double bound, std::optional<Mode> mode,
                                                std::uint64_t max_bytes) const {
    std::optional<ExactCode> made = encode_exactly(survey_,
                                                   {.bound = {bound},
                                                    .effort = options_.effort,
                                                    .max_bytes = max_bytes,
                                                    .frames = frames_,
                                                    .mode = mode},
                                                   pool_);
    return made && bytes_of(*made) <= max_bytes ? std::move(made) : std::nullopt;
  }

  [[nodiscard]] std::optional<ExactCode> by_pyramid(double bound, std::uint64_t max_bytes) const {
    return within(bound, options_.mode.value_or(Mode::biharmonic), max_bytes);
  }

  // Over log2 of the bound. wants_looser(bound, best) tries one.
  template <class Try>
  [[nodiscard]] std::optional<ExactCode> search(Interval octaves, const Try& wants_looser) const {
    std::optional<ExactCode> best;
    std::map<double, bool> tried;
    static_cast<void>(bisect(octaves, options_.effort < 5 ? 0.13 : 0.04, [&](double octave) {
      const double bound = bound_of(MaxError{portable::exp2(octave)}, survey_.type())->value;
      if (bound == 0) return 1;
      const auto [known, is_new] = tried.try_emplace(bound);
      if (is_new) known->second = wants_looser(bound, best);
      return known->second ? 1 : 0;
    }));
    return best;
  }

  const Survey& survey_;
  int frames_;
  const EncodeOptions& options_;
  int threads_;
  mutable ThreadPool pool_;
};

}  // namespace

bool allows_slabs(const EncodeOptions& options, int channels) {
  return !options.samples && options.edges != true && !options.importance &&
         (!options.mode || (channels == 1 && is_pyramid_mode(*options.mode)));
}

PixelView frame_in(const PixelView& slab, int frames, int index) {
  PixelLayout layout = slab.layout;
  layout.height /= frames;
  return {layout, slab.row(index * layout.height)};
}

std::optional<ExactCode> encode_lossy_slab(const Survey& survey, int frames,
                                           const EncodeOptions& options, int threads) {
  const SlabSearch search(survey, frames, options, threads);
  std::optional<ExactCode> made;
  if (const auto* bytes = std::get_if<Bytes>(&options.target)) {
    if ((made = search.lossless(bytes->value)) || !search.suits_pyramid()) return made;
    made = search.to_size(bytes->value);
    const bool wins = made && (options.mode || SlabSearch::bytes_of(*made) <=
                                                   search.probe(made->errors.mean_square).bytes);
    return wins ? std::move(made) : std::nullopt;
  }
  std::optional<double> mean_square;
  if (const auto* psnr = std::get_if<Psnr>(&options.target)) {
    constexpr double kSafe = 1 - 1e-9;
    mean_square = kSafe * survey.peak() * survey.peak() *
                  portable::pow(10, -std::min(psnr->value, 3000.0) / 10);
  }
  const SlabSearch::Probe probe = search.probe(mean_square);
  if (search.suits_pyramid()) made = search.to_error(mean_square.value_or(probe.mean_square));
  if (made && !options.mode && SlabSearch::bytes_of(*made) > probe.bytes) made.reset();
  std::optional<ExactCode> exact =
      search.lossless(made ? SlabSearch::bytes_of(*made) : probe.bytes);
  return exact ? std::move(exact) : std::move(made);
}

}  // namespace stipple
