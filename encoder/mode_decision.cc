#include "encoder/mode_decision.h"

#include <cmath>
#include <span>
#include <utility>

#include "codec/base/integer_samples.h"
#include "decoder/opacity/opacity.h"
#include "decoder/parts.h"
#include "encoder/options.h"
#include "format/container/file.h"
#include "stipple/error.h"

namespace stipple {
namespace {

template <class Sample>
double sample_error(const Sample* wanted, const Sample* decoded, const Header& header,
                    const Plane* weights) {
  const auto squares = [&](int count) {
    std::int64_t sum = 0;
    for (int i = 0; i < count; ++i) {
      const std::int64_t miss = *wanted++ - *decoded++;
      sum += miss * miss;
    }
    return static_cast<double>(sum);
  };
  double sum = 0;
  for (int y = 0; y < header.size.height; ++y) {
    if (weights == nullptr) {
      sum += squares(header.size.width * header.channels);
      continue;
    }
    for (const float weight : std::span(weights->row(y), header.size.width))
      sum += weight * squares(header.channels);
  }
  return sum;
}

Trial written(Code code) {
  std::vector<std::uint8_t> file = write_code(code);
  return {std::move(code), std::move(file)};
}

Code read_back(const std::vector<std::uint8_t>& file) {
  return read_code(file, {.threads = 1, .max_pixels = UINT64_MAX});
}

}  // namespace

ModeDecision::ModeDecision(const Survey& survey, const EncodeOptions& options, Progress& progress,
                           ThreadPool& pool)
    : survey_(survey),
      options_(options),
      progress_(progress),
      pool_(pool),
      bound_(bound_of(options.target, survey.type())),
      max_bytes_(max_bytes_of(options.target, survey.pixels.size())) {}

const EncodeJob& ModeDecision::job() {
  if (job_) return *job_;
  original_.emplace(survey_, bound_.has_value());
  if (max_bytes_) concessions_ = original_->make_room(*max_bytes_, pool_);
  goal_.emplace(options_.target, options_.effort, *original_);
  source_.emplace(analyse(*original_, options_.importance, pool_));
  if (const std::size_t smallest = write_code(source_->skeleton).size();
      max_bytes_ && *max_bytes_ < smallest) {
    throw Error(ErrorCode::impossible_target, "no file fits in " + std::to_string(*max_bytes_) +
                                                  " bytes; the smallest possible is " +
                                                  std::to_string(smallest) + " bytes");
  }
  return job_.emplace(EncodeJob{*source_, *goal_, options_, progress_, pool_});
}

void ModeDecision::offer(std::optional<Code> code) {
  if (!code) return;
  Trial entry = written(*std::move(code));
  const Image& codes = original_->samples();
  const Image decoded = reconstruct(read_back(entry.file), pool_);
  entry.is_exact = decoded.samples == codes.samples;
  const Plane* weights = source_->weights ? &*source_->weights : nullptr;
  visit_integers(decoded, [&]<class Sample>(const Sample* samples) {
    const Sample* const wanted = std::get<std::vector<Sample>>(codes.samples).data();
    entry.weighted_error = unit_error(original_->header()) *
                           sample_error(wanted, samples, original_->header(), weights);
  });
  entry.errors = original_->errors_of(decoded);
  enter(std::move(entry), true);
}

void ModeDecision::offer_exact(std::optional<ExactCode> made) {
  if (!made) return;
  Trial entry = written(std::move(made->code));
  entry.errors = made->errors;
  // The coders lose no code. Decoding them would halve the speed of real-time and lossless files.
  if (entry.errors.largest > 0 && options_.effort > 1) {
    entry.errors =
        errors_of(survey_, view_of(decode_parts(read_back(entry.file), pool_).take_samples()));
  }
  entry.is_exact = true;
  enter(std::move(entry), false);
}

void ModeDecision::enter(Trial entry, bool has_skeleton) {
  const SampleErrors& errors = entry.errors;
  if (bound_) {
    entry.is_allowed =
        errors.changed_holes == 0 && (bound_->is_percent || errors.largest <= bound_->value);
  } else {
    entry.is_allowed = goal_ ? goal_->judge(entry.file.size(), errors.mean_square).allowed
                             : entry.file.size() <= max_bytes_;
  }
  const auto rank = [&](const Trial& one) {
    return bound_ || !goal_ ? Goal::Rank(!one.is_allowed, one.file.size(), one.errors.mean_square)
                            : goal_->rank(one.is_allowed, one.file.size(), one.weighted_error);
  };
  if (leader_ && !(rank(entry) < rank(*leader_))) return;
  leader_ = std::move(entry);
  leads_with_skeleton_ = has_skeleton;
}

}  // namespace stipple
