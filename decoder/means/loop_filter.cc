#include "decoder/means/loop_filter.h"

#include <algorithm>
#include <cstring>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decoder/means/loop_filter.cc"
#include <hwy/foreach_target.h>

#include "codec/network/network-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace {

// A cell whose pixels differ by less than this many steps stays as it is.
constexpr float kUnfilteredSteps = 0.2F;

// Four by four pixels around each cell of a vector, less its mean.
using Patch = std::array<Floats, 16>;
using FilterPairs = std::array<Words, kLoopFilterShape.inputs / 2>;

HWY_INLINE void load_two(const float* from, Floats mean, Floats* to) {
  hn::LoadInterleaved2(FloatTag(), from, to[0], to[1]);
  to[0] = to[0] - mean;
  to[1] = to[1] - mean;
}

HWY_INLINE void load_four(const float* from, Floats mean, Floats* to) {
  load_two(from, mean, to);
  load_two(from + 2, mean, to + 2);
}

HWY_INLINE void load_patch(const Plane& pixels, std::ptrdiff_t x, int y, Floats mean,
                           Patch& patch) {
  STIPPLE_UNROLL(4)
  for (std::size_t i = 0; i < 4; ++i)
    load_four(pixels.row(2 * y - 1) + i * pixels.stride() + 2 * x - 1, mean, &patch[4 * i]);
}

// The four pixels above a patch, the four below, and those at the ends of each of its rows.
HWY_INLINE void load_rim(const Plane& pixels, std::ptrdiff_t x, int y, Floats mean, Patch& rim) {
  load_four(pixels.row(2 * y - 2) + 2 * x - 1, mean, rim.data());
  load_four(pixels.row(2 * y + 3) + 2 * x - 1, mean, &rim[4]);
  STIPPLE_UNROLL(4)
  for (int i = 0; i < 4; ++i) {
    std::array<Floats, 4> ends;
    load_two(pixels.row(2 * y - 1 + i) + 2 * x - 2, mean, ends.data());
    load_two(pixels.row(2 * y - 1 + i) + 2 * x + 2, mean, &ends[2]);
    rim[8 + 2 * i] = ends[0];
    rim[9 + 2 * i] = ends[3];
  }
}

// The slope of the line that best takes the guide's patch to the plane's own.
HWY_INLINE Floats slope_between(const Patch& guide, const Patch& own, float step) {
  Floats both = splat(0);
  Floats guide2 = splat(step * step);
  STIPPLE_UNROLL(16)
  for (std::size_t i = 0; i < own.size(); ++i) {
    both = both + guide[i] * own[i];
    guide2 = guide2 + guide[i] * guide[i];
  }
  return both / guide2;
}

HWY_INLINE void put_patch(const Patch& patch, Floats scale, Words* pairs) {
  STIPPLE_UNROLL(8)
  for (std::size_t i = 0; i < patch.size(); i += 2)
    pairs[i / 2] = pair_of(network_input(patch[i] * scale), network_input(patch[i + 1] * scale));
}

// rough_log2() as an input.
HWY_INLINE Words log_input(Floats value) {
  return hn::ShiftRight<23 - kValueBits>(hn::BitCast(WordTag(), value) - words(127 << 23));
}

template <int kByte>
HWY_INLINE Words coefficient_in(Words cells) {
  return hn::ShiftRight<24>(hn::ShiftLeft<24 - 8 * kByte>(cells));
}

template <int kByte>
HWY_INLINE Words sign_input(Words cells) {
  return hn::ShiftLeft<kValueBits>(
      hn::Min(hn::Max(coefficient_in<kByte>(cells), words(-1)), words(1)));
}

HWY_INLINE Words load_coefficients(const CoefficientGrid& grid, int x, int y) {
  // NOLINTNEXTLINE(*-reinterpret-cast): a cell is four bytes.
  return hn::LoadU(WordTag(), reinterpret_cast<const std::int32_t*>(grid.row(y) + x));
}

