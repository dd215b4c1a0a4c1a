#include "format/metadata/metadata_syntax.h"

#include <zlib.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <new>
#include <string>

#include "codec/base/sample_type.h"
#include "codec/base/thread_pool.h"
#include "format/entropy/varint.h"
#include "format/holes/holes.h"
#include "stipple/error.h"

namespace stipple {
namespace {

constexpr unsigned kIntentBits = 0x07;
constexpr unsigned kHasSrgbGamma = 0x08;
constexpr unsigned kHasSrgbChromaticities = 0x10;
constexpr unsigned kReservedMetadataBits = 0xE0;

constexpr unsigned kFirstVitalKind = 128;
enum class MetadataKind : std::uint8_t {
  gamma = 1,
  chromaticities,
  cicp,
  profile,
  resolution,
  no_data,
  tags,
  palette = kFirstVitalKind,
  data_bands,
  mask,
};

// The first byte of a palette.
constexpr unsigned kPaletteIsWide = 1;
constexpr unsigned kPaletteHasAlpha = 2;
constexpr int kNarrowUnit = 257;

template <class Bytes>
void put_counted(const Bytes& content, Stream& stream) {
  put_varint(content.size(), stream);
  stream.insert(stream.end(), content.begin(), content.end());
}

template <class Value>
void put_bytes_of(Value value, Stream& stream) {
  for (const std::uint8_t byte : std::bit_cast<std::array<std::uint8_t, sizeof value>>(value))
    stream.push_back(byte);
}

void put_record(MetadataKind kind, std::span<const std::uint8_t> content, Stream& stream) {
  stream.push_back(static_cast<std::uint8_t>(kind));
  put_counted(content, stream);
}

Stream pack_numbers(std::span<const std::uint32_t> numbers) {
  Stream content;
  for (const std::uint32_t number : numbers) put_varint(number, content);
  return content;
}

void check_profile_size(std::size_t size) {
  if (size <= kMaxProfileBytes) return;
  throw Error(ErrorCode::limit_exceeded, "the colour profile is above the limit of " +
                                             std::to_string(kMaxProfileBytes) + " bytes");
}

Stream deflated(std::span<const std::uint8_t> bytes) {
  Stream content;
  put_varint(bytes.size(), content);
  const std::size_t start = content.size();
  uLongf size = compressBound(bytes.size());
  content.resize(start + size);
  // With so much room, only memory can run out.
  if (compress2(&content[start], &size, bytes.data(), bytes.size(), Z_BEST_COMPRESSION) != Z_OK)
    throw std::bad_alloc();
  content.resize(start + size);
  return content;
}

bool is_valid(const Resolution& resolution) {
  return resolution.unit <= Resolution::Unit::metre && resolution.x > 0 && resolution.y > 0 &&
         std::isfinite(resolution.x) && std::isfinite(resolution.y);
}

Stream pack_resolution(const Resolution& resolution) {
  if (!is_valid(resolution))
    throw Error(ErrorCode::invalid_argument,
                "a resolution needs a known unit, and numbers above 0");
  Stream content{static_cast<std::uint8_t>(resolution.unit)};
  put_bytes_of(resolution.x, content);
  if (resolution.y != resolution.x) put_bytes_of(resolution.y, content);
  return content;
}

Stream pack_tags(const std::vector<Tag>& tags) {
  Stream list;
  for (const Tag& tag : tags) {
    put_counted(tag.name, list);
    put_counted(tag.value, list);
  }
  if (list.size() > kMaxTagBytes || tags.size() > kMaxTags) {
    throw Error(ErrorCode::limit_exceeded, "the tags are above the limit of " +
                                               std::to_string(kMaxTags) + ", or of " +
                                               std::to_string(kMaxTagBytes) + " bytes");
  }
  Stream packed = deflated(list);
  list.insert(list.begin(), 0);  // In place of a size, it says that they are not deflated.
  return packed.size() < list.size() ? packed : list;
}

// One channel after another, which deflates best.
Stream pack_palette(const std::vector<PaletteColour>& palette) {
  unsigned form = 0;
  for (const PaletteColour& colour : palette) {
    if (colour[3] != UINT16_MAX) form |= kPaletteHasAlpha;
    for (const int sample : colour) form |= sample % kNarrowUnit != 0 ? kPaletteIsWide : 0;
  }
  Stream list{static_cast<std::uint8_t>(form)};
  for (int channel = 0; channel < ((form & kPaletteHasAlpha) != 0 ? 4 : 3); ++channel) {
    for (const PaletteColour& colour : palette) {
      list.push_back(static_cast<std::uint8_t>(colour[channel]));
      if ((form & kPaletteIsWide) != 0)
        list.push_back(static_cast<std::uint8_t>(colour[channel] >> 8U));
    }
  }
  return deflated(list);
}

// As the holes of an image whose white is 1.
Stream pack_mask(const std::vector<std::uint8_t>& mask, Size size) {
  HoleMap holes{{0}, mask};
  for (std::uint8_t& kind : holes.kinds) kind = kind == 0 ? 1 : 0;
  ThreadPool serial;
  Stream content;
  for (const Stream& stream : write_holes({size, 1, 1}, holes, serial))
    put_counted(stream, content);
  return content;
}

void require_sound_metadata(bool is_sound) {
  if (!is_sound)
    throw Error(ErrorCode::damaged_file, "the file is damaged: its metadata is invalid");
}

void require_known_metadata(bool is_known) {
  if (!is_known) throw Error(ErrorCode::unsupported, "the file's metadata needs a newer stipple");
}

// Reads nothing but zeros after its first fault.
class MetadataCursor {
 public:
  explicit MetadataCursor(std::span<const std::uint8_t> bytes) : rest_(bytes) {}

