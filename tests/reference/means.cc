#include "tests/reference/entropy.h"
#include "tests/reference/kernels.h"
#include "tests/reference/parts.h"

namespace reference::means {
namespace {

using Details = std::array<float, 3>;
using Coefficients = std::array<Int, 3>;

// Grids

Four cell(const Plane& p, Int x, Int y) {
  return {p.mirrored(2 * x, 2 * y), p.mirrored(2 * x + 1, 2 * y), p.mirrored(2 * x, 2 * y + 1),
          p.mirrored(2 * x + 1, 2 * y + 1)};
}

Details details_of(const Plane& p, Int x, Int y) {
  const auto [a, b, c, d] = cell(p, x, y);
  return {0.25F * ((a - d) - (b - c)), 0.25F * ((a - d) + (b - c)), 0.25F * ((a + d) - (b + c))};
}

void put_cell(Plane& p, Int x, Int y, float mean, const Details& s) {
  p(2 * x, 2 * y) = (mean + s[1]) + (s[0] + s[2]);
  p(2 * x + 1, 2 * y) = (mean + s[1]) - (s[0] + s[2]);
  p(2 * x, 2 * y + 1) = (mean - s[1]) + (s[0] - s[2]);
  p(2 * x + 1, 2 * y + 1) = (mean - s[1]) - (s[0] - s[2]);
}

Int side_at(Int side, Int depth) { return depth == 0 ? side : side_at((side + 1) / 2, depth - 1); }

Int total(const Coefficients& q) { return abs(q[0]) + abs(q[1]) + abs(q[2]); }

Int ring(const Grid<Coefficients>& q, Int x, Int y) {
  return total(q.zero(x - 1, y)) + total(q.zero(x + 1, y)) + total(q.zero(x, y - 1)) +
         total(q.zero(x, y + 1));
}

/// One step of the descent: from grid `depth + 1` to grid `depth`.
struct Level {
  Mode mode;
  Int depth;
  /// Of grid `depth`.
  Int width;
  Int height;
  float step;
  bool fast;
  const Plane& m;
  /// Null if the plane is plain.
  const Plane* gm;
  const Plane* gp;
  /// Null but in the second chroma plane.
  const Grid<Coefficients>* sibling;
  const Grid<Coefficients>& q_above;
  Grid<Coefficients>& q;

  [[nodiscard]] bool guided() const { return gm != nullptr; }
  [[nodiscard]] float per_step() const { return 1.0F / step; }
  [[nodiscard]] float depth_input() const { return to_float(min(depth, 4)) / 2.0F - 1.0F; }
};

// Guess

Plane guess(const Plane& m, Mode mode, float step) {
  const float near = mode == Mode::homogeneous ? 0.146F : 0.171875F;
  const float far = mode == Mode::homogeneous ? -0.025F : -0.0234375F;
  Plane t(m.w(), 2 * m.h());
  for_each(m.w(), m.h(), [&](Int x, Int y) {
    const float s = near * (m.mirrored(x, y - 1) - m.mirrored(x, y + 1)) +
                    far * (m.mirrored(x, y - 2) - m.mirrored(x, y + 2));
    t(x, 2 * y) = m(x, y) + s;
    t(x, 2 * y + 1) = m(x, y) - s;
  });
  Plane p(2 * m.w(), 2 * m.h());
  for_each(t.w(), t.h(), [&](Int x, Int y) {
    const float s = near * (t.mirrored(x - 1, y) - t.mirrored(x + 1, y)) +
                    far * (t.mirrored(x - 2, y) - t.mirrored(x + 2, y));
    p(2 * x, y) = t(x, y) + s;
    p(2 * x + 1, y) = t(x, y) - s;
  });
  if (mode == Mode::homogeneous || mode == Mode::biharmonic) return p;

  if (mode == Mode::eed) {
    const Operator op = Operator::edge_enhancing({p}, 0.4F * step, {});
    p = cycle(op, {}, {}, op.gain(p.w(), p.h(), {}), 1, p);
  } else {
    Grid<Rule> rule = orient(
        mode == Mode::wavelet ? wavelet_rule(1.0F, 0.25F * step) : spline_rule(0.1F * step), p);
    p = shrink(rule, p);
  }
  for_each(m.w(), m.h(), [&](Int x, Int y) { put_cell(p, x, y, m(x, y), details_of(p, x, y)); });
  return p;
}

// Networks

struct DetailNetwork {
  using Weights = std::array<std::int16_t, 3152>;
  static constexpr std::array<Int, 4> kStages{48, 32, 32, 16};
};
struct LoopFilterNetwork {
  using Weights = std::array<std::int16_t, 1644>;
  static constexpr std::array<Int, 4> kStages{48, 24, 16, 4};
};
#include "decoder/means/filters.inc"

/// The values at a stage. Those after the first use only the start.
using Values = std::array<Int, 48>;

Values network(Values values, std::span<const std::int16_t> a, const std::array<Int, 4>& stages) {
  Values sum{};
  for (Int stage = 0; stage < 3; ++stage) {
    const Int n = stages[stage];
    const Int m = stages[stage + 1];
    for (Int j = 0; j < m; ++j) {
      Int products = 0;
      for (Int i = 0; i < n; ++i) products += values[i] * a[i * m + j];
      sum[j] = 256 * a[n * m + j] + products;
    }
    for (Int j = 0; j < m; ++j) values[j] = clamp((sum[j] + 256) >> 9, 0, 32767);
    a = a.subspan((n + 1) * m);
  }
  return sum;
}

Int to_input(float v) { return to_int(clamp(v, -32767.0F, 32767.0F)); }
Int log_bits(float v) { return pattern(v) - (127 << 23); }
float rough_log(float v) { return to_float(log_bits(v)) * 0x1p-23F; }
float count(Int n) { return rough_log(to_float(1 + min(n, 255))); }

// Detail model

class DetailModel {
 public:
  explicit DetailModel(RangeDecoder& decoder)
      : decoder_(decoder), model_(std::array<std::int16_t, 239>{}, 32) {
    for (Int context = 216; context <= 220; ++context) model_.set_firmness(context, 1);
  }