HWY_INLINE void put_coefficients(const MeansStage& stage, int x, int y, Floats scale,
                                 Words* pairs) {
  const Words own = load_coefficients(stage.coefficients, x, y);
  const Words left = load_coefficients(stage.coefficients, x - 1, y);
  const Words right = load_coefficients(stage.coefficients, x + 1, y);
  const Words above = load_coefficients(stage.coefficients, x, y - 1);
  const Words below = load_coefficients(stage.coefficients, x, y + 1);
  pairs[0] = pair_of(sign_input<0>(own), hn::Abs(sign_input<0>(own)));
  pairs[1] = pair_of(sign_input<1>(own), hn::Abs(sign_input<1>(own)));
  pairs[2] = pair_of(sign_input<2>(own), hn::Abs(sign_input<2>(own)));
  pairs[3] = pair_of(sign_input<0>(right), sign_input<1>(right));
  pairs[4] = pair_of(sign_input<0>(below), sign_input<1>(below));
  pairs[5] = pair_of(sign_input<0>(left), sign_input<1>(above));
  const Words around = coefficient_in<3>(left) + coefficient_in<3>(right) +
                       coefficient_in<3>(above) + coefficient_in<3>(below);
  pairs[6] = pair_of(log_input(hn::ConvertTo(FloatTag(), around + words(1))),
                     log_input(hn::ConvertTo(FloatTag(), coefficient_in<3>(own) + words(1))));
  pairs[7] = pair_of(network_input(splat(kValueOne * depth_input(stage.depth))),
                     hn::ShiftRight<1>(log_input(scale * splat(stage.per_step))));
}

// Finds the inputs and the gains of a vector of cells. False, at once, if none is active.
HWY_INLINE bool describe_filtered(const MeansStage& stage, int x, int y, FilterPairs& pairs,
                                  Floats& gains) {
  const Floats mean = load(stage.means.row(y) + x);
  Patch patch;
  load_patch(stage.pixels, x, y, mean, patch);
  Floats contrast = splat(0);
  STIPPLE_UNROLL(8)
  for (std::size_t i = 0; i < patch.size(); i += 2)
    contrast = contrast + (hn::Abs(patch[i]) + hn::Abs(patch[i + 1]));
  contrast = splat(1.0F / 16) * contrast;
  const auto is_active = hn::And(contrast > splat(kUnfilteredSteps * stage.step),
                                 hn::FirstN(FloatTag(), stage.means.width() - x));
  if (hn::AllFalse(FloatTag(), is_active)) return false;

  const Floats scale = contrast + splat(kScaleFloorSteps * stage.step);
  const Floats per_scale = splat(1) / scale;
  gains = hn::IfThenElseZero(is_active, contrast * per_scale * splat(stage.step));
  const Floats to_input = splat(kValueOne) * per_scale;
  put_patch(patch, to_input, pairs.data());
  Patch other;
  if (stage.guide_pixels == nullptr) {
    load_rim(stage.pixels, x, y, mean, other);
    put_patch(other, to_input, &pairs[8]);
  } else {
    load_patch(*stage.guide_pixels, x, y, load(stage.guide_means->row(y) + x), other);
    put_patch(other, slope_between(other, patch, stage.step) * to_input, &pairs[8]);
  }
  put_coefficients(stage, x, y, scale, &pairs[16]);
  return true;
}

void find_moves(const MeansStage& stage, const LoopFilterNetwork& network, int y,
                FilterMoves& moves) {
  moves.y = y;
  moves.columns.clear();
  for (int x = 0; x < stage.means.width(); x += lanes()) {
    FilterPairs pairs;
    Floats gains;
    if (!describe_filtered(stage, x, y, pairs, gains)) continue;
    const auto outputs = run_each(network, pairs.data());
    gains = gains * splat(kOutputUnit);
    float* out = &moves.amounts[4 * moves.columns.size() * lanes()];
    STIPPLE_UNROLL(2)
    for (std::size_t i = 0; i < 4; i += 2) {
      hn::StoreInterleaved2(gains * hn::ConvertTo(FloatTag(), outputs[i]),
                            gains * hn::ConvertTo(FloatTag(), outputs[i + 1]), FloatTag(),
                            out + i * lanes());
    }
    moves.columns.push_back(2 * x);
  }
}

