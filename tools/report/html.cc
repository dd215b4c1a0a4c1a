#include "tools/report/html.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "tools/io/number_text.h"
#include "tools/io/text_encoding.h"
#include "tools/report/curve.h"
#include "tools/report/plot.h"
#include "tools/report/scores.h"

namespace stipple::report {
namespace {

constexpr std::string_view kPageStart = R"(<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff;
       max-width: 1420px; margin: 0 auto; padding: 8px 20px 40px; overflow-wrap: anywhere; }
h2 { margin: 1.8em 0 .4em; border-bottom: 1px solid #ccc; }
p { max-width: 62em; }
small { color: #595959; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; white-space: nowrap; }
th, td { padding: 3px 24px 3px 0; text-align: left; border-bottom: 1px solid #e4e4e4; }
.smaller { color: #00694c; font-weight: 600; }
.row { display: flex; flex-wrap: wrap; gap: 10px; margin: 12px 0; }
.plot { flex: 1 1 320px; max-width: 466px; font-size: 12px; }
.legend { max-width: none; }
.legend span { white-space: nowrap; margin-right: 14px; }
figure { margin: 0; width: 192px; font-size: 13px; }
img { display: block; width: 192px; height: 192px; object-fit: contain; image-rendering: pixelated;
      background: repeating-conic-gradient(#ddd 0 25%, #fff 0 50%) 0 0 / 16px 16px; }
</style>
)";

constexpr std::string_view kAboutScores =
    "<p>The size ratio is stipple's bytes over the peer's at equal PSNR, as a geometric mean over "
    "stipple's files. A file that is worse than the peer's smallest is not scored. A BD-rate is "
    "the mean difference in size over the qualities that both curves span. "
    "The peers are tuned for PSNR, not for SSIM. <span class='smaller'>Green</span> marks where "
    "stipple's files are the smaller.</p>\n";

using Markup = std::string;

Markup element(const std::string& name, const Markup& content, const std::string& style = "") {
  return "<" + name + (style.empty() ? "" : " class='" + style + "'") + ">" + content + "</" +
         name + ">";
}

Markup table_row(const std::vector<Markup>& cells, const std::string& kind = "td") {
  Markup row;
  for (const Markup& cell : cells) row += element(kind, cell);
  return element("tr", row) + "\n";
}

Markup table_of(const std::vector<Markup>& header, const Markup& rows) {
  return element("div", element("table", table_row(header, "th") + rows), "table") + "\n";
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

// With the number of values behind it, if that is not all.
Markup figure_of(const std::string& text, const GeometricMean& mean, std::size_t most,
                 const std::string& noun) {
  if (!mean.value()) return "&ndash;";
  Markup figure = *mean.value() < 1 ? element("span", text, "smaller") : text;
  if (static_cast<std::size_t>(mean.count()) == most) return figure;
  return figure + " " +
         element("small", std::to_string(mean.count()) + " of " + counted(most, noun));
}

Markup score_table(std::span<const Entrant> entrants, std::span<const ImageResults> images) {
  Markup rows;
  for (const Score& score : scores_of(entrants, images)) {
    std::vector<Markup> cells{io::as_markup(score.own->title), io::as_markup(score.peer->title),
                              figure_of(io::fixed(score.ratio.value().value_or(0), 3), score.ratio,
                                        score.points, "file")};
    for (std::size_t i = 0; i < kMetrics.size(); ++i) {
      const double rate = score.bd_rate(i).value_or(0);
      const std::string text = (rate < 0 ? "&minus;" : "+") + io::fixed(std::abs(rate), 1) + " %";
      cells.push_back(figure_of(text, score.curve_ratios[i], images.size(), "image"));
    }
    rows += table_row(cells);
  }
  std::vector<Markup> header{"Codec", "Against", "Size ratio"};
  for (const Metric& metric : kMetrics) header.push_back("BD-rate, " + std::string(metric.title));
  return rows.empty() ? "" : table_of(header, rows);
}

Markup list_of(const std::string& heading, const std::vector<Omission>& omissions) {
  Markup items;
  for (const auto& [subject, reason] : omissions)
    items += element("li", element("b", io::as_markup(subject)) + ": " + io::as_markup(reason));
  return items.empty() ? "" : element("h2", heading) + element("ul", items) + "\n";
}

// The images with a curve, by which entrants made files of them. A mean needs the same images for
// every line, so one image that a peer cannot hold would otherwise remove that peer's line.
std::map<std::vector<bool>, std::vector<const ImageResults*>> comparable_images(
    const Results& results) {
  std::map<std::vector<bool>, std::vector<const ImageResults*>> groups;
  for (const ImageResults& image : results.images) {
    if (Curve(image.series[0].points, kPsnr).knots().size() < 2) continue;
    std::vector<bool> is_absent;
    for (const Series& series : image.series) is_absent.push_back(series.points.empty());
    groups[is_absent].push_back(&image);
  }
  return groups;
}

Markup mean_plots(const Results& results) {
  Markup rows;
  for (const auto& [is_absent, images] : comparable_images(results)) {
    std::string absent;
    for (std::size_t i = 0; i < is_absent.size(); ++i) {
      if (is_absent[i])
        absent += (absent.empty() ? " with no files from " : ", ") + results.entrants[i].title;
    }
    Markup plots;
    for (const Metric& metric : kMetrics)
      plots += plot_svg(mean_lines(images, metric), metric, results.entrants);
    rows += element("h3", "Means over " + counted(images.size(), "image") + io::as_markup(absent));
    rows += element("div", plots, "row");
  }
  if (rows.empty()) return "";
  return element("h2", "Rate and distortion") +
         element("p",
                 "A line runs only where the codec reaches that rate on all the images. A "
                 "similarity s is shown as &minus;10&nbsp;log<sub>10</sub>(1 &minus; s).") +
         plot_legend(results.entrants) + rows;
}

Markup time_table(const Results& results) {
  Markup rows;
  for (const Speed& speed : speeds_of(results)) {
    rows += table_row({io::as_markup(speed.entrant->title), io::as_markup(speed.entrant->version),
                       io::fixed(speed.encode, 3), io::fixed(speed.decode, 3)});
  }
  return element("h2", "Times") +
         element("p",
                 "CPU seconds for a megapixel, of the files nearest to the target sizes. They are "
                 "those of whole programs on one thread, so for small images they are mostly "
                 "start-up.") +
         table_of({"Codec", "Version", "Encoding", "Decoding"}, rows);
}

std::string base64(const std::vector<std::uint8_t>& bytes) {
  constexpr std::string_view kAlphabet =
      "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::size_t count = std::min<std::size_t>(bytes.size() - at, 3);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < 3; ++i) group = group << 8U | (i < count ? bytes[at + i] : 0U);
    for (std::size_t i = 0; i < 4; ++i)
      text += i <= count ? kAlphabet[group >> (18 - 6 * i) & 63U] : '=';
  }
  return text;
}

Markup crop_figure(const std::string& title, const std::vector<std::uint8_t>& png,
                   const Markup& note) {
  return element("figure",
                 "<img alt='" + io::as_markup(title) + "' src='data:image/png;base64," +
                     base64(png) + "'>" +
                     element("figcaption", element("b", io::as_markup(title)) + "<br>" + note)) +
         "\n";
}

Markup crop_note(const Point& point, std::uint64_t target) {
  return counted(point.bytes, "byte") + ", " +
         (std::isinf(point.psnr) ? "lossless" : io::fixed(point.psnr, 2) + " dB") +
         (point.bytes > target ? "<br>" + element("small", "over, but the smallest tried") : "");
}

Markup image_section(const ImageResults& image, std::span<const Entrant> entrants) {
  Markup crops = crop_figure("Original", image.crop, "");
  for (std::size_t i = 0; i < entrants.size(); ++i) {
    if (const std::optional<Crop>& crop = image.series[i].crop)
      crops +=
          crop_figure(entrants[i].title, crop->png, crop_note(crop->point, image.crop_bytes()));
  }
  Markup plots;
  for (const Metric& metric : kMetrics)
    plots += plot_svg(lines_of(image, metric), metric, entrants);
  return element("h2", io::as_markup(image.name)) +
         element("p", std::to_string(image.width) + " &times; " + std::to_string(image.height) +
                          " pixels. A detail of each codec's best file within " +
                          counted(image.crop_bytes(), "byte") + " (" +
                          io::fixed(image.bpp(image.crop_bytes()), 3) + " bits per pixel):") +
         element("div", crops, "row") + plot_legend(entrants) + element("div", plots, "row") +
         score_table(entrants, {&image, 1});
}

}  // namespace

std::string html_report(const Results& results) {
  const Markup title = "stipple on " + io::as_markup(results.folder);
  Markup page = Markup(kPageStart) + element("title", title) + "\n" + element("h1", title) + "\n";
  if (const Markup table = score_table(results.entrants, results.images); !table.empty()) {
    page += element("h2", "Sizes over " + counted(results.images.size(), "image"));
    page.append(kAboutScores).append(table);
  }
  page += mean_plots(results) + time_table(results);
  page += list_of("Codecs that were not measured", results.missing);
  page += list_of("Files that were skipped", results.skipped);
  page += list_of("Gaps", results.gaps);
  for (const ImageResults& image : results.images) page += image_section(image, results.entrants);
  return page + "</html>\n";
}

}  // namespace stipple::report
