// A curve passes between the centres of the two pixels at each of its cracks. Arcs are fitted to
// overlapping windows of many lengths, and each crack takes a mean of those that reach it, in which
// an arc counts the more the longer it is and the better it keeps between the centres. Beside a
// corner the long windows on one side prevail, so corners stay sharp.

#include "decoder/edges/curves.h"

#include <cmath>

namespace stipple::edges {
namespace {

// In cracks.
constexpr std::array kArcWindows{160, 104, 68, 44, 29, 19, 12, 8, 5};

struct CurveSample {
  Vector middle;
  // Across the crack, to the right.
  Vector across;
  float precision = 0;
  // Weighted sums over the arcs so far.
  Vector normal;
  float offset = 0;
  float weight = 0;
};

// The places p at which level + slope . p + bend |p|^2 is zero, measured from `origin`.
struct Arc {
  Vector origin;
  float level = 0;
  Vector slope;
  float bend = 0;

  [[nodiscard]] float offset_from(Vector place) const {
    const Vector p = place - origin;
    return -(level + slope.dot(p) + bend * p.dot(p));
  }
  [[nodiscard]] Vector normal_at(Vector place) const {
    return slope + (place - origin) * (2 * bend);
  }
  // By how much it misses the gap between a crack's pixel centres.
  [[nodiscard]] float miss(const CurveSample& sample) const {
    return std::max(0.0F, std::abs(offset_from(sample.middle)) -
                              0.5F * normal_at(sample.middle).dot(sample.across));
  }
};

// Weighted least squares of the height above the chord, on the distance along it and its square.
std::optional<Arc> fit_arc(std::span<const CurveSample> samples) {
  const Vector origin = samples[samples.size() / 2].middle;
  const Vector chord = samples.back().middle - samples.front().middle;
  const auto count = static_cast<float>(samples.size());
  constexpr float kLeastStraightness = 0.2F;  // Of the squared length. A half circle has 1/4.
  if (chord.dot(chord) < kLeastStraightness * (count - 1) * (count - 1)) return std::nullopt;
  const Vector along = chord * (1 / std::sqrt(chord.dot(chord)));
  const Vector up{-along.y, along.x};
  // The terms are 1, u, u^2 + v^2 and v.
  std::array<Tone, 3> sums{};
  for (const CurveSample& sample : samples) {
    const Vector p = sample.middle - origin;
    const Tone terms{1, p.dot(along), p.dot(p), p.dot(up)};
    const Tone weighted = terms * sample.precision;
    sums[0] += weighted;
    sums[1] += weighted * terms[1];
    sums[2] += weighted * terms[2];
  }
  sums[1] -= sums[0] * (sums[1][0] / sums[0][0]);
  sums[2] -= sums[0] * (sums[2][0] / sums[0][0]);
  sums[2] -= sums[1] * (sums[2][1] / sums[1][1]);
  // Lines are common, so a bend that the rounding could explain is mostly dropped.
  constexpr float kBendNoise = 0.25F;
  const float evidence = sums[2][3] * sums[2][3];
  const float c = sums[2][2] > 0
                      ? sums[2][3] / sums[2][2] * evidence / (evidence + kBendNoise * sums[2][2])
                      : 0;
  const float b = (sums[1][3] - c * sums[1][2]) / sums[1][1];
  const float a = (sums[0][3] - b * sums[0][1] - c * sums[0][2]) / sums[0][0];
  const float squared_slope = 1 + b * b - 4 * a * c;
  if (squared_slope < kLeastStraightness) return std::nullopt;
  const float scale = 1 / std::sqrt(squared_slope);
  return Arc{origin, -a * scale, (up - along * b) * scale, -c * scale};
}

class StrokeFitter {
 public:
  void fit(std::span<const Crack> cracks, std::vector<Tangent>& tangents) {
    const int count = static_cast<int>(cracks.size());
    // A loop is unrolled a little beyond both ends.
    const int lap =
        cracks.front().from == cracks.back().to() ? std::min(count / 2, kArcWindows[2]) : 0;
    sample(cracks, lap);
    const int size = static_cast<int>(samples_.size());
    int last = 0;
    for (const int window : kArcWindows) {
      const int length = std::min(window, size);
      if (std::exchange(last, length) == length || length < 3) continue;
      constexpr int kOverlap = 3;
      const int stride = length / kOverlap;
      for (int first = 0; first + length < size + stride; first += stride) {
        add_window(std::min(first, size - length), length);
      }
    }
    for (const CurveSample& each : std::span(samples_).subspan(lap, count)) {
      constexpr float kFarthest = 0.6F;
      const float length = std::sqrt(each.normal.dot(each.normal));
      tangents.push_back({length > 0 ? each.normal * (1 / length) : each.across,
                          std::clamp(each.offset / each.weight, -kFarthest, kFarthest),
                          uncertainty_at(each.weight)});
    }
  }

