// Gathers frames into slabs, and makes each a packet, or a packet for each of its frames.

#include <algorithm>
#include <utility>

#include "codec/base/checks.h"
#include "decoder/parts.h"
#include "decoder/pixels.h"
#include "encoder/options.h"
#include "encoder/rate/goal.h"
#include "encoder/report.h"
#include "encoder/stack/lossy_slab.h"
#include "encoder/stack/packer.h"
#include "encoder/stack/stack_report.h"
#include "format/stack/frame_metadata.h"
#include "stipple/error.h"
#include "stipple/stack.h"

namespace stipple {
namespace {

std::string describe_frame(const PixelLayout& layout) {
  return std::to_string(layout.width) + "x" + std::to_string(layout.height) + "x" +
         std::to_string(layout.channels) + " of " + std::string(name_of(layout.type)) +
         (is_plain(layout.type) ? " up to " + std::to_string(layout.max_value) : "");
}

// A slab sets the memory that encoder and decoder need.
int frames_in_slab(const PixelView& frame) {
  constexpr std::size_t kSlabSamples = 1 << 22;
  return static_cast<int>(
      std::clamp<std::size_t>(kSlabSamples / frame.sample_count(), 1,
                              std::min(PacketHead::kMaxFrames, kMaxSide / frame.layout.height)));
}

// About a second of a camera's, and in a stored stack whole slabs.
int usual_key_interval(int slab_frames) {
  constexpr int kFrames = 30;
  return (kFrames + slab_frames - 1) / slab_frames * slab_frames;
}

void append(const std::vector<std::uint8_t>& packet, std::vector<std::uint8_t>& packets) {
  packets.insert(packets.end(), packet.begin(), packet.end());
}

}  // namespace

class Encoder::State {
 public:
  State(EncodeOptions options, const StackOptions& stack, const Runtime& runtime)
      : options_(std::move(options)), stack_(stack), runtime_(runtime), pool_(runtime.threads) {
    check_options(options_, runtime);
    if (stack.key_interval < 0)
      throw Error(ErrorCode::invalid_argument,
                  "the key interval must be 1 or more, or 0 to choose");
    if (stack.frames > PacketHead::kMaxIndex)
      throw Error(ErrorCode::limit_exceeded, "the stack has too many frames");
  }

  std::vector<std::uint8_t> push(std::span<const std::byte> memory, const PixelLayout& layout,
                                 const Metadata& metadata) {
    check_size(spelt_out(layout).width, layout.height, runtime_);
    Raster scratch;
    PixelView frame = view_of(memory, layout, scratch);
    check_frame(frame.layout, metadata);
    const PixelLayout given = frame.layout;
    const Metadata* own = &metadata;
    // Indices have no order, so a lossy stack holds the colours.
    if (!metadata.palette.empty() && !is_default(options_.target) &&
        !is_lossless(options_.target)) {
      scratch = palette_colours(frame, metadata);
      frame = view_of(scratch);
      own = &scratch.metadata;
      report_.warn(kLossyPaletteWarning);
    }
    if (pushed_ == 0) start(given, frame);
    if (frame.layout != stored_layout_) refuse_frame("has another kind of palette than frame 0");

    is_broken_ = stack_.frames > 0;
    std::vector<std::uint8_t> packets;
    if (!slab_metadata_.empty() && !joins_slab(*own)) flush(packets);
    if (slab_frames_ == 1) {
      code_slab(frame, {own, 1}, packets);
    } else {
      slab_.insert(slab_.end(), frame.memory().begin(), frame.memory().end());
      slab_metadata_.push_back(*own);
      const std::uint64_t next = pushed_ + 1;
      if (std::ssize(slab_metadata_) == slab_frames_ || next == stack_.frames ||
          next % stack_.key_interval == 0)
        flush(packets);
    }
    ++pushed_;
    if (stack_.frames > 0)
      report_progress(runtime_,
                      static_cast<double>(packer_->frames()) / static_cast<double>(stack_.frames));
    is_broken_ = false;
    return packets;
  }