  bool read_has_details() { return had_details_ = decoder_.decode(had_details_ ? 57344 : 16384); }

  bool read_run_significance(Int depth, Int activity_sum) {
    const Int n = bit_width(activity_sum);
    return model_.read(decoder_, -7 * 65536 + 32768 * n, {216 + min(depth, 4), 221 + n});
  }

  bool read_significance(Int activity, bool is_first) {
    return model_.read(decoder_, (is_first ? -3 : -5) * 65536 + 21845 * activity,
                       {is_first ? 229 : 230, 231 + activity});
  }

  Int read_coefficient(Int depth, Int k, Int nonzero, Int negative, Int beyond_one,
                       Int beyond_two) {
    const auto ask = [&](Int question, Int logit) {
      return model_.read(decoder_, logit,
                         {15 * question + 3 * min(depth, 4) + k,
                          120 + 12 * question + clamp((logit >> 16) + 8, 0, 11)});
    };
    if (!ask(0, nonzero)) return 0;
    const bool is_negative = ask(1, negative);
    Int n = 0;
    Int logit = beyond_one;
    while (n < 22 && ask(min(2 + n, 5), logit)) {
      logit = max(beyond_two - 98304 * n, -3 * 65536);
      ++n;
    }
    Int rest = min(n, 1);
    for (Int i = 1; i < n; ++i) rest = 2 * rest + one_if(i == 1 ? ask(6, -32768) : ask(7, 0));
    return is_negative ? -1 - rest : 1 + rest;
  }

 private:
  RangeDecoder& decoder_;
  LogisticModel model_;
  bool had_details_ = true;
};

// Detailting

using Offsets = std::array<std::array<Int, 2>, 8>;
constexpr Offsets kNear{{{-1, 0}, {1, 0}, {-1, -1}, {0, -1}, {1, -1}, {-1, 1}, {0, 1}, {1, 1}}};
constexpr Offsets kKnight{{{-1, -2}, {1, -2}, {-2, -1}, {2, -1}, {-2, 1}, {2, 1}, {-1, 2}, {1, 2}}};

class Band {
 public:
  Band(const Level& level, DetailModel& model, Plane& p, Int top, Int bottom)
      : level_(level),
        model_(model),
        p_(p),
        top_(top),
        bottom_(bottom),
        surprise_(level.m.w(), bottom - top + 1),
        miss_(level.m.w(), bottom - top + 1) {}

  void detail() {
    const Int w = level_.m.w();
    for (Int y = top_; y <= bottom_; ++y) {
      for (Int left = 0; left < w; left += 16) refine_run(left, min(left + 15, w - 1), y);
    }
  }

