#include "tests/reference/edges.h"

namespace reference::edges {
namespace {

constexpr Group kShiftCount{3380, 32, 5};
constexpr Group kShift{3540, 64, 5};
constexpr Group kShiftAfter{3860, 5, 5};
constexpr Group kShiftSign{3885, 3, 1};
constexpr Group kTouch{3888, 32, 2};
constexpr Group kRim{3952, 48, 7};
constexpr Group kRimActivity{4288, 28, 7};
constexpr Group kRimPrecedent{4484, 28, 7};
constexpr Group kRimSign{4680, 24, 1};
constexpr Group kRimSignPrecedent{4704, 20, 1};
constexpr Group kTint{4724, 18, 5};
constexpr Group kTintAfter{4814, 16, 5};

/// `a · b`
float inner(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }

struct RimCrack : Crack {
  Tone jump;
  Vector normal = {};
  float offset = 0;
  Int uncertainty = 0;

  [[nodiscard]] Vector across() const { return vector_of(way(heading + 1)); }
};

using Curve = std::vector<RimCrack>;

bool loops(const Curve& cracks) { return cracks.front().from == cracks.back().to(); }

// Curves

struct Probe {
  Vector middle;
  Vector across;
  Vector normal = across;
  float offset = 0.0F;
  float weight = 1.0F;
  float precision = 0.0F;
};

struct Arc {
  Vector origin;
  float level;
  Vector slope;
  float bend;

