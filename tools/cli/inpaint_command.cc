#include <algorithm>
#include <locale>

#include "stipple/inpaint.h"
#include "tools/cli/command.h"
#include "tools/cli/describe.h"
#include "tools/cli/eed_ranges.h"
#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

class Inpaint : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Keep the pixels of an image that a mask marks as known, and fill in the rest.");
    options.argument("IN", input_, "The image").required();
    options.argument("OUT", output_, "The result; as .pfm it is neither rounded nor clamped")
        .required();
    options.file("--mask", "M.png", mask_path_, "An image of the same size; not zero means known")
        .required();
    options.flag("--invert-mask", settings_.invert_mask, "Zero means known instead");
    options.choice("--mode", "MODE", settings_.mode, kModeNames, "How pixels are filled in");

    declare_edges(options);
    declare_wavelet(options);
    declare_variation(options);

    options.example("sparse.png filled.png --mask known.png");
    options.example("old.png new.png --mask scratches.png --invert-mask --mode eed");
    options.example("old.png new.png --mask known.png --mode spline --order 4");
  }

  Report run(Session& session) override {
    take_sigma();
    const Image image = session.read_image(input_);
    const Image mask = session.read_pixels(mask_path_);
    const ImageOutput output = session.claim_image(
        output_, image.is_float() ? io::ImageFormat::pfm : io::ImageFormat::png);
    output.check_channels(image.channels);

    Image result = io::naming(io::input_name(input_) + " with " + io::input_name(mask_path_), [&] {
      return inpaint(image, mask, settings_, session.with_progress("Inpainting"));
    });
    output.write(std::move(result), image);

    Report report;
    report.add("input", input_).add("mask", mask_path_).add("output", output_);
    add_image_fields(report, layout_of(image));
    report.add("mode", name_of(settings_.mode)).add("seconds", session.seconds());
    report.say("Inpainted " + io::input_name(input_) + " (" + describe_image(layout_of(image)) +
               ") to " + output.file.name() + " in " + fixed(session.seconds(), 2) + " s, mode " +
               std::string(name_of(settings_.mode)));
    return report;
  }

 private:
  static constexpr Range kParameter{kLeastParameter, kLargestParameter};

  void declare_edges(Options& options) {
    options.heading("For --mode eed");
    needs_mode(
        {Mode::eed},
        options.number(
            "--lambda", "X", settings_.eed.lambda, kEedLambda,
            "The contrast, on a scale of 0 to 255, at which diffusion across an edge fades"));
    Option& sigma =
        options
            .number("--sigma", "X", sigma_, kEedSigma,
                    "The blur before edges are found, in pixels; also for wavelet variants C to E")
            .with_default(shortest(settings_.eed.sigma) + ", for wavelet " +
                          shortest(settings_.wavelet.sigma));
    needs_mode({Mode::eed, Mode::wavelet}, sigma);
    needs_variant("CDE", sigma);
  }

  void declare_wavelet(Options& options) {
    options.heading("For --mode wavelet");
    WaveletParameters& wavelet = settings_.wavelet;
    const auto for_variants = [this](std::string_view letters, Option& option) {
      needs_mode({Mode::wavelet}, option);
      needs_variant(letters, option);
    };
    Option& variant =
        options.choice("--variant", "V", wavelet.variant, kWaveletVariantNames, "The shrinkage");
    variant.store = [store = variant.store](std::string text) {
      for (char& letter : text) letter = std::toupper(letter, std::locale::classic());
      store(text);
    };
    needs_mode({Mode::wavelet}, variant);
    needs_mode({Mode::wavelet},
               options.number("--levels", "N", wavelet.levels, {1, WaveletParameters::kMaxLevels},
                              "Levels of the transform"));
    for_variants("ABC", options.number("--threshold", "X", wavelet.threshold, kParameter,
                                       "A to C: the soft threshold, on a scale of 0 to 255"));
    for_variants("BC",
                 options.number("--diagonal-threshold", "X", wavelet.diagonal_threshold,
                                {0, kLargestParameter}, "B and C: that of the diagonal band"));
    for_variants("DE", options.number("--tau", "X", wavelet.tau, kParameter,
                                      "D and E: the diffusion time of a step"));
    for_variants("DE", options.number("--alpha", "X", wavelet.alpha, kParameter,
                                      "D and E: the contrast that makes an edge"));
  }

  void declare_variation(Options& options) {
    options.heading("For --mode spline");
    needs_mode({Mode::spline},
               options.number("--order", "N", settings_.spline.order,
                              {SplineParameters::kMinOrder, SplineParameters::kMaxOrder},
                              "From 2, bilinear, to 5"));

    options.heading("For --mode wavelet, spline and tv");
    const std::vector modes{Mode::wavelet, Mode::spline, Mode::tv};
    needs_mode(modes, options.flag("--noisy", settings_.noisy, "Denoise the known pixels as well"));
    Option& epsilon = options.number("--epsilon", "X", settings_.epsilon, kParameter,
                                     "Spline and tv: the weight of noisy pixels; less is smoother");
    needs_mode({Mode::spline, Mode::tv}, epsilon);
    epsilon.only_if("needs --noisy", [this] { return settings_.noisy; });
    needs_mode(modes, options.number("--tolerance", "X", settings_.stop.tolerance, {0, 1},
                                     "Stop at this relative change in one iteration"));
    needs_mode(modes, options.number("--iterations", "N", settings_.stop.max_iterations,
                                     {1, kLargestParameter}, "Stop after this many at the latest"));
  }

  void needs_mode(const std::vector<Mode>& modes, Option& option) const {
    std::vector<std::string_view> names(modes.size());
    std::ranges::transform(modes, names.begin(), [](Mode mode) { return name_of(mode); });
    option.only_if("needs --mode " + alternatives(names),
                   [this, modes] { return std::ranges::count(modes, settings_.mode) > 0; });
  }

  void needs_variant(std::string_view letters, Option& option) const {
    std::vector<std::string_view> names;
    for (const char& letter : letters) names.emplace_back(&letter, 1);
    option.only_if("needs --variant " + alternatives(names), [this, letters] {
      return settings_.mode != Mode::wavelet ||
             letters.find(name_of(settings_.wavelet.variant)) != std::string_view::npos;
    });
  }

  void take_sigma() {
    if (!sigma_) return;
    const bool is_wavelet = settings_.mode == Mode::wavelet;
    if (is_wavelet && *sigma_ > WaveletParameters::kMaxSigma) {
      throw UsageError("--sigma must be at most " + shortest(WaveletParameters::kMaxSigma) +
                       " for --mode wavelet");
    }
    (is_wavelet ? settings_.wavelet.sigma : settings_.eed.sigma) = *sigma_;
  }

  std::string input_;
  std::string output_;
  std::string mask_path_;
  InpaintOptions settings_;
  std::optional<double> sigma_;
};

}  // namespace

std::unique_ptr<Command> make_inpaint() { return std::make_unique<Inpaint>(); }

}  // namespace stipple::cli