void make_moves(const FilterMoves& moves, Plane& pixels) {
  const float* amount = moves.amounts.data();
  for (const int column : moves.columns) {
    STIPPLE_UNROLL(4)
    for (int i = 0; i < 4; ++i, amount += lanes()) {
      const int x = column + i % 2 * lanes();
      if (x >= pixels.width()) continue;
      float* at = pixels.row(2 * moves.y + i / 2) + x;
      store(load(at) + load(amount), at);
    }
  }
}

void visit_filtered(const MeansStage& stage, int y,
                    const std::function<void(const FilteredCell&)>& visit) {
  for (int x = 0; x < stage.means.width(); x += lanes()) {
    FilterPairs pairs;
    Floats gains;
    if (!describe_filtered(stage, x, y, pairs, gains)) continue;
    std::array<float, kWordLanes> each_gain{};
    store(gains, each_gain.data());
    std::array<std::array<std::int32_t, kWordLanes>, kLoopFilterShape.inputs / 2> each_pair{};
    for (std::size_t i = 0; i < pairs.size(); ++i)
      hn::StoreU(pairs[i], WordTag(), each_pair[i].data());
    for (int lane = 0; lane < lanes(); ++lane) {
      FilteredCell cell{x + lane, y, {}, each_gain[lane]};
      for (std::size_t i = 0; i < pairs.size(); ++i)
        std::memcpy(&cell.inputs[2 * i], &each_pair[i][lane], sizeof(std::int32_t));
      if (cell.gain > 0) visit(cell);
    }
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple {
namespace {

// An active cell is so much work that even a small grid is worth sharing, and active cells lie so
// unevenly that it takes many bands to keep the threads level.
int filter_band_height(Size cells) {
  constexpr int kBands = 24;
  constexpr int kLeastCells = 1 << 12;
  constexpr int kLeastRows = 8;  // Two rows of each band wait in memory.
  const int rows = std::max({cells.height / kBands, kLeastCells / cells.width, kLeastRows});
  return std::min(rows, ThreadPool::band_height(cells));
}

}  // namespace

LoopFilter::LoopFilter(MeansStage& stage, const LoopFilterNetwork& network)
    : stage_(stage),
      network_(network),
      band_rows_(filter_band_height(stage.means.size())),
      bands_((stage.means.height() + band_rows_ - 1) / band_rows_) {}

bool LoopFilter::filter_early(const IsReady& is_ready) {
  constexpr int kReach = 2;  // The next row counts, and a vector can run on into the one after it.
  for (int index = 0; index < std::ssize(bands_); ++index) {
    const int top = std::max(index * band_rows_ - kReach, 0);
    const int bottom = std::min((index + 1) * band_rows_ + kReach, stage_.means.height());
    if (!bands_[index].is_taken && is_ready(top, bottom) && filter_band(index)) return true;
  }
  return false;
}

void LoopFilter::finish(ThreadPool& pool) && {
  pool.run(static_cast<int>(bands_.size()), [this](int index) { filter_band(index); });
  for (const Band& band : bands_) {
    STIPPLE_DISPATCH(make_moves)(band.first, stage_.pixels);
    STIPPLE_DISPATCH(make_moves)(band.last, stage_.pixels);
  }
}

// A row of cells reads the pixels of the rows beside it as they were. So it moves one row late, and
// at either end of a band only when all bands are done. False if the band is already taken.
bool LoopFilter::filter_band(int index) {
  Band& band = bands_[index];
  if (band.is_taken.exchange(true)) return false;
  const int top = index * band_rows_;
  FilterMoves latest;
  for (int y = top; y < std::min(top + band_rows_, stage_.means.height()); ++y) {
    latest.amounts.resize(std::size_t{4} * (stage_.means.width() + kMaxLanes));
    STIPPLE_DISPATCH(find_moves)(stage_, network_, y, latest);
    STIPPLE_DISPATCH(make_moves)(band.last, stage_.pixels);
    std::swap(latest, y == top ? band.first : band.last);
  }
  return true;
}

void for_each_filtered_cell(const MeansStage& stage,
                            const std::function<void(const FilteredCell&)>& visit) {
  for (int y = 0; y < stage.means.height(); ++y) STIPPLE_DISPATCH(visit_filtered)(stage, y, visit);
}

}  // namespace stipple
#endif
