#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "stipple/fit.h"
#include "tools/cli/command.h"
#include "tools/cli/text.h"
#include "tools/signal/signal_file.h"
#include "tools/signal/signal_plot.h"

namespace stipple::cli {
namespace {

constexpr std::array<std::string_view, 3> kMethodNames{"omp", "interpolate", "hamideh"};
constexpr std::array<std::string_view, 2> kOperatorNames{"laplace", "biharmonic"};
constexpr std::array<std::string_view, 2> kBorderNames{"neumann", "periodic"};
constexpr std::array<std::string_view, 2> kDecimalNames{"point", "comma"};

template <class Enum>
std::string name_in(Choices names, Enum value) {
  return std::string(names[static_cast<std::size_t>(value)]);
}

int parse_column(std::string_view text) {
  int column = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), column);
  if (error != std::errc() || end != text.data() + text.size() || column < 1) {
    throw UsageError("one or two column numbers from 1 up, such as 3 or 1,3");
  }
  return column - 1;
}

std::vector<int> parse_columns(std::string_view text) {
  const std::size_t comma = text.find(',');
  if (comma == std::string_view::npos) return {parse_column(text)};
  return {parse_column(text.substr(0, comma)), parse_column(text.substr(comma + 1))};
}

// Six digits cannot tell the knots of a signal apart if x is, say, a time since 1970.
std::string position(double x, const Signal& signal) {
  constexpr double kResolution = 1e-6;
  const double unit = kResolution * (signal.x.back() - signal.x.front());
  std::string text = fixed(x, std::max(1, static_cast<int>(-std::floor(std::log10(unit)))));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

std::string samples_as_csv(const Signal& signal, const SignalFit& fit) {
  std::string csv = "x,signal,fit\n";
  for (std::size_t i = 0; i < signal.x.size(); ++i) {
    csv +=
        shortest(signal.x[i]) + ',' + shortest(signal.y[i]) + ',' + shortest(fit.values[i]) + '\n';
  }
  return csv;
}

class Fit : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Approximate a one-dimensional signal by a spline with free knots. The method omp fits any "
        "signal for the least squared error; interpolate and hamideh fit a convex one for the "
        "least L1 error.");
    options
        .argument("SIGNAL", input_, "A column of numbers, or x and y, as a spreadsheet saves them")
        .required();
    options.number("--knots", "N", knots_, {.low = 1}, "How many knots").required();
    options.choice("--method", "METHOD", options_.method, kMethodNames, "How to place them");
    options.flag("--tonal", options_.tonal, "Refit the values at the knots; omp always does");
    options.file("--plot", "OUT.svg", plot_path_, "Draw signal, knots and fit");
    options.file("--out", "OUT.csv", csv_path_, "Write x, signal and fit for every sample");
    options.heading("For omp");
    options.choice("--operator", "NAME", options_.op, kOperatorNames, "A linear or a cubic spline");
    options.choice("--border", "NAME", options_.border, kBorderNames,
                   "Mirror or repeat the signal");
    options.flag("--no-refine", no_refine_, "Leave the knots where the pursuit puts them");
    options.heading("Reading the signal");
    options.add("--columns", "[X,]Y", "The columns to read, counted from 1",
                [this](const std::string& text) { format_.columns = parse_columns(text); });
    options.choice("--decimal", "MARK", format_.decimal, kDecimalNames, "The decimal mark", "auto");
    options.example("signal.csv --knots 13 --operator biharmonic --plot fit.svg");
    options.example("convex.csv --knots 7 --method interpolate --tonal");
  }

  Report run(Session& session) override {
    options_.knots = knots_.value_or(0);
    options_.refine = !no_refine_;
    check_usage();
    const std::vector<std::uint8_t> bytes = session.read_file(input_);
    const std::string name = io::input_name(input_);
    const io::SignalFile file =
        io::naming(name, [&] { return io::parse_signal(io::text_of(bytes), format_); });
    const std::optional<Output> plot = claim_if_named(session, plot_path_);
    const std::optional<Output> csv = claim_if_named(session, csv_path_);

    const SignalFit fit = io::naming(
        name, [&] { return fit_signal(file.signal, options_, session.with_progress("Fitting")); });

    Report report = describe(file.signal, fit);
    if (plot) {
      const std::string errors =
          "; L1 error " + significant(fit.l1_error) + ", MSE " + significant(fit.mse);
      const std::string title = std::filesystem::path(name).filename().string();
      plot->write(io::bytes_of(io::plot_fit(file, fit, title, recipe() + errors)));
      report.say("Drew " + printable(plot->name()));
    }
    if (csv) {
      csv->write(io::bytes_of(samples_as_csv(file.signal, fit)));
      report.say("Wrote " + printable(csv->name()));
    }
    return report;
  }

 private:
  static std::optional<Output> claim_if_named(Session& session, const std::string& path) {
    return path.empty() ? std::nullopt : std::optional(session.claim(path));
  }

  [[nodiscard]] bool is_omp() const { return options_.method == FitMethod::omp; }

  void check_usage() const {
    if (io::format_from_extension(plot_path_))
      throw UsageError("--plot writes SVG; name the file .svg");
    try {
      check_fit_options(options_);
    } catch (const Error& error) {
      throw UsageError(error.what());
    }
  }

  [[nodiscard]] std::string recipe() const {
    std::string text = std::to_string(options_.knots) +
                       (options_.knots == 1 ? " knot by " : " knots by ") +
                       name_in(kMethodNames, options_.method);
    if (!is_omp()) return text + (options_.tonal ? ", tonal" : "");
    return text + ", " + name_in(kOperatorNames, options_.op) + ", " +
           name_in(kBorderNames, options_.border) + (options_.refine ? ", refined" : "");
  }

  [[nodiscard]] Report describe(const Signal& signal, const SignalFit& fit) const {
    Report report;
    report.add("method", name_in(kMethodNames, options_.method))
        .add("samples", signal.x.size())
        .add("knots", fit.knots.x)
        .add("values", fit.knots.y)
        .add("l1_error", fit.l1_error)
        .add("mse", fit.mse)
        .add("max_error", fit.max_error);
    if (is_omp()) {
      report.add("operator", name_in(kOperatorNames, options_.op))
          .add("border", name_in(kBorderNames, options_.border))
          .add("grid", fit.curve.x.size())
          .add("mean", fit.mean)
          .add("coefficients", fit.coefficients);
    }
    report.row("Knot at x", "Value");
    for (std::size_t i = 0; i < fit.knots.x.size(); ++i)
      report.row(position(fit.knots.x[i], signal), significant(fit.knots.y[i]));
    report.row("L1 error", significant(fit.l1_error))
        .row("MSE", significant(fit.mse))
        .row("Largest error", significant(fit.max_error));
    report.say("Fitted " + std::to_string(signal.x.size()) + " samples with " + recipe());
    if (fit.resampled)
      report.say("As x is uneven, the fit is on an even grid of " +
                 std::to_string(fit.curve.x.size()) + " points");
    return report;
  }

  std::string input_;
  std::string plot_path_;
  std::string csv_path_;
  std::optional<int> knots_;
  bool no_refine_ = false;
  FitOptions options_;
  io::SignalFormat format_;
};

}  // namespace

std::unique_ptr<Command> make_fit() { return std::make_unique<Fit>(); }

}  // namespace stipple::cli
