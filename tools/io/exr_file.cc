#include "tools/io/exr_file.h"

#ifdef STIPPLE_HAS_OPENEXR
#include <ImfAttribute.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfOutputFile.h>
#include <ImfStdIO.h>
#include <ImfVersion.h>
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>

#include "codec/base/pixel_view.h"
#include "stipple/checks.h"
#include "tools/io/convert.h"
#include "tools/io/tags.h"

namespace stipple::io {

bool is_exr(ByteSpan file) { return text_of(file).starts_with("v/1\x01"); }

#ifdef STIPPLE_HAS_OPENEXR

namespace {

class ExrInput : public Imf::IStream {
 public:
  explicit ExrInput(ByteSpan file) : IStream(""), file_(file) {}

  bool read(char* to, int count) override {
    if (count < 0 || position_ > file_.size() || std::cmp_less(file_.size() - position_, count)) {
      is_truncated = true;
      throw std::out_of_range("truncated");
    }
    std::copy_n(file_.data() + position_, count, to);
    position_ += count;
    return position_ < file_.size();
  }
  std::uint64_t tellg() override { return position_; }
  void seekg(std::uint64_t position) override { position_ = position; }

  bool is_truncated = false;

 private:
  ByteSpan file_;
  std::uint64_t position_ = 0;
};

struct ExrChannel {
  std::string name;
  Imf::PixelType type;