  [[nodiscard]] float offset_at(const Probe& p) const {
    const Vector r = p.middle - origin;
    return -((level + inner(slope, r)) + bend * inner(r, r));
  }
  [[nodiscard]] Vector normal_at(const Probe& p) const {
    return slope + (p.middle - origin) * (2.0F * bend);
  }
  [[nodiscard]] float miss(const Probe& p) const {
    return max(0.0F, abs(offset_at(p)) - 0.5F * inner(normal_at(p), p.across));
  }
  void add(Probe& p, float share) const {
    p.normal = p.normal + normal_at(p) * share;
    p.offset += offset_at(p) * share;
    p.weight += share;
  }
};

std::optional<Arc> fit_arc(std::span<const Probe> window) {
  const Int length = std::ssize(window);
  const Vector origin = window[length / 2].middle;
  const Vector chord = window.back().middle - window.front().middle;
  if (inner(chord, chord) < (0.2F * to_float(length - 1)) * to_float(length - 1)) return {};
  const Vector forward = chord * (1.0F / std::sqrt(inner(chord, chord)));
  const Vector up{-forward.y, forward.x};
  Tone s0{};
  Tone s1{};
  Tone s2{};
  for (const Probe& p : window) {
    const Vector r = p.middle - origin;
    const Tone terms{{1.0F, inner(r, forward), inner(r, r), inner(r, up)}};
    s0 += terms * p.precision;
    s1 += (terms * p.precision) * terms[1];
    s2 += (terms * p.precision) * terms[2];
  }
  s1 = s1 - s0 * (s1[0] / s0[0]);
  s2 = s2 - s0 * (s2[0] / s0[0]);
  s2 = s2 - s1 * (s2[1] / s1[1]);
  const float e = s2[3] * s2[3];
  const float c = s2[2] > 0.0F ? ((s2[3] / s2[2]) * e) / (e + 0.25F * s2[2]) : 0.0F;
  const float b = (s1[3] - c * s1[2]) / s1[1];
  const float a = ((s0[3] - b * s0[1]) - c * s0[2]) / s0[0];
  const float squared = (1.0F + b * b) - (4.0F * a) * c;
  if (squared < 0.2F) return {};
  const float scale = 1.0F / std::sqrt(squared);
  return Arc{origin, -a * scale, (up - forward * b) * scale, -c * scale};
}

void add_window(std::vector<Probe>& probes, Int first, Int length) {
  const std::span window = std::span(probes).subspan(first, length);
  float weight = to_float(length * length);
  const auto is_settled = [&](const Probe& p) { return p.weight > 8.0F * weight; };
  if (std::all_of(window.begin(), window.end(), is_settled)) return;
  const std::optional<Arc> arc = fit_arc(window);
  if (!arc) return;
  float misfit = 0.0F;
  for (const Probe& p : window) misfit += arc->miss(p) * arc->miss(p);
  if (misfit > 30.0F * 0.02F) return;
  const float k = 1.0F + misfit / 0.02F;
  weight = weight / (k * k);
  const float pace = 2.0F / to_float(length);
  for (Int i = 0; i < length; ++i) {
    const float place = (to_float(i) + 0.5F) * pace - 1.0F;
    arc->add(window[i], weight * ((1.0F + 0.05F) - place * place));
  }
  const float fade = 1.0F / (1.0F + 2.0F * pace);
  for (const Int direction : {-1, 1}) {
    float share = weight * 0.05F;
    Int i = direction < 0 ? first - 1 : first + length;
    for (Int n = 0; n < length / 3; ++n, i += direction) {
      if (i < 0 || i >= std::ssize(probes) || arc->miss(probes[i]) > 0.03F) break;
      share = share * fade;
      arc->add(probes[i], share);
    }
  }
}

void fit_curve(Curve& cracks) {
  const Int n = std::ssize(cracks);
  const Int lap = loops(cracks) ? min(n / 2, 68) : 0;
  const Int size = n + 2 * lap;
  std::vector<Probe> probes;
  for (Int i = 0; i < size; ++i) {
    const RimCrack& c = cracks[(n - lap + i) % n];
    probes.push_back({vector_of(c.from + c.to()) * 0.5F, c.across()});
  }
  for (Int i = 0; i < size; ++i) {
    const Vector chord = probes[min(size - 1, i + 4)].middle - probes[max(0, i - 4)].middle;
    const float aside = inner(chord, probes[i].across);
    const float squared = inner(chord, chord);
    const float gap = squared > 0.0F ? 1.0F - (aside * aside) / squared : 1.0F;
    probes[i].precision = 1.0F / (gap + 0.03F);
  }
  Int last_length = 0;
  for (const Int longest : {160, 104, 68, 44, 29, 19, 12, 8, 5}) {
    const Int length = min(longest, size);
    if (length == last_length || length < 3) continue;
    last_length = length;
    const Int stride = length / 3;
    for (Int first = 0; first + length < size + stride; first += stride) {
      add_window(probes, min(first, size - length), length);
    }
  }
  for (Int i = 0; i < n; ++i) {
    const Probe& p = probes[lap + i];
    const float norm = std::sqrt(inner(p.normal, p.normal));
    cracks[i].normal = norm > 0.0F ? p.normal * (1.0F / norm) : p.across;
    cracks[i].offset = clamp(p.offset / p.weight, -0.6F, 0.6F);
    cracks[i].uncertainty =
        one_if(p.weight <= 1600.0F) + one_if(p.weight <= 324.0F) + one_if(p.weight <= 81.0F);
  }
}

// The rim

struct RimPixel {
  Pair pixel;
  Int side;
  float depth;
  float coverage;
  Tone jump;
  Int at;
};

float area(float depth, Vector normal) {
  const float wide = max(abs(normal.x), abs(normal.y));
  const float narrow = min(abs(normal.x), abs(normal.y));
  const float inside = max(0.0F, (wide + narrow) / 2.0F - abs(depth));
  const float a = inside < narrow ? (inside * inside) / ((2.0F * wide) * narrow)
                                  : (inside - narrow / 2.0F) / wide;
  return depth < 0.0F ? 1.0F - a : a;
}

std::array<float, 2> shares_of(const Curve& cracks, Int at) {
  const Int n = std::ssize(cracks);
  const RimCrack& c = cracks[at];
  std::array shares{1.0F, 1.0F};
  for (const Int direction : {-1, 1}) {
    const Int j = at + direction;
    if ((j < 0 || j >= n) && !loops(cracks)) continue;
    const RimCrack& other = cracks[(j + n) % n];
    const Int turn = mod4(direction * (other.heading - c.heading));
    if (turn % 2 == 1) shares[turn == 1 ? 1 : 0] += max(0.0F, inner(c.normal, other.normal));
  }
  return shares;
}

void add_to_rim(std::vector<RimPixel>& rim, const RimPixel& entry) {
  const auto r = std::find_if(rim.rbegin(), rim.rend(),
                              [&](const RimPixel& other) { return other.side == entry.side; });
  if (r == rim.rend() || r->pixel != entry.pixel) {
    rim.push_back(entry);
    return;
  }
  const float total = r->coverage + entry.coverage;
  if (total > 0.0F) r->jump += (entry.jump - r->jump) * (entry.coverage / total);
  r->coverage = min(total, 1.0F);
  r->depth = min(r->depth, entry.depth);
}

std::vector<RimPixel> list_rim(const Curve& cracks, Int start, const std::vector<float>& moves) {
  std::vector<RimPixel> rim;
  for (Int i = 0; i < std::ssize(moves); ++i) {
    const RimCrack& c = cracks[start + i];
    const std::array shares = shares_of(cracks, start + i);
    for (const Int side : {0, 1}) {
      const float sign = side == 1 ? 1.0F : -1.0F;
      const float depth = 0.5F * inner(c.normal, c.across()) - sign * (c.offset + moves[i]);
      add_to_rim(rim, {.pixel = side == 1 ? c.right_pixel() : c.left_pixel(),
                       .side = side,
                       .depth = depth,
                       .coverage = area(depth, c.normal) / shares[side],
                       .jump = c.jump * -sign,
                       .at = start + i});
    }
  }
  return rim;
}

// Pieces

float cosine(Int k, Int i, Int m) {
  if (k == 0) return std::sqrt(1.0F / to_float(m));
  const Int phase = abs((k * (2 * i + 1)) % (4 * m) - 2 * m) - m;
  const float x = (1.57079637F * to_float(phase)) / to_float(m);
  const float q = x * x;
  return (std::sqrt(2.0F / to_float(m)) * x) *
         (1.0F - q * (1.0F / 6.0F - q * (1.0F / 120.0F - q / 5040.0F)));
}

Int shape_of(const Curve& cracks, const RimPixel& r, Int strength) {
  auto shape = static_cast<std::uint32_t>(2 * strength + r.side);
  for (Int j = r.at - 6; j <= r.at + 6; ++j) {
    shape = 5 * shape + (0 <= j && j < std::ssize(cracks) ? cracks[j].heading : 4);
  }
  shape *= 0x9E3779B1U;
  return shape ^ (shape >> 16);
}

class Pieces {
 public:
  explicit Pieces(Tile& tile) : tile_(tile), reader_(tile.reader) {}

