#include "tools/io/npy_file.h"

#include <algorithm>
#include <charconv>
#include <cstring>

#include "codec/base/pixel_view.h"
#include "stipple/checks.h"
#include "tools/io/bytes.h"
#include "tools/io/tags.h"

namespace stipple::io {
namespace {

constexpr std::string_view kNpyMagic = "\x93NUMPY";

// Reads the Python dictionary in a header.
class NpyScanner {
 public:
  explicit NpyScanner(std::string_view text) : rest_(text) {}

  static void require(bool holds) {
    if (!holds) refuse_damaged("NumPy file", "its header cannot be read");
  }

  bool take(std::string_view word) {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(" \t\r\n"), rest_.size()));
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }

  std::string_view quoted() {
    const bool is_single = take("'");
    require(is_single || take("\""));
    const std::size_t end = rest_.find(is_single ? '\'' : '"');
    require(end != std::string_view::npos);
    const std::string_view text = rest_.substr(0, end);
    rest_.remove_prefix(end + 1);
    return text;
  }

  std::vector<std::uint64_t> numbers() {
    require(take("("));
    std::vector<std::uint64_t> found;
    while (!take(")")) {
      const auto [end, error] =
          std::from_chars(rest_.data(), rest_.data() + rest_.size(), found.emplace_back());
      require(error == std::errc());
      rest_.remove_prefix(end - rest_.data());
      take("L");  // Python 2's long integers.
      take(",");
    }
    return found;
  }

 private:
  std::string_view rest_;
};

[[noreturn]] void refuse_npy_of(const std::string& what) {
  throw Error(ErrorCode::unsupported,
              "NumPy arrays of " + what + " are not supported; save integers or floats");
}

void take_description(std::string_view text, NpyHeader& header) {
  header.is_big_endian = text.starts_with('>');
  if (!text.empty() && std::string_view("<>|=").find(text[0]) != std::string_view::npos)
    text.remove_prefix(1);
  if (text.starts_with('O')) refuse_npy_of("Python objects");
  if (text.starts_with('c')) refuse_npy_of("complex numbers");
  const std::optional<SampleType> type =
      text.size() == 2 && std::string_view("uif").find(text[0]) != std::string_view::npos
          ? find_sample_type(text[0] != 'f' && text[1] == '8' ? 4 : text[1] - '0', text[0] != 'u',
                             text[0] == 'f')
          : std::nullopt;
  if (!type && text != "b1") refuse_npy_of("this type");
  header.kind = text;
  header.item_bytes = text[1] - '0';
  header.type = type.value_or(SampleType::uint8);
}

// From the order in which the first axis varies fastest.
std::vector<std::uint8_t> in_c_order(const std::vector<std::uint8_t>& items,
                                     const PixelLayout& layout) {
  const std::size_t bytes = facts_of(layout.type).bytes;
  std::vector<std::uint8_t> samples(items.size());
  const std::uint8_t* from = items.data();
  for (int channel = 0; channel < layout.channels; ++channel) {
    for (std::size_t x = 0; x < static_cast<std::size_t>(layout.width); ++x) {
      for (int y = 0; y < layout.height; ++y, from += bytes)
        std::memcpy(&samples[y * layout.stride + (x * layout.channels + channel) * bytes], from,
                    bytes);
    }
  }
  return samples;
}

}  // namespace

bool is_npy(ByteSpan file) { return text_of(file).starts_with(kNpyMagic); }

NpyHeader parse_npy_header(ByteSpan start) {
  constexpr std::size_t kLengthAt = 8;
  if (start.size() < kLengthAt + 4) refuse_damaged("NumPy file", kTruncated);
  const int version = start[kNpyMagic.size()];
  if (version < 1 || version > 3)
    throw Error(ErrorCode::unsupported,
                "NumPy files of version " + std::to_string(version) + " are not supported");
  const std::size_t first = kLengthAt + (version == 1 ? 2 : 4);
  const std::size_t length = version == 1
                                 ? load_word<std::uint16_t>(&start[kLengthAt], std::endian::little)
                                 : load_word<std::uint32_t>(&start[kLengthAt], std::endian::little);
  NpyScanner::require(length <= kMaxNpyHeaderBytes - first);
  if (length > start.size() - first) refuse_damaged("NumPy file", kTruncated);

  NpyHeader header{.bytes = first + length, .shape = {}, .kind = {}};
  NpyScanner scanner(text_of(start.subspan(first, length)));
  NpyScanner::require(scanner.take("{"));
  int fields = 0;
  for (; !scanner.take("}"); scanner.take(",")) {
    const std::string_view key = scanner.quoted();
    NpyScanner::require(scanner.take(":"));
    if (key == "descr") {
      if (scanner.take("[")) refuse_npy_of("records");
      take_description(scanner.quoted(), header);
      fields |= 1;
    } else if (key == "shape") {
      header.shape = scanner.numbers();
      fields |= 2;
    } else {
      header.is_fortran_order = scanner.take("True");
      NpyScanner::require(key == "fortran_order" &&
                          (header.is_fortran_order || scanner.take("False")));
      fields |= 4;
    }
  }
  NpyScanner::require(fields == 7);
  const std::size_t axes = header.shape.size();
  if (axes < 2 || axes > 4 || (axes == 4 && header.shape[3] > 4)) {
    throw Error(ErrorCode::unsupported,
                "the array has " + std::to_string(axes) + (axes == 1 ? " axis" : " axes") +
                    "; give it the shape ([frames,] height, width[, at most 4 channels])");
  }
  if (std::ranges::count(header.shape, 0) > 0)
    throw Error(ErrorCode::invalid_argument, "the array is empty");
  return header;
}

