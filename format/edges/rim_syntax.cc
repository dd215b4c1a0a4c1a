#include "format/edges/rim_syntax.h"

namespace stipple::edges {

using namespace context;

void RimSyntax::code(Shifts& shifts, const PieceTraits& piece) {
  const int most = std::min(Shifts::kMost, (piece.cracks + 1) / 2);
  const int kind = piece.contrast * 4 + piece.uncertainty;
  shifts.count = coder_.count(shifts.count, kLevelSlots, std::array{kShiftCount[kind]});
  if (shifts.count > most) throw_damaged_edges();
  int before = 0;
  for (int k = shifts.count - 1; k >= 0; --k) {
    int& level = shifts.levels[k];
    // The last one is not zero.
    const int least = k == shifts.count - 1 ? 1 : 0;
    const int size =
        least +
        coder_.count(std::abs(level) - least, kLevelSlots,
                     std::array{kShift[(octave(k, 4) * 2 + least) * kContrasts + piece.contrast],
                                kShiftAfter[octave(before, 5)]});
    const int sign_row = k == 0 ? sign_class(recent.first_shift) : 1;
    level = size != 0 && coder_.flag(level < 0, std::array{kShiftSign[sign_row]}) ? -size : size;
    before = before / 2 + size;
  }
  recent.first_shift = shifts.levels[0];
}

Touch RimSyntax::code(Touch touch, const PieceTraits& piece) {
  const int row = kTouch[piece.contrast * 4 + piece.uncertainty];
  if (!coder_.flag(touch != Touch::none, std::array{row})) return Touch::none;
  const bool tints =
      channels_ > 1 && coder_.flag(touch == Touch::all_channels, std::array{row + 1});
  return tints ? Touch::all_channels : Touch::along_step;
}

void RimSyntax::code(Levels& levels, const RimTraits& pixel, Touch touch) {
  const Precedent& precedent = precedents_[pixel.shape % kShapes];
  const int sure = precedent.shape == pixel.shape ? 1 + std::min<int>(precedent.repeats, 2) : 0;
  const int expected = sure > 0 ? precedent.level : 0;
  const int size = coder_.count(
      std::abs(levels[0]), kRimSlots,
      std::array{
          kRim[pixel.contrast * kDepths + pixel.depth],
          kRimActivity[octave(recent.activity / 2, 7) * 4 + pixel.uncertainty],
          kRimPrecedent[sure * 7 + (expected == 0 ? 0 : 1 + octave(std::abs(expected) - 1, 6))]});
  const bool is_negative =
      size != 0 &&
      coder_.flag(levels[0] < 0,
                  std::array{kRimSign[pixel.depth * 4 + pixel.uncertainty],
                             kRimSignPrecedent[sure * 5 + std::clamp(expected, -2, 2) + 2]});
  levels[0] = is_negative ? -size : size;
  recent.activity += 8 * std::min(size, 8) - (recent.activity + 5) / 6;
  if (touch != Touch::all_channels) return;
  Levels& before = recent.tints[pixel.on_right ? 1 : 0];
  for (int c = 1; c < channels_; ++c) {
    before[c] = levels[c] = coder_.number(
        levels[c], kLevelSlots,
        std::array{kTint[pixel.depth * 3 + octave(std::abs(levels[c - 1]), 3)],
                   kTintAfter[octave(std::abs(before[c]), 4) * 4 +
                              octave(std::abs(recent.tints[pixel.on_right ? 0 : 1][c]), 4)]});
  }
}

void RimSyntax::remember(const Levels& levels, const RimTraits& pixel) {
  Precedent& precedent = precedents_[pixel.shape % kShapes];
  const auto level = static_cast<std::int16_t>(std::clamp(levels[0], -INT8_MAX, +INT8_MAX));
  const bool repeats = precedent.shape == pixel.shape && precedent.level == level;
  precedent = {pixel.shape, level,
               static_cast<std::int16_t>(repeats ? std::min(precedent.repeats + 1, 2) : 0)};
}

}  // namespace stipple::edges
