#include "report/plot.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "io/number_text.h"
#include "io/plot_axis.h"
#include "io/text_encoding.h"
#include "report/curve.h"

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

// The colours of Okabe and Ito, which colour-blind readers tell apart. stipple's lines are bolder,
// and a payload is dashed in the colour of its peer.
struct Pen {
  std::string colour;
  std::string attributes;
};

Pen pen_of(std::span<const Entrant> entrants, std::size_t index) {
  constexpr std::array kOwnColours{"#d55e00", "#000000", "#882255",
                                   "#332288", "#999933", "#777777"};
  constexpr std::array kPeerColours{"#e69f00", "#56b4e9", "#009e73", "#cc79a7", "#0072b2"};
  const Role role = entrants[index].role;
  const auto count = [&](Role kind) -> std::size_t {
    return std::count_if(entrants.data(), &entrants[index] + 1,
                         [&](const Entrant& entrant) { return entrant.role == kind; });
  };
  const std::string colour = role == Role::own
                                 ? kOwnColours[(count(Role::own) - 1) % kOwnColours.size()]
                                 : kPeerColours[(count(Role::peer) - 1) % kPeerColours.size()];
  return {colour, "fill='none' stroke='" + colour + "' stroke-width='" +
                      (role == Role::own ? "3" : "1.5") + "'" +
                      (role == Role::payload ? " stroke-dasharray='5 3'" : "")};
}

// The picture and the frame within it, in pixels.
constexpr int kPlotWidth = 440;
constexpr int kPlotHeight = 320;
constexpr int kFrameLeft = 44;
constexpr int kFrameRight = kPlotWidth - 14;
constexpr int kFrameTop = 28;
constexpr int kFrameBottom = kPlotHeight - 42;

std::string pair_text(double x, double y) { return io::fixed(x, 1) + "," + io::fixed(y, 1); }

std::string label_at(double x, double y, std::string_view anchor, std::string_view text) {
  return "<text x='" + io::fixed(x, 1) + "' y='" + io::fixed(y, 1) + "' text-anchor='" +
         std::string(anchor) + "'>" + io::as_markup(text) + "</text>";
}

std::string grid_line(double x0, double y0, double x1, double y1) {
  return "<path stroke='#e4e4e4' d='M" + pair_text(x0, y0) + " " + pair_text(x1, y1) + "'/>";
}

std::string grid_of(const io::PlotAxis& x, const io::PlotAxis& y) {
  constexpr int kLeastPower = -9;
  constexpr int kMostPower = 9;
  std::string svg;
  for (int power = kLeastPower; power <= kMostPower; ++power) {
    for (const int factor : {1, 2, 5}) {
      const double rate = factor * std::pow(10.0, power);
      const double at = x.pixel(std::log(rate));
      if (at < kFrameLeft || at > kFrameRight) continue;
      svg += grid_line(at, kFrameTop, at, kFrameBottom);
      svg += label_at(at, kFrameBottom + 16, "middle", io::fixed(rate, std::max(-power, 0)));
    }
  }
  for (const double tick : y.ticks()) {
    svg += grid_line(kFrameLeft, y.pixel(tick), kFrameRight, y.pixel(tick));
    svg += label_at(kFrameLeft - 6, y.pixel(tick) + 4, "end", y.label(tick));
  }
  return svg;
}

std::string drawn(const PlotLine& line, const io::PlotAxis& x, const io::PlotAxis& y,
                  std::span<const Entrant> entrants) {
  const Pen pen = pen_of(entrants, line.entrant);
  std::string path;
  std::string marks;
  for (const PlotLine::Vertex& vertex : line.vertices) {
    const std::string place = pair_text(x.pixel(vertex.log_bpp), y.pixel(vertex.decibels));
    path += " " + place;
    if (vertex.is_marked) marks += "M" + place + "h0";
  }
  return "<g><title>" + io::as_markup(entrants[line.entrant].title) + "</title><polyline " +
         pen.attributes + " points='" + path + "'/><path stroke='" + pen.colour +
         "' stroke-width='6' stroke-linecap='round' d='" + marks + "'/></g>";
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
  Interval rates;
  Interval qualities;
  for (const PlotLine& line : lines) {
    for (const PlotLine::Vertex& vertex : line.vertices) {
      rates.include(vertex.log_bpp);
      qualities.include(vertex.decibels);
    }
  }
  const io::PlotAxis x(rates.low, rates.high, 0.02, kFrameLeft, kFrameRight);
  const io::PlotAxis y(qualities.low, qualities.high, 0.04, kFrameBottom, kFrameTop);
  const std::string title = std::string(metric.title) + " in dB";
  const std::string svg =
      "<svg class='plot' role='img' aria-label='" + title +
      " against bits per pixel' viewBox='0 0 " + pair_text(kPlotWidth, kPlotHeight) + "'>" +
      grid_of(x, y) + label_at(kFrameLeft, kFrameTop - 10, "start", title) +
      label_at((kFrameLeft + kFrameRight) / 2.0, kPlotHeight - 6, "middle", "bits per pixel");
  std::string curves;  // The first lines, which are stipple's, lie on top.
  for (const PlotLine& line : lines) curves.insert(0, drawn(line, x, y, entrants));
  return svg + curves + "</svg>\n";
}

std::string plot_legend(std::span<const Entrant> entrants) {
  std::string html = "<p class='legend'>";
  for (std::size_t i = 0; i < entrants.size(); ++i) {
    html += "<span><svg width='26' height='10' aria-hidden='true'><path d='M0,5h26' " +
            pen_of(entrants, i).attributes + "/></svg> " + io::as_markup(entrants[i].title) +
            "</span> ";
  }
  return html + "</p>\n";
}

}  // namespace stipple::report
