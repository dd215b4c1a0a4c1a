#include "format/edges/move_model.h"

#include "codec/base/unroll.h"

namespace stipple::edges {
namespace {

// A line runs through the means of the last two groups of so many corners, and a parabola through
// those of the last three.
constexpr std::array<std::array<int, 4>, 2> kGroupSizes{{{2, 4, 8, 18}, {4, 7, 12, 22}}};

constexpr int kSixteenths = 16;
constexpr int kMatchBits = 14;

int hash_moves(std::uint64_t moves, int count) {
  const std::uint64_t kept = moves << (64 - 2 * count) | static_cast<unsigned>(count);
  return static_cast<int>(((kept ^ kept >> 32U) * 0x9E3779B97F4A7C15U) >> (64 - kMatchBits));
}

// For margins from -16 to 15: fine steps near zero, where the decision is close.
constexpr std::array<std::uint8_t, 2 * kSixteenths> kMarginClasses{
    0, 1, 1,  1,  1,  1,  2,  2,  2,  3,  3,  4,  4,  5,  6,  7,
    8, 9, 10, 11, 11, 12, 12, 13, 13, 13, 14, 14, 14, 14, 14, 15};

template <class Lanes>
Lanes at_least(Lanes values, Lanes least) {
  return values > least ? values : least;
}

template <class Lanes>
Lanes magnitudes(Lanes values) {
  return at_least(values, -values);
}

template <class Lanes>
Lanes clamped(Lanes values, int low, int high) {
  return at_least(values < high ? values : Lanes{} + high, Lanes{} + low);
}

}  // namespace

MoveModel::MoveModel(const CrackMap& map) : map_(map), headings_(1), last_seen_(1 << kMatchBits) {}

void MoveModel::begin(Crack first) {
  last_ = first;
  home_ = first.from;
  sums_.assign({{}, {}, kStride[first.heading]});
  side_ = 1;
  reversals_ = 0;
  runs_ = {};
  constexpr int kFirstMisses = 20;
  forecasts_.fill({.misses = Lanes{} + kFirstMisses});
  recent_ = ~std::uint64_t{0};
  match_ = 0;
  follow_match();
}

Spot MoveModel::drift() const {
  constexpr int kLookBack = 6;
  const int from = std::max(1, static_cast<int>(sums_.size()) - 1 - kLookBack);
  return last_.to() - home_ - (sums_[from] - sums_[from - 1]);
}

// Only IEEE arithmetic, lane by lane, so that the contexts are the same on every machine.
[[gnu::always_inline]] inline void MoveModel::forecast(bool bends, Forecasts& forecasts) const {
  using Reals = float __attribute__((vector_size(sizeof(Lanes))));
  const auto reals = [](Lanes whole) { return __builtin_convertvector(whole, Reals); };
  const auto whole = [](Reals real) { return __builtin_convertvector(real, Lanes); };
  const auto sizes = std::bit_cast<Lanes>(kGroupSizes[bends ? 1 : 0]);
  const int corners = static_cast<int>(sums_.size()) - 1;
  forecasts.exists = (bends ? 3 : 2) * sizes <= corners;
  // The sums of the last few groups, measured from the newest corner.
  const Reals n = reals(sizes);
  const Spot here = last_.to() - home_;
  const auto sums_of = [&](int groups) {
    const Lanes from = (corners - groups * sizes) & forecasts.exists;
    const std::array before{sums_[from[0]], sums_[from[1]], sums_[from[2]], sums_[from[3]]};
    const Lanes x = sums_.back().x - Lanes{before[0].x, before[1].x, before[2].x, before[3].x};
    const Lanes y = sums_.back().y - Lanes{before[0].y, before[1].y, before[2].y, before[3].y};
    return std::pair(reals(x) - n * static_cast<float>(groups * here.x),
                     reals(y) - n * static_cast<float>(groups * here.y));
  };
  const auto [one_x, one_y] = sums_of(1);
  const auto [two_x, two_y] = sums_of(2);
  Reals bend_x{};
  Reals bend_y{};
  if (bends) {
    const auto [three_x, three_y] = sums_of(3);
    bend_x = 3 * (one_x - two_x) + three_x;
    bend_y = 3 * (one_y - two_y) + three_y;
  }
  // With corners as the unit of time, the next crack's middle is half a group after the newest
  // group's mean. These are the curve's direction there, and the way from it to that middle, times
  // 6 n.
  const auto ahead_x = static_cast<float>(kStride[last_.heading].x);
  const auto ahead_y = static_cast<float>(kStride[last_.heading].y);
  const Reals x = 2 * one_x - two_x + bend_x;
  const Reals y = 2 * one_y - two_y + bend_y;
  const Reals gap_x = 3 * ahead_x * n - 6 * one_x - 3 * x + bend_x;
  const Reals gap_y = 3 * ahead_y * n - 6 * one_y - 3 * y + bend_y;
  const Reals length = at_least(at_least(magnitudes(x), magnitudes(y)), Reals{} + 1);
  constexpr float kScale = kSixteenths;
  forecasts.offset = whole((gap_y * x - gap_x * y) * kScale / (6 * n * length)) & forecasts.exists;
  forecasts.reach = whole((x * ahead_x + y * ahead_y) * (kScale / 2) / length);
}

int MoveModel::match_row() const {
  if (match_ == 0) return 0;
  const int turn = turned(headings_[match_], -last_.heading);
  if (turn == 2) return 0;
  const int expected = turn == 0 ? 0 : turn == turned(0, side_) ? 1 : 2;
  const int whole = match_length_ + 2 >= static_cast<int>(sums_.size()) - 1 ? 1 : 0;
  return 1 + (expected * 8 + octave(match_length_ / 2, 8)) * 2 + whole;
}

// Along a straight line or an even arc, runs keep their lengths.
int MoveModel::runs_row() const {
  const auto change = [&](int i) { return std::clamp(runs_[0] - runs_[i], -3, 3) + 3; };
  return (change(1) * 7 + change(2)) * 8 + static_cast<int>(reversals_ & 7U);
}

int MoveModel::code(Coder& coder, int move) {
  using namespace context;
  const auto is_free = [&](int turn) {
    return !map_.is_settled({last_.to(), turned(last_.heading, turn)});
  };
  if (!is_free(1) && !is_free(-1)) {
    if (!is_free(0)) throw_damaged_edges();
    return 0;
  }
  std::array<int, 2 + kForecasts> mixed{kMoveRuns[runs_row()], kMoveMatch[match_row()]};
  const auto add_forecasts = [&](const auto& margins_of) {
    int next = 0;
    STIPPLE_UNROLL(2)
    for (const Forecasts& seen : forecasts_) {
      const Lanes margins =
          (clamped(margins_of(seen), -kSixteenths, kSixteenths - 1) + kSixteenths) & seen.exists;
      // A true comparison is -1.
      const Lanes passed = -((seen.misses >= 6) + (seen.misses >= 40) + (seen.misses >= 160));
      const Lanes trusts = seen.exists ? passed : Lanes{} + (kTrusts - 1);
      STIPPLE_UNROLL(4)
      for (int i = 0; i < kLanes; ++i, ++next)
        mixed[2 + next] =
            kMoveForecast[(next * kMargins + kMarginClasses[margins[i]]) * kTrusts + trusts[i]];
    }
  };
  forecast(false, forecasts_[0]);
  forecast(true, forecasts_[1]);
  add_forecasts([](const Forecasts& seen) { return seen.reach - magnitudes(seen.offset); });
  if (is_free(0) && !coder.flag(move != 0, mixed)) return 0;
  if (!is_free(1) || !is_free(-1)) return is_free(1) ? 1 : -1;
  add_forecasts(
      [&](const Forecasts& seen) { return (side_ > 0 ? seen.offset : -seen.offset) / 2; });
  for (int& slot : mixed) ++slot;
  return coder.flag(move == side_, mixed) ? side_ : -side_;
}

void MoveModel::advance(int move) {
  for (auto& [exists, offset, reach, misses] : forecasts_) {
    const Lanes miss =
        move == 0 ? magnitudes(offset) - reach : reach + (move > 0 ? offset : -offset);
    misses += (16 * clamped(miss, 0, kSixteenths) - ((misses + 7) >> 3)) & exists;
    exists = Lanes{};
  }
  if (move == 0) {
    ++runs_[0];
  } else {
    reversals_ = reversals_ << 1U | (move == side_ ? 0U : 1U);
    runs_ = {0, runs_[0], runs_[1]};
    side_ = move;
  }
  last_ = {last_.to(), turned(last_.heading, move)};
  // Only the newest corners count, and dropping the others keeps the sums small.
  constexpr int kKept = 128;
  if (sums_.size() == 8 * kKept) {
    sums_.erase(sums_.begin(), sums_.end() - kKept);
    const Spot base = sums_.front();
    for (Spot& sum : sums_) sum = sum - base;
  }
  sums_.push_back(sums_.back() + last_.to() - home_);
  follow_match();
}

// Letters and other repeated shapes: find where the last headings came before.
void MoveModel::follow_match() {
  constexpr int kLongest = 128;
  headings_.push_back(static_cast<std::uint8_t>(last_.heading));
  const int now = static_cast<int>(headings_.size());
  const bool holds = match_ != 0 && headings_[match_] == last_.heading;
  match_ = holds ? match_ + 1 : 0;
  match_length_ = holds ? match_length_ + 1 : 0;
  recent_ = recent_ << 2U | static_cast<unsigned>(last_.heading);
  const int in_stroke = std::min(kLongest, static_cast<int>(sums_.size()) - 2);
  for (const int order : {24, 10}) {
    const int seen = std::exchange(last_seen_[hash_moves(recent_, order)], now);
    if (seen == 0 || seen == now || match_length_ >= std::min(order, in_stroke)) continue;
    int length = 0;
    while (length < std::min(in_stroke, seen - 1) &&
           headings_[seen - 1 - length] == headings_[now - 1 - length]) {
      ++length;
    }
    if (length > match_length_) {
      match_ = seen;
      match_length_ = length;
    }
  }
}

}  // namespace stipple::edges