  void request_key_frame() {
    if (packer_) packer_->request_key();
  }

  [[nodiscard]] Encoded summary() const {
    if (pushed_ < stack_.frames || is_broken_) {
      throw Error(ErrorCode::invalid_argument, "the stack has " + std::to_string(pushed_) +
                                                   " of its " + std::to_string(stack_.frames) +
                                                   " frames");
    }
    Encoded total = report_.total();
    total.is_exact_by_default = is_spared();
    if (total.content == Content::labels && total.largest_error > 0)
      total.warnings.emplace_back(kLossyLabelsWarning);
    return total;
  }

 private:
  [[noreturn]] void refuse_frame(const std::string& why) const {
    throw Error(ErrorCode::invalid_argument, "frame " + std::to_string(pushed_) + " " + why);
  }

  void check_frame(const PixelLayout& layout, const Metadata& metadata) const {
    if (is_broken_) refuse_frame("follows an error, after which the stack cannot be completed");
    if (stack_.frames > 0 && pushed_ == stack_.frames) refuse_frame("is more than were promised");
    if (pushed_ > 0 && layout != given_layout_)
      refuse_frame("is " + describe_frame(layout) + ", but frame 0 is " +
                   describe_frame(given_layout_));
    check_metadata(metadata, layout);
    if (!metadata.empty())
      static_cast<void>(write_metadata(metadata, {layout.width, layout.height}));
  }

  void start(const PixelLayout& given, const PixelView& frame) {
    given_layout_ = given;
    stored_layout_ = frame.layout;
    const bool has_slabs = stack_.frames > 0 && allows_slabs(options_, frame.layout.channels);
    slab_frames_ = has_slabs ? frames_in_slab(frame) : 1;
    if (stack_.key_interval == 0) stack_.key_interval = usual_key_interval(slab_frames_);
    packer_.emplace(stack_);
  }

  // One survey serves a slab, so its frames must mean the same by their samples.
  [[nodiscard]] bool joins_slab(const Metadata& metadata) const {
    std::uint64_t weight = weight_of(metadata);
    for (const Metadata& earlier : slab_metadata_) weight += weight_of(earlier);
    return weight <= kMaxPacketMetadata / 16 && metadata.mask.empty() &&
           metadata.stripped() == slab_metadata_[0].stripped();
  }

  // Only a picture may lose anything unasked.
  [[nodiscard]] bool is_spared() const {
    return is_default(options_.target) && precedent_.content != Content::picture;
  }

  void flush(std::vector<std::uint8_t>& packets) {
    PixelLayout layout = stored_layout_;
    layout.height *= static_cast<int>(slab_metadata_.size());
    code_slab({layout, slab_.data()}, slab_metadata_, packets);
    slab_.clear();
    slab_metadata_.clear();
  }

  // The options for the next packet, with a size as its own share.
  [[nodiscard]] EncodeOptions options_for(std::span<const Metadata> metadata) const {
    EncodeOptions options = options_;
    if (is_default(options.target)) options.target = is_spared() ? Target(MaxError{0}) : Quality();
    const Size frame{stored_layout_.width, stored_layout_.height};
    if (auto* rate = std::get_if<BitsPerPixel>(&options.target))
      rate->value *= static_cast<double>(std::max<std::uint64_t>(stack_.frames, 1));
    if (const std::optional<std::uint64_t> bytes = max_bytes_of(options.target, frame))
      options.target = Bytes{packer_->share_of(*bytes, metadata, frame)};
    return options;
  }