  void read_piece(const Curve& cracks, Int start, Int m) {
    float e = 0.0F;
    Int uncertainties = 0;
    for (const RimCrack& crack : std::span(cracks).subspan(start, m)) {
      e += energy(crack.jump) / to_float(m);
      uncertainties += crack.uncertainty;
    }
    const Int contrast = contrast_of(e);
    const Int kind = 4 * contrast + (uncertainties + 3 * m / 4) / m;
    std::vector<float> moves(m);
    if (contrast > 0) read_shifts(e, contrast, kind, moves);
    const std::vector<RimPixel> rim = list_rim(cracks, start, moves);
    for (const RimPixel& r : rim) tile_.tone_at(r.pixel) += r.jump * r.coverage;
    if (!reader_.bit(kTouch[kind])) return;
    const bool tinted = tile_.channels > 1 && reader_.bit(kTouch[kind] + 1);
    for (const RimPixel& r : rim) correct(cracks, r, tinted);
  }

 private:
  struct Precedent {
    Int shape = 0;
    Int level = 0;
    Int repeats = 0;
  };

  [[nodiscard]] Int contrast_of(float e) const {
    return min((bit_width(to_int(min(e / (tile_.step * tile_.step), 1048576.0F))) + 1) / 2, 7);
  }

  void read_shifts(float e, Int contrast, Int kind, std::vector<float>& moves) {
    const Int m = std::ssize(moves);
    const Int terms = reader_.count(kShiftCount[kind]);
    if (terms > min(12, (m + 1) / 2)) refuse(Reason::damaged, "too many shifts");
    std::vector<Int> shift(terms);
    Int before = 0;
    for (Int k = terms - 1; k >= 0; --k) {
      const Int least = one_if(k == terms - 1);
      const Int v = least + reader_.count(kShift[(2 * octave(k, 4) + least) * 8 + contrast],
                                          kShiftAfter[octave(before, 5)]);
      before = before / 2 + v;
      shift[k] = v != 0 && reader_.bit(kShiftSign[k == 0 ? sign_class(first_shift_) : 1]) ? -v : v;
    }
    first_shift_ = terms > 0 ? shift[0] : 0;
    for_each(m, terms, [&](Int i, Int k) {
      moves[i] += (to_float(shift[k]) * ((1.5F * tile_.step) / std::sqrt(e))) * cosine(k, i, m);
    });
  }