  bool operator==(const ExrChannel&) const = default;
};

Imf::PixelType exr_type(SampleType type) {
  if (type == SampleType::uint32) return Imf::UINT;
  return type == SampleType::float16 ? Imf::HALF : Imf::FLOAT;
}

std::vector<ExrChannel> usual_channels(const PixelLayout& layout, bool has_alpha) {
  const Imf::PixelType type = exr_type(layout.type);
  std::vector<ExrChannel> channels{{"Y", type}};
  if (layout.channels >= 3) channels = {{"R", type}, {"G", type}, {"B", type}};
  if (layout.channels % 2 == 0) channels.push_back({has_alpha ? "A" : "Z", type});
  return channels;
}

// Colours first, in their usual order, and alpha last.
std::vector<ExrChannel> channels_of(const Imf::Header& header) {
  std::vector<ExrChannel> channels;
  for (auto next = header.channels().begin(); next != header.channels().end(); ++next) {
    if (next.channel().xSampling != 1 || next.channel().ySampling != 1)
      throw Error(ErrorCode::unsupported,
                  "OpenEXR files with subsampled channels are not supported; save it as RGB");
    channels.push_back({next.name(), next.channel().type});
  }
  const auto integers = std::ranges::count(channels, Imf::UINT, &ExrChannel::type);
  if (channels.empty() || channels.size() > 4 ||
      (integers > 0 && integers < std::ssize(channels))) {
    throw Error(ErrorCode::unsupported,
                "it has " + std::to_string(channels.size()) +
                    " channels; save at most four, all floats or all integers, in each file");
  }
  const auto rank = [](const ExrChannel& channel) {
    const std::string last = channel.name.substr(channel.name.rfind('.') + 1);
    return last == "A" ? 4
                       : std::min<std::size_t>(
                             last.size() == 1 ? std::string_view("RGB").find(last) : 3, 3);
  };
  std::ranges::stable_sort(channels, {}, rank);
  return channels;
}

std::vector<std::uint8_t> bytes_of_attribute(const Imf::Attribute& attribute) {
  Imf::StdOSStream stream;
  attribute.writeValueTo(stream, Imf::EXR_VERSION);
  const std::string text = attribute.typeName() + std::string(1, 0) + stream.str();
  return {text.begin(), text.end()};
}

// These say how the samples are stored.
bool is_about_storage(std::string_view name) {
  constexpr auto kNames =
      std::to_array<std::string_view>({"channels", "compression", "lineOrder", "tiles", "type",
                                       "chunkCount", "version", "dwaCompressionLevel", "preview"});
  return std::ranges::count(kNames, name) > 0;
}

void read_attributes(const Imf::Header& header, StoredImage& stored) {
  const Imf::Header usual(stored.image.layout.width, stored.image.layout.height);
  for (auto next = header.begin(); next != header.end(); ++next) {
    if (is_about_storage(next.name())) continue;
    const std::vector<std::uint8_t> value = bytes_of_attribute(next.attribute());
    const auto same = usual.find(next.name());
    if (same != usual.end() && bytes_of_attribute(same.attribute()) == value) continue;
    if (Imf::Attribute::knownType(next.attribute().typeName())) {
      stored.add_tag(std::string(kExrPrefix) + next.name(), value);
    } else {
      stored.warn({"its attributes of unknown types are not kept"});
    }
  }
  if (header.hasPreviewImage() ||
      (header.hasTileDescription() && header.tileDescription().mode != Imf::ONE_LEVEL))
    stored.warn({"its previews and overviews are not kept"});
}

Imf::FrameBuffer frame_buffer(const std::vector<ExrChannel>& channels, const PixelView& pixels,
                              const Imath::Box2i& window) {
  const std::size_t bytes = facts_of(pixels.type()).bytes;
  Imf::FrameBuffer buffer;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    buffer.insert(channels[i].name,
                  Imf::Slice::Make(exr_type(pixels.type()), pixels.bytes + i * bytes, window,
                                   bytes * channels.size(), pixels.layout.stride));
  }
  return buffer;
}

// OpenEXR takes memory by the size in the header as it opens a file.
void check_exr_header(ByteSpan file, ExrInput& input, const Runtime& runtime) {
  constexpr std::size_t kHeaderAt = 8;
  int version = 0;
  input.seekg(kHeaderAt - sizeof version);
  input.read(reinterpret_cast<char*>(&version), sizeof version);
  if (Imf::isMultiPart(version)) refuse_several("an OpenEXR file of several parts", "part");
  if (Imf::isNonImage(version))
    throw Error(ErrorCode::unsupported, "deep OpenEXR files are not supported; flatten it");
  Imf::Header header;  // The first one makes the types of attributes known.
  // It also believes the size of each attribute, which has a name, a type and that size.
  for (std::string_view rest = text_of(file).substr(kHeaderAt); !rest.starts_with('\0');) {
    const std::size_t size_at = rest.find('\0', rest.find('\0') + 1) + 1;
    std::uint32_t size = 0;
    if (size_at == 0 || rest.size() - size_at < sizeof size)
      refuse_damaged("OpenEXR file", kTruncated);
    std::memcpy(&size, &rest[size_at], sizeof size);
    if (size > rest.size() - size_at - sizeof size) refuse_damaged("OpenEXR file", kTruncated);
    // A type that it knows takes what it needs, and the next attribute is then sought elsewhere.
    if (const char* const type = &rest[rest.find('\0') + 1]; Imf::Attribute::knownType(type)) {
      const std::size_t start = file.size() - rest.size() + size_at + sizeof size;
      input.seekg(start);
      std::unique_ptr<Imf::Attribute>(Imf::Attribute::newAttribute(type))
          ->readValueFrom(input, static_cast<int>(size), version);
      if (input.tellg() != start + size)
        refuse_damaged("OpenEXR file", "an attribute has the wrong size");
    }
    rest.remove_prefix(size_at + sizeof size + size);
  }
  input.seekg(kHeaderAt);
  header.readFrom(input, version);
  header.sanityCheck(Imf::isTiled(version));
  const Imath::V2i size = header.dataWindow().size() + Imath::V2i(1);
  check_size(size.x, size.y, runtime);
  if (header.hasTileDescription())
    check_size(header.tileDescription().xSize, header.tileDescription().ySize, runtime);
  static_cast<void>(channels_of(header));
  input.seekg(0);
}

StoredImage read_exr(ByteSpan bytes, ExrInput& input, const Runtime& runtime) {
  check_exr_header(bytes, input, runtime);
  Imf::InputFile file(input, 0);
  if (!file.isComplete()) refuse_damaged("OpenEXR file", kTruncated);
  const std::vector<ExrChannel> channels = channels_of(file.header());
  const Imath::Box2i window = file.header().dataWindow();
  const auto has = [&](Imf::PixelType type) {
    return std::ranges::count(channels, type, &ExrChannel::type) > 0;
  };
  const SampleType floats = has(Imf::FLOAT) ? SampleType::float32 : SampleType::float16;
  StoredImage stored;
  stored.allocate(window.size().x + 1, window.size().y + 1, static_cast<int>(channels.size()),
                  has(Imf::UINT) ? SampleType::uint32 : floats, runtime);
  file.setFrameBuffer(frame_buffer(channels, view_of(stored.image), window));
  file.readPixels(window.min.y, window.max.y);

  const std::string& last = channels.back().name;
  stored.image.metadata.has_data_bands =
      channels.size() % 2 == 0 && last != "A" && !last.ends_with(".A");
  std::vector<std::uint8_t> list;
  for (const ExrChannel& channel : channels) {
    list.push_back(static_cast<std::uint8_t>(channel.type));
    list.insert(list.end(), channel.name.c_str(), channel.name.c_str() + channel.name.size() + 1);
  }
  stored.add_tag(kExrChannelsTag, list);
  read_attributes(file.header(), stored);
  return stored;
}

// Those that it was read from, if they still suit it.
std::vector<ExrChannel> channels_to_write(const PixelLayout& layout, const Metadata& metadata) {
  const Tag* const tag = metadata.find_tag(kExrChannelsTag);
  std::vector<ExrChannel> channels;
  for (std::string_view rest = tag != nullptr ? text_of(tag->value) : "";
       rest.size() > 1 && channels.size() <= 4;) {
    const std::string_view name = rest.substr(1, rest.find('\0', 1) - 1);
    const bool was_half = rest[0] == Imf::HALF && layout.type == SampleType::float32;
    if (!name.empty() && std::ranges::count(channels, name, &ExrChannel::name) == 0)
      channels.push_back({std::string(name), was_half ? Imf::HALF : exr_type(layout.type)});
    rest.remove_prefix(std::min(name.size() + 2, rest.size()));
  }
  return std::ssize(channels) == layout.channels ? channels
                                                 : usual_channels(layout, !metadata.has_data_bands);
}

// After a lossy target, a channel of halves beside one of floats may hold other numbers than
// halves.
bool holds_halves(const PixelView& pixels, std::size_t channel) {
  for (std::size_t i = channel; i < pixels.sample_count(); i += pixels.layout.channels) {
    const double number = number_of(pixels.type(), pixels.key_at(i));
    if (std::isfinite(number) &&
        number_of(SampleType::float16, nearest_key(SampleType::float16, number)) != number)
      return false;
  }
  return true;
}

Imf::Header header_for(const PixelLayout& layout, const Metadata& metadata) {
  Imf::Header header(layout.width, layout.height);
  for (const Tag& tag : metadata.tags) {
    const std::string type(text_of(tag.value).substr(0, text_of(tag.value).find('\0')));
    if (!tag.name.starts_with(kExrPrefix) || type.size() == tag.value.size() ||
        !Imf::Attribute::knownType(type.c_str()))
      continue;
    const std::string name = tag.name.substr(kExrPrefix.size());
    if (is_about_storage(name)) continue;
    const std::unique_ptr<Imf::Attribute> attribute(Imf::Attribute::newAttribute(type.c_str()));
    const ByteSpan value = ByteSpan(tag.value).subspan(type.size() + 1);
    ExrInput input(value);
    attribute->readValueFrom(input, static_cast<int>(value.size()), Imf::EXR_VERSION);
    header.insert(name, *attribute);
  }
  const auto [first, last] = std::pair(header.dataWindow().min, header.dataWindow().max);
  if (std::int64_t{last.x} - first.x != layout.width - 1 ||
      std::int64_t{last.y} - first.y != layout.height - 1)
    header.dataWindow() = {{0, 0}, {layout.width - 1, layout.height - 1}};
  return header;
}

std::vector<std::uint8_t> write_exr(const PixelView& pixels, const Metadata& metadata) {
  std::vector<ExrChannel> channels = channels_to_write(pixels.layout, metadata);
  Imf::Header header = header_for(pixels.layout, metadata);
  Imf::FrameBuffer buffer = frame_buffer(channels, pixels, header.dataWindow());
  // OpenEXR converts on reading, but not on writing.
  Raster halves;
  for (std::size_t i = 0; i < channels.size(); ++i) {
    auto& [name, type] = channels[i];
    if (type != exr_type(pixels.type()) && !holds_halves(pixels, i)) type = Imf::FLOAT;
    header.channels().insert(name, Imf::Channel(type));
    if (type == exr_type(pixels.type())) continue;
    if (halves.bytes.empty())
      halves = rescaled({pixels.layout, {pixels.memory().begin(), pixels.memory().end()}},
                        SampleType::float16);
    buffer[name] = frame_buffer(channels, view_of(halves), header.dataWindow())[name];
  }
  Imf::StdOSStream stream;
  {
    Imf::OutputFile file(stream, header, 0);
    file.setFrameBuffer(buffer);
    file.writePixels(pixels.layout.height);
  }
  const std::string text = stream.str();
  return {text.begin(), text.end()};
}

// Passes on an Error and a lack of memory. OpenEXR's own messages may quote the file.
template <class Work, class Fail>
auto through_openexr(const Work& work, const Fail& fail) {
  try {
    return work();
  } catch (const Error&) {
    throw;
  } catch (const std::bad_alloc&) {
    throw;
  } catch (const std::exception&) {
    throw fail();
  }
}

}  // namespace

StoredImage parse_exr(ByteSpan file, const Runtime& runtime) {
  ExrInput input(file);
  return through_openexr(
      [&] { return read_exr(file, input, runtime); },
      [&] {
        return Error(ErrorCode::damaged_file,
                     "damaged OpenEXR file: " +
                         std::string(input.is_truncated ? kTruncated : "its data cannot be read"));
      });
}

std::vector<std::uint8_t> make_exr(const Raster& raster, const Metadata& metadata) {
  return through_openexr([&] { return write_exr(view_of(raster), metadata); },
                         [] {
                           return Error(ErrorCode::io_failure,
                                        "cannot make an OpenEXR file with the image's attributes");
                         });
}

#else

StoredImage parse_exr(ByteSpan /*file*/, const Runtime& /*runtime*/) { refuse_unbuilt("OpenEXR"); }

std::vector<std::uint8_t> make_exr(const Raster& /*raster*/, const Metadata& /*metadata*/) {
  refuse_unbuilt("OpenEXR");
}

#endif

}  // namespace stipple::io
