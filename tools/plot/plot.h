#pragma once

#include <array>
#include <string>
#include <vector>

// Line charts as SVG. Titles and labels may hold any bytes; they are shown as text.

namespace stipple::plot {

/// Those of Okabe and Ito, which colour-blind readers tell apart.
inline constexpr std::array kColours{"#d55e00", "#e69f00", "#56b4e9",
                                     "#009e73", "#cc79a7", "#0072b2"};

struct Pen {
  std::string colour;
  /// 0 draws no line.
  double width = 1.5;
  bool is_dashed = false;
};

struct Vertex {
  double x = 0;
  double y = 0;
  bool is_marked = false;
  std::string label = {};
};

struct Series {
  std::string name;
  Pen pen;
  std::vector<Vertex> vertices = {};
};

struct Chart {
  std::string title;
  std::string subtitle = {};
  std::string x_label = {};
  std::string y_label = {};
  bool is_x_logarithmic = false;
  /// It is small, has no legend, and is an element for a page and not a file.
  bool is_inline = false;
  /// The later lie on top. At least one has a vertex.
  std::vector<Series> series = {};
};

[[nodiscard]] std::string svg_of(const Chart& chart);

/// A short line in this pen, as an element for a page's own legend.
[[nodiscard]] std::string svg_key(const Pen& pen);

}  // namespace stipple::plot
