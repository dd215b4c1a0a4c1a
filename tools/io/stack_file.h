#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "tools/io/image_file.h"

// Stacks of frames, read and written one frame at a time. Each function throws an Error that names
// the file. Warnings are added as they arise, each once, so they must outlive the reader or writer.

namespace stipple::io {

struct StackShape {
  /// From a reader, with its white and its stride filled in.
  PixelLayout frame;
  std::uint64_t frames = 0;

  bool operator==(const StackShape&) const = default;
};

class StackReader {
 public:
  virtual ~StackReader() = default;

  [[nodiscard]] virtual const StackShape& shape() const = 0;
  /// Each frame has its own metadata, and in its tags all that belongs to the whole stack. One that
  /// does not match the first is an Error.
  [[nodiscard]] virtual Raster next() = 0;
  virtual void rewind() = 0;
};

/// Null unless the path is a folder, or a regular file that holds a stack.
[[nodiscard]] std::unique_ptr<StackReader> open_stack(const std::string& path,
                                                      const Runtime& runtime = {},
                                                      Warnings* warnings = nullptr);

/// The same for a file in memory, which must outlive the reader. Errors call it `name`.
[[nodiscard]] std::unique_ptr<StackReader> parse_stack(ByteSpan file, const std::string& name,
                                                       const Runtime& runtime = {},
                                                       Warnings* warnings = nullptr);

enum class StackFormat { folder, npy, tiff, nifti };

/// By the path's end, in either case: a slash, or an extension.
[[nodiscard]] std::optional<StackFormat> stack_format_from_path(const std::string& path);

/// What to end a new name with: "/", ".npy", ".tiff" or ".nii.gz".
[[nodiscard]] std::string_view extension_of(StackFormat format);

/// The kind of stack that a frame came from, or else npy.
[[nodiscard]] StackFormat usual_stack_format(const Metadata& first_frame);

/// Metadata::stripped(), and of a NIfTI header what the samples need: its dimensions and scaling.
[[nodiscard]] Metadata stripped_for_stack(const Metadata& frame);

struct StackWriteOptions {
  /// If only a part of a stack is written, the number of its first frame in the whole.
  std::uint64_t first_frame = 0;
  /// For the files in a folder, in place of the format that their names or their type call for.
  std::optional<ImageFormat> frame_format = std::nullopt;
  Existing existing = Existing::replace;
};

/// Nothing appears before finish(), and after an Error nothing will. Until then it holds Ctrl-C
/// back (interrupts.h) and answers it in the next call, so it must stay on the thread that made it.
class StackWriter {
 public:
  virtual ~StackWriter() = default;

  virtual void write(const Raster& frame) = 0;
  /// So many frames are missing before the next. Only a folder shows that, in its files' numbers.
  virtual void skip(std::uint64_t frames) = 0;
  /// After all the frames of its shape.
  virtual void finish() = 0;
};

/// `shape` counts the frames that will be written. NIfTI is gzipped if the path ends in ".gz".
[[nodiscard]] std::unique_ptr<StackWriter> create_stack(const std::string& path, StackFormat format,
                                                        const StackShape& shape,
                                                        const Metadata& first_frame,
                                                        const StackWriteOptions& options = {},
                                                        Warnings* warnings = nullptr);

}  // namespace stipple::io
