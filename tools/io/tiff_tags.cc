#include "tools/io/tiff_tags.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstring>
#include <string>

#include "codec/base/number_text.h"
#include "tools/io/tags.h"

namespace stipple::io {
namespace {

struct KeptTag {
  std::uint32_t number;
  TIFFDataType type;
};

constexpr KeptTag kGdalNoData{42113, TIFF_ASCII};

constexpr auto kKeptTags = std::to_array<KeptTag>({
    {TIFFTAG_DOCUMENTNAME, TIFF_ASCII},
    {TIFFTAG_IMAGEDESCRIPTION, TIFF_ASCII},
    {TIFFTAG_MAKE, TIFF_ASCII},
    {TIFFTAG_MODEL, TIFF_ASCII},
    {TIFFTAG_PAGENAME, TIFF_ASCII},
    {TIFFTAG_SOFTWARE, TIFF_ASCII},
    {TIFFTAG_DATETIME, TIFF_ASCII},
    {TIFFTAG_ARTIST, TIFF_ASCII},
    {TIFFTAG_HOSTCOMPUTER, TIFF_ASCII},
    {TIFFTAG_COPYRIGHT, TIFF_ASCII},
    // GeoTIFF's scale, tie points, transformation, keys, and the keys' numbers and text.
    {33550, TIFF_DOUBLE},
    {33922, TIFF_DOUBLE},
    {34264, TIFF_DOUBLE},
    {34735, TIFF_SHORT},
    {34736, TIFF_DOUBLE},
    {34737, TIFF_ASCII},
    // GDAL's metadata, with each band's scale, offset and unit, and its rational polynomials.
    {42112, TIFF_ASCII},
    {50844, TIFF_DOUBLE},
});

std::string name_of(const KeptTag& tag) {
  return std::string(kTiffPrefix) + std::to_string(tag.number);
}

// Which tags libtiff knows, and so how it passes them, depends on its version. Text comes without
// its final zero.
std::optional<ByteSpan> value_of(const TiffHandle& tiff, const KeptTag& tag) {
  const TIFFField* const field = TIFFFindField(tiff.get(), tag.number, TIFF_ANY);
  if (field == nullptr || TIFFFieldDataType(field) != tag.type) return std::nullopt;
  const std::uint8_t* data = nullptr;
  std::uint32_t count = 0;
  if (TIFFFieldPassCount(field) == 0) {
    if (tag.type != TIFF_ASCII || TIFFGetField(tiff.get(), tag.number, &data) != 1 ||
        data == nullptr)
      return std::nullopt;
    return bytes_of(reinterpret_cast<const char*>(data));
  }
  if (TIFFFieldReadCount(field) == TIFF_VARIABLE2) {
    TIFFGetField(tiff.get(), tag.number, &count, &data);
  } else if (std::uint16_t few = 0; TIFFGetField(tiff.get(), tag.number, &few, &data) == 1) {
    count = few;
  }
  if (data == nullptr) return std::nullopt;
  while (tag.type == TIFF_ASCII && count > 0 && data[count - 1] == 0) --count;
  return ByteSpan(data, std::size_t{count} * TIFFDataWidth(tag.type));
}

void set_value(const TiffHandle& tiff, const KeptTag& tag, std::vector<std::uint8_t> value) {
  if (TIFFFindField(tiff.get(), tag.number, TIFF_ANY) == nullptr) {
    static std::array<char, 4> name{"tag"};
    const TIFFFieldInfo info{tag.number, TIFF_VARIABLE2, TIFF_VARIABLE2, tag.type, FIELD_CUSTOM, 1,
                             1,          name.data()};
    tiff.require(TIFFMergeFieldInfo(tiff.get(), &info, 1) == 0);
  }
  if (tag.type == TIFF_ASCII) value.push_back(0);
  const auto count = static_cast<std::uint32_t>(value.size() / TIFFDataWidth(tag.type));
  if (count == 0) return;
  const bool takes_count = TIFFFieldPassCount(TIFFFindField(tiff.get(), tag.number, TIFF_ANY)) != 0;
  tiff.require((takes_count ? TIFFSetField(tiff.get(), tag.number, count, value.data())
                            : TIFFSetField(tiff.get(), tag.number, value.data())) == 1);
}

void read_no_data(const TiffHandle& tiff, StoredImage& stored) {
  const std::optional<ByteSpan> value = value_of(tiff, kGdalNoData);
  if (!value) return;
  std::string text(text_of(*value));
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == '+'; });
  std::ranges::replace(text, ',', '.');
  // Windows prints NaN as 1.#QNAN or -1.#IND, and infinity as 1.#INF.
  if (text.find('#') != std::string::npos)
    text =
        text.find("#INF") == std::string::npos ? "nan" : (text.starts_with('-') ? "-inf" : "inf");
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error == std::errc() && end == text.data() + text.size()) {
    stored.image.metadata.no_data = number;
  } else if (!text.empty()) {
    stored.warn({"its no-data tag is not a number, and is dropped", false});
  }
}