  [[nodiscard]] std::size_t remaining() const { return rest_.size(); }
  [[nodiscard]] bool is_sound() const { return is_sound_; }
  [[nodiscard]] bool ended_soundly() const { return is_sound_ && rest_.empty(); }

  bool require(bool holds) {
    if (!holds) rest_ = {};
    return is_sound_ = is_sound_ && holds;
  }

  std::span<const std::uint8_t> bytes(std::size_t count) {
    if (!require(count <= rest_.size())) return {};
    const std::span<const std::uint8_t> taken = rest_.first(count);
    rest_ = rest_.subspan(count);
    return taken;
  }

  std::span<const std::uint8_t> counted() { return bytes(number()); }

  template <class Value = std::uint8_t>
  Value take() {
    std::array<std::uint8_t, sizeof(Value)> taken{};
    std::ranges::copy(bytes(taken.size()), taken.begin());
    return std::bit_cast<Value>(taken);
  }

  std::uint32_t number() {
    const std::optional<std::uint64_t> value = read_varint([this] { return take(); });
    return require(value && *value <= UINT32_MAX) ? static_cast<std::uint32_t>(*value) : 0;
  }

  /// The rest, which is a zlib stream of so many bytes.
  Stream inflated(uLongf size, std::size_t most) {
    constexpr std::uint64_t kBestRatio = 1032;
    if (!require(size > 0 && size <= most && size <= kBestRatio * remaining())) return {};
    const std::span<const std::uint8_t> packed = bytes(remaining());
    Stream plain(size);
    uLong used = packed.size();
    const int status = uncompress2(plain.data(), &size, packed.data(), &used);
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    return require(status == Z_OK && size == plain.size() && used == packed.size()) ? plain
                                                                                    : Stream();
  }

