#include <cmath>

#include "cli/command.h"
#include "cli/describe.h"
#include "cli/text.h"
#include "stipple/decode.h"
#include "stipple/encode.h"

namespace stipple::cli {
namespace {

class Encode : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Compress a PNG, PNM or PFM image into a .stip file.");
    options.argument("IN", input_, "The image").required();
    options.argument("OUT", output_, "The file to write (default: IN, ending in .stip)");

    options.heading("Target, at most one");
    options.number("-q,--quality", "Q", quality_, {0, 100}, "From 0, a tiny preview, to 100")
        .with_default(shortest(Quality{}.value));
    options.number("--bytes", "N", bytes_, {1}, "The whole file takes at most N bytes");
    options.number("--bpp", "X", bpp_, Range::positive(), "It takes at most X bits per pixel");
    options.number("--psnr", "DB", psnr_, Range::positive(), "The PSNR is at least DB decibels");

    options.heading("Options");
    options.number("--effort", "N", settings_.effort, {kMinEffort, kMaxEffort},
                   "From 1, the fastest, to 9, the smallest files");
    options.flag("--force", force_, "Replace a file that has the default name");

    options.heading("Advanced options");
    options
        .choice("--mode", "MODE", settings_.mode, kCodecModeNames, "How pixels are filled in",
                "auto")
        .with_default("auto");
    options.number("--seed", "N", settings_.seed, {0}, "Varies the search's random choices");

    options.example("photo.png");
    options.example("photo.png small.stip --bytes 4000");
    options.example("scan.pgm --psnr 38 --effort 9");
  }

  Report run(Session& session) override {
    settings_.target = chosen_target();
    // Otherwise `stipple encode *.png` would destroy the second of two pictures.
    if (io::format_from_extension(output_)) {
      throw UsageError(output_ + ": the output is a .stip file; do not name it like an image");
    }
    const Image image = session.read_image(input_);
    const Output output = session.claim_or_default(output_, input_, "stip", force_);

    const Encoded encoded = io::naming(io::input_name(input_), [&] {
      return encode(image, settings_, session.with_progress("Encoding"));
    });
    const FileInfo info = inspect(encoded.file, session.runtime());
    output.write(encoded.file);

    const bool is_exact = std::isinf(encoded.psnr);
    Report report;
    report.add("input", input_).add("output", output.path);
    add_file_fields(report, info, encoded.file.size());
    report.add("psnr", encoded.psnr).add("exact", is_exact).add("seconds", session.seconds());
    report.say("Encoded " + io::input_name(input_) + " (" + describe_image(image) + ") to " +
               output.name() + " in " + fixed(session.seconds(), 2) + " s");
    report.say(describe_size(info, encoded.file.size()) + ", " +
               (is_exact ? "lossless" : "PSNR " + fixed(encoded.psnr, 2) + " dB") + ", mode " +
               std::string(name_of(info.mode)));
    return report;
  }

 private:
  [[nodiscard]] Target chosen_target() const {
    std::vector<Target> targets;
    if (quality_) targets.emplace_back(Quality{*quality_});
    if (bytes_) targets.emplace_back(Bytes{*bytes_});
    if (bpp_) targets.emplace_back(BitsPerPixel{*bpp_});
    if (psnr_) targets.emplace_back(Psnr{*psnr_});
    if (targets.size() > 1)
      throw UsageError("give only one of --quality, --bytes, --bpp and --psnr");
    return targets.empty() ? settings_.target : targets.front();
  }

  std::string input_;
  std::string output_;
  std::optional<double> quality_;
  std::optional<std::uint64_t> bytes_;
  std::optional<double> bpp_;
  std::optional<double> psnr_;
  EncodeOptions settings_;
  bool force_ = false;
};

}  // namespace

std::unique_ptr<Command> make_encode() { return std::make_unique<Encode>(); }

}  // namespace stipple::cli
