#include "tools/report/sweep.h"

#include <algorithm>
#include <cmath>

#include "stipple/error.h"
#include "tools/report/trials.h"

namespace stipple::report {
namespace {

struct Rung {
  const Ladder* ladder = nullptr;
  std::size_t index = 0;
  Point point;
};

// Whether `a` is the better file to show at a size: the better picture within it, or else the
// smaller file.
bool suits_better(const Point& a, const Point& b, std::uint64_t bytes) {
  return a.bytes <= bytes && b.bytes <= bytes ? a.psnr > b.psnr : a.bytes < b.bytes;
}

double number_between(double a, double b, const Ladder& ladder) {
  constexpr double kThousandths = 1000;
  if (!ladder.takes_fractions) return std::floor((a + b) / 2);
  return std::round(std::sqrt(a * b) * kThousandths) / kThousandths;
}

// Bisects between a rung that fits and the next one. These files stay off the curve, so that the
// curve does not depend on the targets.
Point closest_within(std::uint64_t bytes, const Rung& rung, Trials& trials) {
  constexpr int kMostSteps = 5;
  const std::uint64_t close_enough = bytes - bytes / 50;  // Within 2 %, as stipple's own files are.
  const Ladder& ladder = *rung.ladder;
  Point best = rung.point;
  if (best.bytes > bytes || rung.index + 1 == ladder.rungs.size()) return best;
  double fits = ladder.rungs[rung.index];
  double exceeds = ladder.rungs[rung.index + 1];
  for (int step = 0; step < kMostSteps && best.bytes < close_enough; ++step) {
    const double number = number_between(fits, exceeds, ladder);
    if (number == fits || number == exceeds) break;
    const std::optional<Point> point = trials.point(ladder.setting(number));
    if (!point) break;
    (point->bytes <= bytes ? fits : exceeds) = number;
    if (suits_better(*point, best, bytes)) best = *point;
  }
  return best;
}

std::optional<Crop> crop_within(std::uint64_t bytes, const std::vector<Rung>& rungs,
                                Trials& trials) {
  if (rungs.empty()) return std::nullopt;
  const Rung& best = *std::min_element(rungs.begin(), rungs.end(), [&](auto& a, auto& b) {
    return suits_better(a.point, b.point, bytes);
  });
  return trials.crop(closest_within(bytes, best, trials).setting);
}

}  // namespace

Sweep sweep(const Image& image, const ImageResults& about, const Codec& codec, const Store& store,
            const std::function<void(double)>& progress) {
  std::optional<Recipe> recipe;
  try {
    recipe = codec.recipe(image, about);
  } catch (const Error& error) {
    return {.gap = codec.entrant.title + " " + error.what()};
  }
  Trials trials(image, codec, *std::move(recipe), store);
  const std::vector<Ladder>& ladders = trials.recipe().ladders;
  std::size_t settings = 0;
  for (const Ladder& ladder : ladders) settings += ladder.rungs.size();

  Sweep result;
  // stipple needs no search for a size. Taking its crop first saves making that file twice.
  const bool is_own = codec.entrant.role == Role::own;
  if (is_own)
    result.series.crop = trials.crop(ladders[0].setting(static_cast<double>(about.crop_bytes())));
  std::vector<Rung> rungs;
  double tried = 0;
  for (const Ladder& ladder : ladders) {
    for (std::size_t i = 0; i < ladder.rungs.size(); ++i) {
      if (const std::optional<Point> point = trials.point(ladder.setting(ladder.rungs[i]))) {
        rungs.push_back({&ladder, i, *point});
        result.series.points.push_back(*point);
      }
      progress(++tried / static_cast<double>(settings + 1));
    }
  }
  result.measured = trials.measured();
  if (rungs.size() < settings) {
    result.gap = codec.entrant.title + " failed in " + std::to_string(settings - rungs.size()) +
                 " of " + std::to_string(settings) + " settings; " + trials.failure();
  }
  if (!is_own) result.series.crop = crop_within(about.crop_bytes(), rungs, trials);
  return result;
}

}  // namespace stipple::report
