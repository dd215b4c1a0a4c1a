#include "tools/plot/plot.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <string_view>

#include "tools/io/number_text.h"
#include "tools/io/text_encoding.h"
#include "tools/plot/axis.h"

namespace stipple::plot {
namespace {

// The picture and the axes within it, in pixels.
struct Layout {
  int width;
  int height;
  int left;
  int right;
  int top;
  int bottom;
};
constexpr Layout kFileLayout{900, 540, 100, 860, 70, 480};
constexpr Layout kInlineLayout{440, 320, 44, 426, 28, 278};
constexpr int kLineHeight = 18;

std::string pair_text(double x, double y) { return io::fixed(x, 2) + "," + io::fixed(y, 2); }

std::string stroke_of(const Pen& pen) {
  return "fill='none' stroke='" + pen.colour + "' stroke-width='" + io::shortest(pen.width) + "'" +
         (pen.is_dashed ? " stroke-dasharray='5 3'" : "");
}

std::string text_at(double x, double y, std::string_view words, std::string_view style = "") {
  if (words.empty()) return "";
  return "<text x='" + io::fixed(x, 1) + "' y='" + io::fixed(y, 1) + "' " + std::string(style) +
         ">" + io::as_markup(words) + "</text>\n";
}

std::string line_from(double x0, double y0, double x1, double y1, const Pen& pen) {
  return "<path " + stroke_of(pen) + " d='M" + pair_text(x0, y0) + " " + pair_text(x1, y1) +
         "'/>\n";
}

std::string dot_at(double x, double y, double radius, const Pen& pen) {
  return "<circle cx='" + io::fixed(x, 2) + "' cy='" + io::fixed(y, 2) + "' r='" +
         io::fixed(radius, 1) + "' fill='" + pen.colour + "'/>\n";
}

Axis axis_over(const Chart& chart, double Vertex::*coordinate, int first_pixel, int last_pixel) {
  double low = HUGE_VAL;
  double high = -HUGE_VAL;
  for (const Series& series : chart.series) {
    for (const Vertex& vertex : series.vertices) {
      low = std::min(low, vertex.*coordinate);
      high = std::max(high, vertex.*coordinate);
    }
  }
  const bool is_x = coordinate == &Vertex::x;
  return {low, high, is_x && chart.is_x_logarithmic, is_x ? 0.015 : 0.03, first_pixel, last_pixel};
}

class Drawing {
 public:
  explicit Drawing(const Chart& chart)
      : chart_(chart),
        at_(chart.is_inline ? kInlineLayout : kFileLayout),
        x_(axis_over(chart, &Vertex::x, at_.left, at_.right)),
        y_(axis_over(chart, &Vertex::y, at_.bottom, at_.top)) {}

  [[nodiscard]] std::string heading() const {
    const std::string box = " viewBox='0 0 " + std::to_string(at_.width) + " " +
                            std::to_string(at_.height) + "' role='img'>\n";
    if (chart_.is_inline)
      return "<svg class='plot'" + box + text_at(at_.left, at_.top - 10, chart_.title);
    return "<svg xmlns='http://www.w3.org/2000/svg' font-family='sans-serif' font-size='13' "
           "width='" +
           std::to_string(at_.width) + "'" + box +
           "<rect width='100%' height='100%' fill='white'/>\n" +
           text_at(at_.left, at_.top - 40, chart_.title, "font-size='17' font-weight='bold'") +
           text_at(at_.left, at_.top - 16, chart_.subtitle);
  }

  [[nodiscard]] std::string axes() const {
    constexpr std::string_view kCentred = "text-anchor='middle'";
    const Pen grid{"#e4e4e4", 1};
    std::string svg;
    for (const double tick : x_.ticks()) {
      svg += line_from(x_.pixel(tick), at_.top, x_.pixel(tick), at_.bottom, grid);
      svg += text_at(x_.pixel(tick), at_.bottom + kLineHeight, x_.label(tick), kCentred);
    }
    for (const double tick : y_.ticks()) {
      svg += line_from(at_.left, y_.pixel(tick), at_.right, y_.pixel(tick), grid);
      svg += text_at(at_.left - 6, y_.pixel(tick) + 4, y_.label(tick), "text-anchor='end'");
    }
    return svg +
           text_at((at_.left + at_.right) / 2.0, at_.bottom + 2 * kLineHeight, chart_.x_label,
                   kCentred) +
           text_at(-(at_.top + at_.bottom) / 2.0, kLineHeight, chart_.y_label,
                   "text-anchor='middle' transform='rotate(-90)'");
  }

  [[nodiscard]] std::string legend() const {
    constexpr int kKeyWidth = 20;
    constexpr int kLetterWidth = 8;
    const int row = at_.height - 10;
    std::string svg;
    int left = at_.left;
    for (const Series& series : chart_.series) {
      svg += series.pen.width > 0 ? line_from(left, row, left + kKeyWidth, row, series.pen)
                                  : text_at(left + kKeyWidth, row + 4, "\u25CF",
                                            "text-anchor='end' fill='" + series.pen.colour + "'");
      svg += text_at(left + kKeyWidth + 6, row + 4, series.name);
      left += 2 * kKeyWidth + kLetterWidth * static_cast<int>(series.name.size());
    }
    return svg;
  }

  [[nodiscard]] std::string drawn(const Series& series) const {
    std::string svg = "<g><title>" + io::as_markup(series.name) + "</title>\n";
    if (series.pen.width > 0) {
      svg += "<polyline " + stroke_of(series.pen) + " stroke-linejoin='round' points='" +
             thinned(series.vertices) + "'/>\n";
    }
    // Crowded marks shrink, so that they do not hide the lines.
    const double room =
        (at_.right - at_.left) / (2.0 * static_cast<double>(series.vertices.size()));
    for (const Vertex& vertex : series.vertices) {
      const double x = x_.pixel(vertex.x);
      const double y = y_.pixel(vertex.y);
      if (vertex.is_marked) svg += dot_at(x, y, std::clamp(room, 1.0, 3.5), series.pen);
      svg += text_at(x, y - 7, vertex.label, "text-anchor='middle' font-size='10'");
    }
    return svg + "</g>\n";
  }

 private:
  // Of the vertices in one column of pixels, the outer, lowest and highest draw the same line as
  // all.
  [[nodiscard]] std::string thinned(const std::vector<Vertex>& vertices) const {
    const auto column = [&](const Vertex& vertex) { return std::floor(x_.pixel(vertex.x)); };
    std::string points;
    for (auto first = vertices.begin(), end = first; first != vertices.end(); first = end) {
      while (end != vertices.end() && column(*end) == column(*first)) ++end;
      const auto [lowest, highest] = std::ranges::minmax_element(first, end, {}, &Vertex::y);
      for (const auto vertex : std::set{first, lowest, highest, end - 1})
        points += pair_text(x_.pixel(vertex->x), y_.pixel(vertex->y)) + " ";
    }
    return points;
  }

  const Chart& chart_;
  Layout at_;
  Axis x_;
  Axis y_;
};

}  // namespace

std::string svg_of(const Chart& chart) {
  const Drawing drawing(chart);
  std::string svg = drawing.heading() + drawing.axes() + (chart.is_inline ? "" : drawing.legend());
  for (const Series& series : chart.series) svg += drawing.drawn(series);
  return svg + "</svg>\n";
}

std::string svg_key(const Pen& pen) {
  return "<svg width='26' height='10' aria-hidden='true'>" + line_from(0, 5, 26, 5, pen) + "</svg>";
}

}  // namespace stipple::plot
