#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "codec/base/plane.h"
#include "codec/base/thread_pool.h"
#include "encoder/input/sample_errors.h"
#include "encoder/input/survey.h"
#include "encoder/values/lossy_codes.h"
#include "format/code.h"
#include "format/holes/hole_map.h"

namespace stipple {

/// The caller's image in the codes that the lossy parts give, with the maps of what must come back
/// exactly.
class Original {
 public:
  /// `survey` must outlive this. Under an error bound, hidden colour counts like any other. Throws
  /// Error for what a file cannot hold.
  Original(const Survey& survey, bool is_bounded);

  /// Gives up what the caller did not ask for, until the skeleton leaves room in so many bytes: the
  /// metadata beyond colour, outliers, and the detail of holes that were found. Says what it did.
  [[nodiscard]] std::vector<std::string> make_room(std::uint64_t max_bytes, ThreadPool& pool);

  [[nodiscard]] const Survey& survey() const { return survey_; }
  [[nodiscard]] const Image& samples() const { return lossy_.codes; }
  [[nodiscard]] const Header& header() const { return lossy_.header; }
  [[nodiscard]] const HoleMap& holes() const { return lossy_.holes; }
  /// Empty without alpha, and under a bound on every sample.
  [[nodiscard]] const HoleMap& opacity() const { return opacity_; }
  [[nodiscard]] const Metadata& metadata() const { return metadata_; }

  /// Whether exact codes give back the image, but for hidden colour.
  [[nodiscard]] bool is_faithful() const { return !lossy_.map && is_whole_; }

  /// The header, the maps and the metadata, which every lossy file of the image has.
  [[nodiscard]] Code skeleton(ThreadPool& pool) const;

  /// The codes of a file with that skeleton, whose lossy parts give these planes.
  [[nodiscard]] Image decoded_from(Planes planes, ThreadPool& pool) const;

  [[nodiscard]] SampleErrors errors_of(const Image& codes) const;

  /// The largest error of the codes that should keep this bound on the samples, if any does.
  [[nodiscard]] std::optional<int> whole_bound(double max_error) const;

  /// From one code to the next, in the samples' units.
  [[nodiscard]] double unit() const;

  /// The share of the codes' range that the scene spans.
  [[nodiscard]] double span() const;

 private:
  void take(LossyCodes lossy);

  const Survey& survey_;
  bool is_bounded_;
  bool is_whole_ = true;
  Metadata metadata_;
  LossyCodes lossy_;
  HoleMap opacity_;
};

}  // namespace stipple