 private:
  using Description = std::array<float, 48>;

  [[nodiscard]] bool has(Int x, Int y) const { return miss_.has(x, y - top_); }
  [[nodiscard]] Coefficients q(Int x, Int y) const {
    return has(x, y) ? level_.q(x, y) : Coefficients{};
  }
  [[nodiscard]] Details surprise(Int x, Int y) const { return surprise_.zero(x, y - top_); }
  [[nodiscard]] float miss(Int x, Int y) const { return miss_.zero(x, y - top_); }

  [[nodiscard]] Details hint(Int x, Int y) const {
    if (!has(x, y)) return {};
    const Plane& gm = *level_.gm;
    const Details s = details_of(*level_.gp, x, y);
    return {s[0] - 0.125F * (gm.mirrored(x - 1, y) - gm.mirrored(x + 1, y)),
            s[1] - 0.125F * (gm.mirrored(x, y - 1) - gm.mirrored(x, y + 1)), s[2]};
  }

  [[nodiscard]] float contrast(Int x, Int y) const {
    const Plane& m = level_.m;
    const auto pair = [&](Int i, Int j) {
      return abs(m.mirrored(x - i, y - j) - m(x, y)) + abs(m.mirrored(x + i, y + j) - m(x, y));
    };
    return 0.125F * (pair(1, 0) + pair(-1, 1) + pair(0, 1) + pair(1, 1));
  }

  [[nodiscard]] Int activity(Int x, Int y) const {
    for (const Coefficients& coefficients :
         {q(x - 1, y), q(x - 1, y - 1), q(x, y - 1), q(x + 1, y - 1)}) {
      if (total(coefficients) > 0) return 8;
    }
    if (level_.sibling != nullptr && total((*level_.sibling)(x, y)) > 0) return 8;
    float v = contrast(x, y);
    if (level_.guided()) {
      const Details s = hint(x, y);
      v = v + 0.25F * (abs(s[0]) + abs(s[1]) + abs(s[2]));
    }
    return to_int(min(v * ((level_.fast ? 1.0F : 16.0F) * level_.per_step()), 8.0F));
  }

  void refine_run(Int left, Int right, Int y) {
    bool has_skipped = false;
    Int activity_sum = 0;
    for (Int x = left; x <= right; ++x) {
      if (const Int value = activity(x, y); value < 8) {
        has_skipped = true;
        activity_sum += value;
      }
    }
    const bool has_significant =
        has_skipped && model_.read_run_significance(level_.depth, activity_sum);
    bool is_first = true;
    for (Int x = left; x <= right; ++x) {
      const Int value = activity(x, y);
      if (value == 8) {
        refine_cell(x, y, false);
      } else if (has_significant && model_.read_significance(value, is_first)) {
        is_first = false;
        refine_cell(x, y, true);
      }
    }
  }

  void refine_cell(Int x, Int y, bool is_flagged) {
    Description v = describe(x, y, is_flagged);
    float size = contrast(x, y) + (miss(x - 1, y) + miss(x, y - 1)) / 8.0F;
    const Details guessed = details_of(p_, x, y);
    const bool has_right = 2 * x + 1 < level_.width;
    const bool has_lower = 2 * y + 1 < level_.height;
    const std::array exists{has_right, has_lower, has_right && has_lower};
    Details s{};
    for (Int k = 0; k < 3; ++k) {
      if (!exists[k]) continue;
      const float scale = size + 0.5F * level_.step;
      v[47] = rough_log(scale * level_.per_step()) / 2.0F;
      Values inputs{};
      for (Int i = 0; i < 48; ++i) {
        inputs[i] = to_input(v[i] * (i < 32 ? 256.0F * (1.0F / scale) : 256.0F));
      }
      const Values out =
          network(inputs, level_.guided() ? kGuidedDetail : kPlainDetail, DetailNetwork::kStages);
      const auto odds = [&](Int j) { return clamp(out[5 * k + j] >> 1, -12 * 65536, 12 * 65536); };
      s[k] = guessed[k] + (size / 4.0F) * (0x1p-17F * to_float(out[5 * k]));
      const Int coefficient =
          model_.read_coefficient(level_.depth, k, odds(1), odds(2), odds(3), odds(4));
      if (coefficient != 0) {
        const float change = to_float(coefficient) * level_.step;
        s[k] += change;
        level_.q(x, y)[k] = clamp(coefficient, -40, 40);
        if (k < 2) {
          v[30 + k] = 2.0F * change;
          v[41 + k] = count(abs(coefficient));
          size += abs(change) / 2.0F;
        }
      }
      s[k] = clamp(s[k], -1024.0F, 1024.0F);
      surprise_(x, y - top_)[k] = 2.0F * (s[k] - guessed[k]);
      miss_(x, y - top_) += abs(surprise(x, y)[k]);
    }
    put_cell(p_, x, y, level_.m(x, y), s);
  }