void unpack_npy_items(const NpyHeader& header, std::vector<std::uint8_t>& items) {
  if (header.is_big_endian) swap_bytes(items, header.item_bytes);
  if (header.kind == "b1")
    std::ranges::replace_if(
        items, [](int item) { return item > 1; }, 1);
  if (header.item_bytes == facts_of(header.type).bytes) return;
  for (std::size_t i = 0; i < items.size(); i += sizeof(Key)) {
    Key key = 0;
    std::memcpy(&key, &items[i], sizeof key);
    if (!facts_of(header.type).is_finite(key))
      throw Error(ErrorCode::unsupported,
                  "it has integers that need more than 32 bits, which are not supported");
    store_keys(header.type, {&key, 1}, &items[i / 2]);
  }
  items.resize(items.size() / 2);
}

Metadata npy_metadata(const NpyHeader& header, int channels, bool has_channel_axis) {
  Metadata metadata{.has_data_bands = channels % 2 == 0};
  std::string form =
      header.kind == "b1" || header.item_bytes != facts_of(header.type).bytes ? header.kind : "";
  if (has_channel_axis && channels == 1) form += ',';
  metadata.tags.push_back(
      {std::string(form.empty() ? kFromNpyTag : kNpyFormTag), {form.begin(), form.end()}});
  return metadata;
}

Raster npy_image(const NpyHeader& header, std::vector<std::uint8_t> items) {
  unpack_npy_items(header, items);
  const PixelLayout layout =
      spelt_out({static_cast<int>(header.shape[1]), static_cast<int>(header.shape[0]),
                 header.channels(), header.type, header.kind == "b1" ? 1 : 0});
  return {layout, header.is_fortran_order ? in_c_order(items, layout) : std::move(items),
          npy_metadata(header, layout.channels, header.shape.size() == 3)};
}

void check_npy_rest(ByteSpan rest, Warnings& warnings) {
  if (is_npy(rest)) refuse_several("a file of several arrays", "array");
  if (!rest.empty()) warnings.push_back({"other bytes follow its array, and are not kept", false});
}

StoredImage parse_npy(std::vector<std::uint8_t> file, const Runtime& runtime) {
  const NpyHeader header = parse_npy_header(file);
  if (header.is_stack()) refuse_stack("an array of this shape");
  check_size(header.shape[1], header.shape[0], runtime);
  const std::uint64_t bytes = header.image_bytes();
  if (file.size() - header.bytes < bytes) refuse_damaged("NumPy file", kTruncated);

  StoredImage stored;
  check_npy_rest(ByteSpan(file).subspan(header.bytes + bytes), stored.warnings);
  file.erase(file.begin(), file.begin() + static_cast<std::ptrdiff_t>(header.bytes));
  file.resize(bytes);
  stored.image = npy_image(header, std::move(file));
  return stored;
}

std::string npy_kind(const PixelLayout& layout, const Metadata& metadata) {
  const Tag* const tag = metadata.find_tag(kNpyFormTag);
  const std::string_view form = tag != nullptr ? text_of(tag->value) : "";
  if (form.starts_with("b1") && layout.type == SampleType::uint8 && layout.max_value == 1)
    return "b1";
  if (form.starts_with("i8") && layout.type == SampleType::int32) return "i8";
  if (form.starts_with("u8") && layout.type == SampleType::uint32) return "u8";
  return name_of(layout.type)[0] + std::to_string(facts_of(layout.type).bytes);
}

std::string npy_header(const PixelLayout& layout, const Metadata& metadata, std::uint64_t frames) {
  constexpr std::size_t kAlignment = 64;
  constexpr std::size_t kPreamble = 10;
  const Tag* const form = metadata.find_tag(kNpyFormTag);
  // Without its last axis, a stack of narrow frames would pass for an image.
  const bool has_channel_axis = layout.channels > 1 ||
                                (form != nullptr && text_of(form->value).ends_with(',')) ||
                                (frames > 0 && layout.width <= 4);
  const std::string kind = npy_kind(layout, metadata);
  std::string text = std::string("{'descr': '") + (kind[1] == '1' ? '|' : '<') + kind +
                     "', 'fortran_order': False, 'shape': (" +
                     (frames > 0 ? std::to_string(frames) + ", " : "") +
                     std::to_string(layout.height) + ", " + std::to_string(layout.width) +
                     (has_channel_axis ? ", " + std::to_string(layout.channels) : "") + "), }";
  text.resize((kPreamble + text.size() + kAlignment) / kAlignment * kAlignment - kPreamble - 1,
              ' ');
  text += '\n';
  return std::string(kNpyMagic) +
         std::string{1, 0, static_cast<char>(text.size()), static_cast<char>(text.size() >> 8U)} +
         text;
}

ByteSpan npy_items(const Raster& image, const Metadata& metadata,
                   std::vector<std::uint8_t>& scratch) {
  if (npy_kind(image.layout, metadata)[1] - '0' == facts_of(image.layout.type).bytes)
    return image.bytes;
  scratch.clear();
  view_of(image).for_each_key([&](Key key) { append_bytes_of(key, scratch); });
  return scratch;
}

}  // namespace stipple::io
