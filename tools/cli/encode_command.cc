#include <algorithm>
#include <cmath>

#include "stipple/decode.h"
#include "stipple/encode.h"
#include "tools/cli/command.h"
#include "tools/cli/conversion.h"
#include "tools/cli/describe.h"
#include "tools/cli/stack_encoding.h"
#include "tools/cli/stip_stack.h"
#include "tools/cli/text.h"
#include "tools/io/tags.h"

namespace stipple::cli {
namespace {

constexpr std::array<std::string_view, 2> kOffOn{"off", "on"};

void parse_no_data(const std::string& text, EncodeOptions& settings) {
  settings.no_data.clear();
  settings.find_no_data = text == "auto";
  if (text == "auto" || text == "none") return;
  for (const std::string& part : split_list(text)) {
    const char* const last = part.data() + part.size();
    const auto [end, error] = std::from_chars(part.data() + (part.starts_with('+') ? 1 : 0), last,
                                              settings.no_data.emplace_back());
    if (error != std::errc() || end != last)
      throw UsageError("auto, none, or numbers with commas between them, such as 0,65535");
  }
}

MaxError parse_bound(std::string text) {
  MaxError bound{.is_percent = text.ends_with('%')};
  if (bound.is_percent) text.pop_back();
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), bound.value);
  if (error != std::errc() || end != text.data() + text.size() || !Range().contains(bound.value) ||
      (bound.is_percent && bound.value >= 100))
    throw UsageError("a number from 0 up, or a share below 100%");
  return bound;
}

std::string describe_errors(const Encoded& encoded) {
  if (std::isinf(encoded.psnr)) return "lossless";
  if (encoded.content == Content::picture) return "PSNR " + fixed(encoded.psnr, 2) + " dB";
  return "RMS error " + significant(encoded.rms_error) + ", largest " +
         significant(encoded.largest_error);
}

void tell_what_was_found(const Encoded& encoded, SampleType type, Report& report) {
  const std::string values = list_values(encoded.no_data, type);
  if (encoded.no_data_source == NoDataSource::samples && !std::isinf(encoded.psnr))
    report.add("suggested_no_data", values);
  if (encoded.no_data_source != NoDataSource::options && !values.empty()) {
    report.say("No data: " + values + " in " + std::to_string(encoded.unknown_samples) +
               " samples, " +
               (encoded.no_data_source == NoDataSource::metadata ? "as the file declares"
                                                                 : "as the samples show") +
               "; --no-data overrides that");
  }
  if (encoded.is_exact_by_default) {
    report.say(encoded.content == Content::labels
                   ? "Kept exactly, as it looks like a mask, labels or a palette; --max-error or "
                     "-q would allow loss"
                   : "Kept exactly, as it looks like a measurement; --max-error E allows an error "
                     "of E for a smaller file");
  }
}

// A common profile is as large as a whole preview. A declaration of sRGB is not worth a word.
std::optional<std::string> note_on_metadata(const FileInfo& info, std::uint64_t file_bytes) {
  constexpr std::size_t kLeastBytes = 32;
  constexpr std::size_t kLeastPercent = 10;
  const auto part = std::ranges::find(info.parts, "metadata", &PartInfo::name);
  if (part == info.parts.end() || info.metadata == info.metadata.stripped() ||
      part->bytes < kLeastBytes || 100 * part->bytes < kLeastPercent * file_bytes) {
    return std::nullopt;
  }
  return "its metadata takes " + std::to_string(part->bytes) + " of the " +
         std::to_string(file_bytes) + " bytes; --strip drops it";
}

// Of the file that was written.
struct Contents {
  const FileInfo& info;
  std::string description;
  std::uint64_t bytes = 0;
  std::uint64_t frames = 1;
};

