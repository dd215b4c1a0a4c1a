#include "tools/io/folder_stack.h"

#include <algorithm>
#include <cctype>
#include <climits>
#include <filesystem>
#include <tuple>

#include "codec/base/sample_type.h"
#include "tools/io/draft.h"
#include "tools/io/input_file.h"
#include "tools/io/png_file.h"
#include "tools/io/tags.h"

namespace stipple::io {
namespace {

namespace fs = std::filesystem;

// Removes a number or one other letter from `text`, and returns something that sorts as that does.
std::tuple<int, std::size_t, std::string_view> take_sort_key(std::string_view& text) {
  const std::size_t length = std::min(text.find_first_not_of("0123456789"), text.size());
  const int letter = length > 0 ? '0' : std::tolower(static_cast<unsigned char>(text[0]));
  std::string_view digits = text.substr(0, length);
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), length));
  text.remove_prefix(std::max<std::size_t>(length, 1));
  return {letter, digits.size(), digits};
}

bool is_hidden_name(const std::string& name) { return name.starts_with('.'); }

bool is_frame_file(const fs::directory_entry& entry) {
  const std::string name = entry.path().filename();
  std::error_code error;
  return !is_hidden_name(name) && is_named_like_an_image(name) && !entry.is_directory(error);
}

class FolderSource final : public FrameSource {
 public:
  FolderSource(const std::string& path, Runtime runtime, Warnings& warnings)
      : folder_(path), runtime_(std::move(runtime)) {
    std::size_t others = 0;
    std::string example;
    for_each_entry(folder_, [&](const fs::directory_entry& entry) {
      const std::string name = entry.path().filename();
      if (is_frame_file(entry)) {
        names_.push_back(name);
      } else if (!is_hidden_name(name) && (others++ == 0 || name < example)) {
        example = name;
      }
    });
    if (names_.empty()) throw Error(ErrorCode::foreign_file, "the folder holds no images");
    std::ranges::sort(names_, is_naturally_before);
    if (others > 0) {
      warnings.push_back({"what is not named like an image is left out: " + example +
                              (others > 1 ? " and " + std::to_string(others - 1) + " more" : ""),
                          false});
    }
  }

  [[nodiscard]] std::uint64_t frames() const override { return names_.size(); }

  Raster read(std::uint64_t frame, Warnings& warnings) override {
    const std::string& name = names_[frame];
    Raster image =
        parse_raster(InputFile::open(folder_ / name).piece(0, SIZE_MAX), runtime_, &warnings);
    image.metadata.tags.push_back({std::string(kFrameNameTag), {name.begin(), name.end()}});
    return image;
  }

  [[nodiscard]] std::optional<std::string> path_of(std::uint64_t frame) const override {
    return folder_ / names_[frame];
  }

 private:
  fs::path folder_;
  Runtime runtime_;
  std::vector<std::string> names_;
};

// A stored name is a stranger's. It must stay inside the folder, and be read back as a frame.
bool is_plain_frame_name(const std::string& name) {
  const auto is_unsafe = [](unsigned char letter) {
    return letter == '/' || letter == '\\' || letter < ' ' || letter == 0x7F;
  };
  return name.size() <= NAME_MAX && !is_hidden_name(name) && is_named_like_an_image(name) &&
         std::ranges::none_of(name, is_unsafe);
}

bool holds_type(ImageFormat format, const PixelLayout& layout) {
  const SampleType type = layout.type;
  if (format == ImageFormat::png || format == ImageFormat::pnm) return is_plain(type);
  if (format == ImageFormat::pfm) return type == SampleType::float32 && layout.channels % 2 == 1;
  return format != ImageFormat::exr || type == SampleType::float16 || type == SampleType::float32 ||
         type == SampleType::uint32;
}