 private:
  static float weight_of(int length) { return static_cast<float>(length * length); }

  static int uncertainty_at(float weight) {
    constexpr std::array<int, Tangent::kUncertainties - 1> kLengths{40, 18, 9};
    return static_cast<int>(
        std::ranges::count_if(kLengths, [&](int length) { return weight <= weight_of(length); }));
  }

  void sample(std::span<const Crack> cracks, int lap) {
    const int count = static_cast<int>(cracks.size());
    samples_.clear();
    for (int i = count - lap; i < 2 * count + lap; ++i) {
      const Crack crack = cracks[i % count];
      const Vector across = Vector::of(kStride[turned(crack.heading, 1)]);
      // Where no arc fits, the crack stays as it is.
      samples_.push_back({Vector::of(crack.from + crack.to()) * 0.5F, across, 0, across, 0, 1});
    }
    // A lone step in a nearly level curve pins it down far better than the cracks of the runs do.
    constexpr int kArm = 4;
    constexpr float kLeastVariance = 0.03F;
    const int last = static_cast<int>(samples_.size()) - 1;
    for (int i = 0; i <= last; ++i) {
      const Vector way =
          samples_[std::min(last, i + kArm)].middle - samples_[std::max(0, i - kArm)].middle;
      const float aside = way.dot(samples_[i].across);
      const float squared_gap = way.dot(way) > 0 ? 1 - aside * aside / way.dot(way) : 1;
      samples_[i].precision = 1 / (squared_gap + kLeastVariance);
    }
  }

  void add_window(int first, int length) {
    const auto window = std::span(samples_).subspan(first, length);
    float weight = weight_of(length);
    constexpr float kOutweighed = 8;  // By longer arcs, so that this one would hardly count.
    const float enough = kOutweighed * weight;
    if (std::ranges::all_of(window, [&](const CurveSample& each) { return each.weight > enough; }))
      return;
    const std::optional<Arc> arc = fit_arc(window);
    if (!arc) return;
    // The sum of squared misses at which an arc's weight falls to a quarter.
    constexpr float kMissScale = 0.02F;
    constexpr float kHopeless = 30 * kMissScale;
    float misfit = 0;
    for (const CurveSample& each : window) {
      const float miss = arc->miss(each);
      misfit += miss * miss;
      if (misfit > kHopeless) return;
    }
    const float uncertainty = 1 + misfit / kMissScale;
    weight /= uncertainty * uncertainty;
    add_arc(*arc, first, length, weight);
  }

  void add_arc(const Arc& arc, int first, int length, float weight) {
    const auto add = [&](CurveSample& each, float share) {
      each.normal = each.normal + arc.normal_at(each.middle) * share;
      each.offset += arc.offset_from(each.middle) * share;
      each.weight += share;
    };
    // An arc's weight is a parabola along its window, and this share of it is left at the ends.
    constexpr float kAtEnds = 0.05F;
    const float pace = 2 / static_cast<float>(length);
    for (int i = 0; i < length; ++i) {
      const float place = (static_cast<float>(i) + 0.5F) * pace - 1;
      add(samples_[first + i], weight * (1 + kAtEnds - place * place));
    }
    // The arc runs on for as long as it fits, which takes it right up to a corner.
    constexpr float kFits = 0.03F;
    const float fade = 1 / (1 + 2 * pace);
    for (const int way : {-1, 1}) {
      float share = weight * kAtEnds;
      int at = way < 0 ? first - 1 : first + length;
      for (int left = length / 3; left > 0 && at >= 0 && at < std::ssize(samples_);
           --left, at += way) {
        if (arc.miss(samples_[at]) > kFits) break;
        add(samples_[at], share *= fade);
      }
    }
  }

  std::vector<CurveSample> samples_;
};

}  // namespace

std::vector<Tangent> fit_curves(const Strokes& strokes) {
  std::vector<Tangent> tangents;
  tangents.reserve(strokes.cracks.size());
  StrokeFitter fitter;
  for (int i = 0; i < strokes.count(); ++i) fitter.fit(strokes[i], tangents);
  return tangents;
}

}  // namespace stipple::edges
