#include "encoder/with_samples.h"

#include "encoder/input/flat_white.h"
#include "encoder/means/means.h"
#include "encoder/points/points.h"

namespace stipple {

std::optional<Code> encode_samples(const EncodeJob& job) {
  const std::optional<Source> raised =
      with_white_raised(job.source, job.goal.original(), job.goal.likely_lambda());
  const EncodeJob own = job.with(raised ? *raised : job.source);
  return job.options.samples == Samples::points ? encode_points(own) : encode_means(own);
}

}  // namespace stipple
