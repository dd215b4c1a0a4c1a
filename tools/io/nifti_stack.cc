#include "tools/io/nifti_stack.h"

#include <utility>

#include "stipple/checks.h"
#include "tools/io/bytes.h"
#include "tools/io/convert.h"
#include "tools/io/fitted_image.h"
#include "tools/io/gzip_file.h"
#include "tools/io/nifti_header.h"
#include "tools/io/tags.h"

namespace stipple::io {
namespace {

// A file's bytes, expanded if it is gzipped.
class NiftiContent {
 public:
  explicit NiftiContent(const InputFile& file) : file_(file) {
    if (is_gzip(file)) gzip_.emplace(file);
  }

  [[nodiscard]] bool is_gzipped() const { return gzip_.has_value(); }
  [[nodiscard]] std::uint64_t most_bytes() const {
    return file_.size() * (gzip_ ? kBestDeflateRatio : 1);
  }

  std::vector<std::uint8_t> piece(std::uint64_t offset, std::size_t most) {
    if (!gzip_) return file_.piece(offset, most);
    std::vector<std::uint8_t> bytes(most);
    bytes.resize(gzip_->read_some(offset, bytes));
    return bytes;
  }

  std::vector<std::uint8_t> whole_piece(std::uint64_t offset, std::size_t size) {
    std::vector<std::uint8_t> bytes = piece(offset, size);
    if (bytes.size() < size) refuse_damaged("NIfTI file", kTruncated);
    return bytes;
  }

 private:
  InputFile file_;
  std::optional<GzipReader> gzip_;
};

class NiftiSource final : public FrameSource {
 public:
  NiftiSource(const InputFile& file, const Runtime& runtime) : content_(file) {
    const NiftiHeader header(content_.piece(0, kNiftiStartBytes));
    frame_ = header.frame_as_npy();
    frames_ = header.frames();
    check_size(frame_.shape[1], frame_.shape[0], runtime);
    const std::size_t offset = header.samples_offset();
    if (offset + frames_ * frame_.image_bytes() > content_.most_bytes())
      refuse_damaged("NIfTI file", kTruncated);
    check_shared_bytes(offset, frames_);
    header_ = content_.whole_piece(0, offset);
  }

  [[nodiscard]] std::uint64_t frames() const override { return frames_; }

  Raster read(std::uint64_t frame, Warnings& warnings) override {
    const std::uint64_t bytes = frame_.image_bytes();
    const std::uint64_t offset = header_.size() + frame * bytes;
    Raster image = npy_image(frame_, content_.whole_piece(offset, bytes));
    if (frame + 1 == frames_) check_end(offset + bytes, warnings);
    // The fourth channel is alpha, and only the tag for 64-bit integers says anything of use.
    image.metadata.has_data_bands = false;
    std::erase_if(image.metadata.tags, [](const Tag& tag) { return tag.name == kFromNpyTag; });
    image.metadata.tags.push_back({std::string(kNiftiTag), header_});
    return image;
  }

 private:
  // gzip's check value comes last, and is not worth expanding a file without end for.
  void check_end(std::uint64_t end, Warnings& warnings) {
    constexpr std::size_t kMostSpareBytes = 1 << 20;
    const std::size_t spare = content_.piece(end, kMostSpareBytes + 1).size();
    if (spare > kMostSpareBytes && content_.is_gzipped())
      refuse_damaged("NIfTI file", "it expands far beyond the size in its header");
    if (spare > 0) warnings.push_back({"other bytes follow its samples, and are not kept", false});
  }

  NiftiContent content_;
  NpyHeader frame_;
  std::uint64_t frames_ = 0;
  std::vector<std::uint8_t> header_;
};

NiftiHeader nifti_header_for(const StackOrder& order, Warnings& warnings) {
  const Tag* const tag = order.first_frame.find_tag(kNiftiTag);
  if (tag == nullptr) return NiftiHeader(order.shape);
  NiftiHeader header(tag->value);
  if (header.samples_offset() != tag->value.size())
    refuse_damaged("NIfTI header", "it is not as long as it says");
  header.cut_to(order.shape, order.options.first_frame, warnings);
  return header;
}

class NiftiSink final : public FrameSink {
 public:
  NiftiSink(const StackOrder& order, Warnings& warnings)
      : file_(order.path, order.options.existing), form_(order.first_frame.stripped()) {
    std::string kind = npy_kind(order.shape.frame, form_);
    if (kind == "b1") kind = "u1";
    if (kind == "f2") {
      warnings.push_back({"the float16 samples keep their values, but become float32", false});
      kind = "f4";
    }
    NiftiHeader header = nifti_header_for(order, warnings);
    header.set_type(kind, order.shape.frame.channels);
    if (header.byte_order() != std::endian::native) swapped_bytes_ = kind[1] - '0';
    if (lower_case_extension(order.path) == ".gz") gzip_.emplace(file_);
    append(header.bytes());
  }

  void write(std::uint64_t /*number*/, const Raster& frame, Warnings& warnings) override {
    const FittedImage fitted(frame, ImageFormat::npy, warnings);
    std::optional<Raster> wide;
    if (frame.layout.type == SampleType::float16)
      wide = with_same_values(frame, SampleType::float32);
    std::vector<std::uint8_t> scratch;
    const ByteSpan items = npy_items(wide ? *wide : fitted.raster(), form_, scratch);
    if (swapped_bytes_ <= 1) return append(items);
    std::vector<std::uint8_t> swapped(items.begin(), items.end());
    swap_bytes(swapped, swapped_bytes_);
    append(swapped);
  }

  void finish(Warnings& /*warnings*/) override {
    if (gzip_) gzip_->finish();
    file_.publish();
  }

 private:
  void append(ByteSpan bytes) { gzip_ ? gzip_->append(bytes) : file_.append(bytes); }

  OutputFile file_;
  std::optional<GzipWriter> gzip_;
  /// The first frame's metadata decides the items' type for all.
  Metadata form_;
  /// The size of an item, if the header has the other byte order.
  int swapped_bytes_ = 0;
};

}  // namespace

bool is_nifti(const InputFile& file) {
  try {
    return starts_like_nifti(NiftiContent(file).piece(0, kNiftiStartBytes));
  } catch (const Error& error) {
    if (error.code() != ErrorCode::damaged_file) throw;
    return false;
  }
}

std::unique_ptr<FrameSource> open_nifti(const InputFile& file, const Runtime& runtime) {
  return std::make_unique<NiftiSource>(file, runtime);
}

std::unique_ptr<FrameSink> create_nifti(const StackOrder& order, Warnings& warnings) {
  return std::make_unique<NiftiSink>(order, warnings);
}

}  // namespace stipple::io
