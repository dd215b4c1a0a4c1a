#include <algorithm>
#include <bit>
#include <charconv>
#include <cmath>
#include <string_view>

#include "codec/base/pixel_view.h"
#include "stipple/checks.h"
#include "tools/io/bytes.h"
#include "tools/io/convert.h"
#include "tools/io/netpbm.h"
#include "tools/io/stored_image.h"

namespace stipple::io {
namespace {

constexpr std::string_view kSpace = " \t\n\v\f\r";
constexpr std::string_view kWordEnd = " \t\n\v\f\r#";

enum class Coding { text_bits, text, packed_bits, binary, floats };

struct Header {
  Coding coding = Coding::binary;
  std::uint64_t width = 0;
  std::uint64_t height = 0;
  unsigned channels = 0;
  unsigned max_value = 0;
  std::endian byte_order = std::endian::big;
  bool has_alpha = false;
  bool has_scale = false;
};

// Reads words between white space and comments.
class Scanner {
 public:
  Scanner(std::string_view text, std::string_view format) : rest_(text), format_(format) {}

  [[noreturn]] void fail(std::string_view cause) const { refuse_damaged(format_, cause); }

  [[nodiscard]] std::string_view rest() const { return rest_; }

  [[nodiscard]] bool has_comments() const { return has_comments_; }

  void require(std::uint64_t bytes) const {
    if (rest_.size() < bytes) fail(kTruncated);
  }

  void skip_space() {
    skip_to(rest_.find_first_not_of(kSpace));
    while (rest_.starts_with('#')) {
      has_comments_ = true;
      skip_line();
      skip_to(rest_.find_first_not_of(kSpace));
    }
  }

  std::string_view word(std::size_t max_length = std::string_view::npos) {
    skip_space();
    require(1);
    std::string_view found = rest_.substr(0, max_length);
    found = found.substr(0, found.find_first_of(kWordEnd));
    skip_to(found.size());
    return found;
  }

  template <class Number>
  Number number(std::string_view what, std::size_t max_length = std::string_view::npos) {
    const std::string_view text = word(max_length);
    const char* const last = text.data() + text.size();
    Number value{};
    const auto [end, error] = std::from_chars(text.data(), last, value);
    if (error != std::errc() || end != last) fail(std::string(what) + " is not a valid number");
    return value;
  }

  // Stops at the line's end.
  void skip_line() { skip_to(rest_.find_first_of("\r\n")); }

  // One character parts the header from samples, which may look like white space. A header with
  // Windows' line ends has two, which shows in the size of what is left.
  void end_header(std::uint64_t raster_bytes) {
    if (rest_.starts_with('#')) skip_line();
    skip_to(rest_.starts_with("\r\n") && rest_.size() == raster_bytes + 2 ? 2 : 1);
  }

  void skip_to(std::size_t position) { rest_.remove_prefix(std::min(position, rest_.size())); }

