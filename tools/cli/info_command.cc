#include "stipple/decode.h"
#include "stipple/preview.h"
#include "tools/cli/command.h"
#include "tools/cli/describe.h"
#include "tools/cli/text.h"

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
    options.describe("Check a .stip file and say what it holds.");
    options.argument("IN", input_, "The .stip file").required();
    options.file(
        "--mask-out", "M.png", mask_path_,
        "Draw what is stored: points and details in white, edges in light grey, and colour "
        "or alpha alone in mid grey");
    options.file("--preview", "P.png", preview_path_,
                 "Draw the image for people: measurements in false colour, and holes in magenta");
    options.example("photo.stip --mask-out points.png");
    options.example("depth.stip --preview depth-in-colour.png");
  }

  Report run(Session& session) override {
    const std::string name = io::input_name(input_);
    const std::vector<std::uint8_t> file = session.read_stip(input_);
    const FileInfo info = io::naming(name, [&] { return inspect(file, session.runtime()); });

    Report report;
    report.add("input", input_).add("version", info.version);
    add_file_fields(report, info, file.size());
    report.row("File", name + ", format version " + std::to_string(info.version))
        .row("Image", describe_image(info))
        .row("Size", describe_size(info, file.size()))
        .row("Method", describe_method(info));
    for (const PartInfo& part : info.parts)
      report.row("Part " + part.name, std::to_string(part.bytes) + " bytes");
    if (!info.metadata.empty()) report.row("Metadata", describe_metadata(info.metadata));
    if (info.segments > 0) report.row("Segments", std::to_string(info.segments));
    if (!info.no_data.empty()) report.row("No data", list_values(info.no_data, info.type));
    if (info.max_error) report.row("Largest error", shortest(*info.max_error));
    if (info.max_error_percent)
      report.row("Largest error", shortest(*info.max_error_percent) + "% of each sample");
    for (const LayerInfo& layer : info.layers) {
      report.row("Layer " + layer.name, describe_layer(layer, info));
    }

    if (!mask_path_.empty()) {
      const ImageOutput output = session.claim_image(mask_path_);
      output.write(io::naming(name, [&] { return stored_mask(file, session.runtime()); }));
      report.add("mask", mask_path_).say("Drew what is stored in " + output.file.name());
    }
    if (!preview_path_.empty()) {
      const ImageOutput output = session.claim_image(preview_path_);
      output.write(io::naming(name, [&] {
        return draw_preview(decode_raster(file, session.runtime()), info.no_data);
      }));
      report.add("preview", preview_path_).say("Drew a preview in " + output.file.name());
    }
    return report;
  }

 private:
  std::string input_;
  std::string mask_path_;
  std::string preview_path_;
};

}  // namespace

std::unique_ptr<Command> make_info() { return std::make_unique<Info>(); }

}  // namespace stipple::cli
