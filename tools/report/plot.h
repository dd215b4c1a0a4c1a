#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "tools/report/results.h"

namespace stipple::report {

/// One entrant's line: the logarithm of bits per pixel, and decibels.
struct PlotLine {
  struct Vertex {
    double log_bpp = 0;
    double decibels = 0;
    /// Whether a file was measured here.
    bool is_marked = false;
  };

  std::size_t entrant = 0;
  std::vector<Vertex> vertices = {};
};

/// The curves of one image, around the sizes that were asked of stipple.
[[nodiscard]] std::vector<PlotLine> lines_of(const ImageResults& image, const Metric& metric);

/// Mean quality at equal bits per pixel. A line runs only where every image has a value, so that
/// all lines are means of the same images.
[[nodiscard]] std::vector<PlotLine> mean_lines(std::span<const ImageResults* const> images,
                                               const Metric& metric);

/// An <svg> element; empty if there are no lines.
[[nodiscard]] std::string plot_svg(const std::vector<PlotLine>& lines, const Metric& metric,
                                   std::span<const Entrant> entrants);

/// HTML that says which line is whose.
[[nodiscard]] std::string plot_legend(std::span<const Entrant> entrants);

}  // namespace stipple::report
