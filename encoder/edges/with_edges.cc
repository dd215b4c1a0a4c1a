#include "encoder/edges/with_edges.h"

#include "codec/base/portable_math.h"
#include "decoder/edges/edges.h"
#include "decoder/parts.h"
#include "encoder/edges/edges.h"
#include "encoder/rate/rate_control.h"
#include "encoder/with_samples.h"
#include "format/container/file.h"

namespace stipple {
namespace {

// What edges get when samples lie over them: this share of the bytes, or this multiple of lambda.
constexpr double kEdgeByteShare = 0.75;
constexpr double kEdgeLambdaFactor = 2;
// Of the progress that is left.
constexpr double kShareOfEdgePass = 0.15;

Code with_skeleton(const EncodeJob& job, Streams edges) {
  Code code = job.source.skeleton;
  code[kEdgesPart] = std::move(edges);
  return code;
}

// Steers lambda to a goal of size or PSNR. The parameter is its logarithm.
class EdgeSteering {
 public:
  EdgeSteering(const EncodeJob& job, EdgeEncoder& encoder) : job_(job), encoder_(encoder) {}

  // For a PSNR that is out of reach, the edges that were tried last.
  std::optional<Code> run() && {
    const auto recut = [&](double setting) {
      return judged(encoder_.encode(portable::exp2(setting)));
    };
    const auto refill = [&](double setting) {
      return judged(encoder_.refill(portable::exp2(setting)));
    };
    double setting =
        RateControl().search(parameter(first_setting(), kPassesToNear, kRoughly), recut).nearest;
    encoder_.tune(portable::exp2(setting));
    is_met_ = false;

    RateControl control;
    setting = control.search(parameter(setting, kPassesToNear, kClosely), recut).nearest;
    if (!control.has_hit()) {
      recut(setting);
      RateParameter trim = parameter(setting, 2 + job_.options.effort, 0);
      trim.low = std::max(trim.low, setting - kTrimReach);
      trim.high = setting + kTrimReach;
      trim.slope /= 2;
      control.search(trim, refill);
    }
    // Where the edges take nearly all of the bytes, only other edges can make up the difference.
    if (!is_met_) control.search(parameter(setting, kPassesToInsist, 0), recut);
    std::optional<Code> best = std::move(control).best();
    return best || job_.goal.max_bytes() ? best : last_;
  }

 private:
  static constexpr int kPassesToNear = 6;
  static constexpr int kPassesToInsist = 10;
  // In doublings of size: near enough to tune there, and to leave the rest to the fills.
  static constexpr double kRoughly = 0.25;
  static constexpr double kClosely = 0.06;
  // How far the fills alone may move the setting.
  static constexpr double kTrimReach = 1.5;

  [[nodiscard]] double first_setting() const {
    if (!job_.goal.max_bytes()) return portable::log2(job_.goal.likely_lambda()) + 2;
    // The first guess falls with the square of the bits per pixel.
    constexpr double kLambdaAtOneBit = 0.15;
    const double bits = 8 * static_cast<double>(*job_.goal.max_bytes() + 1) /
                        static_cast<double>(job_.source.header().size.area());
    return portable::log2(kLambdaAtOneBit / (bits * bits));
  }

  [[nodiscard]] RateParameter parameter(double start, int passes, double near_enough) const {
    constexpr double kFinest = 1.0 / 16;  // Of a unit error. Below it, a residual does better.
    constexpr double kCoarsest = 36;      // No bit pays at this setting.
    constexpr double kBytesSlope = 0.33;  // RateParameter::slope, for each kind of goal.
    constexpr double kPsnrSlope = 0.6;
    return {start,     portable::log2(kFinest * unit_error(job_.source.header())),
            kCoarsest, job_.goal.max_bytes() ? kBytesSlope : kPsnrSlope,
            passes,    near_enough};
  }

  JudgedCode judged(EdgeEncoding encoding) {
    job_.progress.advance(kShareOfEdgePass);
    last_ = with_skeleton(job_, std::move(encoding.streams));
    Goal::Verdict verdict = job_.goal.judge(last_, job_.pool);
    if (job_.goal.max_bytes() && verdict.allowed && encoding.squared_error == 0) verdict.hit = true;
    const std::size_t bytes = write_code(last_).size();
    if (verdict.hit || (verdict.allowed && !job_.goal.is_underfilled(bytes))) is_met_ = true;
    return {last_, verdict};
  }

  const EncodeJob& job_;
  EdgeEncoder& encoder_;
  Code last_;
  // Some code has kept the goal's promises, though perhaps with more to spare than a hit.
  bool is_met_ = false;
};

Code edges_at_price(const EncodeJob& job, EdgeEncoder& encoder, double lambda) {
  job.progress.advance(kShareOfEdgePass);
  encoder.tune(lambda);
  return with_skeleton(job, encoder.encode(lambda).streams);
}

std::optional<Code> edges_alone(const EncodeJob& job, EdgeEncoder& encoder) {
  if (job.goal.max_bytes() || job.goal.min_psnr()) return EdgeSteering(job, encoder).run();
  return edges_at_price(job, encoder, job.goal.likely_lambda());
}

std::optional<Code> edges_under_samples(const EncodeJob& job, EdgeEncoder& encoder) {
  if (!job.goal.max_bytes())
    return edges_at_price(job, encoder, kEdgeLambdaFactor * job.goal.likely_lambda());
  const std::uint64_t most = *job.goal.max_bytes();
  const auto spare = static_cast<double>(most - write_code(job.source.skeleton).size());
  const Goal share(Bytes{most - static_cast<std::uint64_t>((1 - kEdgeByteShare) * spare)},
                   kMinEffort, job.goal.original());
  return edges_alone(job.with(share), encoder);
}

std::optional<Code> find_edges(const EncodeJob& job, bool are_alone) {
  const Source& source = job.source;
  const Planes target = source.planes();
  EdgeEncoder encoder(source.header(), target, job.goal.original().holes(),
                      source.weights ? &*source.weights : nullptr, job.options.effort, job.pool);
  return are_alone ? edges_alone(job, encoder) : edges_under_samples(job, encoder);
}

}  // namespace

std::optional<Code> encode_with_edges(const EncodeJob& job) {
  const bool are_alone = !job.options.samples && !job.options.mode;
  std::optional<Code> code = find_edges(job, are_alone);
  if (!code || are_alone) return code;
  Planes decoded =
      decode_edges(code->header, job.goal.original().holes(), (*code)[kEdgesPart], job.pool);
  const Source rest =
      over_edges(job.source, std::move((*code)[kEdgesPart]), std::move(decoded), job.pool);
  return encode_samples(job.with(rest)).value_or(rest.skeleton);
}

}  // namespace stipple