 private:
  std::string_view rest_;
  std::string_view format_;
  bool has_comments_ = false;
};

Header read_pam_header(Scanner& scanner) {
  Header header;
  for (std::string_view key = scanner.word(); key != "ENDHDR"; key = scanner.word()) {
    if (key == "WIDTH") {
      header.width = scanner.number<std::uint64_t>("the width");
    } else if (key == "HEIGHT") {
      header.height = scanner.number<std::uint64_t>("the height");
    } else if (key == "DEPTH") {
      header.channels = scanner.number<unsigned>("the depth");
    } else if (key == "MAXVAL") {
      header.max_value = scanner.number<unsigned>("the maxval");
    } else if (key != "TUPLTYPE") {
      scanner.fail("the header has an unknown line");
    } else {
      const std::string_view kind = scanner.word();
      if (kind.starts_with("CMYK")) refuse_cmyk("PAM");
      header.has_alpha = header.has_alpha || kind.ends_with("ALPHA");
      scanner.skip_line();
    }
  }
  if (header.channels < 1 || header.channels > 4) {
    throw Error(ErrorCode::unsupported, "a PAM image must have 1 to 4 channels");
  }
  return header;
}

Header read_header(Scanner& scanner, char kind) {
  if (kind == '7') return read_pam_header(scanner);
  Header header;
  header.width = scanner.number<std::uint64_t>("the width");
  header.height = scanner.number<std::uint64_t>("the height");
  header.channels = kind == '3' || kind == '6' || kind == 'F' ? 3 : 1;
  header.max_value = 1;
  if (kind == 'f' || kind == 'F') {
    // Only the sign counts: writers disagree about what the magnitude means.
    const auto scale = scanner.number<double>("the scale");
    if (scale == 0 || !std::isfinite(scale)) scanner.fail("the scale gives no byte order");
    header.coding = Coding::floats;
    header.has_scale = std::abs(scale) != 1;
    header.byte_order = scale < 0 ? std::endian::little : std::endian::big;
  } else if (kind == '1' || kind == '4') {
    header.coding = kind == '1' ? Coding::text_bits : Coding::packed_bits;
  } else {
    header.coding = kind <= '3' ? Coding::text : Coding::binary;
    header.max_value = scanner.number<unsigned>("the maxval");
  }
  return header;
}

// The fewest bytes that can hold one row.
std::uint64_t row_bytes(const Header& header) {
  const std::uint64_t samples = header.width * header.channels;
  if (header.coding == Coding::packed_bits) return (samples + 7) / 8;
  if (header.coding == Coding::floats) return samples * sizeof(float);
  return header.coding == Coding::binary && header.max_value > 255 ? 2 * samples : samples;
}

// PFM's rows run from the bottom up.
void read_floats(Scanner& scanner, const Header& header, std::span<std::uint32_t> samples) {
  const std::size_t row_samples = header.width * header.channels;
  const char* from = scanner.rest().data();
  for (std::size_t y = header.height; y-- > 0;) {
    for (std::size_t i = 0; i < row_samples; ++i, from += sizeof(float)) {
      samples[y * row_samples + i] = load_word<std::uint32_t>(from, header.byte_order);
    }
  }
}

// In bitmaps, 1 is black.
template <class Sample>
void read_samples(Scanner& scanner, const Header& header, std::span<Sample> samples) {
  const char* const raster = scanner.rest().data();
  const auto fill = [&](const auto& sample_at) {
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const unsigned value = sample_at(i);
      if (value > header.max_value) scanner.fail("a sample is above the maxval");
      samples[i] = static_cast<Sample>(value);
    }
  };
  if (header.coding == Coding::packed_bits) {
    fill([&, stride = row_bytes(header)](std::size_t i) {
      const std::size_t x = i % header.width;
      const unsigned byte = static_cast<std::uint8_t>(raster[i / header.width * stride + x / 8]);
      return ~byte >> (7 - x % 8) & 1U;
    });
  } else if (header.coding == Coding::text_bits) {
    fill([&](std::size_t /*i*/) { return scanner.number<unsigned>("a sample", 1) ^ 1U; });
  } else {
    fill([&](std::size_t /*i*/) { return scanner.number<unsigned>("a sample"); });
  }
}

void check_nothing_follows(Scanner& scanner, std::uint64_t unscanned_bytes) {
  scanner.skip_to(unscanned_bytes);
  scanner.skip_space();
  if (is_netpbm(bytes_of(scanner.rest()))) refuse_several("a file of several images", "image");
}

}  // namespace

bool is_netpbm(ByteSpan file) {
  const std::string_view text = text_of(file);
  constexpr std::string_view kKinds = "1234567fF";
  return text.size() >= 3 && text[0] == 'P' && kKinds.find(text[1]) != std::string_view::npos &&
         kWordEnd.find(text[2]) != std::string_view::npos;
}

StoredImage parse_netpbm(std::vector<std::uint8_t> file, const Runtime& runtime) {
  const char kind = text_of(file)[1];
  Scanner scanner(text_of(file).substr(2), kind == 'f' || kind == 'F' ? "PFM" : "PNM");
  const Header header = read_header(scanner, kind);
  if (header.max_value < 1 || header.max_value > 65535)
    scanner.fail("the maxval is not 1 to 65535");
  check_size(header.width, header.height, runtime);
  const std::uint64_t raster_bytes = header.height * row_bytes(header);
  scanner.end_header(raster_bytes);
  scanner.require(raster_bytes);

  StoredImage stored;
  stored.image.metadata.has_data_bands = header.channels % 2 == 0 && !header.has_alpha;
  if (scanner.has_comments()) stored.drop_comments();
  if (header.has_scale) stored.warn({"the scale in its header is neither applied nor kept"});
  const auto channels = static_cast<int>(header.channels);
  const auto max_value = static_cast<int>(header.max_value);
  const SampleType type =
      header.coding == Coding::floats ? SampleType::float32 : plain_type(max_value);
  Raster& image = stored.image;
  if (header.coding == Coding::binary) {
    const auto header_bytes = std::ssize(file) - std::ssize(scanner.rest());
    check_nothing_follows(scanner, raster_bytes);
    file.erase(file.begin(), file.begin() + header_bytes);
    file.resize(raster_bytes);
    image.layout = spelt_out({static_cast<int>(header.width), static_cast<int>(header.height),
                              channels, type, max_value});
    image.bytes = std::move(file);
    if (type == SampleType::uint16) swap_bytes(image.bytes, 2);
    if (exceeds_white(view_of(image))) scanner.fail("a sample is above the maxval");
    return stored;
  }
  stored.allocate(header.width, header.height, channels, type, runtime, max_value);
  if (type == SampleType::float32) read_floats(scanner, header, image.samples<std::uint32_t>());
  if (type == SampleType::uint16) read_samples(scanner, header, image.samples<std::uint16_t>());
  if (type == SampleType::uint8) read_samples(scanner, header, image.samples<std::uint8_t>());
  const bool is_text = header.coding == Coding::text || header.coding == Coding::text_bits;
  check_nothing_follows(scanner, is_text ? 0 : raster_bytes);
  return stored;
}

}  // namespace stipple::io