void read_resolution(const TiffHandle& tiff, Metadata& metadata) {
  const float x = tiff.field<float>(TIFFTAG_XRESOLUTION).value_or(0);
  const float y = tiff.field<float>(TIFFTAG_YRESOLUTION).value_or(x);
  const int unit = tiff.field<std::uint16_t>(TIFFTAG_RESOLUTIONUNIT).value_or(RESUNIT_INCH);
  if (std::isnormal(x) && std::isnormal(y) && x > 0 && y > 0 && unit >= RESUNIT_NONE &&
      unit <= RESUNIT_CENTIMETER)
    metadata.resolution = {x, y, static_cast<Resolution::Unit>(unit - RESUNIT_NONE)};
}

void warn_of_the_rest(const TiffHandle& tiff, StoredImage& stored) {
  if (tiff.field<std::uint64_t>(TIFFTAG_EXIFIFD) || tiff.field<std::uint64_t>(TIFFTAG_GPSIFD))
    stored.drop_exif();
  for (int i = 0; i < TIFFGetTagListCount(tiff.get()); ++i) {
    const std::uint32_t number = TIFFGetTagListEntry(tiff.get(), i);
    const bool is_kept = number == kGdalNoData.number || number == TIFFTAG_ICCPROFILE ||
                         stored.image.metadata.find_tag(name_of({number, TIFF_NOTYPE})) != nullptr;
    // These describe only how the samples are stored.
    const bool is_spent = number == TIFFTAG_LERC_PARAMETERS ||
                          number == TIFFTAG_YCBCRCOEFFICIENTS ||
                          number == TIFFTAG_REFERENCEBLACKWHITE;
    if (number == TIFFTAG_EXIFIFD || number == TIFFTAG_GPSIFD) continue;
    if (number == TIFFTAG_XMLPACKET) {
      stored.drop_xmp();
    } else if (number == TIFFTAG_RICHTIFFIPTC || number == TIFFTAG_PHOTOSHOP) {
      stored.drop_iptc();
    } else if (!is_kept && !is_spent) {
      stored.warn({"its TIFF tag " + std::to_string(number) + " is not kept"});
    }
  }
}

}  // namespace

void read_tiff_tags(const TiffHandle& tiff, StoredImage& stored) {
  const ByteSpan profile = tiff.bytes(TIFFTAG_ICCPROFILE);
  if (profile.size() > kMaxProfileBytes) refuse_huge_profile();
  stored.image.metadata.icc_profile.assign(profile.begin(), profile.end());
  read_resolution(tiff, stored.image.metadata);
  read_no_data(tiff, stored);
  for (const KeptTag& tag : kKeptTags) {
    if (const std::optional<ByteSpan> value = value_of(tiff, tag))
      stored.add_tag(name_of(tag), *value);
  }
  warn_of_the_rest(tiff, stored);
}

std::string tiff_description(const TiffHandle& tiff) {
  return std::string(
      text_of(value_of(tiff, {TIFFTAG_IMAGEDESCRIPTION, TIFF_ASCII}).value_or(ByteSpan())));
}

void write_tiff_tags(const TiffHandle& tiff, const Metadata& metadata) {
  if (const std::vector<std::uint8_t>& profile = metadata.icc_profile; !profile.empty())
    tiff.set(TIFFTAG_ICCPROFILE, static_cast<std::uint32_t>(profile.size()), profile.data());
  if (const std::optional<Resolution>& resolution = metadata.resolution) {
    const bool is_in_metres = resolution->unit == Resolution::Unit::metre;
    tiff.set(TIFFTAG_RESOLUTIONUNIT,
             is_in_metres ? RESUNIT_CENTIMETER : RESUNIT_NONE + static_cast<int>(resolution->unit));
    tiff.set(TIFFTAG_XRESOLUTION, resolution->x / (is_in_metres ? 100.0 : 1.0));
    tiff.set(TIFFTAG_YRESOLUTION, resolution->y / (is_in_metres ? 100.0 : 1.0));
  }
  for (const KeptTag& tag : kKeptTags) {
    if (const Tag* const kept = metadata.find_tag(name_of(tag))) set_value(tiff, tag, kept->value);
  }
  if (metadata.no_data) {
    const std::string text = sample_text(SampleType::float64, *metadata.no_data);
    set_value(tiff, kGdalNoData, {text.begin(), text.end()});
  }
}

}  // namespace stipple::io
