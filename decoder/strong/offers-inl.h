// Codes a pixel of a drawing or of labels. It is mostly a neighbour's, or one that followed the
// same surroundings before, so such pixels are offered in turn.

#if defined(STIPPLE_STRONG_OFFERS_INL_H) == defined(HWY_TARGET_TOGGLE)
#ifdef STIPPLE_STRONG_OFFERS_INL_H
#undef STIPPLE_STRONG_OFFERS_INL_H
#else
#define STIPPLE_STRONG_OFFERS_INL_H
#endif

#include <optional>

#include "decoder/strong/surroundings-inl.h"

HWY_BEFORE_NAMESPACE();
namespace stipple::HWY_NAMESPACE::strong_kernel {

/// All the codes of a pixel, 16 bits each, in the order of coding.
using Pixel = std::uint64_t;

HWY_INLINE ContextId hash_of(Pixel pixel) {
  return static_cast<ContextId>((pixel + 1) * 0x9E3779B97F4A7C15U >> 32U);
}

/// What followed some surroundings.
struct Memory {
  /// Where that last was, counted in pixels from the start of the rows.
  std::uint32_t place = 0;
  std::uint16_t check = 0;
  /// How often in a row the same pixel followed. 0 if the surroundings are new.
  std::uint16_t hits = 0;
  Pixel pixel = 0;
};

class OfferCoder {
 public:
  OfferCoder(EitherCoder& coder, Model& model, Size size)
      : coder_(coder),
        model_(model),
        width_(size.width),
        pixels_(size.width, 0),
        before_(size.width, 0),
        matches_(size.width, {}),
        shift_(32 - std::clamp(static_cast<int>(std::bit_width(size.area())) - 2, 8, 17)),
        memories_(kOrders.size() << (32 - shift_)) {}

  [[nodiscard]] Window<Pixel, 1, 1>& before() { return before_; }

  void start_frame(bool has_before) {
    has_before_ = has_before;
    pixels_ = {width_, 0};
    matches_ = {width_, {}};
  }

  void move_down() {
    pixels_.move_down();
    matches_.move_down();
  }

  /// Nothing if no offer was right. earlier(place) gives a pixel that has been coded.
  template <class Earlier>
  HWY_INLINE std::optional<Pixel> code(int x, std::uint32_t place, Pixel wanted,
                                       const Earlier& earlier) {
    x_ = x;
    place_ = place;
    offered_ = 0;
    const Pixel west = pixels_.at(x, kAround[kWest]);
    match_ = std::max({matches_.at(x, kAround[kWest]), matches_.at(x, kAround[kNorth]),
                       matches_.at(x, kAround[kNorthEast])},
                      [](const Match& a, const Match& b) { return a.length < b.length; });
    // A memory of the frame before may name this very place, or a later one.
    if (match_.distance == 0 || match_.distance > place) match_ = {};
    matched_ = match_.length > 0 ? earlier(place - match_.distance) : west;
    is_flat_ = matched_ == west;
    STIPPLE_UNROLL(11)
    for (int i = 1; i < 12; ++i) is_flat_ &= pixels_.at(x, kAround[i]) == west;
    for (int i = 4; has_before_ && i < std::ssize(kAroundBefore); ++i)
      is_flat_ &= before_.at(x, kAroundBefore[i]) == west;
    if (is_flat_) {
      const int context =
          (pixels_.at(x, kAround[15]) == west ? 8 : 0) + octave_steps(match_.length, 0) / 2;
      if (model_.flat_pixels[context].code(coder_, wanted == west)) return west;
      offers_[offered_++] = west;
    }
    is_flat_ = false;
    return code_offers(wanted);
  }

  HWY_INLINE void learn(Pixel pixel) {
    constexpr int kLongestMatch = 63;
    constexpr int kMostHits = 7;
    pixels_.at(x_) = pixel;
    if (is_flat_) {
      matches_.at(x_) = {match_.distance, match_.length > 0 ? match_.length - 1 : 0};
      return;
    }
    match_.length = match_.length > 0 && matched_ == pixel
                        ? std::min(match_.length + 3, kLongestMatch)
                        : match_.length / 4;
    // The longest surroundings that were right start a match, where none is doing better.
    for (int order = 0; order < 2; ++order) {
      const Memory& memory = *recalled_[order];
      const int length = 8 >> order;
      if (memory.hits > 0 && memory.pixel == pixel && match_.length < length)
        match_ = {place_ - memory.place, length};
    }
    matches_.at(x_) = match_;
    for (Memory* memory : recalled_) {
      const int hits = memory->pixel == pixel ? std::min(memory->hits + 1, kMostHits) : 1;
      *memory = {place_, memory->check, static_cast<std::uint16_t>(hits), pixel};
    }
  }

 private:
  /// Pixels repeat those so far back, and have done so for about so long.
  struct Match {
    std::uint32_t distance = 0;
    int length = 0;
  };

  /// How many neighbours make up the surroundings of each memory.
  static constexpr std::array<int, 5> kOrders{22, 10, 4, 2, 1};
  static constexpr int kSources = 18;
  static constexpr int kMostOffers = 9;

  HWY_INLINE void recall() {
    ContextId hash = 0;
    for (int i = 0, order = kOrders.size() - 1; order >= 0; --order) {
      for (; i < kOrders[order]; ++i) hash = context_of(hash, hash_of(pixels_.at(x_, kAround[i])));
      hashes_[order] = hash;
      const ContextId mixed = hash * 0x9E3779B1U;
      Memory& memory =
          memories_[(static_cast<std::size_t>(order) << (32 - shift_)) + (mixed >> shift_)];
      const auto check = static_cast<std::uint16_t>(mixed);
      if (memory.check != check) memory = {0, check};
      recalled_[order] = &memory;
    }
  }

