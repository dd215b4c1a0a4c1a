#include <optional>
#include <string>

#include "stipple/optimise.h"
#include "tools/cli/command.h"
#include "tools/cli/describe.h"
#include "tools/cli/eed_ranges.h"
#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

// The modes that are diffusions come first.
constexpr Choices kDiffusionNames = Choices(kModeNames).first(3);

class Optimise : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Find the pixels of an image, and values for them, from which inpainting rebuilds it best. "
        "The defaults give the best result, and may take minutes.");
    options.argument("IN", input_, "The image").required();
    only_without_mask(options.number("--density", "X", settings_.density, Range::positive(1),
                                     "The share of the pixels to keep"));
    options.choice("--mode", "MODE", settings_.mode, kDiffusionNames, "How pixels are filled in");
    only_without_mask(options
                          .choice("--select", "HOW", settings_.selection, kSelectionNames,
                                  "How the first mask is chosen")
                          .with_default("densify"));
    options.file("--mask", "M.png", start_path_, "Start from this mask instead");
    options.number("--exchanges", "N", settings_.exchanges, {0}, "How many moves of a point to try")
        .with_default("up to 150 a point; 0 with --select or --mask");
    options.choice("--tonal", "HOW", settings_.tonal, kTonalNames, "How values are optimised");
    options.file("--mask-out", "M.png", mask_path_, "Write the mask");
    options.file("--values-out", "V.pfm", values_path_, "Write the values, for 'stipple inpaint'");
    options.file("--out", "U.png", output_, "Write the inpainted image");
    declare_details(options);
    options.example("face.png --density 0.04 --mode eed --mask-out m.png --values-out v.pfm");
    options.example("face.png --select analytic --tonal none --out u.png");
  }

  Report run(Session& session) override {
    const io::ImageFormat named = format_named_by(values_path_).value_or(io::ImageFormat::pfm);
    if (named != io::ImageFormat::pfm && named != io::ImageFormat::tiff) {
      throw UsageError(
          "--values-out needs a .pfm or .tif file: the values may lie beyond black and white");
    }
    const Image image = session.read_image(input_);
    std::string inputs = io::input_name(input_);
    if (!start_path_.empty()) {
      settings_.mask = session.read_pixels(start_path_);
      inputs += " with " + io::input_name(start_path_);
    }
    const auto claim = [&](const std::string& path, io::ImageFormat format, int channels) {
      std::optional<ImageOutput> output;
      if (!path.empty()) output.emplace(session.claim_image(path, format)).check_channels(channels);
      return output;
    };
    const auto mask = claim(mask_path_, io::ImageFormat::png, 1);
    const auto values = claim(values_path_, io::ImageFormat::pfm, image.channels);
    const auto output = claim(
        output_, image.is_float() ? io::ImageFormat::pfm : io::ImageFormat::png, image.channels);

    const Optimised result = io::naming(
        inputs, [&] { return optimise(image, settings_, session.with_progress("Optimising")); });
    if (mask) mask->write(result.mask);
    if (values) values->write(result.values);
    if (output) output->write(result.reconstruction, image);

    Report report = describe(image, result);
    report.add("seconds", session.seconds());
    const bool wrote = mask || values || output;
    report.say("Optimised " + io::input_name(input_) + " (" + describe_image(layout_of(image)) +
               ") in " + fixed(session.seconds(), 1) + " s, mode " +
               std::string(name_of(settings_.mode)) +
               (wrote ? "" : "; keep the result with --mask-out, --values-out or --out"));
    return report;
  }

 private:
  void only_without_mask(Option& option) const {
    option.only_if("cannot go with --mask", [this] { return start_path_.empty(); });
  }

  void only_for(Selection selection, Option& option) const {
    const std::string name(kSelectionNames.at(static_cast<std::size_t>(selection)));
    option.only_if("needs --select " + name,
                   [this, selection] { return settings_.selection == selection; });
  }

  void declare_details(Options& options) {
    options.heading("Details");
    options.choice("--exchange", "HOW", settings_.exchange, kExchangeNames,
                   "How points move; nonlocal is the paper's way");
    options
        .number("--candidates", "M", settings_.candidates, {1},
                "The pixels that compete to be a far move's target")
        .with_default("20, 10 or 30, by mode");
    options.number("--tonal-tolerance", "X", settings_.tonal_tolerance, Range::positive(1),
                   "Stop when the squared gradient has shrunk by this factor");
    options.number("--seed", "N", settings_.seed, {0}, "Varies the random choices");

    options.heading("For --select analytic");
    AnalyticParameters& analytic = settings_.analytic;
    only_for(Selection::analytic, options.choice("--halftone", "HOW", analytic.halftone,
                                                 kHalftoneNames, "How a density becomes points"));
    only_for(Selection::analytic, options.number("--smoothing", "X", analytic.sigma, {0, 100},
                                                 "The blur before the Laplacian, in pixels"));
    only_for(Selection::analytic,
             options.number("--exponent", "X", analytic.exponent, Range::positive(10),
                            "The density is this power of the Laplacian's magnitude"));

    options.heading("For --select sparsify");
    only_for(Selection::sparsify,
             options
                 .number("--trial-share", "P", settings_.sparsify.p, Range::positive(1),
                         "The share of the mask that a round takes out on trial")
                 .with_default("0.3, 0.005 or 0.05, by mode"));
    only_for(Selection::sparsify,
             options
                 .number("--removal-share", "Q", settings_.sparsify.q, Range::positive(1),
                         "The share of those that stays out")
                 .with_default("0.003 / P"));

    options.heading("For --mode eed");
    const auto is_eed = [this] { return settings_.mode == Mode::eed; };
    options.number("--lambda", "X", settings_.eed.lambda, kEedLambda, "As for inpaint")
        .only_if("needs --mode eed", is_eed);
    options.number("--sigma", "X", settings_.eed.sigma, kEedSigma, "As for inpaint")
        .only_if("needs --mode eed", is_eed);
  }

  [[nodiscard]] Report describe(const Image& image, const Optimised& result) const {
    const double density =
        static_cast<double>(result.points) / static_cast<double>(image.pixel_count());
    Report report;
    report.add("input", input_);
    add_image_fields(report, layout_of(image));
    report.add("mode", name_of(settings_.mode))
        .add("points", result.points)
        .add("density", density)
        .add("exchanges", result.exchanges_tried)
        .add("exchanges_kept", result.exchanges_kept)
        .add("tonal_steps", std::int64_t{result.tonal_steps})
        .add("mse_selected", result.mse_selected)
        .add("mse_exchanged", result.mse_exchanged)
        .add("mse", result.mse);
    report.row("Points", std::to_string(result.points) + " (" + fixed(100 * density, 2) + " %)")
        .row("First MSE", significant(result.mse_selected));
    if (result.exchanges_tried > 0) {
      report.row("Exchanges", std::to_string(result.exchanges_kept) + " kept of " +
                                  std::to_string(result.exchanges_tried));
    }
    report.row("MSE", significant(result.mse));
    return report;
  }

  std::string input_;
  std::string start_path_;
  std::string mask_path_;
  std::string values_path_;
  std::string output_;
  OptimiseOptions settings_;
};

}  // namespace

std::unique_ptr<Command> make_optimise() { return std::make_unique<Optimise>(); }

}  // namespace stipple::cli
