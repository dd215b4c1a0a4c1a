#include "stipple/decode.h"
#include "tools/cli/command.h"
#include "tools/cli/conversion.h"
#include "tools/cli/describe.h"
#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

io::ImageFormat format_for(const FileInfo& info) {
  return io::usual_format(layout_in(info), info.metadata);
}

class Decode : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Rebuild the image in a .stip file, with the size, channels and sample type of the "
        "original.");
    files_.declare_arguments(
        options, "The .stip file",
        "The image to write, in the format of its extension (default: IN, ending in "
        ".png, .pfm or .tiff as its samples need, or in the .npy or .exr that it came from)");
    options.choice("--format", "FORMAT", format_, io::kImageFormatNames, "Overrides the extension");
    files_.declare_options(options);
    options.example("photo.stip copy.png");
    options.example("photo.stip - --format pnm | pnmtojpeg > photo.jpg");
    options.example("small/*.stip --out-dir copies");
  }

  Report run(Session& session) override {
    const std::string output = files_.named_output();
    // Otherwise `stipple decode *.stip --format png` would destroy the second of two files.
    if (output.ends_with(".stip"))
      throw UsageError(output + ": an image cannot end in .stip (several inputs need --out-dir)");
    if (!format_) format_ = format_named_by(output);
    return files_.run(session, [this](const Conversion& file) { return decode_file(file); });
  }

 private:
  [[nodiscard]] Report decode_file(const Conversion& conversion) const {
    Session& session = conversion.session;
    const std::string name = io::input_name(conversion.input);
    const std::vector<std::uint8_t> file = session.read_stip(conversion.input);
    const io::ImageFormat format =
        format_ ? *format_
                : format_for(io::naming(name, [&] { return inspect(file, session.runtime()); }));
    const std::string_view extension = io::kImageFormatNames.at(static_cast<std::size_t>(format));
    const ImageOutput output{conversion.claim(extension), format, session};

    const Raster image =
        io::naming(name, [&] { return decode_raster(file, session.with_progress("Decoding")); });
    output.write(image);

    Report report;
    report.add("input", conversion.input).add("output", output.file.path).add("format", extension);
    add_image_fields(report, image.layout);
    report.add("seconds", session.seconds());
    report.say("Decoded " + name + " to " + output.file.name() + " (" +
               describe_image(image.layout, image.metadata) + ") in " +
               fixed(session.seconds(), 2) + " s");
    return report;
  }

  Conversions files_;
  std::optional<io::ImageFormat> format_;
};

}  // namespace

std::unique_ptr<Command> make_decode() { return std::make_unique<Decode>(); }

}  // namespace stipple::cli
