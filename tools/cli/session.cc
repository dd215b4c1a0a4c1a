#include "tools/cli/session.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <utility>

#include "stipple/decode.h"
#include "stipple/stack.h"
#include "tools/cli/progress_bar.h"
#include "tools/cli/text.h"
#include "tools/io/convert.h"
#include "tools/io/draft.h"
#include "tools/io/nifti_stack.h"

namespace stipple::cli {

namespace {

Image picture_in(const std::string& path, Raster raster) {
  return io::naming(io::input_name(path),
                    [&] { return to_image(without_palette(std::move(raster))); });
}

void refuse_stip_stack(io::ByteSpan start) {
  if (!is_stack(start)) return;
  throw Error(ErrorCode::unsupported,
              "it is a stack of frames, but a single image is needed here; 'stipple decode "
              "--frames K' gives one");
}

// Whether writing to `output` would add to this folder, or replace a file that it links to.
bool lands_in(const std::string& output, const std::string& folder) {
  namespace fs = std::filesystem;
  std::error_code error;
  if (folder == io::kStandardStream || !fs::is_directory(folder, error) ||
      io::is_standard_output(output))
    return false;
  bool lands =
      fs::equivalent(fs::absolute(io::follow_links(output), error).parent_path(), folder, error);
  if (fs::exists(output, error)) {
    io::for_each_entry(folder, [&](const fs::directory_entry& entry) {
      lands = lands || io::same_file(output, entry.path());
    });
  }
  return lands;
}

bool is_named_like_pixels(const std::string& path) {
  return io::is_named_like_an_image(path) ||
         io::stack_format_from_path(path) == io::StackFormat::nifti;
}

}  // namespace

void ImageOutput::check_channels(int channels) const {
  io::naming(file.name(), [&] { io::check_channels(format, channels); });
}

void ImageOutput::write(Image image) const { write(to_raster(std::move(image))); }

void ImageOutput::write(const Raster& image) const {
  io::Warnings warnings;
  io::write_image(file.path, image, format, {.rounded_max_value = 65535, .existing = file.existing},
                  &warnings);
  session.warn(file.name(), warnings);
}

void ImageOutput::write(Image image, const Image& source) const {
  if (image.is_float() && !source.is_float() && format != io::ImageFormat::pfm) {
    image = io::to_integers(image, source.max_value);
  }
  image.metadata = source.metadata;
  write(std::move(image));
}

std::optional<io::ImageFormat> format_named_by(const std::string& path) {
  const std::optional<io::ImageFormat> format = io::format_from_extension(path);
  if (!format && std::filesystem::path(path).has_extension()) {
    throw UsageError(
        path +
        ": cannot write this kind of image; end its name in .png, .tiff, .pnm, .pfm, .npy or .exr");
  }
  return format;
}

void Session::declare(Options& options) {
  constexpr int kMaxThreads = 1024;
  options.heading("Common options");
  options.number("--threads", "N", runtime_.threads, {0, kMaxThreads},
                 "How many threads to use; 0 for one on each core. Results never depend on it");
  options.number("--max-pixels", "N", runtime_.max_pixels, {1}, "Refuse larger images");
  options.flag("--json", json_, "Print the result as one JSON object");
  options.flag("--quiet", quiet_, "Print no progress, warnings or summary");
}

Session Session::for_one_of_many(int threads) const {
  Session session = *this;
  session.runtime_.threads = threads;
  session.is_one_of_many_ = true;
  session.warnings_.clear();
  session.start_ = std::chrono::steady_clock::now();
  return session;
}

void Session::note_input(const std::string& path) {
  if (path == io::kStandardStream && std::count(inputs_.begin(), inputs_.end(), path) > 0) {
    throw UsageError("only one input can come from standard input");
  }
  inputs_.push_back(path);
}

std::vector<std::uint8_t> Session::read_file(const std::string& path,
                                             const io::StartCheck& check_start) {
  note_input(path);
  return io::read_file(path, check_start);
}

Input Session::open_stip(const std::string& path, bool partial) {
  note_input(path);
  return {path, [partial](io::ByteSpan start) {
            // inspect() throws, and says why.
            if (!partial && !has_signature(start) && !is_stack(start))
              static_cast<void>(inspect(start));
          }};
}

Input Session::open_any(const std::string& path) {
  note_input(path);
  return {path, [](io::ByteSpan start) {
            if (!has_signature(start) && !is_stack(start) && !io::is_nifti(io::InputFile(start)))
              io::check_image_start(start);
          }};
}

Image Session::read_image(const std::string& path) { return picture_in(path, read_raster(path)); }

Image Session::read_pixels(const std::string& path) {
  Image image = picture_in(path, read_raster(path, Wanted::samples));
  image.metadata = {};
  return image;
}

Raster Session::read_raster(const std::string& path, Wanted wanted) {
  const auto check_start = [](io::ByteSpan start) {
    refuse_stip_stack(start);
    if (!has_signature(start)) io::check_image_start(start);
  };
  return raster_in(read_file(path, check_start), io::input_name(path), wanted);
}

Raster Session::read_raster(Input& input, Wanted wanted) {
  return raster_in(input.take_bytes(), input.name(), wanted);
}

Raster Session::raster_in(std::vector<std::uint8_t> file, const std::string& name, Wanted wanted) {
  io::Warnings warnings;
  Raster image = io::naming(name, [&] {
    refuse_stip_stack(file);
    return has_signature(file) ? decode_raster(file, runtime_)
                               : io::parse_raster(std::move(file), runtime_, &warnings);
  });
  warn(name, warnings, wanted);
  if (wanted == Wanted::samples) image.metadata = image.metadata.stripped();
  return image;
}

Output Session::claim(const std::string& path, io::Existing existing) {
  const auto is_among = [&](const std::vector<std::string>& paths) {
    return std::any_of(paths.begin(), paths.end(),
                       [&](const std::string& other) { return io::same_file(path, other); });
  };
  const bool reads_standard_input =
      std::count(inputs_.begin(), inputs_.end(), io::kStandardStream) > 0;
  if (is_among(inputs_) || (reads_standard_input && io::same_file(path, "/dev/stdin"))) {
    throw Error(ErrorCode::invalid_argument, path + ": is also the input; name another output");
  }
  if (std::ranges::any_of(inputs_,
                          [&](const std::string& input) { return lands_in(path, input); })) {
    throw Error(ErrorCode::invalid_argument,
                path + ": would be among the input's frames; name an output outside their folder");
  }
  if (is_among(outputs_)) throw UsageError(path + ": named for two outputs");
  if (io::is_standard_output(path)) {
    if (json_) throw UsageError("--json needs standard output for itself; name an output file");
    if (standard_output_is_taken_) throw UsageError("only one output can go to standard output");
    if (::isatty(STDOUT_FILENO) == 1) {
      throw UsageError("standard output is a terminal; redirect it, or name an output file");
    }
    standard_output_is_taken_ = true;
  }
  io::check_writable(path, existing);
  outputs_.push_back(path);
  return {path, existing};
}

Output Session::claim_as(const std::string& path, std::string_view extension,
                         io::Existing existing) {
  if (extension != kFolderExtension) return claim(path, existing);
  io::naming(path, [&] { const io::FolderDraft trial(path, existing); });
  return {path, existing};
}

Output Session::claim_or_default(const std::string& path, const std::string& input,
                                 std::string_view extension, bool force) {
  // Otherwise `stipple encode *.jpg` would destroy the second of two pictures.
  const std::string suffix = "." + std::string(extension);
  if (extension != kFolderExtension && is_named_like_pixels(path) &&
      !is_named_like_pixels("file" + suffix)) {
    throw UsageError(path + ": the output is a " + suffix +
                     " file; do not name it like an image (several inputs need --out-dir)");
  }
  if (!path.empty()) return claim_as(path, extension, io::Existing::replace);
  if (input == io::kStandardStream) return claim(input);
  return claim_as(with_ending(without_ending(input), extension), extension,
                  force ? io::Existing::replace : io::Existing::keep);
}

ImageOutput Session::claim_image(const std::string& path, io::ImageFormat otherwise) {
  const io::ImageFormat format = format_named_by(path).value_or(otherwise);
  return {claim(path), format, *this};
}

Runtime Session::with_progress(const std::string& label) const {
  Runtime runtime = runtime_;
  if (!quiet_ && !is_one_of_many_) {
    runtime.progress = [bar = std::make_shared<ProgressBar>(label)](double done) {
      bar->show(done);
      return true;
    };
  }
  return runtime;
}

double Session::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Session::warn(const std::string& file_name, const std::string& message) {
  warnings_.push_back({file_name, message});
}

void Session::warn(const std::string& file_name, const io::Warnings& warnings, Wanted wanted) {
  for (const io::Warning& warning : warnings) {
    if (wanted == Wanted::metadata || !warning.is_about_metadata) warn(file_name, warning.message);
  }
}

void Session::tell_warnings(Report& report) const {
  std::vector<Report> listed;
  for (const auto& [file_name, message] : warnings_) {
    listed.emplace_back().add("file", file_name).add("message", message);
    if (json_ || quiet_) continue;
    std::fprintf(stderr, "stipple: warning: %s: %s\n", printable(file_name).c_str(),
                 printable(message).c_str());
  }
  if (!listed.empty()) report.add("warnings", std::move(listed));
}

void Session::print(Report report) const {
  tell_warnings(report);
  const std::string text = json_ ? report.json() : report.text(quiet_);
  if (standard_output_is_taken_) {
    std::fputs(text.c_str(), stderr);
  } else if (!text.empty()) {
    io::write_file(std::string(io::kStandardStream), io::bytes_of(text));
  }
}

}  // namespace stipple::cli
