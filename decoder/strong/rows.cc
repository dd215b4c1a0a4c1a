// Walks the strong coder over the rows of each frame.

#include <deque>
#include <optional>

#include "decoder/strong/model.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "decoder/strong/rows.cc"
#include <hwy/foreach_target.h>

#include "decoder/strong/offers-inl.h"
#include "decoder/strong/surface-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE {
namespace strong_kernel {
namespace {

class RowCoder {
 public:
  RowCoder(EitherCoder& coder, const CodeGrid& grid, RowRange rows, StrongSettings settings,
           Model& model)
      : coder_(coder),
        grid_(grid),
        rows_(rows),
        settings_(settings),
        width_(grid.codes.layout.width),
        channels_(grid.channels()),
        // With offers, a hole is a code like any other.
        levels_(settings.offers ? grid.count : grid.levels),
        codes_(static_cast<std::size_t>(width_) * channels_),
        windows_(channels_, ChannelWindows(width_)) {
    for (int order = 0; order < channels_; ++order)
      surfaces_.emplace_back(coder, model, &windows_[order], order, levels_, grid.count);
    if (!settings.offers) return;
    offers_.emplace(coder, model, Size{width_, rows.bottom - rows.top});
    if (channels_ > 1) followers_.resize(std::size_t{1} << kFollowerBits, -1);
  }

  void start_frame(int frame) {
    frame_ = frame;
    has_before_ = settings_.follows && grid_.row_before(frame, 0) != nullptr;
    std::ranges::fill(windows_, ChannelWindows(width_));
    for (SurfaceCoder& surface : surfaces_) surface.start_frame(has_before_);
    if (offers_) {
      offers_->start_frame(has_before_);
      offers_->before() = {width_, 0};
    }
    if (has_before_) take_row_before(rows_.top);
  }

  void code_row(int y) {
    for (ChannelWindows& windows : windows_) {
      windows.cells.move_down();
      windows.errors.move_down();
    }
    if (has_before_) take_row_before(y + 1);
    if (!coder_.reads()) load_row(grid_.row(frame_, y));
    if (offers_) {
      code_with_offers(y);
      return;
    }
    for (int x = 0; x < width_; ++x) {
      for (int order = 0; order < channels_; ++order) {
        int& code = codes_[x * channels_ + channel_at(order)];
        code = surfaces_[order].code(x, y, code, -1);
      }
    }
    if (coder_.reads()) store_row(y);
  }

 private:
  static constexpr int kFollowerBits = 16;

  // Green comes first.
  [[nodiscard]] int channel_at(int order) const {
    return channels_ >= 3 && order < 2 ? 1 - order : order;
  }

  void load_row(const std::uint8_t* row) {
    grid_.visit_type([&]<class Code>(Code) {
      std::copy_n(reinterpret_cast<const Code*>(row), codes_.size(), codes_.begin());
    });
  }

  void store_row(int y) {
    grid_.visit_type([&]<class Code>(Code) {
      Code* const row = reinterpret_cast<Code*>(grid_.row(frame_, y));
      for (std::size_t i = 0; i < codes_.size(); ++i) row[i] = static_cast<Code>(codes_[i]);
    });
  }

  template <class Code>
  [[nodiscard]] Pixel pixel_of(const Code* codes) const {
    Pixel pixel = 0;
    for (int order = 0; order < channels_; ++order)
      pixel |= static_cast<Pixel>(codes[channel_at(order)]) << (16 * order);
    return pixel;
  }

  // Rows beyond the range are outside.
  void take_row_before(int y) {
    const bool is_inside = y < rows_.bottom;
    if (is_inside) load_row(grid_.row_before(frame_, y));
    for (int order = 0; order < channels_; ++order) {
      windows_[order].before.move_down();
      for (int x = 0; x < width_; ++x) {
        const int code = codes_[x * channels_ + channel_at(order)];
        windows_[order].before.at(x, {0, 1}) = is_inside && code < levels_ ? 2 * code : kOutside;
      }
    }
    if (!offers_) return;
    offers_->before().move_down();
    for (int x = 0; x < width_; ++x)
      offers_->before().at(x, {0, 1}) = is_inside ? pixel_of(&codes_[x * channels_]) : 0;
  }

  void code_with_offers(int y) {
    offers_->move_down();
    const auto first = static_cast<std::uint32_t>(Size{width_, y - rows_.top}.area());
    const std::uint8_t* const top = grid_.row(frame_, rows_.top);
    const bool is_wide = grid_.codes.layout.type != SampleType::uint8;
    const auto earlier = [&](std::uint32_t place) {
      if (place >= first) return pixel_of(&codes_[(place - first) * channels_]);
      const std::size_t index = std::size_t{place} * channels_;
      return is_wide ? pixel_of(reinterpret_cast<const std::uint16_t*>(top) + index)
                     : pixel_of(top + index);
    };
    for (int x = 0; x < width_; ++x) {
      int* const codes = &codes_[x * channels_];
      const std::optional<Pixel> offer = offers_->code(x, first + x, pixel_of(codes), earlier);
      for (int order = 0; offer && order < channels_; ++order) {
        codes[channel_at(order)] = static_cast<std::uint16_t>(*offer >> (16 * order));
        surfaces_[order].note(x, codes[channel_at(order)]);
      }
      if (!offer) code_new_pixel(x, y, codes);
      offers_->learn(offer ? *offer : pixel_of(codes));
    }
    if (coder_.reads()) store_row(y);
  }

  // Its first channels may well be followed by what followed them last time.
  void code_new_pixel(int x, int y, int* codes) {
    ContextId known = 0;
    for (int order = 0; order < channels_; ++order) {
      int& code = codes[channel_at(order)];
      int* const follower = order > 0 ? &followers_[slot_of(known, kFollowerBits)] : nullptr;
      code = surfaces_[order].code(x, y, code, follower != nullptr ? *follower : -1);
      if (follower != nullptr) *follower = code;
      known = context_of(known, code + 1);
    }
  }

  EitherCoder& coder_;
  const CodeGrid& grid_;
  RowRange rows_;
  StrongSettings settings_;
  int width_;
  int channels_;
  int levels_;
  int frame_ = 0;
  bool has_before_ = false;
  /// A row, as it is in the grid.
  std::vector<int> codes_;
  /// In the order of coding.
  std::vector<ChannelWindows> windows_;
  std::deque<SurfaceCoder> surfaces_;
  std::optional<OfferCoder> offers_;
  std::vector<int> followers_;
};

}  // namespace
}  // namespace strong_kernel

namespace {

void code_strong_rows(EitherCoder& coder, const CodeGrid& grid, RowRange rows,
                      StrongSettings settings, strong::Model& model, ByteBudget* budget) {
  strong_kernel::RowCoder row_coder(coder, grid, rows, settings, model);
  std::size_t counted = 0;
  for (int frame = 0; frame < grid.frames; ++frame) {
    row_coder.start_frame(frame);
    for (int y = rows.top; y < rows.bottom; ++y) {
      row_coder.code_row(y);
      if (budget != nullptr && !budget->allows(coder.size(), counted)) return;
    }
  }
}

}  // namespace
}  // namespace stipple::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace stipple::strong {

void code_rows(EitherCoder& coder, const CodeGrid& grid, RowRange rows, StrongSettings settings,
               Model& model, ByteBudget* budget) {
  STIPPLE_DISPATCH(code_strong_rows)(coder, grid, rows, settings, model, budget);
}

}  // namespace stipple::strong
#endif
