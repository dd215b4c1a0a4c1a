#include "tools/io/gif_file.h"

#ifdef STIPPLE_HAS_GIF
#include <gif_lib.h>
#endif

#include <algorithm>
#include <new>
#include <utility>

namespace stipple::io {

bool is_gif(ByteSpan file) { return text_of(file).starts_with("GIF8"); }

#ifdef STIPPLE_HAS_GIF

namespace {

class GifReader {
 public:
  GifReader(ByteSpan file, const Runtime& runtime) : rest_(file), runtime_(runtime) {
    int error = 0;
    gif_ = DGifOpen(this, read, &error);
    if (gif_ == nullptr) fail(error);
  }
  ~GifReader() { DGifCloseFile(gif_, nullptr); }
  GifReader(const GifReader&) = delete;
  GifReader& operator=(const GifReader&) = delete;

  StoredImage run() {
    for (GifRecordType record = UNDEFINED_RECORD_TYPE; record != TERMINATE_RECORD_TYPE;) {
      if (has_frame() && rest_.empty()) {
        stored_.warn({"it has all its pixels, but not the byte that ends a GIF", false});
        break;
      }
      require(DGifGetRecordType(gif_, &record));
      if (record == EXTENSION_RECORD_TYPE) read_extension();
      if (record == IMAGE_DESC_RECORD_TYPE) read_frame();
    }
    if (!has_frame()) refuse_damaged("GIF", "it has no picture");
    stored_.check_indices();
    return std::move(stored_);
  }

 private:
  static int read(GifFileType* gif, GifByteType* to, int count) {
    GifReader& self = *static_cast<GifReader*>(gif->UserData);
    const std::size_t taken = std::min<std::size_t>(count, self.rest_.size());
    self.is_truncated_ = self.is_truncated_ || std::cmp_less(taken, count);
    std::copy_n(self.rest_.data(), taken, to);
    self.rest_ = self.rest_.subspan(taken);
    return static_cast<int>(taken);
  }

  [[noreturn]] void fail(int error) const {
    if (error == D_GIF_ERR_NOT_ENOUGH_MEM) throw std::bad_alloc();
    refuse_damaged("GIF", is_truncated_ ? kTruncated : "its data cannot be read");
  }

  void require(int status) const {
    if (status != GIF_OK) fail(gif_->Error);
  }

  [[nodiscard]] bool has_frame() const { return !stored_.image.bytes.empty(); }

  // A block is its length and then its bytes.
  void read_extension() {
    int kind = 0;
    GifByteType* block = nullptr;
    require(DGifGetExtension(gif_, &kind, &block));
    GraphicsControlBlock control;
    if (kind == GRAPHICS_EXT_FUNC_CODE && block != nullptr &&
        DGifExtensionToGCB(block[0], block + 1, &control) == GIF_OK)
      transparent_ = control.TransparentColor;
    if (kind == COMMENT_EXT_FUNC_CODE) stored_.drop_comments();
    if (kind == APPLICATION_EXT_FUNC_CODE && block != nullptr &&
        !text_of({block + 1, block[0]}).starts_with("NETSCAPE"))
      stored_.warn(
          {"the data that another program keeps in it, such as a colour profile or XMP, is not "
           "kept"});
    while (block != nullptr) require(DGifGetExtensionNext(gif_, &block));
  }

  void read_frame() {
    if (has_frame()) refuse_several("an animated GIF", "frame");
    require(DGifGetImageDesc(gif_));
    const GifImageDesc& frame = gif_->Image;
    const ColorMapObject* const colours =
        frame.ColorMap != nullptr ? frame.ColorMap : gif_->SColorMap;
    if (colours == nullptr || frame.Width <= 0 || frame.Height <= 0)
      refuse_damaged("GIF", "it has no palette, or no pixels");
    for (int i = 0; i < colours->ColorCount; ++i) {
      const auto [red, green, blue] = colours->Colors[i];
      stored_.image.metadata.palette.push_back(
          palette_colour(red, green, blue, i == transparent_ ? 0 : UINT8_MAX));
    }
    // Viewers widen the screen for a frame that overhangs it.
    stored_.allocate(std::max(gif_->SWidth, frame.Left + frame.Width),
                     std::max(gif_->SHeight, frame.Top + frame.Height), 1, SampleType::uint8,
                     runtime_);
    std::ranges::fill(stored_.image.bytes,
                      transparent_ >= 0 ? transparent_ : gif_->SBackGroundColor);
    const auto read_rows = [&](int first, int step) {
      for (int y = first; y < frame.Height; y += step)
        require(DGifGetLine(
            gif_, &stored_.image.bytes[(frame.Top + y) * stored_.image.layout.stride + frame.Left],
            frame.Width));
    };
    if (!frame.Interlace) return read_rows(0, 1);
    read_rows(0, 8);
    for (const int step : {8, 4, 2}) read_rows(step / 2, step);
  }

  ByteSpan rest_;
  const Runtime& runtime_;
  GifFileType* gif_ = nullptr;
  bool is_truncated_ = false;
  int transparent_ = NO_TRANSPARENT_COLOR;
  StoredImage stored_;
};

}  // namespace

StoredImage parse_gif(ByteSpan file, const Runtime& runtime) {
  return GifReader(file, runtime).run();
}

#else

StoredImage parse_gif(ByteSpan /*file*/, const Runtime& /*runtime*/) { refuse_unbuilt("GIF"); }

#endif

}  // namespace stipple::io