  void code_slab(const PixelView& slab, std::span<const Metadata> metadata,
                 std::vector<std::uint8_t>& packets) {
    const int frames = static_cast<int>(metadata.size());
    const Metadata meaning = metadata[0].stripped();
    const Survey survey = survey_of(slab, meaning, options_, &precedent_);
    precedent_.content = survey.content;
    if (survey.no_data_source == NoDataSource::samples) precedent_.no_data = survey.no_data;
    const EncodeOptions options = options_for(metadata);
    const std::optional<ErrorBound> bound = bound_of(options.target, slab.type());
    const bool is_fresh = !bound || !carry_ || packer_->is_key_due();

    std::optional<ExactCode> made;
    const bool suits_slabs = allows_slabs(options, slab.layout.channels);
    if (bound && (suits_slabs || bound->value == 0)) {
      const Carry none;
      made = encode_exactly(survey,
                            {.bound = *bound,
                             .effort = options.effort,
                             .frames = frames,
                             .carry = is_fresh ? &none : &*carry_,
                             .mode = suits_slabs ? options.mode : std::nullopt},
                            pool_);
    } else if (frames > 1) {
      made = encode_lossy_slab(survey, frames, options, runtime_.threads);
    }
    if (!made) {
      for (int i = 0; i < frames; ++i) code_image(frame_in(slab, frames, i), metadata[i], packets);
      return;
    }
    made->code[kMetadataPart].clear();
    append(packer_->pack(made->code, metadata, is_fresh), packets);
    carry_.reset();
    if (bound) carry_ = std::move(made->carry);
    report_.add(survey, made->errors);
  }

  void code_image(const PixelView& frame, const Metadata& metadata,
                  std::vector<std::uint8_t>& packets) {
    const Metadata meaning = metadata.stripped();
    const Survey survey = survey_of(frame, meaning, options_, &precedent_);
    EncodeOptions options = options_for({&metadata, 1});
    if (const auto* bytes = std::get_if<Bytes>(&options.target)) {
      constexpr std::uint64_t kSmallestImage = 16;
      if (bytes->value < kSmallestImage)
        throw Error(ErrorCode::impossible_target,
                    "so few bytes leave no room for frame " + std::to_string(packer_->frames()));
    } else if (survey.no_data_source == NoDataSource::samples) {
      for (const Key key : survey.no_data) options.no_data.push_back(survey.number(key));
    }
    const Runtime runtime{runtime_.threads, UINT64_MAX};
    const Encoded encoded =
        encode_pixels(std::as_bytes(frame.memory()), frame.layout, meaning, options, runtime);
    Code code = read_code(encoded.file, runtime);
    code[kMetadataPart].clear();
    const SampleErrors errors =
        errors_of(survey, view_of(decode_parts(code, pool_).take_samples()));
    append(packer_->pack(code, {&metadata, 1}, true), packets);
    carry_.reset();
    report_.add(survey, errors);
    if (errors.changed_holes > 0)
      report_.warn("the size left no room for the holes as they are, and some were changed");
  }

  EncodeOptions options_;
  StackOptions stack_;
  Runtime runtime_;
  ThreadPool pool_;

  // From the first frame on.
  PixelLayout given_layout_;
  PixelLayout stored_layout_;
  int slab_frames_ = 1;
  std::optional<Packer> packer_;
  Precedent precedent_;

  std::uint64_t pushed_ = 0;
  /// Frames that were taken are in no packet.
  bool is_broken_ = false;
  std::vector<std::uint8_t> slab_;
  std::vector<Metadata> slab_metadata_;
  /// What a decoder has after the last packet, if that is known.
  std::optional<Carry> carry_;
  StackReport report_;
};

Encoder::Encoder(const EncodeOptions& options, const StackOptions& stack, const Runtime& runtime)
    : state_(std::make_unique<State>(options, stack, runtime)) {}
Encoder::Encoder(Encoder&& other) noexcept = default;
Encoder& Encoder::operator=(Encoder&& other) noexcept = default;
Encoder::~Encoder() = default;

std::vector<std::uint8_t> Encoder::push(std::span<const std::byte> memory,
                                        const PixelLayout& layout, const Metadata& metadata) {
  return state_->push(memory, layout, metadata);
}

void Encoder::request_key_frame() { state_->request_key_frame(); }

Encoded Encoder::summary() const { return state_->summary(); }

}  // namespace stipple