 private:
  std::span<const std::uint8_t> rest_;
  bool is_sound_ = true;
};

std::optional<Resolution> unpack_resolution(MetadataCursor content) {
  Resolution resolution{.unit = content.take<Resolution::Unit>()};
  resolution.x = content.take<float>();
  resolution.y = content.remaining() > 0 ? content.take<float>() : resolution.x;
  return content.ended_soundly() && is_valid(resolution) ? std::optional(resolution) : std::nullopt;
}

std::vector<Tag> unpack_tags(MetadataCursor content) {
  const std::uint32_t size = content.number();
  const Stream bytes = size > 0 ? content.inflated(size, kMaxTagBytes) : Stream();
  std::vector<Tag> tags;
  MetadataCursor list = size > 0 ? MetadataCursor(bytes) : content;
  while (list.remaining() > 0 && list.require(tags.size() < kMaxTags)) {
    const auto name = list.counted();
    const auto value = list.counted();
    tags.push_back({{name.begin(), name.end()}, {value.begin(), value.end()}});
  }
  return list.is_sound() ? tags : std::vector<Tag>();
}

std::vector<PaletteColour> unpack_palette(MetadataCursor& content) {
  constexpr std::size_t kMostColours = UINT16_MAX + 1;
  const Stream bytes = content.inflated(content.number(), 1 + kMostColours * sizeof(PaletteColour));
  MetadataCursor list(bytes);
  const unsigned form = list.take();
  const bool is_wide = (form & kPaletteIsWide) != 0;
  const int channels = (form & kPaletteHasAlpha) != 0 ? 4 : 3;
  const std::size_t count = list.remaining() / channels / (is_wide ? 2 : 1);
  require_sound_metadata(form <= (kPaletteIsWide | kPaletteHasAlpha) && count > 0 &&
                         count <= kMostColours);
  std::vector<PaletteColour> palette(count, {0, 0, 0, UINT16_MAX});
  for (int channel = 0; channel < channels; ++channel) {
    for (PaletteColour& colour : palette)
      colour[channel] = is_wide ? list.take<std::uint16_t>() : list.take() * kNarrowUnit;
  }
  require_sound_metadata(list.ended_soundly());
  return palette;
}

std::vector<std::uint8_t> unpack_mask(MetadataCursor& content, Size size) {
  Streams streams;
  while (content.remaining() > 0 && content.require(std::ssize(streams) < size.height)) {
    const auto stream = content.counted();
    streams.emplace_back(stream.begin(), stream.end());
  }
  require_sound_metadata(content.is_sound());
  ThreadPool serial;
  std::vector<std::uint8_t> mask = read_holes({size, 1, 1}, streams, serial).kinds;
  mask.resize(size.area());
  for (std::uint8_t& kind : mask) kind = kind == 0 ? UINT8_MAX : 0;
  return mask;
}

// 1.0 skips the kinds from resolution to tags, whatever they hold, so a malformed one is no damage.
void read_record(std::uint8_t kind, MetadataCursor content, Size size, Metadata& metadata) {
  switch (static_cast<MetadataKind>(kind)) {
    case MetadataKind::gamma:
      metadata.gamma = content.number();
      break;
    case MetadataKind::chromaticities:
      for (std::uint32_t& value : metadata.chromaticities.emplace()) value = content.number();
      break;
    case MetadataKind::cicp:
      metadata.cicp = content.take<Cicp>();
      break;
    case MetadataKind::profile: {
      const std::uint32_t bytes = content.number();
      check_profile_size(bytes);
      metadata.icc_profile = content.inflated(bytes, kMaxProfileBytes);
      break;
    }
    case MetadataKind::resolution:
      metadata.resolution = unpack_resolution(content);
      return;
    case MetadataKind::no_data:
      if (content.remaining() == sizeof(double)) metadata.no_data = content.take<double>();
      return;
    case MetadataKind::tags:
      metadata.tags = unpack_tags(content);
      return;
    case MetadataKind::palette:
      metadata.palette = unpack_palette(content);
      break;
    case MetadataKind::data_bands:
      metadata.has_data_bands = true;
      break;
    case MetadataKind::mask:
      metadata.mask = unpack_mask(content, size);
      break;
    default:
      require_known_metadata(kind < kFirstVitalKind);
      return;
  }
  require_sound_metadata(content.ended_soundly());
}

}  // namespace

Stream write_metadata(const Metadata& metadata, Size size) {
  if (metadata.empty()) return {};
  if (metadata.srgb > RenderingIntent::absolute) {
    throw Error(ErrorCode::invalid_argument, "the rendering intent is unknown");
  }
  Stream stream{
      static_cast<std::uint8_t>(metadata.srgb ? 1 + static_cast<int>(*metadata.srgb) : 0)};
  if (metadata.gamma == kSrgbGamma) {
    stream[0] |= kHasSrgbGamma;
  } else if (metadata.gamma) {
    put_record(MetadataKind::gamma, pack_numbers({&*metadata.gamma, 1}), stream);
  }
  if (metadata.chromaticities == kSrgbChromaticities) {
    stream[0] |= kHasSrgbChromaticities;
  } else if (metadata.chromaticities) {
    put_record(MetadataKind::chromaticities, pack_numbers(*metadata.chromaticities), stream);
  }
  if (metadata.cicp) put_record(MetadataKind::cicp, *metadata.cicp, stream);
  if (!metadata.icc_profile.empty()) {
    check_profile_size(metadata.icc_profile.size());
    put_record(MetadataKind::profile, deflated(metadata.icc_profile), stream);
  }
  if (metadata.resolution)
    put_record(MetadataKind::resolution, pack_resolution(*metadata.resolution), stream);
  if (metadata.no_data) {
    Stream content;
    put_bytes_of(*metadata.no_data, content);
    put_record(MetadataKind::no_data, content, stream);
  }
  if (!metadata.tags.empty()) put_record(MetadataKind::tags, pack_tags(metadata.tags), stream);
  if (!metadata.palette.empty())
    put_record(MetadataKind::palette, pack_palette(metadata.palette), stream);
  if (metadata.has_data_bands) put_record(MetadataKind::data_bands, {}, stream);
  if (!metadata.mask.empty())
    put_record(MetadataKind::mask, pack_mask(metadata.mask, size), stream);
  return stream;
}

Metadata read_metadata(std::span<const std::uint8_t> stream, Size size) {
  Metadata metadata;
  if (stream.empty()) return metadata;
  MetadataCursor cursor(stream);
  const unsigned common = cursor.take();
  require_known_metadata((common & kReservedMetadataBits) == 0);
  if (const unsigned intent = common & kIntentBits; intent > 0) {
    metadata.srgb = static_cast<RenderingIntent>(intent - 1);
    require_sound_metadata(metadata.srgb <= RenderingIntent::absolute);
  }
  if ((common & kHasSrgbGamma) != 0) metadata.gamma = kSrgbGamma;
  if ((common & kHasSrgbChromaticities) != 0) metadata.chromaticities = kSrgbChromaticities;

  // As kinds must rise, no stream can ask for a profile to be inflated over and over.
  for (std::uint8_t previous = 0; cursor.remaining() > 0;) {
    const std::uint8_t kind = cursor.take();
    const MetadataCursor content(cursor.counted());
    require_sound_metadata(kind > previous && cursor.is_sound());
    read_record(kind, content, size, metadata);
    previous = kind;
  }
  return metadata;
}

}  // namespace stipple
