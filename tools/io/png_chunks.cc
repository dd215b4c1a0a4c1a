#include "tools/io/png_chunks.h"

#include <zlib.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <locale>
#include <new>
#include <set>

#include "tools/io/bytes.h"
#include "tools/io/colour_profile.h"
#include "tools/io/tags.h"

namespace stipple::io {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kPngSignatureBytes = 8;
// A length and a type before the content, and a checksum after it.
constexpr std::size_t kChunkFrameBytes = 12;

// Empty if the stream is damaged.
std::vector<std::uint8_t> inflate_profile(ByteSpan packed) {
  // PNG does not say how large a profile is, but the profile's first four bytes do.
  std::array<std::uint8_t, 4> start{};
  uLongf size = start.size();
  if (uncompress(start.data(), &size, packed.data(), packed.size()) == Z_MEM_ERROR) {
    throw std::bad_alloc();
  }
  size = load_word<std::uint32_t>(start.data());
  if (size == 0 || size > kBestDeflateRatio * packed.size()) return {};
  if (size > kMaxProfileBytes) refuse_huge_profile();

  constexpr std::size_t kMostPadding = 3;  // Some writers round the size up to whole words.
  std::vector<std::uint8_t> profile(size + kMostPadding);
  size = profile.size();
  const int status = uncompress(profile.data(), &size, packed.data(), packed.size());
  if (status == Z_MEM_ERROR) throw std::bad_alloc();
  profile.resize(status == Z_OK ? size : 0);
  return profile;
}

// Each of these returns whether the chunk's content makes sense.

bool read_iccp(ByteSpan content, StoredImage& stored) {
  // A name, its terminator, and 0 for the method of compression.
  const std::size_t name_bytes = text_of(content).find('\0');
  if (name_bytes == std::string_view::npos ||
      !text_of(content).substr(name_bytes).starts_with("\0\0"sv)) {
    return false;
  }
  stored.image.metadata.icc_profile = inflate_profile(content.subspan(name_bytes + 2));
  if (stored.image.metadata.icc_profile.empty()) stored.warn(damaged_profile_warning());
  return true;
}

bool read_srgb(ByteSpan content, StoredImage& stored) {
  if (content.size() != 1 || RenderingIntent{content[0]} > RenderingIntent::absolute) return false;
  stored.image.metadata.srgb = RenderingIntent{content[0]};
  return true;
}

bool read_gama(ByteSpan content, StoredImage& stored) {
  if (content.size() != 4 || load_word<std::uint32_t>(content.data()) == 0) return false;
  stored.image.metadata.gamma = load_word<std::uint32_t>(content.data());
  return true;
}

bool read_chrm(ByteSpan content, StoredImage& stored) {
  if (content.size() != sizeof(Chromaticities)) return false;
  for (std::uint32_t& value : stored.image.metadata.chromaticities.emplace()) {
    value = load_word<std::uint32_t>(content.data());
    content = content.subspan(sizeof(value));
  }
  return true;
}

bool read_cicp(ByteSpan content, StoredImage& stored) {
  if (content.size() != sizeof(Cicp)) return false;
  std::copy(content.begin(), content.end(), stored.image.metadata.cicp.emplace().begin());
  return true;
}

bool read_phys(ByteSpan content, StoredImage& stored) {
  if (content.size() != 9 || content[8] > 1) return false;
  const Resolution resolution{static_cast<float>(load_word<std::uint32_t>(content.data())),
                              static_cast<float>(load_word<std::uint32_t>(&content[4])),
                              content[8] == 1 ? Resolution::Unit::metre : Resolution::Unit::none};
  const bool says_something =
      resolution.unit != Resolution::Unit::none || resolution.x != resolution.y;
  if (says_something && resolution.x > 0 && resolution.y > 0)
    stored.image.metadata.resolution = resolution;
  return true;
}

// Chunks that are kept as they stand: the light levels of HDR, and the calibration of measurements.
constexpr auto kKeptChunks =
    std::to_array<std::string_view>({"cLLI", "mDCV", "cLLi", "mDCv", "pCAL", "sCAL", "oFFs"});

// The chunks of the samples, and those of an animation of one frame.
constexpr auto kImageChunks =
    std::to_array<std::string_view>({"IHDR", "PLTE", "tRNS", "IDAT", "fcTL"});

bool read_exif_chunk(ByteSpan content, StoredImage& stored) {
  stored.take_exif(content);
  return true;
}

bool read_actl(ByteSpan content, StoredImage& /*stored*/) {
  // The numbers of frames and of plays.
  if (content.size() != 8) return false;
  if (load_word<std::uint32_t>(content.data()) > 1) refuse_several("an animated PNG", "frame");
  return true;
}

struct ChunkReader {
  std::string_view type;
  bool (*read)(ByteSpan content, StoredImage& stored);
};

constexpr auto kChunkReaders = std::to_array<ChunkReader>({
    {"iCCP", read_iccp},
    {"sRGB", read_srgb},
    {"gAMA", read_gama},
    {"cHRM", read_chrm},
    {"cICP", read_cicp},
    {"pHYs", read_phys},
    {"eXIf", read_exif_chunk},
    {"acTL", read_actl},
});

// Only the keyword matters, so no text is ever inflated.
void notice_text(std::string_view content, StoredImage& stored) {
  const std::string_view keyword = content.substr(0, content.find('\0'));
  if (keyword == "XML:com.adobe.xmp" || keyword == "Raw profile type xmp") {
    stored.drop_xmp();
  } else if (keyword == "Raw profile type exif" || keyword == "Raw profile type APP1") {
    stored.drop_exif();
  } else {
    stored.drop_comments();
  }
}

void take_chunk(std::string_view type, ByteSpan content, StoredImage& stored) {
  const auto is_letter = [](char letter) { return std::isalpha(letter, std::locale::classic()); };
  if (const auto* reader = std::ranges::find(kChunkReaders, type, &ChunkReader::type);
      reader != kChunkReaders.end()) {
    if (!reader->read(content, stored))
      stored.warn({"its " + std::string(type) + " chunk is invalid, and is dropped"});
  } else if (std::ranges::count(kKeptChunks, type) > 0) {
    stored.add_tag(std::string(kPngPrefix).append(type), content);
  } else if (std::ranges::all_of(type, is_letter)) {
    stored.warn({"its " + std::string(type) + " chunk is not kept"});
  }
}

std::vector<std::uint8_t> big_endian(std::span<const std::uint32_t> words) {
  std::vector<std::uint8_t> bytes;
  for (const std::uint32_t word : words) {
    for (const unsigned shift : {24U, 16U, 8U, 0U}) {
      bytes.push_back(static_cast<std::uint8_t>(word >> shift));
    }
  }
  return bytes;
}

std::vector<std::uint8_t> phys_content(const Resolution& resolution) {
  constexpr std::array kUnitsInAMetre{1.0, 1 / 0.0254, 100.0, 1.0};
  const bool has_unit = resolution.unit != Resolution::Unit::none;
  const bool is_whole =
      resolution.x == std::floor(resolution.x) && resolution.y == std::floor(resolution.y);
  const double scale =
      has_unit || is_whole ? kUnitsInAMetre.at(static_cast<std::size_t>(resolution.unit)) : 1e4;
  const auto whole = [&](double count) {
    return static_cast<std::uint32_t>(std::clamp<double>(count * scale + 0.5, 1, INT32_MAX));
  };
  std::vector<std::uint8_t> content =
      big_endian(std::array{whole(resolution.x), whole(resolution.y)});
  content.push_back(has_unit ? 1 : 0);
  return content;
}

std::vector<std::uint8_t> iccp_content(ByteSpan profile) {
  constexpr std::string_view kNameAndMethod = "ICC profile\0\0"sv;
  uLongf size = compressBound(profile.size());
  std::vector<std::uint8_t> content(kNameAndMethod.size() + size);
  std::copy(kNameAndMethod.begin(), kNameAndMethod.end(), content.begin());
  // With so much room, only memory can run out.
  if (compress(&content[kNameAndMethod.size()], &size, profile.data(), profile.size()) != Z_OK) {
    throw std::bad_alloc();
  }
  content.resize(kNameAndMethod.size() + size);
  return content;
}

}  // namespace

