#include "tools/cli/bench_summary.h"

#include <algorithm>
#include <limits>
#include <utility>

#include "tools/cli/text.h"
#include "tools/report/scores.h"

namespace stipple::cli {
namespace {

using report::kMetrics;

constexpr double kNullInJson = std::numeric_limits<double>::quiet_NaN();

std::vector<Report> score_fields(const std::vector<report::Score>& scores) {
  std::vector<Report> list;
  for (const report::Score& score : scores) {
    Report& entry = list.emplace_back();
    entry.add("codec", score.own->name).add("peer", score.peer->name);
    entry.add("ratio", score.ratio.value().value_or(kNullInJson));
    entry.add("scored", score.ratio.count()).add("points", score.points);
    for (std::size_t i = 0; i < kMetrics.size(); ++i)
      entry.add("bd_rate_" + std::string(kMetrics[i].key), score.bd_rate(i).value_or(kNullInJson));
  }
  return list;
}

std::vector<Report> codec_fields(const report::Results& results) {
  const std::vector<report::Speed> speeds = report::speeds_of(results);
  std::vector<Report> list;
  for (const report::Entrant& entrant : results.entrants) {
    Report& entry = list.emplace_back().add("name", entrant.name).add("version", entrant.version);
    for (const report::Speed& speed : speeds) {
      if (speed.entrant != &entrant) continue;
      entry.add("encode_seconds_per_megapixel", speed.encode);
      entry.add("decode_seconds_per_megapixel", speed.decode);
    }
  }
  return list;
}

std::vector<Report> omission_fields(std::string_view key,
                                    const std::vector<report::Omission>& omissions) {
  std::vector<Report> list;
  for (const auto& [subject, reason] : omissions)
    list.emplace_back().add(key, subject).add("reason", reason);
  return list;
}

std::vector<Report> point_fields(const report::ImageResults& image,
                                 const std::vector<report::Entrant>& entrants) {
  std::vector<Report> list;
  for (std::size_t i = 0; i < entrants.size(); ++i) {
    for (const report::Point& point : image.series[i].points) {
      Report& entry = list.emplace_back().add("codec", entrants[i].name);
      entry.add("setting", point.setting).add("bytes", point.bytes);
      entry.add("bpp", image.bpp(point.bytes));
      for (const report::Metric& metric : kMetrics) entry.add(metric.key, point.*metric.value);
      entry.add("encode_seconds", point.encode_seconds).add("decode_seconds", point.decode_seconds);
    }
  }
  return list;
}

void say_scores(const std::vector<report::Score>& scores, Report& summary) {
  constexpr std::size_t kNameWidth = 26;
  constexpr std::size_t kRatioWidth = 20;
  constexpr std::size_t kRateWidth = 10;
  const auto say = [&](std::string line) {
    summary.say(line.erase(line.find_last_not_of(' ') + 1));
  };
  const report::Entrant* own = nullptr;
  for (const report::Score& score : scores) {
    if (std::exchange(own, score.own) != score.own) {
      std::string line = padded(own->title + " against", kNameWidth);
      line += padded("Size at equal PSNR", kRatioWidth) + "BD-rates: PSNR, SSIM, MS-SSIM";
      say(line);
    }
    const std::optional<double> ratio = score.ratio.value();
    std::string line = padded("  " + score.peer->title, kNameWidth);
    line += padded((ratio ? fixed(*ratio, 3) : "-") + " (" + std::to_string(score.ratio.count()) +
                       "/" + std::to_string(score.points) + ")",
                   kRatioWidth);
    for (std::size_t i = 0; i < kMetrics.size(); ++i) {
      const std::optional<double> rate = score.bd_rate(i);
      line += padded(rate ? (*rate < 0 ? "" : "+") + fixed(*rate, 1) + " %" : "-", kRateWidth);
    }
    say(line);
  }
}

Report shared_fields(const report::Results& results) {
  Report fields;
  fields.add("folder", results.folder).add("codecs", codec_fields(results));
  fields.add("scores", score_fields(report::scores_of(results.entrants, results.images)));
  fields.add("missing", omission_fields("codec", results.missing));
  fields.add("skipped", omission_fields("image", results.skipped));
  fields.add("gaps", omission_fields("image", results.gaps));
  return fields;
}

}  // namespace

Report benchmark_summary(const report::Results& results) {
  Report summary = shared_fields(results);
  summary.add("measured", results.measured).add("reused", results.reused);
  say_scores(report::scores_of(results.entrants, results.images), summary);
  summary.say("Images: " + std::to_string(results.images.size()) + " used, " +
              std::to_string(results.skipped.size()) +
              " skipped. Points: " + std::to_string(results.measured) + " measured, " +
              std::to_string(results.reused) + " known from before.");
  return summary;
}

Report whole_benchmark(const report::Results& results) {
  std::vector<Report> images;
  for (const report::ImageResults& image : results.images) {
    Report& entry = images.emplace_back().add("name", image.name);
    entry.add("width", image.width).add("height", image.height);
    entry.add("scores", score_fields(report::scores_of(results.entrants, {&image, 1})));
    entry.add("points", point_fields(image, results.entrants));
  }
  return shared_fields(results).add("images", std::move(images));
}

}  // namespace stipple::cli
