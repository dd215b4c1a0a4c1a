#include "encoder/edges/rim_search.h"

#include <cmath>

namespace stipple::edges {
namespace {

// What shifts take, roughly: to have any at all, and for each level.
constexpr float kShiftCountBits = 1.5F;

float shift_level_bits(int level) {
  return level == 0 ? 0.7F : 3 + 1.6F * static_cast<float>(Coder::bit_length(std::abs(level) - 1));
}

float shift_bits(const Shifts& shifts) {
  float bits = shifts.count > 0 ? kShiftCountBits : 0;
  for (int k = 0; k < shifts.count; ++k) bits += shift_level_bits(shifts.levels[k]);
  return bits;
}

}  // namespace

RimSearch::RimSearch(const TileTarget& target, const Strokes& strokes,
                     std::span<const Tangent> tangents, const Terms& terms, const Canvas& canvas)
    : target_(target),
      terms_(terms),
      canvas_(canvas),
      rims_(strokes, tangents, canvas, terms.step),
      shifts_(rims_.pieces().size()) {
  for (const Rims::Piece& piece : rims_.pieces()) draw_rim(rims_.rim_of(piece, {}), canvas_);
  for (int pass = 0; pass < terms.passes; ++pass) {
    for (std::size_t i = 0; i < shifts_.size(); ++i) {
      if (rims_.pieces()[i].shift_step > 0) refit(rims_.pieces()[i], shifts_[i]);
    }
  }
}

float RimSearch::error_on(std::span<const RimPixel> rim) const {
  float sum = 0;
  for (const RimPixel& pixel : rim)
    sum += target_.weight(pixel.place) * energy(error_at(pixel.place));
  return sum;
}

// A curve that moves sweeps an area, and the errors beside it say how much area is missing.
Shifts RimSearch::better_shifts(const Rims::Piece& piece, std::span<const RimPixel> rim,
                                const Shifts& shifts) const {
  const int count = piece.traits.cracks;
  std::array<float, kMaxPieceCracks> pulls{};
  float squared_jump = 0;
  for (const RimPixel& pixel : rim) {
    squared_jump += energy(pixel.step) / static_cast<float>(rim.size());
    const float pull = dot(error_at(pixel.place), pixel.step) * (pixel.on_right ? 1.0F : -1.0F);
    for (int i = pixel.first; i <= pixel.last; ++i) {
      pulls[i] += pull / static_cast<float>(pixel.last - pixel.first + 1);
    }
  }
  for (int i = 0; i < count; ++i) {
    const Vector normal = rims_.tangent(piece, i).normal;
    pulls[i] *= (std::abs(normal.x) + std::abs(normal.y)) / (squared_jump * piece.shift_step);
  }
  const float scale = terms_.step * terms_.step * target_.weight(rim[0].place) / terms_.lambda;
  Shifts better;
  float saved = -kShiftCountBits;
  float most_saved = 0;
  for (int k = 0; k < std::min(Shifts::kMost, (count + 1) / 2); ++k) {
    auto wish = static_cast<float>(shifts.levels[k]);
    for (int i = 0; i < count; ++i) wish += pulls[i] * cosine_basis(count, k, i);
    const auto saving = [&](int level) {
      const auto value = static_cast<float>(level);
      return scale * value * (2 * wish - value) - shift_level_bits(level);
    };
    constexpr float kLargest = 1 << 20;
    const auto below = static_cast<int>(std::floor(std::clamp(wish, -kLargest, kLargest)));
    int& level = better.levels[k];
    for (const int other : {below, below + 1})
      level = saving(other) > saving(level) ? other : level;
    saved += saving(level);
    if (level != 0 && saved > most_saved) {
      most_saved = saved;
      better.count = k + 1;
    }
  }
  std::fill(better.levels.begin() + better.count, better.levels.end(), 0);
  return better;
}

void RimSearch::refit(const Rims::Piece& piece, Shifts& shifts) {
  std::span<const RimPixel> rim = rims_.rim_of(piece, shifts);
  const float before = error_on(rim) + terms_.lambda * shift_bits(shifts);
  if (before < terms_.lambda * shift_bits({1, {1}})) return;
  const Shifts better = better_shifts(piece, rim, shifts);
  if (better == shifts) return;
  draw_rim(rim, canvas_, -1);
  rim = rims_.rim_of(piece, better);
  draw_rim(rim, canvas_);
  if (error_on(rim) + terms_.lambda * shift_bits(better) < before) {
    shifts = better;
    return;
  }
  draw_rim(rim, canvas_, -1);
  draw_rim(rims_.rim_of(piece, shifts), canvas_);
}

float RimSearch::choose_levels(Coder& coder, RimSyntax& syntax, const Rims::Piece& piece,
                               std::span<const RimPixel> rim, Touch touch,
                               std::vector<Levels>& chosen) const {
  const RimSyntax::Recent at_start = syntax.recent;
  float cost = terms_.lambda * coder.price([&] { syntax.code(touch, piece.traits); });
  chosen.clear();
  for (const RimPixel& pixel : touch == Touch::none ? rim.first(0) : rim) {
    const RimTraits traits = rims_.traits_of(piece, pixel);
    const Tone error = error_at(pixel.place);
    const RimSyntax::Recent before = syntax.recent;
    Levels best{};
    float least = terms_.lambda * coder.price([&] { syntax.code(best, traits, touch); });
    RimSyntax::Recent after = syntax.recent;
    const auto consider = [&](Levels levels) {
      syntax.recent = before;
      const float change = target_.weight(pixel.place) *
                               (energy(error - rims_.correction(pixel, levels)) - energy(error)) +
                           terms_.lambda * coder.price([&] { syntax.code(levels, traits, touch); });
      if (change >= least) return;
      least = change;
      best = levels;
      after = syntax.recent;
    };
    constexpr float kLeastSteps = 0.4F;
    const Tone steps = energy(error) > kLeastSteps * kLeastSteps * terms_.step * terms_.step
                           ? RimBasis(pixel).into(error) / terms_.step
                           : Tone{};
    for (int c = 0; c < (touch == Touch::all_channels ? canvas_.channels() : 1); ++c) {
      const float size = std::min(std::abs(steps[c]), float{Coder::kMaxCount} / 2);
      const int largest = static_cast<int>(size + 1 - kLeastSteps);
      Levels levels = best;
      for (int level = std::max(1, largest - 1); level <= largest; ++level) {
        levels[c] = steps[c] < 0 ? -level : level;
        consider(levels);
      }
    }
    syntax.recent = after;
    chosen.push_back(best);
    cost += least;
  }
  syntax.recent = at_start;
  return cost;
}

void RimSearch::write(Coder& coder) {
  RimSyntax syntax(coder, canvas_.channels());
  std::vector<Levels> best;
  std::vector<Levels> other;
  for (std::size_t i = 0; i < shifts_.size(); ++i) {
    const Rims::Piece& piece = rims_.pieces()[i];
    if (piece.shift_step > 0) syntax.code(shifts_[i], piece.traits);
    const std::span<const RimPixel> rim = rims_.rim_of(piece, shifts_[i]);
    // The largest errors say which corrections can pay at all.
    float largest = 0;
    float largest_tint = 0;
    for (const RimPixel& pixel : rim) {
      const Tone error = error_at(pixel.place);
      const float along = dot(error, pixel.step);
      largest = std::max(largest, energy(error));
      largest_tint = std::max(largest_tint,
                              energy(error) - along * along / (energy(pixel.step) + terms_.lambda));
    }
    const float noticeable = terms_.step * terms_.step / 2;
    Touch touch = Touch::none;
    float least = choose_levels(coder, syntax, piece, rim, touch, best);
    for (const Touch more : {Touch::along_step, Touch::all_channels}) {
      if (more == Touch::along_step ? largest < noticeable
                                    : largest_tint < noticeable || canvas_.channels() == 1)
        break;
      const float cost = choose_levels(coder, syntax, piece, rim, more, other);
      if (cost >= least) continue;
      least = cost;
      touch = more;
      best.swap(other);
    }
    syntax.code(touch, piece.traits);
    for (std::size_t at = 0; at < best.size(); ++at) {
      const RimTraits traits = rims_.traits_of(piece, rim[at]);
      syntax.code(best[at], traits, touch);
      syntax.remember(best[at], traits);
      if (best[at] != Levels{}) canvas_.add(rim[at].place, rims_.correction(rim[at], best[at]));
    }
  }
}

void RimSearch::advise_fills(const Canvas& wanted) {
  // The share of a rim's error that is put down to the fills and not to the curve: along the colour
  // step, and across it.
  constexpr float kStepTrust = 0.5F;
  constexpr float kTintTrust = 0.9F;
  target_.for_each_pixel([&](Spot pixel) { wanted.set(pixel, error_at(pixel)); });
  for (std::size_t i = 0; i < shifts_.size(); ++i) {
    for (const RimPixel& pixel : rims_.rim_of(rims_.pieces()[i], shifts_[i])) {
      const Tone error = wanted[pixel.place];
      const Tone along =
          pixel.step * (dot(error, pixel.step) / (energy(pixel.step) + terms_.lambda));
      wanted.set(pixel.place,
                 (along * kStepTrust + (error - along) * kTintTrust) * (1 - pixel.coverage));
    }
  }
  for (std::size_t i = 0; i < shifts_.size(); ++i) {
    draw_rim(rims_.rim_of(rims_.pieces()[i], shifts_[i]), canvas_, -1);
  }
  target_.for_each_pixel([&](Spot pixel) { wanted.add(pixel, canvas_[pixel]); });
}

}  // namespace stipple::edges
