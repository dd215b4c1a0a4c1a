#include "stipple/decode.h"
#include "stipple/preview.h"
#include "tools/cli/command.h"
#include "tools/cli/describe.h"
#include "tools/cli/stip_stack.h"
#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

std::string describe_layer(const LayerInfo& layer, const FileInfo& info) {
  const double percent = 100 * static_cast<double>(layer.points) / info.width / info.height;
  return std::to_string(layer.points) + (layer.points == 1 ? " point (" : " points (") +
         fixed(percent, 2) + "% of the pixels), " + std::to_string(layer.levels) + " levels";
}

void tell_of_file(const Input& input, const FileInfo& info, Report& report) {
  report.add("input", input.path()).add("version", info.version);
  report.row("File", input.name() + ", format version " + std::to_string(info.version));
}

void tell_of_contents(const FileInfo& info, std::uint64_t bytes, std::uint64_t frames,
                      Report& report) {
  add_file_fields(report, info, bytes, frames);
  report.row("Size", describe_size(info, bytes, frames)).row("Method", describe_method(info));
  for (const PartInfo& part : info.parts)
    report.row("Part " + part.name, std::to_string(part.bytes) + " bytes");
  if (!info.metadata.empty()) report.row("Metadata", describe_metadata(info.metadata));
  if (info.segments > 0) report.row("Segments", std::to_string(info.segments));
  if (!info.no_data.empty()) report.row("No data", list_values(info.no_data, info.type));
  if (info.max_error) report.row("Largest error", shortest(*info.max_error));
  if (info.max_error_percent)
    report.row("Largest error", shortest(*info.max_error_percent) + "% of each sample");
  for (const LayerInfo& layer : info.layers)
    report.row("Layer " + layer.name, describe_layer(layer, info));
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
    options
        .number("--frames", "K", frame_, {0, 1e15}, "The frame of a stack to draw; the first is 0")
        .with_default("the middle one")
        .only_if("needs --preview", [this] { return !preview_path_.empty(); });
    options.flag("--partial", partial_, "Accept a stack that is cut off or damaged");
    options.example("photo.stip --mask-out points.png");
    options.example("depth.stip --preview depth-in-colour.png");
  }

  Report run(Session& session) override {
    Input input = session.open_stip(input_, partial_);
    return holds_stip_stack(input, partial_) ? tell_of_stack(input, session)
                                             : tell_of_image(input, session);
  }

 private:
  Report tell_of_image(Input& input, Session& session) const {
    const std::string name = input.name();
    const std::vector<std::uint8_t> file = input.take_bytes();
    const FileInfo info = io::naming(name, [&] { return inspect(file, session.runtime()); });
    check_selection_in_image(name, {.first = frame_.value_or(0)});

    Report report;
    tell_of_file(input, info, report);
    report.row("Image", describe_image(info));
    tell_of_contents(info, file.size(), 1, report);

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

  Report tell_of_stack(const Input& input, Session& session) const {
    const std::string name = input.name();
    if (!mask_path_.empty())
      throw Error(ErrorCode::unsupported, name + ": --mask-out needs a single image, not a stack");
    const StackInfo info =
        StipStack(input.file(), name, {.partial = partial_}, session.runtime()).info();

    Report report;
    tell_of_file(input, info.first, report);
    report.add("frames", info.frames)
        .add("key_frames", info.key_frames)
        .add("packets", info.packets);
    report.row("Stack", describe_stack(info))
        .row("Key frames", std::to_string(info.key_frames))
        .row("Packets", std::to_string(info.packets));
    if (info.damage) {
      const std::uint64_t missing = info.all_frames - info.frames;
      report.add("damage", *info.damage).add("missing_frames", missing);
      report.row("Damage", *info.damage);
      if (missing > 0) report.row("Missing frames", std::to_string(missing));
    }
    tell_of_contents(info.first, input.file().size(), info.frames, report);

    if (!preview_path_.empty()) {
      const ImageOutput output = session.claim_image(preview_path_);
      FrameSelection selection{.first = frame_.value_or(info.frames / 2), .partial = partial_};
      // If the middle frame is lost, the next whole one will do.
      if (frame_ || !info.damage) selection.end = selection.first + 1;
      const Frame frame = StipStack(input.file(), name, selection, session.runtime()).next();
      output.write(
          io::naming(name, [&] { return draw_preview(frame.raster, info.first.no_data); }));
      report.add("preview", preview_path_).add("preview_frame", frame.index);
      report.say("Drew a preview of frame " + std::to_string(frame.index) + " in " +
                 output.file.name());
    }
    return report;
  }

  std::string input_;
  std::string mask_path_;
  std::string preview_path_;
  std::optional<std::uint64_t> frame_;
  bool partial_ = false;
};

}  // namespace

std::unique_ptr<Command> make_info() { return std::make_unique<Info>(); }

}  // namespace stipple::cli