  Int read_first_level(const Curve& cracks, const RimPixel& r, Int deep) {
    const Int strength = contrast_of(energy(r.jump));
    const Int uncertainty = cracks[r.at].uncertainty;
    const Int shape = shape_of(cracks, r, strength);
    Precedent& p = precedents_[shape % 16384];
    const Int sure = p.shape == shape ? 1 + p.repeats : 0;
    const Int expected = sure > 0 ? p.level : 0;
    Int v = reader_.count(
        kRim[6 * strength + deep], kRimActivity[4 * octave(activity_ / 2, 7) + uncertainty],
        kRimPrecedent[7 * sure + (expected == 0 ? 0 : 1 + octave(abs(expected) - 1, 6))]);
    activity_ += 8 * min(v, 8) - (activity_ + 5) / 6;
    if (v != 0 && reader_.bit(kRimSign[4 * deep + uncertainty],
                              kRimSignPrecedent[5 * sure + clamp(expected, -2, 2) + 2])) {
      v = -v;
    }
    const Int kept = clamp(v, -127, 127);
    p = {shape, kept, p.shape == shape && p.level == kept ? min(p.repeats + 1, 2) : 0};
    return v;
  }

  void correct(const Curve& cracks, const RimPixel& r, bool tinted) {
    const Int deep = to_int(clamp(r.depth * 6.0F, 0.0F, 5.0F));
    Levels levels{read_first_level(cracks, r, deep)};
    for (Int c = 1; tinted && c < tile_.channels; ++c) {
      const auto tint = [&](Int side) { return octave(abs(tints_[side][c]), 4); };
      levels[c] = reader_.number(kTint[3 * deep + octave(abs(levels[c - 1]), 3)],
                                 kTintAfter[4 * tint(r.side) + tint(1 - r.side)]);
      tints_[r.side][c] = levels[c];
    }
    Axis axis;
    axis.aim(r.jump);
    Tone t = floats_of(levels) * tile_.step;
    if (axis.mirror(r.jump)[0] < 0.0F) t[0] = -t[0];
    tile_.tone_at(r.pixel) += axis.mirror(t);
  }

  Tile& tile_;
  Reader& reader_;
  Int first_shift_ = 0;
  Int activity_ = 0;
  std::array<Levels, 2> tints_{};
  std::vector<Precedent> precedents_ = std::vector<Precedent>(16384);
};

}  // namespace

void read_rims(Tile& tile, const std::vector<Stroke>& strokes) {
  std::vector<Curve> curves;
  for (const Stroke& stroke : strokes) {
    Curve& curve = curves.emplace_back();
    for (const Crack c : stroke) {
      curve.push_back({c, tile.tone_at(c.right_pixel()) - tile.tone_at(c.left_pixel())});
    }
  }
  Pieces pieces(tile);
  for (Curve& curve : curves) {
    fit_curve(curve);
    const Int n = std::ssize(curve);
    Int start = 0;
    for (Int left = (n + 31) / 32; left >= 1; --left) {
      const Int m = (n - start) / left;
      pieces.read_piece(curve, start, m);
      start += m;
    }
  }
}

}  // namespace reference::edges
