#include "cli/command.h"
#include "cli/describe.h"
#include "cli/text.h"
#include "stipple/inpaint.h"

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

    options.heading("For --mode eed");
    only_for(Mode::eed,
             options.number("--lambda", "X", settings_.eed.lambda, Range::positive(),
                            "The contrast, on a scale of 0 to 255, at which diffusion across an "
                            "edge fades"));
    only_for(Mode::eed, options.number("--sigma", "X", settings_.eed.sigma, {0},
                                       "The blur before edges are found, in pixels"));

    options.example("sparse.png filled.png --mask known.png");
    options.example("old.png new.png --mask scratches.png --invert-mask --mode eed");
  }

  Report run(Session& session) override {
    check_mode_options();
    const Image image = session.read_image(input_);
    const Image mask = session.read_image(mask_path_);
    const ImageOutput output = session.claim_image(
        output_, image.is_float() ? io::ImageFormat::pfm : io::ImageFormat::png);
    output.check_channels(image.channels);

    const Image result = io::naming(
        io::input_name(input_) + " with " + io::input_name(mask_path_),
        [&] { return inpaint(image, mask, settings_, session.with_progress("Inpainting")); });
    output.write(result, image);

    Report report;
    report.add("input", input_).add("mask", mask_path_).add("output", output_);
    add_image_fields(report, image);
    report.add("mode", name_of(settings_.mode)).add("seconds", session.seconds());
    report.say("Inpainted " + io::input_name(input_) + " (" + describe_image(image) + ") to " +
               output.file.name() + " in " + fixed(session.seconds(), 2) + " s, mode " +
               std::string(name_of(settings_.mode)));
    return report;
  }

 private:
  void only_for(Mode mode, const Option& option) { mode_options_.emplace_back(mode, &option); }

  // Ignoring such an option would let the user believe that it had an effect.
  void check_mode_options() const {
    for (const auto& [mode, option] : mode_options_) {
      if (option->was_given && mode != settings_.mode) {
        throw UsageError(option->names + " needs --mode " + std::string(name_of(mode)));
      }
    }
  }

  std::string input_;
  std::string output_;
  std::string mask_path_;
  InpaintOptions settings_;
  std::vector<std::pair<Mode, const Option*>> mode_options_;
};

}  // namespace

std::unique_ptr<Command> make_inpaint() { return std::make_unique<Inpaint>(); }

}  // namespace stipple::cli
