#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "stipple/runtime.h"
#include "tools/cli/input.h"
#include "tools/cli/options.h"
#include "tools/cli/report.h"
#include "tools/io/image_file.h"

namespace stipple::cli {

/// A file that is known to be writable.
struct Output {
  std::string path;
  io::Existing existing = io::Existing::replace;

  [[nodiscard]] std::string name() const { return io::output_name(path); }
  void write(io::ByteSpan bytes) const { io::write_file(path, bytes, existing); }
};

class Session;

struct ImageOutput {
  Output file;
  io::ImageFormat format = io::ImageFormat::png;
  /// Hears what the format cannot hold.
  Session& session;

  /// Refuses, before the work, an image that the format cannot hold.
  void check_channels(int channels) const;
  void write(const Raster& image) const;
  void write(Image image) const;
  /// For an image computed from `source`: it gets the same metadata, and unless the format is PFM
  /// the same depth.
  void write(Image image, const Image& source) const;
};

/// The format that a path's extension asks for; nothing if it has none, like "-" or /dev/null.
/// Throws UsageError for an extension that is not an image's.
[[nodiscard]] std::optional<io::ImageFormat> format_named_by(const std::string& path);

/// What all commands share: common options, the rules for files, progress, and printing.
class Session {
 public:
  void declare(Options& options);

  /// For one file of a batch: the same options, with its own clock and warnings, and no progress
  /// bar.
  [[nodiscard]] Session for_one_of_many(int threads) const;

  [[nodiscard]] std::vector<std::uint8_t> read_file(const std::string& path,
                                                    const io::StartCheck& check_start = nullptr);
  /// A .stip file. With `partial`, its first bytes may be damaged.
  [[nodiscard]] Input open_stip(const std::string& path, bool partial);
  /// An image or a stack, in any format.
  [[nodiscard]] Input open_any(const std::string& path);

  /// With `samples`, the metadata is stripped, and there are no warnings about it.
  enum class Wanted { metadata, samples };

  /// Reads .stip files too, and refuses a stack.
  [[nodiscard]] Raster read_raster(const std::string& path, Wanted wanted = Wanted::metadata);
  [[nodiscard]] Raster read_raster(Input& input, Wanted wanted);

  /// The same as a picture: with its palette's colours, and of a type that an Image can hold.
  [[nodiscard]] Image read_image(const std::string& path);
  /// read_image() without the metadata, and without warnings about it.
  [[nodiscard]] Image read_pixels(const std::string& path);

  /// Checks that a file can be written, and is neither another output nor an input read so far,
  /// nor in a folder that is one.
  [[nodiscard]] Output claim(const std::string& path,
                             io::Existing existing = io::Existing::replace);
  /// claim() for a file with this extension, or with kFolderExtension for a folder of frames.
  [[nodiscard]] Output claim_as(const std::string& path, std::string_view extension,
                                io::Existing existing);
  /// claim_as() of `path`, or without one of the input's name with `extension`, which replaces
  /// nothing unless forced. Standard input leads to standard output. Only an image may be named
  /// like one.
  [[nodiscard]] Output claim_or_default(const std::string& path, const std::string& input,
                                        std::string_view extension, bool force);
  /// claim() for an image in the format that the path names, or else in `otherwise`.
  [[nodiscard]] ImageOutput claim_image(const std::string& path,
                                        io::ImageFormat otherwise = io::ImageFormat::png);

  [[nodiscard]] const Runtime& runtime() const { return runtime_; }
  /// runtime() with a progress bar, which lasts as long as the result does.
  [[nodiscard]] Runtime with_progress(const std::string& label) const;

  [[nodiscard]] bool wants_json() const { return json_; }
  [[nodiscard]] bool is_quiet() const { return quiet_; }

  /// Since the session began.
  [[nodiscard]] double seconds() const;

  /// Warnings wait for print(), so that a failure is still the only line.
  void warn(const std::string& file_name, const std::string& message);
  void warn(const std::string& file_name, const io::Warnings& warnings,
            Wanted wanted = Wanted::metadata);

  /// Adds the warnings to a report, and prints them if that is wanted. print() does this.
  void tell_warnings(Report& report) const;

  void print(Report report) const;

 private:
  struct FileWarning {
    std::string file_name;
    std::string message;
  };

  void note_input(const std::string& path);
  [[nodiscard]] Raster raster_in(std::vector<std::uint8_t> file, const std::string& name,
                                 Wanted wanted);

  Runtime runtime_;
  bool json_ = false;
  bool quiet_ = false;
  bool is_one_of_many_ = false;
  bool standard_output_is_taken_ = false;
  std::vector<std::string> inputs_;
  std::vector<std::string> outputs_;
  std::vector<FileWarning> warnings_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace stipple::cli
