#include "tools/report/plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "tools/io/text_encoding.h"
#include "tools/plot/plot.h"
#include "tools/report/curve.h"

namespace stipple::report {
namespace {

struct Interval {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) {
    low = std::min(low, value);
    high = std::max(high, value);
  }
  [[nodiscard]] Interval within(const Interval& other) const {
    return {std::max(low, other.low), std::min(high, other.high)};
  }
};

// A curve over the logarithm of bits per pixel.
struct RateCurve {
  RateCurve(const ImageResults& image, std::size_t entrant, const Metric& metric)
      : curve(image.series[entrant].points, metric), shift(std::log(image.bpp(1))) {
    for (const Curve::Knot& knot : curve.knots()) extent.include(knot.log_bytes + shift);
  }
  [[nodiscard]] double at(double log_bpp) const { return curve.decibels_at(log_bpp - shift); }

  Curve curve;
  double shift;
  Interval extent;
};

// The peers' curves go on far beyond what is of interest.
Interval rates_to_show(std::span<const ImageResults* const> images) {
  const double margin = std::log(1.5);
  Interval rates;
  for (const ImageResults* image : images) {
    rates.include(std::log(image->bpp(image->targets.front())) - margin);
    rates.include(std::log(image->bpp(image->targets.back())) + margin);
  }
  return rates;
}

// stipple's lines are bolder, and a payload is dashed in the colour of its peer.
plot::Pen pen_of(std::span<const Entrant> entrants, std::size_t index) {
  constexpr std::array kOwnColours{plot::kColours[0], "#000000", "#882255",
                                   "#332288",         "#999933", "#777777"};
  const auto peer_colours = std::span(plot::kColours).subspan(1);
  const Role role = entrants[index].role;
  const auto count = [&](Role kind) -> std::size_t {
    return std::count_if(entrants.data(), &entrants[index] + 1,
                         [&](const Entrant& entrant) { return entrant.role == kind; });
  };
  if (role == Role::own) return {kOwnColours[(count(Role::own) - 1) % kOwnColours.size()], 3};
  return {.colour = peer_colours[(count(Role::peer) - 1) % peer_colours.size()],
          .is_dashed = role == Role::payload};
}

}  // namespace

std::vector<PlotLine> lines_of(const ImageResults& image, const Metric& metric) {
  const Interval shown = rates_to_show(std::array{&image});
  std::vector<PlotLine> lines;
  for (std::size_t entrant = 0; entrant < image.series.size(); ++entrant) {
    const RateCurve curve(image, entrant, metric);
    const auto [low, high] = curve.extent.within(shown);
    if (low > high) continue;
    auto& vertices = lines.emplace_back(PlotLine{entrant}).vertices;
    vertices.push_back({low, curve.at(low)});
    for (const Curve::Knot& knot : curve.curve.knots()) {
      const double rate = knot.log_bytes + curve.shift;
      if (rate >= low && rate <= high) vertices.push_back({rate, knot.decibels, true});
    }
    vertices.push_back({high, curve.at(high)});
  }
  return lines;
}

std::vector<PlotLine> mean_lines(std::span<const ImageResults* const> images,
                                 const Metric& metric) {
  constexpr int kSteps = 24;
  std::vector<PlotLine> lines;
  for (std::size_t entrant = 0; !images.empty() && entrant < images[0]->series.size(); ++entrant) {
    std::vector<RateCurve> curves;
    Interval shared = rates_to_show(images);
    for (const ImageResults* image : images)
      shared = shared.within(curves.emplace_back(*image, entrant, metric).extent);
    if (shared.low >= shared.high) continue;
    auto& vertices = lines.emplace_back(PlotLine{entrant}).vertices;
    for (int step = 0; step <= kSteps; ++step) {
      const double rate = std::lerp(shared.low, shared.high, static_cast<double>(step) / kSteps);
      double sum = 0;
      for (const RateCurve& curve : curves) sum += curve.at(rate);
      vertices.push_back({rate, sum / static_cast<double>(curves.size())});
    }
  }
  return lines;
}

std::string plot_svg(const std::vector<PlotLine>& lines, const Metric& metric,
                     std::span<const Entrant> entrants) {
  if (lines.empty()) return "";
  plot::Chart chart{.title = std::string(metric.title) + " in dB",
                    .x_label = "bits per pixel",
                    .is_x_logarithmic = true,
                    .is_inline = true};
  for (const PlotLine& line : lines) {
    plot::Series series{entrants[line.entrant].title, pen_of(entrants, line.entrant)};
    for (const PlotLine::Vertex& vertex : line.vertices)
      series.vertices.push_back({std::exp(vertex.log_bpp), vertex.decibels, vertex.is_marked});
    chart.series.push_back(std::move(series));
  }
  std::ranges::reverse(chart.series);  // The first lines, which are stipple's, lie on top.
  return plot::svg_of(chart);
}

std::string plot_legend(std::span<const Entrant> entrants) {
  std::string html = "<p class='legend'>";
  for (std::size_t i = 0; i < entrants.size(); ++i) {
    html += "<span>" + plot::svg_key(pen_of(entrants, i)) + " " + io::as_markup(entrants[i].title) +
            "</span> ";
  }
  return html + "</p>\n";
}

}  // namespace stipple::report
