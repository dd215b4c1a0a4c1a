#include <algorithm>
#include <filesystem>

#include "stipple/decode.h"
#include "tools/cli/command.h"
#include "tools/cli/conversion.h"
#include "tools/cli/describe.h"
#include "tools/cli/stack_decoding.h"
#include "tools/cli/stip_stack.h"
#include "tools/cli/text.h"

namespace stipple::cli {
namespace {

// The images' formats by their numbers, and then NIfTI.
constexpr std::size_t kNiftiFormat = io::kImageFormatNames.size();
constexpr auto kOutputFormatNames = [] {
  std::array<std::string_view, kNiftiFormat + 1> names;
  std::ranges::copy(io::kImageFormatNames, names.begin());
  names[kNiftiFormat] = "nifti";
  return names;
}();

// By io::StackFormat.
constexpr std::array<std::string_view, 4> kStackFormatNames{"folder", "npy", "tiff", "nifti"};

// Unlike a stream, a file that is there, or a name with an extension.
bool can_be_folder(const std::string& output, const std::string& input) {
  if (output.empty()) return input != io::kStandardStream;
  std::error_code error;
  if (std::filesystem::exists(output, error)) return std::filesystem::is_directory(output, error);
  return output != io::kStandardStream && !std::filesystem::path(output).has_extension();
}

struct Written {
  Output file;
  std::string_view format;
};

class Decode : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Rebuild the image or the stack in a .stip file, with the size, channels and sample type "
        "of the original.");
    files_.declare_arguments(
        options, "The .stip file",
        "The file to write, in the format of its extension, or a folder ending in / for the frames "
        "of a stack (default: IN, ending in .png, .pfm or .tiff as its samples need, or as the "
        ".npy, .exr or stack that it came from)");
    options.choice("--format", "FORMAT", format_, kOutputFormatNames,
                   "Overrides the extension, or is that of the frames in a folder");
    options.add("--frames", "K|A:B",
                "Only frame K of a stack, as an image, or the frames from A to before B; the "
                "first is 0",
                [this](const std::string& text) { frames_ = parse_frames(text); });
    options.flag("--partial", partial_,
                 "Decode the whole frames of a stack that is cut off or damaged");
    files_.declare_options(options);
    options.example("photo.stip copy.png");
    options.example("photo.stip - --format pnm | pnmtojpeg > photo.jpg");
    options.example("small/*.stip --out-dir copies");
    options.example("recording.stip frames/ --frames 100:200");
  }

  Report run(Session& session) override {
    output_ = files_.named_output();
    // Otherwise `stipple decode *.stip --format png` would destroy the second of two files.
    if (output_.ends_with(".stip"))
      throw UsageError(output_ + ": an image cannot end in .stip (several inputs need --out-dir)");
    frames_.selection.partial = partial_;
    choose_format();
    return files_.run(session, [this](const Conversion& file) { return decode_file(file); });
  }

 private:
  void choose_format() {
    const std::optional<io::StackFormat> named = io::stack_format_from_path(output_);
    const bool is_nifti = format_ ? format_ == kNiftiFormat : named == io::StackFormat::nifti;
    if (named == io::StackFormat::folder) {
      if (is_nifti) throw UsageError("the frames in a folder cannot be NIfTI; name a .nii file");
      container_ = named;
    }
    if (is_nifti) {
      container_ = io::StackFormat::nifti;
    } else {
      image_format_ = format_ ? static_cast<io::ImageFormat>(*format_) : format_named_by(output_);
    }
  }

  [[nodiscard]] Report decode_file(const Conversion& conversion) const {
    Input input = conversion.session.open_stip(conversion.input, partial_);
    return holds_stip_stack(input, partial_) ? decode_stack(conversion, input)
                                             : decode_image(conversion, input);
  }

  [[nodiscard]] Report decode_image(const Conversion& conversion, Input& input) const {
    const Session& session = conversion.session;
    const std::string name = input.name();
    const std::vector<std::uint8_t> file = input.take_bytes();
    FileInfo info;
    if (!image_format_ && !container_)
      info = io::naming(name, [&] { return inspect(file, session.runtime()); });
    check_selection_in_image(name, frames_.selection);

    std::string description;
    PixelLayout layout;
    const auto decode = [&] {
      Raster image =
          io::naming(name, [&] { return decode_raster(file, session.with_progress("Decoding")); });
      layout = image.layout;
      description = describe_image(layout, image.metadata);
      return Frame{0, std::move(image)};
    };
    const Written written = container_ ? write_stack(conversion, *container_, 1, decode)
                                       : write_image(conversion, usual_format_of(info), decode);
    return report_on(conversion, written, layout, description);
  }

  [[nodiscard]] Report decode_stack(const Conversion& conversion, const Input& input) const {
    Session& session = conversion.session;
    StipStack stack(input.file(), input.name(), frames_.selection,
                    session.with_progress("Decoding"));
    const StackInfo& info = stack.info();
    MissingFrames missing(frames_.selection, info.all_frames);
    const auto next = [&] {
      Frame frame = stack.next();
      missing.note_present(frame.index);
      return frame;
    };
    const std::optional<io::StackFormat> format = stack_format_for(conversion, info);
    const Written written = format ? write_stack(conversion, *format, info.frames, next)
                                   : write_image(conversion, usual_format_of(info.first), next);

    if (info.damage) session.warn(stack.name(), *info.damage + "; " + missing.describe());
    if (missing.has_inner_gap() && format != io::StackFormat::folder) {
      session.warn(written.file.name(),
                   "the frames after a gap move up; write a folder to keep their numbers");
    }
    return report_on(conversion, written, info.layout, describe_stack(info))
        .add("frames", info.frames);
  }

  // Nothing if a frame is to be written as an image.
  [[nodiscard]] std::optional<io::StackFormat> stack_format_for(const Conversion& conversion,
                                                                const StackInfo& info) const {
    if (container_ || frames_.is_image) return container_;
    if (image_format_ == io::ImageFormat::npy) return io::StackFormat::npy;
    if (image_format_ == io::ImageFormat::tiff) return io::StackFormat::tiff;
    const bool has_folder = can_be_folder(output_, conversion.input);
    if (!image_format_) {
      const io::StackFormat usual = io::usual_stack_format(info.first.metadata);
      return usual == io::StackFormat::folder && !has_folder ? io::StackFormat::npy : usual;
    }
    if (has_folder) return io::StackFormat::folder;
    if (info.frames == 1) return std::nullopt;
    throw Error(ErrorCode::invalid_argument,
                io::input_name(conversion.input) + ": this format cannot hold its " +
                    std::to_string(info.frames) +
                    " frames; write .npy, TIFF, NIfTI or a folder ending in /, or take one with "
                    "--frames K");
  }

  static io::ImageFormat usual_format_of(const FileInfo& info) {
    return io::usual_format(layout_in(info), info.metadata);
  }

  [[nodiscard]] Written write_image(const Conversion& conversion, io::ImageFormat usual,
                                    const std::function<Frame()>& decode) const {
    const io::ImageFormat format = image_format_.value_or(usual);
    const std::string_view name = io::kImageFormatNames.at(static_cast<std::size_t>(format));
    const ImageOutput output{conversion.claim(name), format, conversion.session};
    output.write(decode().raster);
    return {output.file, name};
  }

  [[nodiscard]] Written write_stack(const Conversion& conversion, io::StackFormat format,
                                    std::uint64_t count, const std::function<Frame()>& next) const {
    std::string_view extension = io::extension_of(format);
    if (extension.starts_with('.')) extension.remove_prefix(1);
    const StackOutput output{conversion.claim(extension), format, image_format_,
                             conversion.session};
    output.write(count, next);
    return {output.file, kStackFormatNames.at(static_cast<std::size_t>(format))};
  }

  static Report report_on(const Conversion& conversion, const Written& written,
                          const PixelLayout& layout, const std::string& description) {
    const double seconds = conversion.session.seconds();
    Report report;
    report.add("input", conversion.input)
        .add("output", written.file.path)
        .add("format", written.format);
    add_image_fields(report, layout);
    report.add("seconds", seconds);
    report.say("Decoded " + io::input_name(conversion.input) + " to " + written.file.name() + " (" +
               description + ") in " + fixed(seconds, 2) + " s");
    return report;
  }

  Conversions files_;
  std::optional<std::size_t> format_;
  FrameChoice frames_;
  bool partial_ = false;

  std::string output_;
  /// NIfTI or a folder, if asked for: those take even a single image as a stack.
  std::optional<io::StackFormat> container_;
  std::optional<io::ImageFormat> image_format_;
};

}  // namespace

std::unique_ptr<Command> make_decode() { return std::make_unique<Decode>(); }

}  // namespace stipple::cli
