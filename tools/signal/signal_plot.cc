#include "io/signal_plot.h"

#include <algorithm>
#include <cmath>
#include <iomanip>
#include <locale>
#include <set>
#include <sstream>
#include <vector>

#include "io/plot_axis.h"
#include "io/text_encoding.h"

namespace stipple::io {
namespace {

// The picture and the frame within it, in pixels.
constexpr int kWidth = 900;
constexpr int kHeight = 540;
constexpr int kLeft = 100;
constexpr int kRight = kWidth - 40;
constexpr int kTop = 70;
constexpr int kBottom = kHeight - 60;
constexpr int kLineHeight = 20;

// Grey, blue and vermilion, which colour-blind readers also tell apart.
constexpr std::string_view kSignalStyle =
    R"(fill="none" stroke="#a0a0a0" stroke-width="3" stroke-linejoin="round")";
constexpr std::string_view kFitStyle =
    R"(fill="none" stroke="#0072b2" stroke-width="1.5" stroke-linejoin="round")";
constexpr std::string_view kKnotStyle = R"(fill="#d55e00")";
constexpr std::string_view kGridStyle = R"(stroke="#e6e6e6")";
constexpr double kKnotRadius = 4;

class Drawing {
 public:
  Drawing(const PlotAxis& x, const PlotAxis& y) : x_(x), y_(y) {
    svg_.imbue(std::locale::classic());
    svg_ << std::fixed << std::setprecision(2)
         << R"(<svg xmlns="http://www.w3.org/2000/svg" width=")" << kWidth << R"(" height=")"
         << kHeight << R"(" viewBox="0 0 )" << kWidth << ' ' << kHeight
         << R"(" font-family="sans-serif" font-size="13">)" << '\n'
         << R"(<rect width="100%" height="100%" fill="white"/>)" << '\n';
  }

  void text(double x, double y, std::string_view words, std::string_view style) {
    svg_ << R"(<text x=")" << x << R"(" y=")" << y << R"(" )" << style << '>' << as_markup(words)
         << "</text>\n";
  }

  void axes(std::string_view x_label, std::string_view y_label) {
    constexpr std::string_view kCentred = R"(text-anchor="middle")";
    for (const double tick : x_.ticks()) {
      line(x_.pixel(tick), kTop, x_.pixel(tick), kBottom, kGridStyle);
      text(x_.pixel(tick), kBottom + kLineHeight, x_.label(tick), kCentred);
    }
    for (const double tick : y_.ticks()) {
      line(kLeft, y_.pixel(tick), kRight, y_.pixel(tick), kGridStyle);
      text(kLeft, y_.pixel(tick), y_.label(tick), R"(text-anchor="end" dx="-8" dy="4")");
    }
    line(kLeft, kTop, kLeft, kBottom, R"(stroke="black")");
    line(kLeft, kBottom, kRight, kBottom, R"(stroke="black")");
    text((kLeft + kRight) / 2.0, kHeight - kLineHeight, x_label, kCentred);
    text(-(kTop + kBottom) / 2.0, kLineHeight, y_label,
         R"svg(text-anchor="middle" transform="rotate(-90)")svg");
  }

  // Of the points in one column of pixels, the outer, lowest and highest draw the same line as all.
  void curve(std::string_view id, const Signal& signal, std::string_view style) {
    svg_ << R"(<polyline id=")" << id << R"(" )" << style << R"( points=")";
    const auto y = signal.y.begin();
    for (std::ptrdiff_t first = 0, end = 0; first < std::ssize(signal.x); first = end) {
      const double column = std::floor(x_.pixel(signal.x[first]));
      while (end < std::ssize(signal.x) && std::floor(x_.pixel(signal.x[end])) == column) ++end;
      const auto [lowest, highest] = std::minmax_element(y + first, y + end);
      for (const std::ptrdiff_t i : std::set{first, lowest - y, highest - y, end - 1}) {
        svg_ << x_.pixel(signal.x[i]) << ',' << y_.pixel(signal.y[i]) << ' ';
      }
    }
    svg_ << "\"/>\n";
  }

  void knots(const Signal& points) {
    // Crowded knots shrink, so that they do not hide the curves.
    const double room = (kRight - kLeft) / (2.0 * static_cast<double>(points.x.size()));
    svg_ << R"(<g id="knots" )" << kKnotStyle << ">\n";
    for (std::size_t i = 0; i < points.x.size(); ++i) {
      svg_ << R"(<circle cx=")" << x_.pixel(points.x[i]) << R"(" cy=")" << y_.pixel(points.y[i])
           << R"(" r=")" << std::clamp(room, 1.0, kKnotRadius) << "\"/>\n";
    }
    svg_ << "</g>\n";
  }

  void legend() {
    constexpr int kEntryWidth = 84;
    constexpr int kKeyWidth = 20;
    constexpr int kRow = kHeight - kLineHeight;
    int left = kRight - 3 * kEntryWidth;
    line(left, kRow, left + kKeyWidth, kRow, kSignalStyle);
    line(left + kEntryWidth, kRow, left + kEntryWidth + kKeyWidth, kRow, kFitStyle);
    text(left + 2 * kEntryWidth + kKeyWidth, kRow, "\u25CF",
         std::string(kKnotStyle) + R"( text-anchor="end" dy="4")");
    for (const std::string_view name : {"signal", "fit", "knots"}) {
      text(left + kKeyWidth, kRow, name, R"(dx="6" dy="4")");
      left += kEntryWidth;
    }
  }

  [[nodiscard]] std::string finish() const { return svg_.str() + "</svg>\n"; }

 private:
  void line(double x1, double y1, double x2, double y2, std::string_view style) {
    svg_ << R"(<path d="M)" << x1 << ' ' << y1 << 'L' << x2 << ' ' << y2 << R"(" )" << style
         << "/>\n";
  }

  PlotAxis x_;
  PlotAxis y_;
  std::ostringstream svg_;
};

}  // namespace

std::string plot_fit(const SignalFile& file, const SignalFit& fit, std::string_view title,
                     std::string_view subtitle) {
  constexpr double kMargin = 0.03;
  const Signal& signal = file.signal;
  const auto [signal_low, signal_high] = std::ranges::minmax(signal.y);
  const auto [fit_low, fit_high] = std::ranges::minmax(fit.curve.y);
  Drawing drawing(
      {signal.x.front(), signal.x.back(), kMargin / 2, kLeft, kRight},
      {std::min(signal_low, fit_low), std::max(signal_high, fit_high), kMargin, kBottom, kTop});
  drawing.text(kLeft, kTop - 2 * kLineHeight, title, R"(font-size="17" font-weight="bold")");
  drawing.text(kLeft, kTop - kLineHeight, subtitle, R"(dy="4")");
  drawing.legend();
  drawing.axes(file.x_label, file.y_label);
  drawing.curve("signal", signal, kSignalStyle);
  drawing.curve("fit", fit.curve, kFitStyle);
  drawing.knots(fit.knots);
  return drawing.finish();
}

}  // namespace stipple::io
