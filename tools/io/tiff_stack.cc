#include "tools/io/tiff_stack.h"

#include <utility>

#include "tools/io/fitted_image.h"
#include "tools/io/tags.h"
#include "tools/io/tiff_blocks.h"
#include "tools/io/tiff_description.h"
#include "tools/io/tiff_page.h"
#include "tools/io/tiff_tags.h"

namespace stipple::io {
namespace {

// libtiff reads no more.
constexpr std::uint64_t kMostTiffPages = 1 << 20;

Tag text_tag(std::string_view name, std::string_view text) {
  return {std::string(name), {text.begin(), text.end()}};
}

void erase_description(Metadata& metadata) {
  std::erase_if(metadata.tags, [](const Tag& tag) { return tag.name == kTiffDescriptionTag; });
}

class TiffSource final : public FrameSource {
 public:
  TiffSource(const InputFile& file, Runtime runtime, Warnings& warnings)
      : tiff_(file), runtime_(std::move(runtime)) {
    TiffContents contents = list_tiff_contents(tiff_, kMostTiffPages);
    pages_ = std::move(contents.pages);
    const TiffLayout layout = open_tiff_page(tiff_, pages_[0].offset, runtime_);
    const std::string description = tiff_description(tiff_);
    const std::uint64_t slices = count_described_slices(description, layout.samples());
    frames_ = pages_.size() > 1 ? pages_.size() : slices;
    if (frames_ == 1) return;
    if (pages_.size() == 1) find_slices(layout);
    if (slices > frames_)
      warnings.push_back({"it describes " + std::to_string(slices) + " slices, but has only " +
                              std::to_string(frames_) + " pages",
                          false});
    if (contents.has_previews) warnings.push_back({std::string(kTiffPreviewsLost)});
    take_description(description, layout);
  }

  [[nodiscard]] std::uint64_t frames() const override { return frames_; }

  Raster read(std::uint64_t frame, Warnings& warnings) override {
    StoredImage stored =
        slices_at_ ? read_tiff_page(tiff_, pages_[0], runtime_, *slices_at_ + frame * slice_bytes_)
                   : read_tiff_page(tiff_, pages_[frame], runtime_);
    Metadata& metadata = stored.image.metadata;
    const Tag* const own = metadata.find_tag(kTiffDescriptionTag);
    if (own != nullptr && text_of(own->value) == shared_description_) erase_description(metadata);
    metadata.tags.push_back(shared_);
    return stored.finish(&warnings);
  }

 private:
  void find_slices(const TiffLayout& layout) {
    slices_at_ = find_plain_samples(tiff_, layout);
    if (!slices_at_) refuse_damaged("TIFF", "it describes several slices, but has only one");
    slice_bytes_ = layout.block_row_bytes() * layout.height;
    const std::uint64_t size = tiff_.input().size();
    if (*slices_at_ > size || (size - *slices_at_) / slice_bytes_ < frames_)
      refuse_damaged("TIFF", kTruncated);
  }

  void take_description(const std::string& text, const TiffLayout& layout) {
    const bool is_tifffile = is_tifffile_description(text);
    if (!is_imagej_description(text) && !is_tifffile && !is_ome_description(text)) return;
    check_shared_bytes(text.size(), frames_);
    shared_description_ = text;
    // tifffile's would be wrong for the interleaved pages that are written.
    if (is_tifffile && (slices_at_ || layout.block_channels != layout.channels)) return;
    shared_ = is_imagej_description(text)
                  ? text_tag(kImageJTag, text)
                  : text_tag(kTiffStackTag, std::to_string(frames_) + " " + text);
  }

  TiffHandle tiff_;
  Runtime runtime_;
  std::vector<TiffPage> pages_;
  std::uint64_t frames_ = 0;
  /// If the slices follow one another behind the only page.
  std::optional<std::uint64_t> slices_at_;
  std::uint64_t slice_bytes_ = 0;
  std::optional<std::string> shared_description_;
  Tag shared_ = text_tag(kTiffStackTag, "");
};

// Empty if there is none that suits these frames.
std::string stack_description(const StackOrder& order, Warnings& warnings) {
  if (const Tag* const tag = order.first_frame.find_tag(kImageJTag))
    return imagej_description_of_part(std::string(text_of(tag->value)), order.options.first_frame,
                                      order.shape.frames);
  const Tag* const tag = order.first_frame.find_tag(kTiffStackTag);
  if (tag == nullptr || tag->value.empty()) return "";
  const std::string whole = std::to_string(order.shape.frames) + " ";
  if (text_of(tag->value).starts_with(whole))
    return std::string(text_of(tag->value).substr(whole.size()));
  warnings.push_back({"the description of the whole stack does not suit a part, and is dropped"});
  return "";
}

// Before compression, if the other frames have as much metadata as the first.
double tiff_stack_bytes(const StackOrder& order) {
  constexpr std::size_t kDirectoryBytes = 1 << 10;
  const Metadata& metadata = order.first_frame;
  std::size_t page = bytes_needed(order.shape.frame) + kDirectoryBytes +
                     metadata.icc_profile.size() + metadata.mask.size();
  if (!metadata.palette.empty()) page += sizeof(PaletteColour) * (order.shape.frame.max_value + 1);
  for (const Tag& tag : metadata.tags)
    page += tag.name.starts_with(kTiffPrefix) ? tag.value.size() : 0;
  return static_cast<double>(page) * static_cast<double>(order.shape.frames);
}

class TiffSink final : public FrameSink {
 public:
  TiffSink(const StackOrder& order, Warnings& warnings)
      : description_(stack_description(order, warnings)),
        file_(order.path, order.options.existing),
        tiff_(std::make_unique<TiffHandle>(file_, tiff_write_mode(tiff_stack_bytes(order)))) {}

  void write(std::uint64_t number, const Raster& frame, Warnings& warnings) override {
    const FittedImage fitted(frame, ImageFormat::tiff, warnings);
    Metadata metadata = fitted.metadata();
    if (number == 0 && !description_.empty()) {
      erase_description(metadata);
      metadata.tags.push_back(text_tag(kTiffDescriptionTag, description_));
    }
    write_tiff_page(*tiff_, fitted.raster(), metadata);
  }

  void finish(Warnings& /*warnings*/) override {
    tiff_.reset();
    file_.publish();
  }

 private:
  std::string description_;
  OutputFile file_;
  std::unique_ptr<TiffHandle> tiff_;
};

}  // namespace

std::unique_ptr<FrameSource> open_tiff_stack(const InputFile& file, const Runtime& runtime,
                                             Warnings& warnings) {
  std::unique_ptr<FrameSource> source = std::make_unique<TiffSource>(file, runtime, warnings);
  return source->frames() > 1 ? std::move(source) : nullptr;
}

std::unique_ptr<FrameSink> create_tiff_stack(const StackOrder& order, Warnings& warnings) {
  if (order.shape.frames > kMostTiffPages) {
    throw Error(ErrorCode::limit_exceeded,
                "a TIFF holds at most " + std::to_string(kMostTiffPages) + " pages; write .npy");
  }
  return std::make_unique<TiffSink>(order, warnings);
}

}  // namespace stipple::io