// Unlike usual_format(), this never picks .npy, which few viewers show.
ImageFormat usual_frame_format(const PixelLayout& layout, const Metadata& metadata) {
  const bool needs_tiff = metadata.has_data_bands || metadata.no_data || !metadata.mask.empty() ||
                          std::ranges::any_of(metadata.tags, [](const Tag& tag) {
                            return tag.name.starts_with(kTiffPrefix) || tag.name == kWhiteIsZeroTag;
                          });
  if (!is_plain(layout.type) || needs_tiff) return ImageFormat::tiff;
  return png_max_value(layout.max_value, layout.channels) == layout.max_value ? ImageFormat::png
                                                                              : ImageFormat::pnm;
}

class FolderSink final : public FrameSink {
 public:
  explicit FolderSink(const StackOrder& order)
      : folder_(order.path),
        shape_(order.shape),
        options_(order.options),
        usual_format_(usual_frame_format(shape_.frame, order.first_frame)),
        draft_(order.path, options_.existing) {}

  void write(std::uint64_t number, const Raster& frame, Warnings& warnings) override {
    std::string name;
    if (const Tag* const tag = frame.metadata.find_tag(kFrameNameTag)) {
      name = text_of(tag->value);
      if (is_plain_frame_name(name)) name = with_fitting_extension(name);
      if (!is_plain_frame_name(name) || draft_.has(name)) {
        warnings.push_back(
            {"a frame whose name is not a plain image's name, or is taken, gets a number instead",
             false});
        name.clear();
      }
    }
    if (name.empty()) name = numbered_name(options_.first_frame + number);
    draft_.add(name, make_image_file(frame, format_from_extension(name).value_or(usual_format_),
                                     &warnings));
  }

  void skip(std::uint64_t frames) override { options_.first_frame += frames; }

  void finish(Warnings& warnings) override {
    draft_.publish();
    std::uint64_t images = 0;
    for_each_entry(
        folder_, [&](const fs::directory_entry& entry) { images += is_frame_file(entry) ? 1 : 0; });
    if (images > shape_.frames)
      warnings.push_back(
          {"the folder also holds other images, which would be read as frames", false});
  }

 private:
  [[nodiscard]] std::string_view extension() const {
    return extension_of(options_.frame_format.value_or(usual_format_));
  }

  [[nodiscard]] std::string with_fitting_extension(const std::string& name) const {
    const std::optional<ImageFormat> format = format_from_extension(name);
    const bool fits = options_.frame_format ? format == options_.frame_format
                                            : format && holds_type(*format, shape_.frame);
    return fits ? name : fs::path(name).replace_extension(extension()).string();
  }

  [[nodiscard]] std::string numbered_name(std::uint64_t number) const {
    constexpr std::size_t kFewestDigits = 4;
    const std::size_t digits =
        std::max(kFewestDigits, std::to_string(options_.first_frame + shape_.frames - 1).size());
    std::string stem = std::to_string(number);
    stem.insert(0, digits - std::min(digits, stem.size()), '0');
    std::string name = stem + std::string(extension());
    for (int copy = 1; draft_.has(name); ++copy)
      name = (stem + "_" + std::to_string(copy)).append(extension());
    return name;
  }

  fs::path folder_;
  StackShape shape_;
  StackWriteOptions options_;
  ImageFormat usual_format_;
  FolderDraft draft_;
};

}  // namespace

bool is_naturally_before(std::string_view a, std::string_view b) {
  std::string_view rest_a = a;
  std::string_view rest_b = b;
  while (!rest_a.empty() && !rest_b.empty()) {
    const auto key_a = take_sort_key(rest_a);
    const auto key_b = take_sort_key(rest_b);
    if (key_a != key_b) return key_a < key_b;
  }
  return rest_a.empty() && rest_b.empty() ? a < b : rest_a.empty();
}

std::unique_ptr<FrameSource> open_folder_stack(const std::string& path, const Runtime& runtime,
                                               Warnings& warnings) {
  return std::make_unique<FolderSource>(path, runtime, warnings);
}

std::unique_ptr<FrameSink> create_folder_stack(const StackOrder& order, Warnings& /*warnings*/) {
  return std::make_unique<FolderSink>(order);
}

}  // namespace stipple::io
