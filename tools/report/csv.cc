#include "tools/report/csv.h"

#include "tools/io/number_text.h"
#include "tools/io/text_encoding.h"
#include "tools/report/scores.h"

namespace stipple::report {
namespace {

using Cells = std::vector<std::string>;

std::string text_cell(std::string_view text) {
  return '"' + io::replace_all(io::as_utf8(text), "\"", "\"\"") + '"';
}

std::string name_cell(const std::string& name) {
  return text_cell(name.find_first_of("=+-@ \t\r\n") == 0 ? "./" + name : name);
}

// Options begin with a minus, which a spreadsheet would also take for a formula.
std::string setting_cell(const Entrant& entrant, const Point& point) {
  return text_cell(entrant.name + " " + point.setting);
}

std::string number_cell(std::optional<double> value, int decimals) {
  return value ? io::fixed(*value, decimals) : "";
}

std::string csv_row(const Cells& cells) {
  std::string row;
  for (const std::string& cell : cells) row += (&cell == cells.data() ? "" : ",") + cell;
  return row + "\r\n";
}

std::string score_rows(const std::string& image_cell, const std::vector<Score>& scores) {
  std::string rows;
  for (const Score& score : scores) {
    Cells cells{image_cell,
                score.own->name,
                score.peer->name,
                number_cell(score.ratio.value(), 4),
                std::to_string(score.ratio.count()),
                std::to_string(score.points)};
    for (std::size_t i = 0; i < kMetrics.size(); ++i)
      cells.push_back(number_cell(score.bd_rate(i), 2));
    rows += csv_row(cells);
  }
  return rows;
}

}  // namespace

std::string points_csv(const Results& results) {
  std::string text = csv_row({"image", "codec", "bytes", "bpp", "psnr", "ssim", "ms_ssim",
                              "encode_seconds", "decode_seconds", "setting"});
  for (const ImageResults& image : results.images) {
    for (std::size_t i = 0; i < results.entrants.size(); ++i) {
      const Entrant& entrant = results.entrants[i];
      for (const Point& point : image.series[i].points) {
        text += csv_row({name_cell(image.name), entrant.name, std::to_string(point.bytes),
                         io::fixed(image.bpp(point.bytes), 5), io::fixed(point.psnr, 4),
                         io::fixed(point.ssim, 7), io::fixed(point.ms_ssim, 7),
                         io::fixed(point.encode_seconds, 4), io::fixed(point.decode_seconds, 4),
                         setting_cell(entrant, point)});
      }
    }
  }
  return text;
}

std::string scores_csv(const Results& results) {
  Cells header{"image", "codec", "peer", "ratio", "scored", "points"};
  for (const Metric& metric : kMetrics) header.push_back("bd_rate_" + std::string(metric.key));
  std::string text = csv_row(header) + score_rows("", scores_of(results.entrants, results.images));
  for (const ImageResults& image : results.images)
    text += score_rows(name_cell(image.name), scores_of(results.entrants, {&image, 1}));
  return text;
}

}  // namespace stipple::report
