#include "tools/io/stack_file.h"

#include <algorithm>
#include <array>
#include <filesystem>
#include <utility>

#include "codec/base/pixel_view.h"
#include "tools/io/folder_stack.h"
#include "tools/io/interrupts.h"
#include "tools/io/losses.h"
#include "tools/io/nifti_header.h"
#include "tools/io/nifti_stack.h"
#include "tools/io/npy_file.h"
#include "tools/io/npy_stack.h"
#include "tools/io/tags.h"
#include "tools/io/tiff_file.h"
#include "tools/io/tiff_stack.h"

namespace stipple::io {
namespace {

// Returns work(warnings), names the file in its Error, and passes on the warnings that are new.
template <class Work>
auto on_stack(const std::string& name, Warnings* wanted, const Work& work) {
  // Each frame might have a complaint in words of its own.
  constexpr std::size_t kMostWarnings = 100;
  Warnings found;
  const auto pass_on = [&] {
    for (const Warning& warning : found) {
      if (wanted != nullptr && wanted->size() < kMostWarnings &&
          std::ranges::count(*wanted, warning) == 0)
        wanted->push_back(warning);
    }
  };
  if constexpr (std::is_void_v<decltype(work(found))>) {
    naming(name, [&] { work(found); });
    pass_on();
  } else {
    auto result = naming(name, [&] { return work(found); });
    pass_on();
    return result;
  }
}

std::string describe_frame(const PixelLayout& layout) {
  return std::to_string(layout.width) + "x" + std::to_string(layout.height) + " with " +
         std::to_string(layout.channels) +
         (layout.channels == 1 ? " channel of " : " channels of ") +
         std::string(name_of(layout.type)) +
         (layout.max_value == facts_of(layout.type).white
              ? ""
              : " up to " + std::to_string(layout.max_value));
}

void check_frame(const Raster& frame, std::uint64_t number, const StackShape& shape) {
  const PixelLayout layout = view_of(frame).layout;
  if (layout == shape.frame) return;
  throw Error(ErrorCode::invalid_argument,
              "frame " + std::to_string(number) + " is " + describe_frame(layout) +
                  ", but the stack's frames are " + describe_frame(shape.frame));
}

void check_frame_remains(std::uint64_t number, const StackShape& shape) {
  if (number >= shape.frames)
    throw Error(ErrorCode::invalid_argument, "the stack has no more frames");
}

class CheckedReader final : public StackReader {
 public:
  CheckedReader(std::unique_ptr<FrameSource> source, std::string name, Warnings* warnings)
      : source_(std::move(source)), name_(std::move(name)), warnings_(warnings) {
    first_ = on_stack(name_of_frame(), warnings_,
                      [&](Warnings& found) { return source_->read(0, found); });
    shape_ = {packed(first_->layout), source_->frames()};
  }

  [[nodiscard]] const StackShape& shape() const override { return shape_; }

  Raster next() override {
    naming(name_, [&] { check_frame_remains(number_, shape_); });
    return on_stack(name_of_frame(), warnings_, [&](Warnings& found) {
      Raster frame = first_ ? *std::exchange(first_, std::nullopt) : source_->read(number_, found);
      check_frame(frame, number_, shape_);
      ++number_;
      return frame;
    });
  }

  void rewind() override { number_ = 0; }

 private:
  [[nodiscard]] std::string name_of_frame() const {
    return source_->path_of(number_).value_or(name_);
  }

  std::unique_ptr<FrameSource> source_;
  std::string name_;
  Warnings* warnings_;
  std::uint64_t number_ = 0;
  /// Read early, for its layout.
  std::optional<Raster> first_;
  StackShape shape_;
};

class CheckedWriter final : public StackWriter {
 public:
  CheckedWriter(std::unique_ptr<FrameSink> sink, const StackOrder& order, Warnings* warnings)
      : sink_(std::move(sink)),
        name_(output_name(order.path)),
        shape_(order.shape),
        warnings_(warnings) {}

  void write(const Raster& frame) override {
    on_stack(name_, warnings_, [&](Warnings& found) {
      std::unique_ptr<FrameSink> sink = take_sink();
      check_frame_remains(number_, shape_);
      check_frame(frame, number_, shape_);
      sink->write(number_++, frame, found);
      sink_ = std::move(sink);
    });
  }

  void skip(std::uint64_t frames) override {
    if (sink_) sink_->skip(frames);
  }

  void finish() override {
    on_stack(name_, warnings_, [&](Warnings& found) {
      const std::unique_ptr<FrameSink> sink = take_sink();
      if (number_ < shape_.frames) {
        throw Error(ErrorCode::invalid_argument, "only " + std::to_string(number_) + " of " +
                                                     std::to_string(shape_.frames) +
                                                     " frames were written");
      }
      sink->finish(found);
    });
  }

