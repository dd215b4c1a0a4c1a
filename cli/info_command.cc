#include "cli/command.h"
#include "cli/describe.h"
#include "cli/text.h"
#include "stipple/decode.h"

namespace stipple::cli {
namespace {

std::string describe_layer(const LayerInfo& layer, const FileInfo& info) {
  const double percent = 100 * static_cast<double>(layer.points) / info.width / info.height;
  return std::to_string(layer.points) + (layer.points == 1 ? " point (" : " points (") +
         fixed(percent, 2) + "% of the pixels), " + std::to_string(layer.levels) + " levels";
}

class Info : public Command {
 public:
  void declare(Options& options) override {
    options.describe("Check a .stip file and say what it holds, without rebuilding the image.");
    options.argument("IN", input_, "The .stip file").required();
    options.file("--mask-out", "M.png", mask_path_,
                 "Draw the stored points: white for brightness, grey where only colour or alpha is "
                 "stored");
    options.example("photo.stip --mask-out points.png");
  }

  Report run(Session& session) override {
    const std::string name = io::input_name(input_);
    const std::vector<std::uint8_t> file = session.read_file(input_);
    const FileInfo info = io::naming(name, [&] { return inspect(file, session.runtime()); });

    Report report;
    report.add("input", input_).add("version", info.version);
    add_file_fields(report, info, file.size());
    report.row("File", name + ", format version " + std::to_string(info.version))
        .row("Image", describe_image(info))
        .row("Size", describe_size(info, file.size()))
        .row("Mode", name_of(info.mode));
    for (const LayerInfo& layer : info.layers) {
      report.row("Layer " + layer.name, describe_layer(layer, info));
    }

    if (!mask_path_.empty()) {
      const ImageOutput output = session.claim_image(mask_path_);
      output.write(io::naming(name, [&] { return stored_mask(file, session.runtime()); }));
      report.add("mask", mask_path_).say("Drew the stored points in " + output.file.name());
    }
    return report;
  }

 private:
  std::string input_;
  std::string mask_path_;
};

}  // namespace

std::unique_ptr<Command> make_info() { return std::make_unique<Info>(); }

}  // namespace stipple::cli
