#include "tools/cli/input.h"

#include <filesystem>
#include <utility>

#include "stipple/stack.h"
#include "tools/io/stack_file.h"

namespace stipple::cli {

Input::Input(std::string path, io::StartCheck check_start)
    : path_(std::move(path)), check_start_(std::move(check_start)) {
  std::error_code error;
  const std::filesystem::file_status status = path_ == io::kStandardStream
                                                  ? std::filesystem::file_status()
                                                  : std::filesystem::status(path_, error);
  is_on_disk_ = is_regular_file(status) || is_directory(status);
  if (is_regular_file(status))
    file_ = io::naming(path_, [&] { return io::InputFile::open(path_); });
  if (is_on_disk_) return;
  memory_ = io::read_file(path_, check_start_);
  file_ = io::InputFile(memory_);
}

std::vector<std::uint8_t> Input::start() const {
  return io::naming(name(), [&] { return file_.piece(0, kPacketHeadBytes); });
}

std::vector<std::uint8_t> Input::take_bytes() {
  file_ = {};
  return is_on_disk_ ? io::read_file(path_, check_start_) : std::move(memory_);
}

std::string without_ending(const std::string& path) {
  std::filesystem::path rest = path;
  std::error_code error;
  if (std::filesystem::is_directory(rest, error)) {
    if (!rest.has_filename()) rest = rest.parent_path();
    const bool has_no_name = rest.filename() == "." || rest.filename() == "..";
    return has_no_name ? std::filesystem::canonical(rest, error) : rest;
  }
  if (io::lower_case_extension(path) == ".gz" &&
      io::stack_format_from_path(path) == io::StackFormat::nifti)
    rest.replace_extension();
  return rest.replace_extension();
}

std::string with_ending(const std::string& stem, std::string_view extension) {
  return stem + (extension == kFolderExtension ? "" : ".") + std::string(extension);
}

}  // namespace stipple::cli
