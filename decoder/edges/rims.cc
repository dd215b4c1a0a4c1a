#include "decoder/edges/rims.h"

#include <cmath>
#include <numbers>

namespace stipple::edges {
namespace {

// The area of a pixel beyond a line at `depth` from its centre.
float area_beyond(float depth, Vector normal) {
  const float wide = std::max(std::abs(normal.x), std::abs(normal.y));
  const float narrow = std::min(std::abs(normal.x), std::abs(normal.y));
  const float inside = std::max(0.0F, (wide + narrow) / 2 - std::abs(depth));
  const float area =
      inside < narrow ? inside * inside / (2 * wide * narrow) : (inside - narrow / 2) / wide;
  return depth < 0 ? 1 - area : area;
}

int contrast_class(float squared_jump, float step) {
  constexpr float kMost = 1 << 20;
  const int ratio = static_cast<int>(std::min(squared_jump / (step * step), kMost));
  return std::min((Coder::bit_length(ratio) + 1) / 2, RimSyntax::kContrasts - 1);
}

}  // namespace

float cosine_basis(int length, int k, int i) {
  if (k == 0) return std::sqrt(1 / static_cast<float>(length));
  // The cosine as the sine of an angle within a quarter turn, by Taylor's series.
  const int phase = std::abs(k * (2 * i + 1) % (4 * length) - 2 * length) - length;
  const float x =
      std::numbers::pi_v<float> / 2 * static_cast<float>(phase) / static_cast<float>(length);
  return std::sqrt(2 / static_cast<float>(length)) * x *
         (1 - x * x * (1.0F / 6 - x * x * (1.0F / 120 - x * x / 5040)));
}

RimBasis::RimBasis(const RimPixel& pixel) {
  axis_.aim(pixel.step);
  sign_ = axis_.mirror(pixel.step)[0] < 0 ? -1 : 1;
}

Rims::Rims(const Strokes& strokes, std::span<const Tangent> tangents, const Picture& painted,
           float step)
    : strokes_(strokes), tangents_(tangents), step_(step) {
  jumps_.reserve(strokes.cracks.size());
  for (const Crack& crack : strokes.cracks) {
    jumps_.push_back(painted[crack.right_pixel()] - painted[crack.left_pixel()]);
  }
  for (int i = 0; i < strokes.count(); ++i) add_pieces(strokes.starts[i], strokes.starts[i + 1]);
}

void Rims::add_pieces(int first, int end) {
  const int parts = (end - first + kMaxPieceCracks - 1) / kMaxPieceCracks;
  for (int at = first, left = parts; left > 0; --left) {
    const int cracks = (end - at) / left;
    float squared_jump = 0;
    int uncertainty = 0;
    for (int i = at; i < at + cracks; ++i) {
      squared_jump += energy(jumps_[i]) / static_cast<float>(cracks);
      uncertainty += tangents_[i].uncertainty;
    }
    const int contrast = contrast_class(squared_jump, step_);
    constexpr float kShiftScale = 1.5F;
    pieces_.push_back({at,
                       first,
                       end,
                       contrast > 0 ? kShiftScale * step_ / std::sqrt(squared_jump) : 0,
                       {contrast, (uncertainty + cracks * 3 / 4) / cracks, cracks}});
    at += cracks;
  }
}

// Inside a turn, a pixel has two cracks. They cut off the same area if the curve runs straight
// there, and different ones at a corner.
std::array<float, 2> Rims::shares_at(const Piece& piece, int at) const {
  const std::vector<Crack>& cracks = strokes_.cracks;
  std::array<float, 2> shares{1, 1};
  for (const int way : {-1, 1}) {
    int other = at + way;
    if (other < piece.stroke_first || other >= piece.stroke_end) {
      if (cracks[piece.stroke_first].from != cracks[piece.stroke_end - 1].to()) continue;
      other -= way * (piece.stroke_end - piece.stroke_first);
    }
    const int turn = turned(way * (cracks[other].heading - cracks[at].heading), 0);
    if (turn % 2 == 0) continue;
    shares[turn == 1 ? 1 : 0] += std::max(0.0F, tangents_[at].normal.dot(tangents_[other].normal));
  }
  return shares;
}

std::span<const RimPixel> Rims::rim_of(const Piece& piece, const Shifts& shifts) {
  const int count = piece.traits.cracks;
  std::array<float, kMaxPieceCracks> moves{};
  for (int k = 0; k < shifts.count; ++k) {
    if (shifts.levels[k] == 0) continue;
    const float size = static_cast<float>(shifts.levels[k]) * piece.shift_step;
    for (int i = 0; i < count; ++i) moves[i] += size * cosine_basis(count, k, i);
  }
  rim_.clear();
  std::array<std::size_t, 2> latest{};
  for (int i = 0; i < count; ++i) {
    const int at = piece.first + i;
    const Crack crack = strokes_.cracks[at];
    const Tangent& tangent = tangents_[at];
    const float gap = 0.5F * tangent.normal.dot(Vector::of(kStride[turned(crack.heading, 1)]));
    const std::array<float, 2> shares = shares_at(piece, at);
    for (int side = 0; side < 2; ++side) {
      const float sign = side == 1 ? 1 : -1;
      const Spot place = side == 1 ? crack.right_pixel() : crack.left_pixel();
      const float depth = gap - sign * (tangent.offset + moves[i]);
      const float coverage = area_beyond(depth, tangent.normal) / shares[side];
      const Tone step = jumps_[at] * -sign;
      if (i > 0 && rim_[latest[side]].place == place) {
        RimPixel& pixel = rim_[latest[side]];
        const float total = pixel.coverage + coverage;
        if (total > 0) pixel.step += (step - pixel.step) * (coverage / total);
        pixel.coverage = std::min(total, 1.0F);
        pixel.depth = std::min(pixel.depth, depth);
        pixel.last = i;
      } else {
        latest[side] = rim_.size();
        rim_.push_back({place, step, coverage, depth, i, i, side == 1});
      }
    }
  }
  return rim_;
}

RimTraits Rims::traits_of(const Piece& piece, const RimPixel& pixel) const {
  constexpr int kShapeReach = 6;
  const int at = piece.first + pixel.first;
  const int contrast = contrast_class(energy(pixel.step), step_);
  std::uint32_t shape = 2 * contrast + (pixel.on_right ? 1 : 0);
  for (int i = at - kShapeReach; i <= at + kShapeReach; ++i) {
    const bool exists = i >= piece.stroke_first && i < piece.stroke_end;
    shape = shape * 5 + (exists ? strokes_.cracks[i].heading : 4);
  }
  shape *= 0x9E3779B1U;
  constexpr float kDepthsPerPixel = 6;
  const auto depth = static_cast<int>(
      std::clamp(pixel.depth * kDepthsPerPixel, 0.0F, float{RimSyntax::kDepths - 1}));
  return {contrast, tangents_[at].uncertainty, depth, pixel.on_right, shape ^ shape >> 16U};
}

Tone Rims::correction(const RimPixel& pixel, const Levels& levels) const {
  return RimBasis(pixel).out_of(tone_of(levels) * step_);
}

void draw_rim(std::span<const RimPixel> rim, const Canvas& canvas, float sign) {
  for (const RimPixel& pixel : rim) {
    if (pixel.coverage == 0) continue;
    canvas.add(pixel.place, pixel.step * (pixel.coverage * sign));
  }
}

}  // namespace stipple::edges