class Encode : public Command {
 public:
  void declare(Options& options) override {
    options.describe(
        "Compress an image or a stack into a .stip file. It reads PNG, JPEG, TIFF, PNM, PFM, "
        "NumPy, OpenEXR, "
        "WebP, GIF and BMP. A stack is a folder of frames, a NumPy array, a TIFF of several pages, "
        "or NIfTI. "
        "With no target, measurements, masks, labels and palettes are kept exactly, and pictures "
        "get a quality of 50.");
    files_.declare_arguments(options, "The image or the stack",
                             "The file to write (default: IN, ending in .stip)");

    options.heading("Target, at most one");
    options.number("-q,--quality", "Q", quality_, {0, 100}, "From 0, a tiny preview, to 100")
        .with_default(shortest(Quality{}.value) + " for pictures");
    options.number("--bytes", "N", bytes_, {1}, "The whole file takes at most N bytes");
    options.number("--bpp", "X", bpp_, Range::positive(), "It takes at most X bits per pixel");
    options.number("--psnr", "DB", psnr_, Range::positive(), "The PSNR is at least DB decibels");
    options.add(
        "--max-error", "E",
        "No sample is off by more than E, or with E% by that share of itself; 0 is lossless",
        [this](const std::string& text) { max_error_ = parse_bound(text); });

    options.heading("Options");
    options.number("--effort", "N", settings_.effort, {kMinEffort, kMaxEffort},
                   "From 1, the fastest, to 9, the smallest files");
    options
        .add("--no-data", "V[,V...]",
             "Sample values that mean \"unknown\", and are kept exactly; auto finds them, and none "
             "has none",
             [this](const std::string& text) { parse_no_data(text, settings_); })
        .with_default("auto");
    options
        .number("--key-interval", "N", key_interval_, {1},
                "A stack can be entered at every Nth frame; 1 codes each alone")
        .with_default("auto");
    options.flag("--keep-hidden", settings_.keep_hidden,
                 "Keep the colour under transparent pixels");
    options.file("--importance", "MAP.png", importance_path_,
                 "Brighter pixels get more of the bytes");
    options.flag("--strip", strip_,
                 "Drop the colour profile, the resolution, georeferencing and other tags");
    files_.declare_options(options);

    options.heading("Advanced options");
    options
        .choice("--mode", "MODE", settings_.mode, kCodecModeNames, "How pixels are filled in",
                "auto")
        .with_default("auto");
    options
        .choice("--samples", "KIND", settings_.samples, kSamplesNames,
                "Stored pixels, or means of regions", "auto")
        .with_default("auto");
    options
        .choice("--edges", "WHEN", settings_.edges, kOffOn, "Stored edges that block diffusion",
                "auto")
        .with_default("auto");
    options.number("--seed", "N", settings_.seed, {0}, "Varies the search for points");

    options.example("photo.png");
    options.example("photo.png small.stip --bytes 4000");
    options.example("scan.pgm --psnr 38 --effort 9");
    options.example("depth.png --max-error 1%");
    options.example("recording/ --max-error 2 --key-interval 10");
    options.example("*.jpg --out-dir small --bpp 0.3");
  }

  Report run(Session& session) override {
    settings_.target = chosen_target();
    if (!importance_path_.empty()) settings_.importance = session.read_pixels(importance_path_);
    return files_.run(session, [this](const Conversion& file) { return encode_file(file); });
  }

 private:
  [[nodiscard]] Report encode_file(const Conversion& file) const {
    Session& session = file.session;
    const Session::Wanted wanted = strip_ ? Session::Wanted::samples : Session::Wanted::metadata;
    Input input = session.open_any(file.input);
    io::Warnings warnings;
    const std::unique_ptr<io::StackReader> frames = open_frames(input, session.runtime(), warnings);
    if (!frames) return encode_image(file, session.read_raster(input, wanted));

    const Output output = file.claim("stip");
    const auto options_for = [this](const Metadata& metadata) { return settings_for(metadata); };
    const EncodedStack stack = encode_stack(*frames, input.name(), output,
                                            {options_for, key_interval_.value_or(0), strip_},
                                            session.with_progress("Encoding"));
    session.warn(input.name(), warnings, wanted);
    return report_on(file, output, stack.summary,
                     {stack.info.first, describe_stack(stack.info), stack.bytes, stack.info.frames})
        .add("frames", stack.info.frames);
  }