void read_png_chunks(ByteSpan file, StoredImage& stored) {
  // Only the first chunk of a type counts, which also bounds the work.
  constexpr std::size_t kMostTypes = 64;
  std::set<std::string_view> seen;
  ByteSpan rest = file.subspan(std::min(kPngSignatureBytes, file.size()));
  while (true) {
    if (rest.size() < kChunkFrameBytes) refuse_damaged("PNG", kTruncated);
    const std::size_t length = load_word<std::uint32_t>(rest.data());
    if (length > rest.size() - kChunkFrameBytes) refuse_damaged("PNG", kTruncated);
    const ByteSpan covered = rest.subspan(4, 4 + length);
    const std::string_view type = text_of(covered.first(4));
    const ByteSpan content = covered.subspan(4);
    const auto checksum = load_word<std::uint32_t>(&rest[4 + covered.size()]);
    rest = rest.subspan(kChunkFrameBytes + length);

    if (type == "IEND") return;
    if (type == "tEXt" || type == "zTXt" || type == "iTXt") {
      notice_text(text_of(content), stored);
    } else if (std::ranges::count(kImageChunks, type) == 0 && seen.size() < kMostTypes &&
               seen.insert(type).second &&
               checksum ==
                   crc32_z(0, covered.data(), covered.size())) {  // libpng warns of a wrong one.
      take_chunk(type, content, stored);
    }
  }
}

std::vector<PngChunk> png_chunks_for(const Metadata& metadata) {
  std::vector<PngChunk> chunks;
  if (metadata.cicp) chunks.push_back({"cICP", {metadata.cicp->begin(), metadata.cicp->end()}});
  if (!metadata.icc_profile.empty()) chunks.push_back({"iCCP", iccp_content(metadata.icc_profile)});
  if (metadata.srgb) chunks.push_back({"sRGB", {static_cast<std::uint8_t>(*metadata.srgb)}});
  if (metadata.gamma) chunks.push_back({"gAMA", big_endian({&*metadata.gamma, 1})});
  if (metadata.chromaticities) chunks.push_back({"cHRM", big_endian(*metadata.chromaticities)});
  if (metadata.resolution) chunks.push_back({"pHYs", phys_content(*metadata.resolution)});
  for (const std::string_view type : kKeptChunks) {
    if (const Tag* tag = metadata.find_tag(std::string(kPngPrefix).append(type)))
      chunks.push_back({type, tag->value});
  }
  return chunks;
}

}  // namespace stipple::io
