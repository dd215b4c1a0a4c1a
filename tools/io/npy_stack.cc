#include "tools/io/npy_stack.h"

#include <algorithm>
#include <cstring>
#include <utility>

#include "stipple/checks.h"
#include "tools/io/fitted_image.h"
#include "tools/io/npy_file.h"
#include "tools/io/output_file.h"

namespace stipple::io {
namespace {

class NpySource final : public FrameSource {
 public:
  NpySource(InputFile file, NpyHeader header, const Runtime& runtime, Warnings& warnings,
            std::size_t slab_bytes)
      : file_(std::move(file)), header_(std::move(header)), frames_(header_.shape[0]) {
    header_.shape.erase(header_.shape.begin());
    check_size(header_.shape[1], header_.shape[0], runtime);
    frame_bytes_ = header_.image_bytes();
    if ((file_.size() - header_.bytes) / frame_bytes_ < frames_)
      refuse_damaged("NumPy file", kTruncated);
    constexpr std::size_t kSignatureBytes = 8;
    check_npy_rest(file_.piece(header_.bytes + frames_ * frame_bytes_, kSignatureBytes), warnings);
    slab_frames_ = std::max<std::size_t>(slab_bytes / frame_bytes_, 1);
  }

  [[nodiscard]] std::uint64_t frames() const override { return frames_; }

  Raster read(std::uint64_t frame, Warnings& /*warnings*/) override {
    std::vector<std::uint8_t> items(frame_bytes_);
    if (header_.is_fortran_order) {
      const std::uint64_t first = frame - frame % slab_frames_;
      if (slab_first_ != first) gather_slab(first);
      std::copy_n(&slab_[(frame - first) * frame_bytes_], frame_bytes_, items.data());
    } else {
      read_items(frame * frame_bytes_, items);
    }
    return npy_image(header_, std::move(items));
  }

 private:
  void read_items(std::uint64_t offset, std::span<std::uint8_t> room) const {
    if (file_.read_some(header_.bytes + offset, room) < room.size())
      refuse_damaged("NumPy file", kTruncated);
  }

  // The file has a run of items for each sample of a frame, of which the slab takes a part.
  void gather_slab(std::uint64_t first) {
    constexpr std::uint64_t kReadBytes = 1 << 18;
    // Reading over a gap of up to this many bytes costs less than another call.
    constexpr std::uint64_t kShortGap = 1 << 12;
    const std::size_t item = header_.item_bytes;
    const std::size_t count = std::min(slab_frames_, frames_ - first);
    const std::uint64_t run_bytes = frames_ * item;
    const std::size_t runs = frame_bytes_ / item;
    const std::size_t runs_at_once = run_bytes - count * item <= kShortGap
                                         ? std::max<std::uint64_t>(kReadBytes / run_bytes, 1)
                                         : 1;
    slab_first_.reset();
    slab_.resize(count * frame_bytes_);
    std::vector<std::uint8_t> piece;
    for (std::size_t run = 0; run < runs; run += runs_at_once) {
      const std::size_t taken = std::min(runs_at_once, runs - run);
      piece.resize((taken - 1) * run_bytes + count * item);
      read_items(run * run_bytes + first * item, piece);
      for (std::size_t frame = 0; frame < count; ++frame) {
        for (std::size_t i = 0; i < taken; ++i)
          std::memcpy(&slab_[frame * frame_bytes_ + (run + i) * item],
                      &piece[i * run_bytes + frame * item], item);
      }
    }
    slab_first_ = first;
  }

  InputFile file_;
  /// With the shape of one frame.
  NpyHeader header_;
  std::uint64_t frames_;
  std::uint64_t frame_bytes_ = 0;
  std::uint64_t slab_frames_ = 0;
  std::optional<std::uint64_t> slab_first_;
  std::vector<std::uint8_t> slab_;
};

class NpySink final : public FrameSink {
 public:
  explicit NpySink(const StackOrder& order)
      : file_(order.path, order.options.existing), form_(order.first_frame) {
    file_.append(bytes_of(npy_header(order.shape.frame, form_, order.shape.frames)));
  }

  void write(std::uint64_t /*number*/, const Raster& frame, Warnings& warnings) override {
    const FittedImage fitted(frame, ImageFormat::npy, warnings);
    file_.append(npy_items(fitted.raster(), form_, scratch_));
  }

  void finish(Warnings& /*warnings*/) override { file_.publish(); }

 private:
  OutputFile file_;
  /// The first frame's metadata decides the items' type for all.
  Metadata form_;
  std::vector<std::uint8_t> scratch_;
};

}  // namespace

std::unique_ptr<FrameSource> open_npy_stack(const InputFile& file, const Runtime& runtime,
                                            Warnings& warnings, std::size_t slab_bytes) {
  NpyHeader header = parse_npy_header(file.piece(0, kMaxNpyHeaderBytes));
  if (!header.is_stack()) return nullptr;
  return std::make_unique<NpySource>(file, std::move(header), runtime, warnings, slab_bytes);
}

std::unique_ptr<FrameSink> create_npy_stack(const StackOrder& order, Warnings& /*warnings*/) {
  return std::make_unique<NpySink>(order);
}

}  // namespace stipple::io