  [[nodiscard]] Report encode_image(const Conversion& file, const Raster& image) const {
    Session& session = file.session;
    const std::string name = io::input_name(file.input);
    const Output output = file.claim("stip");
    const Encoded encoded = io::naming(name, [&] { return encode_with_advice(image, session); });
    const FileInfo info = inspect(encoded.file, session.runtime());
    output.write(encoded.file);
    if (key_interval_) session.warn(name, "--key-interval has no effect on a single image");
    return report_on(file, output, encoded,
                     {info, describe_image(image.layout, image.metadata), encoded.file.size()});
  }

  [[nodiscard]] Report report_on(const Conversion& file, const Output& output,
                                 const Encoded& encoded, const Contents& contents) const {
    Session& session = file.session;
    const std::string name = io::input_name(file.input);
    const auto& [info, description, bytes, frames] = contents;
    const auto note = note_on_metadata(info, bytes);
    if (note && !strip_ && !encoded.is_exact_by_default && (!max_error_ || max_error_->value > 0))
      session.warn(name, *note);

    for (const std::string& warning : encoded.warnings) session.warn(name, warning);
    const bool is_exact = std::isinf(encoded.psnr);
    Report report;
    report.add("input", file.input).add("output", output.path);
    add_file_fields(report, info, bytes, frames);
    report.add("psnr", encoded.psnr)
        .add("exact", is_exact)
        .add("rms_error", encoded.rms_error)
        .add("largest_error", encoded.largest_error)
        .add("content", kContentNames.at(static_cast<std::size_t>(encoded.content)))
        .add("seconds", session.seconds());
    report.say("Encoded " + name + " (" + description + ") to " + output.name() + " in " +
               fixed(session.seconds(), 2) + " s");
    report.say(describe_size(info, bytes, frames) + ", " + describe_errors(encoded) + ", " +
               describe_method(info));
    tell_what_was_found(encoded, info.type, report);
    return report;
  }

  [[nodiscard]] EncodeOptions settings_for(const Metadata& metadata) const {
    EncodeOptions settings = settings_;
    // There, colour is multiplied by alpha, and shows without any.
    if (metadata.find_tag(io::kExrChannelsTag) != nullptr) settings.keep_hidden = true;
    return settings;
  }

  [[nodiscard]] Encoded encode_with_advice(const Raster& image, const Session& session) const {
    try {
      return encode_pixels(image.memory(), image.layout, image.metadata,
                           settings_for(image.metadata), session.with_progress("Encoding"));
    } catch (const Error& error) {
      const bool is_too_large = error.code() == ErrorCode::impossible_target && (bytes_ || bpp_);
      if (!is_too_large || image.metadata == image.metadata.stripped()) throw;
      throw Error(error.code(), error.what() + std::string(", or fewer with --strip"));
    }
  }

  [[nodiscard]] Target chosen_target() const {
    std::vector<Target> targets;
    if (quality_) targets.emplace_back(Quality{*quality_});
    if (bytes_) targets.emplace_back(Bytes{*bytes_});
    if (bpp_) targets.emplace_back(BitsPerPixel{*bpp_});
    if (psnr_) targets.emplace_back(Psnr{*psnr_});
    if (max_error_) targets.emplace_back(*max_error_);
    if (targets.size() > 1)
      throw UsageError("give only one of --quality, --bytes, --bpp, --psnr and --max-error");
    return targets.empty() ? settings_.target : targets.front();
  }

  Conversions files_;
  std::optional<double> quality_;
  std::optional<std::uint64_t> bytes_;
  std::optional<double> bpp_;
  std::optional<double> psnr_;
  std::optional<MaxError> max_error_;
  std::optional<int> key_interval_;
  std::string importance_path_;
  EncodeOptions settings_;
  bool strip_ = false;
};

}  // namespace

std::unique_ptr<Command> make_encode() { return std::make_unique<Encode>(); }

}  // namespace stipple::cli
