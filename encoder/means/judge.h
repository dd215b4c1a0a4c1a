#pragma once

#include "decoder/parts.h"
#include "encoder/job.h"
#include "encoder/means/coder.h"
#include "encoder/rate/rate_control.h"

namespace stipple {

/// Puts means into the job's skeleton, and sets that against its goal.
[[nodiscard]] inline JudgedCode judge_means(const EncodeJob& job, Mode mode, CodedMeans coded) {
  Code code = job.source.skeleton;
  code.header.mode = mode;
  code[kMeansPart] = std::move(coded.streams);
  const auto samples = [&] {
    if (!job.source.base.empty()) lay_over(job.source.base, coded.planes);
    return job.goal.original().decoded_from(std::move(coded.planes), job.pool);
  };
  const Goal::Verdict verdict = job.goal.judge(code, samples);
  return {std::move(code), verdict};
}

}  // namespace stipple
