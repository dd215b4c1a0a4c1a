#include "encoder/edges/fill_search.h"

#include <limits>

namespace stipple::edges {
namespace {

// A segment's tones, as far as a plane can tell.
struct SegmentSums {
  Tone mean{};
  // The coefficients of the ramp's two ways.
  std::array<Tone, 2> slopes{};
  // The squared error about the mean.
  float spread = 0;
  float mean_weight = 0;
  // How many of its pixels are white, and how many are grey of any shade.
  int whites = 0;
  int greys = 0;
};

class FillChooser {
 public:
  FillChooser(Coder& coder, const TileTarget& target, const Picture& wanted,
              const Partition& partition, const Terms& terms, const Canvas& canvas)
      : coder_(coder),
        target_(target),
        wanted_(wanted),
        terms_(terms),
        painter_(coder, target.space, terms.step, partition, canvas),
        search_(target, wanted, terms),
        white_(target.space.to_tone(Tone{} + target.space.white())) {}

  void write(int segment, std::span<const Patch> patches) {
    painter_.begin(segment);
    Ramp ramp(patches);
    SegmentSums sums = add_up(patches, ramp);
    const bool is_white = stays_white(sums);
    if (is_white) sums.mean = white_;
    auto [fill, cost] = best_flat(sums, is_white);
    if (!is_white && sums.spread * sums.mean_weight > kShadingBits * terms_.lambda) {
      Fill shaded{true, std::nullopt, painter_.palette().quantise(sums.mean, true)};
      ramp.mean = painter_.palette().mean_of(shaded);
      const float explained = fit_slopes(sums, ramp, shaded);
      const bool pays = cost_of(shaded, sums) - explained * sums.mean_weight < cost;
      shaded.has_splits =
          (sums.spread - explained) * sums.mean_weight > kShadingBits * terms_.lambda &&
          search_.run(painter_.shading(), patches, ramp, splits_);
      if (pays || shaded.has_splits) fill = shaded;
    }
    painter_.code_and_paint(fill, splits_);
  }

 private:
  // No shading takes fewer bits.
  static constexpr float kShadingBits = 4;

  [[nodiscard]] SegmentSums add_up(std::span<const Patch> patches, const Ramp& ramp) const {
    // Sums about one of the tones stay exact for a flat segment.
    const Tone base = wanted_[patches[0].pixel(std::countr_zero(patches[0].mask))];
    Tone sum{};
    Gradient moment;
    double squares = 0;
    double weight = 0;
    int whites = 0;
    int greys = 0;
    const float rounding = target_.space.unit() * target_.space.unit() / 16;
    for (const Patch patch : patches) {
      Tone part{};
      Tone part_squares{};
      Gradient part_moment;
      float part_weight = 0;
      for_each_bit(patch.mask, [&](int i) {
        const Spot pixel = patch.pixel(i);
        const Tone tone = wanted_[pixel] - base;
        const Tone shown = target_.picture[pixel];
        whites += energy(shown - white_) < rounding ? 1 : 0;
        greys += shown[1] * shown[1] + shown[2] * shown[2] < rounding ? 1 : 0;
        part += tone;
        part_squares += tone * tone;
        part_moment = part_moment + Gradient::of(tone, Vector::of(pixel) - ramp.centre);
        part_weight += target_.weight(pixel);
      });
      sum += part;
      moment = moment + part_moment;
      squares += dot(part_squares, Tone{} + 1);
      weight += part_weight;
    }
    const auto pixels = static_cast<float>(painter_.palette().pixels());
    return {base + sum / pixels,
            {moment.along(ramp.ways[0]), moment.along(ramp.ways[1])},
            static_cast<float>(squares - energy(sum) / pixels),
            static_cast<float>(weight / pixels),
            whites,
            greys};
  }

  // Paper that is almost white shows beside real white, which is worse than its error says.
  [[nodiscard]] bool stays_white(const SegmentSums& sums) const {
    constexpr float kBitsOfAWhitePixel = 0.02F;  // More would wipe out faint marks.
    const int pixels = painter_.palette().pixels();
    const float error = sums.spread + energy(sums.mean - white_) * static_cast<float>(pixels);
    return 2 * sums.whites > pixels &&
           error * sums.mean_weight <
               kBitsOfAWhitePixel * terms_.lambda * static_cast<float>(sums.whites);
  }

  // So is a tint on grey.
  [[nodiscard]] float error_of(Tone mean, const SegmentSums& sums) const {
    constexpr float kTintOnGrey = 16;
    const Tone miss = mean - sums.mean;
    const bool is_grey = wanted_.channels() >= 3 && sums.greys == painter_.palette().pixels();
    return energy(miss) + (is_grey ? kTintOnGrey * (miss[1] * miss[1] + miss[2] * miss[2]) : 0);
  }

  // Leaves out the spread, which is the same for all fills.
  float cost_of(Fill fill, const SegmentSums& sums) {
    const Palette& palette = painter_.palette();
    const float error = error_of(palette.mean_of(fill), sums) *
                        static_cast<float>(palette.pixels()) * sums.mean_weight;
    return error + terms_.lambda * coder_.price([&] {
      painter_.syntax().code(fill, palette.pixels(), palette.fineness());
    });
  }

  std::pair<Fill, float> best_flat(const SegmentSums& sums, bool is_white) {
    const Palette& palette = painter_.palette();
    Fill best{false, std::nullopt, palette.quantise(sums.mean, false)};
    float least = cost_of(best, sums);
    float nearest = least / (static_cast<float>(palette.pixels()) * sums.mean_weight);
    for (int rank = 0; rank < std::ssize(palette.offers()); ++rank) {
      const float distance = error_of(palette.offers()[rank], sums);
      if (is_white && distance == 0) return {{false, rank}, 0};
      if (distance >= nearest) continue;
      nearest = distance;
      const Fill fill{false, rank};
      if (const float cost = cost_of(fill, sums); cost < least) {
        best = fill;
        least = cost;
      }
    }
    return {best, least};
  }

  // Returns the squared error that they take away.
  float fit_slopes(const SegmentSums& sums, Ramp& ramp, Fill& fill) const {
    constexpr float kRounding = 0.35F;  // Below a half, as smaller levels are cheaper.
    float explained = 0;
    for (int way = 0; way < 2; ++way) {
      const Tone steps = ramp.axis.mirror(sums.slopes[way]) / terms_.step;
      for (int c = 0; c < wanted_.channels(); ++c) {
        const float size = std::min(std::abs(steps[c]) + kRounding, float{Coder::kMaxCount});
        fill.slopes[way][c] = static_cast<int>(steps[c] < 0 ? -size : size);
      }
      const Tone levels = tone_of(fill.slopes[way]);
      explained += dot(levels, 2 * steps - levels) * terms_.step * terms_.step;
      ramp.tilt(way, fill.slopes[way], terms_.step);
    }
    return explained;
  }

  Coder& coder_;
  const TileTarget& target_;
  Picture wanted_;
  Terms terms_;
  Painter painter_;
  DetailSearch search_;
  Splits splits_;
  Tone white_;
};

}  // namespace

void write_fills(Coder& coder, const TileTarget& target, const Picture& wanted,
                 const Partition& partition, const Terms& terms, const Canvas& canvas) {
  FillChooser chooser(coder, target, wanted, partition, terms, canvas);
  for (int segment = 0; segment < partition.segment_count(); ++segment) {
    chooser.write(segment, partition.patches_of(segment));
  }
}

}  // namespace stipple::edges
