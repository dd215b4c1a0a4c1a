#include "cli/session.h"

#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <memory>

#include "cli/progress_bar.h"
#include "stipple/decode.h"

namespace stipple::cli {

void ImageOutput::check_channels(int channels) const {
  io::naming(file.name(), [&] { io::check_channels(format, channels); });
}

void ImageOutput::write(const Image& image, const Image& source) const {
  io::write_image(file.path, image, format,
                  {.rounded_max_value = source.is_float() ? 65535 : source.max_value,
                   .existing = file.existing});
}

std::optional<io::ImageFormat> format_named_by(const std::string& path) {
  const std::optional<io::ImageFormat> format = io::format_from_extension(path);
  if (!format && std::filesystem::path(path).has_extension()) {
    throw UsageError(path +
                     ": cannot write this kind of image; end its name in .png, .pnm or .pfm");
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
  options.flag("--quiet", quiet_, "Print no progress and no summary");
}

std::vector<std::uint8_t> Session::read_file(const std::string& path) {
  if (path == io::kStandardStream && std::count(inputs_.begin(), inputs_.end(), path) > 0) {
    throw UsageError("only one input can come from standard input");
  }
  inputs_.push_back(path);
  return io::read_file(path);
}

Image Session::read_image(const std::string& path) {
  const std::vector<std::uint8_t> file = read_file(path);
  return io::naming(io::input_name(path), [&] {
    return has_signature(file) ? decode(file, runtime_) : io::parse_image(file, runtime_);
  });
}

Output Session::claim(const std::string& path, io::Existing existing) {
  const auto is_among = [&](const std::vector<std::string>& paths) {
    return std::any_of(paths.begin(), paths.end(),
                       [&](const std::string& other) { return io::same_file(path, other); });
  };
  if (is_among(inputs_)) {
    throw Error(ErrorCode::invalid_argument, path + ": is also the input; name another output");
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

Output Session::claim_or_default(const std::string& path, const std::string& input,
                                 std::string_view extension, bool force) {
  if (!path.empty()) return claim(path);
  if (input == io::kStandardStream) return claim(input);
  return claim(std::filesystem::path(input).replace_extension(extension),
               force ? io::Existing::replace : io::Existing::keep);
}

ImageOutput Session::claim_image(const std::string& path, io::ImageFormat otherwise) {
  const io::ImageFormat format = format_named_by(path).value_or(otherwise);
  return {claim(path), format};
}

Runtime Session::with_progress(const std::string& label) const {
  Runtime runtime = runtime_;
  if (!quiet_) {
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

void Session::print(const Report& report) const {
  const std::string text = json_ ? report.json() : report.text(quiet_);
  if (standard_output_is_taken_) {
    std::fputs(text.c_str(), stderr);
  } else if (!text.empty()) {
    io::write_file(std::string(io::kStandardStream), io::bytes_of(text));
  }
}

}  // namespace stipple::cli
