#pragma once

#include <array>
#include <cstdint>

// Where each context of the edge layer has its weights. All share one table, so that one tool
// trains them all; after any change here, run bench/train/edges.cc.

namespace stipple::edges {

/// A context with `rows` values. A number is several decisions, each with its own slot in the row.
struct Context {
  int first = 0;
  int rows = 0;
  int slots = 1;

  [[nodiscard]] constexpr int operator[](int row) const { return first + row * slots; }
  [[nodiscard]] constexpr int end() const { return first + rows * slots; }
  [[nodiscard]] constexpr Context next(int next_rows, int next_slots = 1) const {
    return {end(), next_rows, next_slots};
  }
};

namespace context {

inline constexpr int kWideSlots = 18;  // For numbers that may be large,
inline constexpr int kLevelSlots = 5;  // and for those that seldom are.
inline constexpr int kSizeClasses = 12;

// Strokes. A move has two slots: whether it turns, and whether to the side of the last turn.
inline constexpr int kForecasts = 8;
inline constexpr int kMargins = 16;
inline constexpr int kTrusts = 4;
inline constexpr Context kMoveRuns{0, 7 * 7 * 8, 2};
inline constexpr Context kMoveForecast = kMoveRuns.next(kForecasts * kMargins * kTrusts, 2);
inline constexpr Context kMoveMatch = kMoveForecast.next(3 * 8 * 2 + 1, 2);
inline constexpr Context kPassesThrough = kMoveMatch.next(8 * 2);
inline constexpr Context kBranch = kPassesThrough.next(8 * 2 * 2);
inline constexpr Context kIslandGap = kBranch.next(2, kWideSlots);
inline constexpr Context kJoin = kIslandGap.next(3);

// Segments.
inline constexpr Context kShaded = kJoin.next(kSizeClasses);
inline constexpr Context kReuses = kShaded.next(4);
inline constexpr Context kReuseRank = kReuses.next(3, kLevelSlots);
inline constexpr Context kColour = kReuseRank.next(2 * 10, kWideSlots);
inline constexpr Context kSlope = kColour.next(2 * 8, kWideSlots);
inline constexpr Context kOpenSize = kSlope.next(2 * kSizeClasses);
inline constexpr Context kOpenAround = kOpenSize.next(5 * 5 * 2);
inline constexpr Context kOpenFamily = kOpenAround.next(4 * 3 * 2);
inline constexpr Context kOpenActivity = kOpenFamily.next(8 * 4);
inline constexpr Context kDetailActivity = kOpenActivity.next(2 * 8, kLevelSlots);
inline constexpr Context kDetailSize = kDetailActivity.next(kSizeClasses * 4, kLevelSlots);
inline constexpr Context kDetailBeside = kDetailSize.next(4 * 4, kLevelSlots);
inline constexpr Context kDetailSign = kDetailBeside.next(9 * 2);
inline constexpr Context kGrain = kDetailSign.next(4 * 4, kLevelSlots);
inline constexpr Context kGrainChannel = kGrain.next(4 * 4, kLevelSlots);

// Rims.
inline constexpr int kRimSlots = 7;
inline constexpr Context kShiftCount = kGrainChannel.next(8 * 4, kLevelSlots);
inline constexpr Context kShift = kShiftCount.next(4 * 2 * 8, kLevelSlots);
inline constexpr Context kShiftAfter = kShift.next(5, kLevelSlots);
inline constexpr Context kShiftSign = kShiftAfter.next(3);
inline constexpr Context kTouch = kShiftSign.next(8 * 4, 2);
inline constexpr Context kRim = kTouch.next(8 * 6, kRimSlots);
inline constexpr Context kRimActivity = kRim.next(7 * 4, kRimSlots);
inline constexpr Context kRimPrecedent = kRimActivity.next(4 * 7, kRimSlots);
inline constexpr Context kRimSign = kRimPrecedent.next(6 * 4);
inline constexpr Context kRimSignPrecedent = kRimSign.next(4 * 5);
inline constexpr Context kTint = kRimSignPrecedent.next(6 * 3, kLevelSlots);
inline constexpr Context kTintAfter = kTint.next(4 * 4, kLevelSlots);

inline constexpr int kCount = kTintAfter.end();

}  // namespace context

/// Trained starting weights are multiples of this many 256ths: finer ones gain nothing.
inline constexpr int kPriorGrain = 16;

}  // namespace stipple::edges
