#include "tools/io/nifti_header.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <optional>
#include <string_view>
#include <utility>

#include "tools/io/bytes.h"

namespace stipple::io {

struct NiftiField {
  struct Place {
    std::size_t offset;
    int bytes;
    bool is_float = false;
  };
  Place version_1;
  Place version_2;
};

namespace {

// Named as in nifti1.h and nifti2.h.
namespace nifti {

constexpr NiftiField kSizeofHdr{{0, 4}, {0, 4}};
constexpr NiftiField kDim{{40, 2}, {16, 8}};
constexpr NiftiField kDatatype{{70, 2}, {12, 2}};
constexpr NiftiField kBitpix{{72, 2}, {14, 2}};
constexpr NiftiField kSliceStart{{74, 2}, {224, 8}};
constexpr NiftiField kPixdim{{76, 4, true}, {104, 8, true}};
constexpr NiftiField kVoxOffset{{108, 4, true}, {168, 8}};
constexpr NiftiField kSclSlope{{112, 4, true}, {176, 8, true}};
constexpr NiftiField kSclInter{{116, 4, true}, {184, 8, true}};
constexpr NiftiField kSliceEnd{{120, 2}, {232, 8}};
constexpr NiftiField kSliceCode{{122, 1}, {496, 4}};
constexpr NiftiField kToffset{{136, 4, true}, {216, 8, true}};
constexpr NiftiField kQformCode{{252, 2}, {344, 4}};
constexpr NiftiField kSformCode{{254, 2}, {348, 4}};
constexpr NiftiField kQuatern{{256, 4, true}, {352, 8, true}};
constexpr NiftiField kQoffset{{268, 4, true}, {376, 8, true}};
constexpr NiftiField kSrow{{280, 4, true}, {400, 8, true}};

constexpr int kMostAxes = 7;
// After the header, these say whether extensions follow.
constexpr std::size_t kExtenderBytes = 4;

struct Version {
  std::uint32_t header_bytes;
  std::size_t magic_offset;
  std::string_view magic;
};

constexpr std::array<Version, 2> kVersions{
    {{348, 344, {"n+1\0", 4}}, {kNiftiStartBytes, 4, {"n+2\0\r\n\x1A\n", 8}}}};

const Version& version(bool is_2) { return kVersions[is_2 ? 1 : 0]; }

struct Datatype {
  int code;
  std::string_view kind;
  SampleType type;
  int channels = 1;
};

constexpr auto kDatatypes = std::to_array<Datatype>({
    {2, "u1", SampleType::uint8},
    {4, "i2", SampleType::int16},
    {8, "i4", SampleType::int32},
    {16, "f4", SampleType::float32},
    {64, "f8", SampleType::float64},
    {128, "u1", SampleType::uint8, 3},
    {256, "i1", SampleType::int8},
    {512, "u2", SampleType::uint16},
    {768, "u4", SampleType::uint32},
    {1024, "i8", SampleType::int32},
    {1280, "u8", SampleType::uint32},
    {2304, "u1", SampleType::uint8, 4},
});

struct Form {
  bool is_version_2;
  std::endian order;
  /// Or else the samples are in a file of their own.
  bool is_single_file;
};

std::optional<Form> form_of(ByteSpan start) {
  for (const bool is_2 : {false, true}) {
    const auto& [header_bytes, offset, magic] = version(is_2);
    if (start.size() < offset + 4) continue;
    const std::string_view found = text_of(start).substr(offset, 3);
    if (found[0] != 'n' || (found[1] != '+' && found[1] != 'i') || found[2] != magic[2]) continue;
    for (const std::endian order : {std::endian::little, std::endian::big}) {
      if (load_word<std::uint32_t>(start.data(), order) == header_bytes)
        return Form{is_2, order, found[1] == '+'};
    }
  }
  return std::nullopt;
}

void require(bool holds, std::string_view cause) {
  if (!holds) refuse_damaged("NIfTI file", cause);
}

}  // namespace nifti
}  // namespace

bool starts_like_nifti(ByteSpan start) { return nifti::form_of(start).has_value(); }

NiftiHeader::NiftiHeader(std::vector<std::uint8_t> bytes) : bytes_(std::move(bytes)) {
  const std::optional<nifti::Form> form = nifti::form_of(bytes_);
  if (!form) throw Error(ErrorCode::foreign_file, "not a NIfTI header");
  if (!form->is_single_file)
    throw Error(ErrorCode::unsupported,
                "NIfTI pairs of .hdr and .img are not supported; save it as one .nii file");
  is_version_2_ = form->is_version_2;
  order_ = form->order;
  nifti::require(bytes_.size() >= nifti::version(is_version_2_).header_bytes, kTruncated);
  const double axes = get(nifti::kDim);
  nifti::require(axes >= 1 && axes <= nifti::kMostAxes, "it must have 1 to 7 dimensions");
  // No file is that large, and below it doubles are exact.
  constexpr double kMostVoxels = 0x1p53;
  double voxels = 1;
  for (int axis = 1; axis <= axes; ++axis) {
    nifti::require(get(nifti::kDim, axis) >= 1, "one of its dimensions is empty");
    voxels *= get(nifti::kDim, axis);
  }
  nifti::require(voxels < kMostVoxels, kTruncated);
}

NiftiHeader::NiftiHeader(const StackShape& shape)
    : is_version_2_(
          std::max<std::uint64_t>(shape.frames, std::max(shape.frame.width, shape.frame.height)) >
          INT16_MAX) {
  clear();
  set_length(1, shape.frame.width);
  set_length(2, shape.frame.height);
  set_length(3, shape.frames);
}

void NiftiHeader::clear() {
  const auto& [header_bytes, offset, magic] = nifti::version(is_version_2_);
  bytes_.assign(header_bytes + nifti::kExtenderBytes, 0);
  std::ranges::copy(magic, &bytes_[offset]);
  set(nifti::kSizeofHdr, 0, header_bytes);
  set(nifti::kVoxOffset, 0, static_cast<double>(bytes_.size()));
  for (int axis = 0; axis <= nifti::kMostAxes; ++axis) {
    set(nifti::kDim, axis, axis == 0 ? 3 : 1);
    set(nifti::kPixdim, axis, 1);
  }
}

NiftiHeader NiftiHeader::stripped() const {
  NiftiHeader bare = *this;
  bare.clear();
  for (int axis = 0; axis <= get(nifti::kDim); ++axis)
    bare.set(nifti::kDim, axis, get(nifti::kDim, axis));
  // A signed field that is damaged may be negative.
  for (const NiftiField& field : {nifti::kDatatype, nifti::kBitpix})
    bare.set(field, 0, std::max(get(field), 0.0));
  for (const NiftiField& field : {nifti::kSclSlope, nifti::kSclInter})
    bare.set(field, 0, get(field));
  return bare;
}

double NiftiHeader::get(const NiftiField& field, int index) const {
  const auto& [offset, bytes, is_float] = is_version_2_ ? field.version_2 : field.version_1;
  const std::uint8_t* const at = &bytes_[offset + index * bytes];
  if (bytes == 1) return *at;
  if (bytes == 2) return static_cast<std::int16_t>(load_word<std::uint16_t>(at, order_));
  if (bytes == 4) {
    const auto bits = load_word<std::uint32_t>(at, order_);
    return is_float ? double{std::bit_cast<float>(bits)} : static_cast<std::int32_t>(bits);
  }
  const auto bits = load_word<std::uint64_t>(at, order_);
  return is_float ? std::bit_cast<double>(bits)
                  : static_cast<double>(static_cast<std::int64_t>(bits));
}

void NiftiHeader::set(const NiftiField& field, int index, double value) {
  const auto& [offset, bytes, is_float] = is_version_2_ ? field.version_2 : field.version_1;
  auto bits = std::bit_cast<std::uint64_t>(value);
  if (!is_float) bits = static_cast<std::uint64_t>(value);
  if (is_float && bytes == 4) bits = std::bit_cast<std::uint32_t>(static_cast<float>(value));
  for (int i = 0; i < bytes; ++i, bits >>= 8U)
    bytes_[offset + index * bytes + (order_ == std::endian::little ? i : bytes - 1 - i)] =
        static_cast<std::uint8_t>(bits);
}

std::uint64_t NiftiHeader::length(int axis) const {
  return axis <= get(nifti::kDim) ? static_cast<std::uint64_t>(get(nifti::kDim, axis)) : 1;
}

void NiftiHeader::set_length(int axis, std::uint64_t length) {
  if (length > (is_version_2_ ? std::uint64_t{1} << 53 : INT16_MAX))
    throw Error(ErrorCode::limit_exceeded, "its NIfTI header cannot hold a dimension of " +
                                               std::to_string(length) + "; write .npy");
  set(nifti::kDim, axis, static_cast<double>(length));
}

std::vector<std::uint64_t> NiftiHeader::frame_axes() const {
  std::vector<std::uint64_t> lengths;
  for (int axis = 3; axis <= nifti::kMostAxes; ++axis) lengths.push_back(length(axis));
  return lengths;
}

std::uint64_t NiftiHeader::frames() const {
  std::uint64_t frames = 1;
  for (const std::uint64_t each : frame_axes()) frames *= each;
  return frames;
}

std::size_t NiftiHeader::samples_offset() const {
  const double offset = get(nifti::kVoxOffset);
  nifti::require(!std::isnan(offset), "the offset of its samples is not a number");
  if (offset > kMaxNiftiHeaderBytes) {
    throw Error(ErrorCode::limit_exceeded, "its header and extensions are above the limit of " +
                                               std::to_string(kMaxNiftiHeaderBytes) + " bytes");
  }
  // Some writers leave it at 0.
  const std::uint32_t header_bytes = nifti::version(is_version_2_).header_bytes;
  return offset < header_bytes ? header_bytes + nifti::kExtenderBytes
                               : static_cast<std::size_t>(offset);
}

NpyHeader NiftiHeader::frame_as_npy() const {
  const auto code = static_cast<int>(get(nifti::kDatatype));
  const auto* const found = std::ranges::find(nifti::kDatatypes, code, &nifti::Datatype::code);
  if (found == nifti::kDatatypes.end()) {
    throw Error(ErrorCode::unsupported,
                "NIfTI files of datatype " + std::to_string(code) +
                    " are not supported; save integers, or real floats of up to 64 bits");
  }
  NpyHeader frame{.shape = {length(2), length(1)},
                  .is_big_endian = order_ == std::endian::big,
                  .kind = std::string(found->kind),
                  .item_bytes = found->kind[1] - '0',
                  .type = found->type};
  if (found->channels > 1) frame.shape.push_back(found->channels);
  return frame;
}

void NiftiHeader::set_type(const std::string& kind, int channels) {
  const auto* const found = std::ranges::find_if(
      nifti::kDatatypes,
      [&](const nifti::Datatype& each) { return each.kind == kind && each.channels == channels; });
  if (found == nifti::kDatatypes.end())
    throw Error(ErrorCode::unsupported,
                "NIfTI holds one channel, or three or four of uint8; write TIFF or .npy");
  set(nifti::kDatatype, 0, found->code);
  set(nifti::kBitpix, 0, 8 * (kind[1] - '0') * channels);
}

void NiftiHeader::move_origin(double slices) {
  if (get(nifti::kSformCode) > 0) {
    for (int row = 0; row < 3; ++row)
      add(nifti::kSrow, 4 * row + 3, slices * get(nifti::kSrow, 4 * row + 2));
  }
  if (get(nifti::kQformCode) <= 0) return;
  const double b = get(nifti::kQuatern, 0);
  const double c = get(nifti::kQuatern, 1);
  const double d = get(nifti::kQuatern, 2);
  const double a = std::sqrt(std::max(1 - b * b - c * c - d * d, 0.0));
  // The rotation's third column. A negative pixdim[0] mirrors that axis.
  const std::array normal{2 * (b * d + a * c), 2 * (c * d - a * b), a * a + d * d - b * b - c * c};
  const double distance = slices * get(nifti::kPixdim, 3) * (get(nifti::kPixdim, 0) < 0 ? -1 : 1);
  for (int row = 0; row < 3; ++row) add(nifti::kQoffset, row, distance * normal[row]);
}

void NiftiHeader::cut_to(const StackShape& shape, std::uint64_t first, Warnings& warnings) {
  const bool has_same_size =
      std::cmp_equal(length(1), shape.frame.width) && std::cmp_equal(length(2), shape.frame.height);
  if (has_same_size && first == 0 && shape.frames == frames()) return;
  if (!has_same_size) {
    warnings.push_back(
        {"the frames are not of their NIfTI header's size, so its geometry is dropped"});
    set(nifti::kQformCode, 0, 0);
    set(nifti::kSformCode, 0, 0);
  }
  const std::vector<std::uint64_t> lengths = frame_axes();
  std::optional<std::vector<AxisRange>> box = box_of_frames(lengths, first, shape.frames);
  if (!box) {
    warnings.push_back({"these frames are not whole volumes, and become the slices of one", false});
    box.emplace(lengths.size())[0] = {first % lengths[0], shape.frames};
  }
  const AxisRange slices = (*box)[0];
  const AxisRange times = (*box)[1];
  move_origin(static_cast<double>(slices.first));
  if (times.first > 0)
    add(nifti::kToffset, 0, static_cast<double>(times.first) * get(nifti::kPixdim, 4));
  // The order in which slices were taken is told of a whole volume.
  if (slices.count != lengths[0]) {
    for (const NiftiField& field : {nifti::kSliceCode, nifti::kSliceStart, nifti::kSliceEnd})
      set(field, 0, 0);
  }
  set_length(1, shape.frame.width);
  set_length(2, shape.frame.height);
  for (int axis = 3; axis <= nifti::kMostAxes; ++axis) {
    const std::uint64_t count = (*box)[axis - 3].count;
    set_length(axis, count);
    if (axis == 3 || count > 1) set(nifti::kDim, 0, axis);
  }
}

}  // namespace stipple::io