 private:
  // So that an exception ends the sink, and removes what it has written.
  std::unique_ptr<FrameSink> take_sink() {
    std::unique_ptr<FrameSink> sink = std::move(sink_);
    if (!sink) throw Error(ErrorCode::invalid_argument, "the stack is finished, or has failed");
    throw_if_interrupted();
    return sink;
  }

  std::unique_ptr<FrameSink> sink_;
  std::string name_;
  StackShape shape_;
  Warnings* warnings_;
  std::uint64_t number_ = 0;
};

std::unique_ptr<FrameSource> source_in(const InputFile& file, const Runtime& runtime,
                                       Warnings& warnings) {
  constexpr std::size_t kSignatureBytes = 8;
  const std::vector<std::uint8_t> start = file.piece(0, kSignatureBytes);
  if (is_npy(start)) return open_npy_stack(file, runtime, warnings);
  if (is_tiff(start)) return open_tiff_stack(file, runtime, warnings);
  return is_nifti(file) ? open_nifti(file, runtime) : nullptr;
}

template <class Open>
std::unique_ptr<StackReader> checked_reader(const std::string& name, Warnings* warnings,
                                            const Open& open) {
  std::unique_ptr<FrameSource> source = on_stack(name, warnings, open);
  return source ? std::make_unique<CheckedReader>(std::move(source), name, warnings) : nullptr;
}

struct StackKind {
  std::string_view extension;
  std::unique_ptr<FrameSink> (*create)(const StackOrder& order, Warnings& warnings);
};

// By StackFormat.
constexpr auto kStackKinds = std::to_array<StackKind>({
    {"/", create_folder_stack},
    {".npy", create_npy_stack},
    {".tiff", create_tiff_stack},
    {".nii.gz", create_nifti},
});

const StackKind& kind_of(StackFormat format) {
  return kStackKinds.at(static_cast<std::size_t>(format));
}

}  // namespace

std::unique_ptr<StackReader> open_stack(const std::string& path, const Runtime& runtime,
                                        Warnings* warnings) {
  if (path == kStandardStream) return nullptr;
  return checked_reader(path, warnings, [&](Warnings& found) -> std::unique_ptr<FrameSource> {
    std::error_code error;
    if (std::filesystem::is_directory(path, error)) return open_folder_stack(path, runtime, found);
    if (!std::filesystem::is_regular_file(path, error)) return nullptr;
    return source_in(InputFile::open(path), runtime, found);
  });
}

std::unique_ptr<StackReader> parse_stack(ByteSpan file, const std::string& name,
                                         const Runtime& runtime, Warnings* warnings) {
  return checked_reader(
      name, warnings, [&](Warnings& found) { return source_in(InputFile(file), runtime, found); });
}

std::optional<StackFormat> stack_format_from_path(const std::string& path) {
  if (path.ends_with('/')) return StackFormat::folder;
  const std::optional<ImageFormat> format = format_from_extension(path);
  if (format == ImageFormat::npy) return StackFormat::npy;
  if (format == ImageFormat::tiff) return StackFormat::tiff;
  const std::string unzipped =
      lower_case_extension(path) == ".gz" ? std::filesystem::path(path).stem().string() : path;
  if (lower_case_extension(unzipped) == ".nii") return StackFormat::nifti;
  return std::nullopt;
}

std::string_view extension_of(StackFormat format) { return kind_of(format).extension; }

StackFormat usual_stack_format(const Metadata& first_frame) {
  const auto has = [&](std::string_view name) { return first_frame.find_tag(name) != nullptr; };
  if (has(kFrameNameTag)) return StackFormat::folder;
  if (has(kNiftiTag)) return StackFormat::nifti;
  return has(kImageJTag) || has(kTiffStackTag) ? StackFormat::tiff : StackFormat::npy;
}

Metadata stripped_for_stack(const Metadata& frame) {
  Metadata rest = frame.stripped();
  if (const Tag* const tag = frame.find_tag(kNiftiTag)) {
    const NiftiHeader bare = NiftiHeader(tag->value).stripped();
    rest.tags.push_back({tag->name, {bare.bytes().begin(), bare.bytes().end()}});
  }
  return rest;
}

std::unique_ptr<StackWriter> create_stack(const std::string& path, StackFormat format,
                                          const StackShape& shape, const Metadata& first_frame,
                                          const StackWriteOptions& options, Warnings* warnings) {
  return on_stack(output_name(path), warnings, [&](Warnings& found) {
    if (shape.frames == 0) throw Error(ErrorCode::invalid_argument, "the stack has no frames");
    const StackOrder order{path, {packed(shape.frame), shape.frames}, first_frame, options};
    warn_of_stack_losses(format, first_frame, found);
    return std::make_unique<CheckedWriter>(kind_of(format).create(order, found), order, warnings);
  });
}

}  // namespace stipple::io