  [[nodiscard]] Description describe(Int x, Int y, bool is_flagged) const {
    const auto m = [&](Int i, Int j) { return level_.m.mirrored(x + i, y + j) - level_.m(x, y); };
    Description v{};
    for (Int n = 0; n < 8; ++n) v[n] = m(kNear[n][0], kNear[n][1]);
    v[8] = m(-2, 0);
    v[9] = m(2, 0);
    v[10] = m(0, -2);
    v[11] = m(0, 2);
    if (level_.guided()) {
      fit_to_luma(x, y, v);
    } else {
      for (Int n = 0; n < 8; ++n) v[12 + n] = m(kKnight[n][0], kKnight[n][1]);
    }
    for (Int k = 0; k < 3; ++k) {
      v[20 + k] = surprise(x - 1, y)[k];
      v[23 + k] = surprise(x, y - 1)[k];
      v[32 + k] = count(abs(q(x - 1, y)[k]));
      v[35 + k] = count(abs(q(x, y - 1)[k]));
      v[38 + k] = count(abs(q(x - 1, y - 1)[k]) + abs(q(x + 1, y - 1)[k]) + abs(q(x - 2, y)[k]) +
                        abs(q(x, y - 2)[k]));
    }
    for (Int k = 0; k < 2; ++k) {
      v[26 + k] = surprise(x - 1, y - 1)[k];
      v[28 + k] = surprise(x + 1, y - 1)[k];
    }
    v[43] = count(total(level_.q_above.zero(x / 2, y / 2)));
    v[44] = count(ring(level_.q_above, x / 2, y / 2) + total(q(x - 2, y - 1)) +
                  total(q(x + 2, y - 1)) + total(q(x - 1, y - 2)) + total(q(x + 1, y - 2))) /
            2.0F;
    if (is_flagged) {
      v[45] = -4.0F;
    } else if (level_.sibling != nullptr) {
      v[45] = count(1 + total((*level_.sibling)(x, y)));
    }
    v[46] = level_.depth_input();
    return v;
  }

  void fit_to_luma(Int x, Int y, Description& v) const {
    const float step = level_.step;
    const float per_step = level_.per_step();
    Four both{};
    Four guide2{step * step};
    Four own2{step * step / 16.0F};
    const auto add = [&](Int part, float g, float o) {
      both[part] += g * o;
      guide2[part] += g * g;
      own2[part] += o * o;
    };
    const auto sum = [](const Four& p) { return (p[0] + p[2]) + (p[1] + p[3]); };

    const Plane& gm = *level_.gm;
    for (Int n = 0; n < 8; ++n) {
      add(n % 4, gm.mirrored(x + kNear[n][0], y + kNear[n][1]) - gm(x, y), v[n]);
    }
    for (Int k = 0; k < 2; ++k) {
      add(k, 4.0F * hint(x - 1, y)[k], 2.0F * surprise(x - 1, y)[k]);
      add(2 + k, 4.0F * hint(x, y - 1)[k], 2.0F * surprise(x, y - 1)[k]);
    }
    const float slope = sum(both) / sum(guide2);
    for (Int k = 0; k < 3; ++k) {
      v[12 + k] = (4.0F * slope) * hint(x, y)[k];
      v[15 + k] = step * rough_log(1.0F + (2.0F * abs(hint(x, y)[k])) * per_step);
    }
    v[18] = (((2.0F * step) * slope) * sum(both)) / sum(own2);
    v[19] = (step / 4.0F) * rough_log((sum(guide2) * per_step) * per_step);
  }