  [[nodiscard]] HWY_INLINE std::optional<Pixel> source(int index) {
    const auto remembered = [&](int order) {
      return recalled_[order]->hits > 0 ? std::optional(recalled_[order]->pixel) : std::nullopt;
    };
    const auto in_before = [&](int i) {
      return has_before_ ? std::optional(before_.at(x_, kAroundBefore[i])) : std::nullopt;
    };
    const auto near = [&](int i) { return pixels_.at(x_, kAround[i]); };
    switch (index) {
      case 0:
        return remembered(0);
      case 1:
        return match_.length > 0 ? std::optional(matched_) : std::nullopt;
      case 2:
        return remembered(1);
      case 3:
        return near(near(kWest) == near(kNorthWest) ? kNorth : kWest);
      case 4:
        return near(kWest);
      case 5:
        return near(kNorth);
      case 6:
        return in_before(kOwnBefore);
      case 7:
        return remembered(2);
      case 8:
        return remembered(3);
      case 9:
        return near(kNorthEast);
      case 10:
        return near(kNorthWest);
      case 11:
        return in_before(4);
      case 12:
        return in_before(5);
      case 13:
        return remembered(4);
      case 14:
        return near(7);
      case 15:
        return near(kWestWest);
      case 16:
        return near(kNorthNorth);
      default:
        return in_before(1);
    }
  }

  [[nodiscard]] HWY_INLINE bool was_offered(Pixel pixel) const {
    return std::find(offers_.begin(), offers_.begin() + offered_, pixel) !=
           offers_.begin() + offered_;
  }

  HWY_NOINLINE std::optional<Pixel> code_offers(Pixel wanted) {
    recall();
    refused_ = 0;
    for (int index = 0; index < kSources && offered_ < kMostOffers; ++index) {
      const std::optional<Pixel> offer = source(index);
      if (!offer || was_offered(*offer)) continue;
      if (ask(*offer, index, wanted == *offer)) return offer;
      offers_[offered_++] = *offer;
    }
    return std::nullopt;
  }

  HWY_INLINE bool ask(Pixel offer, int index, bool answer) {
    std::uint32_t same = 0;
    STIPPLE_UNROLL(28)
    for (int i = 0; i < 28; ++i)
      same |= static_cast<std::uint32_t>(pixels_.at(x_, kAround[i]) == offer) << i;
    const auto vote = [&](int order) {
      const Memory& memory = *recalled_[order];
      const int hits = octave_steps(memory.hits, 0);
      return memory.pixel == offer ? hits : (was_offered(memory.pixel) ? 0 : -hits);
    };
    const int length = octave_steps(match_.length, 0);
    const int match = matched_ == offer ? length : (was_offered(matched_) ? 0 : -length);
    const ContextId rank = std::min(offered_, 3) + 0x5555;
    const ContextId id = hash_of(offer);
    // How far the offer's first channel lies from the plane through three neighbours.
    const auto first = [&](int i) {
      return static_cast<std::uint16_t>(pixels_.at(x_, kAround[i]));
    };
    const int own = static_cast<std::uint16_t>(offer);
    ContextList contexts;
    contexts.add(rank, offered_, index, match);
    contexts.add(rank, same & 15, refused_ & 15, vote(0), match);
    contexts.add(rank, same & 0xFFF, refused_ & 3);
    contexts.add(rank, same & 0x3FFFFF);
    contexts.add(rank, same & 63, count_of(same), count_of(refused_) / 4);
    contexts.add(rank, vote(0), vote(1), vote(2), vote(3), vote(4));
    contexts.add(rank, id, same & 15);
    contexts.add(hashes_[3], id);
    contexts.add(hashes_[2], id);
    contexts.add(hashes_[1], id);
    contexts.add(rank, signed_steps(first(kWest) + first(kNorth) - first(kNorthWest) - own, 0),
                 signed_steps(first(kWest) - own, 0), signed_steps(first(kNorth) - own, 0));
    contexts.add(rank, x_, same & 3);
    if (has_before_) {
      std::uint32_t earlier = 0;
      for (const auto to : kAroundBefore)
        earlier = 2 * earlier + (before_.at(x_, to) == offer ? 1 : 0);
      contexts.add(rank, earlier, same & 15);
      contexts.add(rank, earlier, same & 0xFFF);
      contexts.add(rank, earlier & 1U, count_of(earlier), same & 63);
    }
    refused_ |= same;
    return code_mixed(coder_, answer, model_.mixer, kFirstOfferHead + std::min(offered_, 3),
                      contexts);
  }

  EitherCoder& coder_;
  Model& model_;
  int width_;
  Window<Pixel, 3> pixels_;
  Window<Pixel, 1, 1> before_;
  Window<Match, 1> matches_;
  int shift_;
  std::vector<Memory> memories_;
  bool has_before_ = false;

  // About the pixel being coded.
  int x_ = 0;
  std::uint32_t place_ = 0;
  bool is_flat_ = false;
  Match match_;
  Pixel matched_ = 0;
  std::array<ContextId, kOrders.size()> hashes_{};
  std::array<Memory*, kOrders.size()> recalled_{};
  std::array<Pixel, kSources + 1> offers_{};
  int offered_ = 0;
  /// A bit for each neighbour that equals an offer which was wrong.
  std::uint32_t refused_ = 0;
};

}  // namespace stipple::HWY_NAMESPACE::strong_kernel
HWY_AFTER_NAMESPACE();

#endif
