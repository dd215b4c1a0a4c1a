#include "decoder/residual/strip_coder.h"

#include <algorithm>
#include <vector>

#include "codec/base/integer_samples.h"
#include "decoder/residual/channel.h"

namespace stipple {
namespace {

// Moves one channel of a strip between images and sheets.
class ChannelView {
 public:
  ChannelView(const ResidualImages& images, PixelRange strip, int channel)
      : images_(images),
        strip_(strip),
        channel_(channel),
        channels_(images.decoded.channels),
        size_(strip.rows(images.decoded.width)),
        top_(strip.top(size_.width)) {}

  [[nodiscard]] SampleSheet load(const Image* image) const {
    SampleSheet sheet(size_);
    if (image == nullptr) return sheet;
    visit_integers(*image, [&](const auto* samples) {
      fill(sheet, [&](std::size_t i) { return samples[i]; });
    });
    return sheet;
  }

  void mark_skipped(StripChannel& channel) const {
    channel.skip = SkipSheet(size_);
    const std::vector<std::uint8_t>& kinds = images_.holes.kinds;
    const auto before = static_cast<int>(strip_.begin % size_.width);
    const auto after = static_cast<int>((size_.width - strip_.end % size_.width) % size_.width);
    std::fill_n(channel.skip.row(0), before, 1);
    std::fill_n(channel.skip.row(size_.height - 1) + size_.width - after, after, 1);
    channel.has_holes = !kinds.empty();
    if (channel.has_holes) fill(channel.skip, [&](std::size_t i) { return kinds[i]; });
  }

  void store(const StripChannel& channel, const LevelTable& levels) const {
    const HoleMap& holes = images_.holes;
    visit_integers(images_.decoded, [&]<class Sample>(Sample* samples) {
      for_rows([&](int y, int left, int right, std::size_t i) {
        const std::uint16_t* row = channel.samples.row(y);
        const std::uint8_t* skip = channel.skip.row(y);
        for (int x = left; x < right; ++x, i += channels_) {
          const int value = levels.empty() ? row[x] : levels[row[x]];
          samples[i] = static_cast<Sample>(skip[x] != 0 ? holes.values[skip[x] - 1] : value);
        }
      });
    });
  }

 private:
  // Calls row(y, left, right, the index in the image of the first sample).
  template <class Row>
  void for_rows(const Row& row) const {
    for (int y = 0; y < size_.height; ++y) {
      const std::size_t start = static_cast<std::size_t>(top_ + y) * size_.width;
      const std::size_t first = std::max(start, strip_.begin);
      const std::size_t last = std::min(start + size_.width, strip_.end);
      row(y, static_cast<int>(first - start), static_cast<int>(last - start),
          first * channels_ + channel_);
    }
  }

  template <class T, class Source>
  void fill(Sheet<T>& sheet, const Source& source) const {
    for_rows([&](int y, int left, int right, std::size_t i) {
      T* row = sheet.row(y);
      for (int x = left; x < right; ++x, i += channels_) row[x] = static_cast<T>(source(i));
    });
  }

  const ResidualImages& images_;
  PixelRange strip_;
  int channel_;
  int channels_;
  Size size_;
  int top_;
};

// For each value up to max_value, the index of the nearest level that the bound accepts for it.
std::vector<std::uint16_t> index_levels(const LevelTable& levels, const Bound& bound) {
  std::vector<std::uint16_t> indices(bound.max_value + 1);
  std::size_t below = 0;
  for (int value = 0; value <= bound.max_value; ++value) {
    while (below + 1 < levels.size() && levels[below + 1] <= value) ++below;
    const std::size_t above = std::min(below + 1, levels.size() - 1);
    const bool nearer = levels[above] - value < std::abs(value - levels[below]);
    const bool up =
        nearer ? bound.accepts(value, levels[above]) : !bound.accepts(value, levels[below]);
    indices[value] = static_cast<std::uint16_t>(up ? above : below);
  }
  return indices;
}

void replace_by_indices(SampleSheet& sheet, const std::vector<std::uint16_t>& indices) {
  for (int y = 0; y < sheet.size().height; ++y) {
    std::uint16_t* row = sheet.row(y);
    std::transform(row, row + sheet.size().width, row, [&](int value) { return indices[value]; });
  }
}

std::vector<int> coding_order(int channels) {
  std::vector<int> order = channels < 3 ? std::vector{0} : std::vector{1, 0, 2};
  if (channels % 2 == 0) order.insert(order.begin(), channels - 1);
  return order;
}

template <class Coder>
void code_channel(Coder& coder, StripChannel& channel, Guides guides, const RangePlan& plan) {
  if (plan.uses_base) {
    code_corrections(coder, channel, guides);
  } else if (plan.kind == PictureKind::photograph) {
    code_as_photograph(coder, channel, guides);
  } else if (plan.kind == PictureKind::drawing) {
    code_as_drawing(coder, channel, guides);
  } else {
    code_as_terrain(coder, channel);
  }
}

}  // namespace

template <class Coder>
void code_strip(Coder& coder, const ResidualImages& images, const RangePlan& plan,
                PixelRange strip) {
  std::vector<StripChannel> coded;
  for (const int index : coding_order(images.decoded.channels)) {
    const LevelTable& levels = plan.levels[index];
    const ChannelView view(images, strip, index);
    StripChannel channel;
    channel.samples = view.load(images.original);
    channel.bound = bound_of(images.decoded, images.holes, index, plan.error);
    view.mark_skipped(channel);
    if (!levels.empty()) {
      if (!Coder::kDecodes)
        replace_by_indices(channel.samples, index_levels(levels, channel.bound));
      channel.bound = {0, static_cast<int>(levels.size()) - 1, false, {}};
    }
    if (plan.uses_base) {
      channel.base = view.load(images.base);
      channel.base.finish();
    }
    code_channel(coder, channel, coded, plan);
    view.store(channel, levels);
    // Alpha says where colour changes, but nothing of how, which is no use to a linear predictor.
    const bool as_drawing = plan.kind == PictureKind::drawing && !plan.uses_base;
    if (as_drawing || !is_alpha_channel(images.decoded, index)) coded.push_back(std::move(channel));
  }
}

template void code_strip(RangeEncoder&, const ResidualImages&, const RangePlan&, PixelRange);
template void code_strip(RangeDecoder&, const ResidualImages&, const RangePlan&, PixelRange);

}  // namespace stipple