  const Level& level_;
  DetailModel& model_;
  Plane& p_;
  Int top_;
  Int bottom_;
  /// These two hold only the band's rows.
  Grid<Details> surprise_;
  Plane miss_;
};

// The in-loop filter

void describe_coefficients(const Level& level, Int x, Int y, Values& inputs) {
  const auto sign = [&](Int i, Int j, Int k) {
    return 256 * clamp(level.q.zero(x + i, y + j)[k], -1, 1);
  };
  for (Int k = 0; k < 3; ++k) {
    inputs[32 + 2 * k] = sign(0, 0, k);
    inputs[33 + 2 * k] = abs(sign(0, 0, k));
  }
  inputs[38] = sign(1, 0, 0);
  inputs[39] = sign(1, 0, 1);
  inputs[40] = sign(0, 1, 0);
  inputs[41] = sign(0, 1, 1);
  inputs[42] = sign(-1, 0, 0);
  inputs[43] = sign(0, -1, 1);
  inputs[44] = log_bits(to_float(1 + ring(level.q, x, y))) >> 15;
  inputs[45] = log_bits(to_float(1 + total(level.q(x, y)))) >> 15;
}

void filter_cell(const Level& level, const Plane& before, Int x, Int y, Plane& result) {
  const float step = level.step;
  const auto p = [&](Int i, Int j) {
    return before.mirrored(2 * x + i, 2 * y + j) - level.m(x, y);
  };
  std::array<float, 16> own{};
  for (Int n = 0; n < 16; ++n) own[n] = p(n % 4 - 1, n / 4 - 1);
  float activity = 0.0F;
  for (Int n = 0; n < 8; ++n) activity += abs(own[2 * n]) + abs(own[2 * n + 1]);
  activity = 0.0625F * activity;
  if (activity <= 0.2F * step) return;

  const float scale = activity + 0.5F * step;
  const float per_scale = 1.0F / scale;
  const float factor = 256.0F * per_scale;
  Values inputs{};
  for (Int n = 0; n < 16; ++n) inputs[n] = to_input(own[n] * factor);
  if (!level.guided()) {
    for (Int n = 0; n < 4; ++n) {
      inputs[16 + n] = to_input(p(n - 1, -2) * factor);
      inputs[20 + n] = to_input(p(n - 1, 3) * factor);
      inputs[24 + 2 * n] = to_input(p(-2, n - 1) * factor);
      inputs[25 + 2 * n] = to_input(p(3, n - 1) * factor);
    }
  } else {
    float both = 0.0F;
    float guide2 = step * step;
    std::array<float, 16> g{};
    for (Int n = 0; n < 16; ++n) {
      g[n] = level.gp->mirrored(2 * x + n % 4 - 1, 2 * y + n / 4 - 1) - (*level.gm)(x, y);
      both += g[n] * own[n];
      guide2 += g[n] * g[n];
    }
    for (Int n = 0; n < 16; ++n) inputs[16 + n] = to_input(g[n] * ((both / guide2) * factor));
  }
  describe_coefficients(level, x, y, inputs);
  inputs[46] = to_int(256.0F * level.depth_input());
  inputs[47] = log_bits(scale * level.per_step()) >> 16;

  const Values out = network(inputs, level.guided() ? kGuidedLoopFilter : kPlainLoopFilter,
                             LoopFilterNetwork::kStages);
  const float gain = ((activity * per_scale) * step) * 0x1p-17F;
  for (Int n = 0; n < 4; ++n) result(2 * x + n % 2, 2 * y + n / 2) += gain * to_float(out[n]);
}

Plane loop_filter(const Level& level, const Plane& p) {
  Plane result = p;
  for_each(level.m.w(), level.m.h(), [&](Int x, Int y) { filter_cell(level, p, x, y, result); });
  return result;
}

// Descent

struct Descended {
  Plane plane;
  std::vector<Grid<Coefficients>> q;
};

/// `luma` is empty for a plain plane, and `sibling` but for the second chroma plane.
Descended descend(const Header& header, std::vector<RangeDecoder>& decoders,
                  const std::vector<float>& steps, const Planes& luma,
                  const std::vector<Grid<Coefficients>>& sibling, float mean) {
  std::vector<DetailModel> models(decoders.begin(), decoders.end());
  std::vector<Grid<Coefficients>> q(steps.size());
  Plane m(1, 1, mean);
  for (Int depth = std::ssize(steps) - 2; depth >= 0; --depth) {
    const Int h = m.h();
    q[depth] = {m.w(), h};
    const Level level{.mode = header.mode,
                      .depth = depth,
                      .width = side_at(header.width, depth),
                      .height = side_at(header.height, depth),
                      .step = steps[depth],
                      .fast = header.mode == Mode::homogeneous && m.w() * h > power(15),
                      .m = m,
                      .gm = luma.empty() ? nullptr : &luma[depth + 1],
                      .gp = luma.empty() ? nullptr : &luma[depth],
                      .sibling = sibling.empty() ? nullptr : &sibling[depth],
                      .q_above = q[depth + 1],
                      .q = q[depth]};
    Plane p = guess(m, level.mode, level.step);
    const Int bands = clamp(h / 32 * 2, 1, std::ssize(decoders));
    for (Int band = 0; band < bands; ++band) {
      if (models[band].read_has_details()) {
        Band(level, models[band], p, h * band / bands, h * (band + 1) / bands - 1).detail();
      }
    }
    if (!level.fast) p = loop_filter(level, p);
    m = plane_of(level.width, level.height, p);
  }
  return {m, q};
}

// Layers

/// One for each grid, 0..D.
std::vector<float> steps_of(const Header& header, Int fineness) {
  std::vector<float> steps;
  float s = 8.0F * quantiser_step(fineness);
  for (Int depth = 0;; ++depth) {
    const Int w = side_at(header.width, depth);
    const Int h = side_at(header.height, depth);
    const bool is_last = w == 1 && h == 1;
    if (!is_last) s = s * (w > 1 && h > 1 ? 0.5F : 0.70710678F);
    steps.push_back(s);
    if (is_last) return steps;
    if (depth < 4) s = s * 0.95F;
  }
}

float read_mean(RangeDecoder& decoder, Layer layer, float last_step) {
  float unit = 256.0F;
  Int n = 1;
  while (n < 20 && unit > last_step) {
    unit = unit / 2.0F;
    ++n;
  }
  return middle_of(layer) + unit * to_float(decoder.bits(n) - power(n - 1));
}

void turn_back(Int turn, Plane& u, Plane& v) {
  constexpr std::array kSine{0.0F,        0.19509032F, 0.38268343F, 0.55557023F, 0.70710678F,
                             0.83146961F, 0.92387953F, 0.98078528F, 1.0F};
  const float c = turn > 8 ? -kSine.at(turn - 8) : kSine.at(8 - turn);
  const float s = kSine.at(8 - abs(turn - 8));
  for_each(u.w(), u.h(), [&](Int x, Int y) {
    const float old_u = u(x, y);
    u(x, y) = c * old_u - s * v(x, y);
    v(x, y) = c * v(x, y) + s * old_u;
  });
}

Planes pyramid_of(const Plane& finest) {
  Planes luma{finest};
  while (luma.back().w() > 1 || luma.back().h() > 1) {
    const Plane& below = luma.back();
    luma.push_back(plane_of((below.w() + 1) / 2, (below.h() + 1) / 2, [&](Int x, Int y) {
      const auto [a, b, c, d] = cell(below, x, y);
      return 0.25F * ((a + d) + (b + c));
    }));
  }
  return luma;
}

}  // namespace

Planes decode(const Header& header, const Streams& streams) {
  const Int pixels = header.width * header.height;
  const Int needed =
      pixels < power(18) ? 1 : clamp(header.height / 64, 1, 2 * (1 + pixels / power(20)));
  if (std::ssize(streams) != needed) refuse(Reason::damaged, "miscounted streams of means");
  std::vector<RangeDecoder> decoders(streams.begin(), streams.end());
  RangeDecoder& fields = decoders.front();

  Planes planes;
  Int fineness = 0;
  for (const Layer layer : layers_of(header.channels)) {
    if (layer == Layer::luma || fields.flag()) fineness = read_fineness(fields);
    const Int turn = layer == Layer::chroma ? fields.bits(4) : 0;
    const std::vector<float> steps = steps_of(header, fineness);
    const Planes luma = layer == Layer::chroma ? pyramid_of(planes.front()) : Planes{};
    Descended last;
    for (Int p = 0; p < planes_in(layer); ++p) {
      const float mean = read_mean(fields, layer, steps.back());
      last = descend(header, decoders, steps, luma, last.q, mean);
      planes.push_back(last.plane);
    }
    if (layer == Layer::chroma) turn_back(turn, planes[1], planes[2]);
  }
  return planes;
}

}  // namespace reference::means
