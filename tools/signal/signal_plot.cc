#include "tools/signal/signal_plot.h"

#include "tools/plot/plot.h"

namespace stipple::io {
namespace {

plot::Series series_of(const char* name, const plot::Pen& pen, const Signal& signal) {
  plot::Series series{name, pen};
  for (std::size_t i = 0; i < signal.x.size(); ++i)
    series.vertices.push_back({signal.x[i], signal.y[i], pen.width == 0});
  return series;
}

}  // namespace

std::string plot_fit(const SignalFile& file, const SignalFit& fit, std::string_view title,
                     std::string_view subtitle) {
  return plot::svg_of({.title = std::string(title),
                       .subtitle = std::string(subtitle),
                       .x_label = file.x_label,
                       .y_label = file.y_label,
                       .series = {series_of("signal", {"#a0a0a0", 3}, file.signal),
                                  series_of("fit", {plot::kColours.back()}, fit.curve),
                                  series_of("knots", {plot::kColours.front(), 0}, fit.knots)}});
}

}  // namespace stipple::io
