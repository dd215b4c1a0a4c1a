#include "decoder/edges/palette.h"

#include <cmath>

#include "codec/base/colour.h"
#include "codec/base/samples.h"

namespace stipple::edges {
namespace {

constexpr std::size_t kPaletteSize = 48;

bool same_tone(Tone one, Tone other) { return energy(one - other) == 0; }

}  // namespace

SampleSpace::SampleSpace(const Header& header)
    : channels_(header.channels),
      white_(static_cast<float>(header.is_float ? UINT16_MAX : header.max_value)) {
  const auto matrix_of = [&](void (*transform)(Planes&, ThreadPool&), float scale) {
    Planes units = make_planes({channels_, 1}, channels_);
    for (int c = 0; c < channels_; ++c) units[c].at(c, 0) = scale;
    ThreadPool serial;
    if (channels_ >= 3) transform(units, serial);
    Matrix columns{};
    for (int c = 0; c < channels_; ++c) columns[c] = Picture(units, {})[{c, 0}];
    return columns;
  };
  to_samples_ = matrix_of(opponent_to_rgb, white_ / kWhite);
  to_tone_ = matrix_of(rgb_to_opponent, kWhite / white_);
}

float SampleSpace::unit() const { return kWhite / white_; }

Palette::Palette(const SampleSpace& space, float step) : space_(space), step_(step) {
  // Black and white, which are also the usual marks of holes.
  colours_ = {Tone{}, space.to_tone(Tone{} + space.white())};
  last_new_ = colours_[1] / 2;
}

void Palette::begin(const Partition& partition, int segment, const Canvas& canvas) {
  pixels_ = 0;
  Spot first{0, Tile::kMaxSide};
  for (const Patch patch : partition.patches_of(segment)) {
    pixels_ += patch.mask == Patch::kFull ? Patch::kPixels : std::popcount(patch.mask);
    const Spot pixel = patch.pixel(std::countr_zero(patch.mask));
    if (std::pair(pixel.y, pixel.x) < std::pair(first.y, first.x)) first = pixel;
  }
  prediction_ = space_.shown(last_new_);
  for (const Spot pixel : {first + kStride[kWest], first + kStride[kNorth]}) {
    if (pixel.x < 0 || pixel.y < 0 || partition.label_at(pixel) == kNoSegment) continue;
    prediction_ = space_.shown(canvas[pixel]);
  }
}

float Palette::sample_step(bool shaded) const {
  constexpr float kFinest = 1.0F / 16;
  const float shares = space_.channels() >= 3 ? 3 : 1;
  const float step = step_ * std::sqrt(shares / static_cast<float>(pixels_)) / space_.unit();
  return shaded ? std::max(step, kFinest) : std::max(std::floor(step), 1.0F);
}

int Palette::fineness() const {
  return Coder::bit_length(static_cast<int>(space_.white() / sample_step(false)) / 4);
}

// Green is coded against red, and blue against green, as they mostly change together.
Levels Palette::quantise(Tone mean, bool shaded) const {
  const Tone samples = clamp_tone(space_.to_samples(mean), 0, space_.white());
  const Tone steps = round_tone((samples - prediction_) / sample_step(shaded));
  Levels levels{};
  for (int c = 0; c < space_.channels(); ++c) {
    const bool follows = space_.channels() >= 3 && (c == 1 || c == 2);
    levels[c] = static_cast<int>(steps[c] - (follows ? steps[c - 1] : 0));
  }
  return levels;
}

Tone Palette::mean_of(const Fill& fill) const {
  if (fill.reuse) {
    if (*fill.reuse >= std::ssize(colours_)) throw_damaged_edges();
    return colours_[*fill.reuse];
  }
  Levels steps = fill.colour;
  if (space_.channels() >= 3) steps[2] += steps[1] += steps[0];
  return space_.to_tone(
      clamp_tone(prediction_ + tone_of(steps) * sample_step(fill.shaded), 0, space_.white()));
}

void Palette::accept(const Fill& fill) {
  const Tone mean = mean_of(fill);
  if (!fill.reuse) last_new_ = mean;
  if (fill.shaded) return;
  std::erase_if(colours_, [&](Tone colour) { return same_tone(colour, mean); });
  if (colours_.size() == kPaletteSize) colours_.pop_back();
  colours_.insert(colours_.begin(), mean);
}

}  // namespace stipple::edges
