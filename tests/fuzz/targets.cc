#include "tests/fuzz/targets.h"

#include <zlib.h>

#include <algorithm>
#include <stdexcept>

#include "codec/base/sample_type.h"
#include "format/metadata/metadata_syntax.h"
#include "stipple/decode.h"
#include "stipple/stack.h"
#include "tools/io/bytes.h"
#include "tools/io/exif.h"
#include "tools/io/image_file.h"
#include "tools/io/nifti_header.h"
#include "tools/io/png_file.h"
#include "tools/io/stack_file.h"
#include "tools/io/tags.h"
#include "tools/signal/signal_file.h"

namespace stipple::fuzz {
namespace {

using io::ByteSpan;

// Small enough that a slow input, or a large allocation, is a fault.
const Runtime kSmall{.threads = 1, .max_pixels = 1 << 16};

void expect(bool holds, const char* claim) {
  if (!holds) throw std::logic_error(claim);
}

// What a reader accepts, the writers must take, and give back. An Error here is no refusal.
void expect_round_trip(const Raster& image) try {
  Raster bare{image.layout, image.bytes};
  const io::ImageFormat format =
      is_plain(image.layout.type) ? io::ImageFormat::pnm : io::ImageFormat::tiff;
  for (const io::ImageFormat each : {format, io::ImageFormat::npy})
    expect(io::parse_raster(io::make_image_file(bare, each)).bytes == image.bytes,
           "the samples survive");
} catch (const Error& error) {
  throw std::logic_error(error.what());
}

// A file's tags reach the writers, which may refuse them.
void write_with_metadata(const Raster& image) {
  if (image.metadata.empty()) return;
  for (const auto format : {io::ImageFormat::tiff, io::ImageFormat::npy,
                            io::usual_format(image.layout, image.metadata)})
    (void)io::make_image_file(image, format);
}

void fuzz_stip(ByteSpan input) {
  const FileInfo info = inspect(input, kSmall);
  const Raster image = decode_raster(input, kSmall);
  expect(image.layout == probe(input, kSmall) && image.layout.width == info.width &&
             image.layout.type == info.type,
         "the image is as described");
  expect_round_trip(image);
  (void)stored_mask(input, kSmall);
  write_with_metadata(image);
}

void fuzz_stack(ByteSpan input) {
  constexpr std::uint64_t kMostFrames = 64;
  // The last byte is a check value's, and so as good as random.
  const std::uint64_t first = input.empty() ? 0 : input.back() % 3;
  StackReader reader(input, {.first = first, .partial = input.size() % 4 > 0}, kSmall);
  const StackInfo& info = reader.info();
  for (std::uint64_t i = 0, due = first; i < std::min(info.frames, kMostFrames); ++i) {
    const std::optional<Frame> frame = reader.next();
    expect(frame && frame->index >= due && frame->index < info.all_frames &&
               frame->raster.layout == info.layout,
           "the frames are as described");
    expect(frame->index == due || info.damage, "a gap is told");
    due = frame->index + 1;
  }
}

void fuzz_packets(ByteSpan input) {
  Decoder decoder(kSmall);
  for (int packets = 0; packets < 16; ++packets) {
    const std::uint64_t bytes = packet_size(input).value_or(UINT64_MAX);
    if (bytes > input.size()) return;
    static_cast<void>(decoder.push(input.first(bytes)));
    input = input.subspan(bytes);
  }
}

void fuzz_stack_both_ways(ByteSpan input) {
  run_target(input.size() % 5 == 0 ? fuzz_packets : fuzz_stack, input);
}

// A chunk's checksum would otherwise stop nearly every mutation.
void repair_png_checksums(std::vector<std::uint8_t>& file) {
  constexpr std::size_t kSignatureBytes = 8;
  constexpr std::size_t kFrameBytes = 12;
  for (std::size_t at = kSignatureBytes; at + kFrameBytes <= file.size();) {
    const std::size_t length = io::load_word<std::uint32_t>(&file[at]);
    if (at + kFrameBytes + length > file.size()) break;
    const uLong checksum = crc32_z(0, &file[at + 4], 4 + length);
    at += kFrameBytes + length;
    for (unsigned i = 0; i < 4; ++i)
      file[at - 1 - i] = static_cast<std::uint8_t>(checksum >> (8 * i));
  }
}

void fuzz_image(ByteSpan input) {
  std::vector<std::uint8_t> file(input.begin(), input.end());
  if (io::is_png(file)) repair_png_checksums(file);
  const Raster image = io::parse_raster(std::move(file), kSmall);
  expect_round_trip(image);
  write_with_metadata(image);
}

// A header also reaches the writer, which changes it for a part of the stack.
void cut_nifti_header(const Tag& tag, const io::StackShape& whole) {
  const std::uint64_t first = whole.frames / 2;
  io::NiftiHeader header(tag.value);
  io::Warnings warnings;
  header.cut_to({whole.frame, whole.frames - first}, first, warnings);
  expect(header.frames() == whole.frames - first, "a part's header counts its frames");
}

void fuzz_nifti(ByteSpan input) {
  constexpr std::uint64_t kMostFrames = 64;
  const std::unique_ptr<io::StackReader> stack = io::parse_stack(input, "input", kSmall);
  if (!stack) return;
  const Raster first = stack->next();
  expect_round_trip(first);
  for (std::uint64_t i = 1; i < std::min(stack->shape().frames, kMostFrames); ++i)
    expect(stack->next().layout == stack->shape().frame, "the frames are as described");
  stack->rewind();
  expect(stack->next() == first, "the stack rewinds");
  if (const Tag* const tag = first.metadata.find_tag(io::kNiftiTag))
    cut_nifti_header(*tag, stack->shape());
}

void fuzz_metadata(ByteSpan input) {
  constexpr Size kSize{5, 3};
  const Metadata metadata = read_metadata(input, kSize);
  expect(read_metadata(write_metadata(metadata, kSize), kSize) == metadata, "metadata survives");
}

void fuzz_exif(ByteSpan input) { (void)io::parse_exif(input); }

void fuzz_signal(ByteSpan input) {
  const Signal signal = io::parse_signal(io::text_of(input)).signal;
  expect(signal.x.size() == signal.y.size() && std::is_sorted(signal.x.begin(), signal.x.end()),
         "the signal is sorted");
}

// These parsers are so quick that each can see every input.
void fuzz_records(ByteSpan input) {
  for (const Target parser : {fuzz_metadata, fuzz_exif, fuzz_signal}) run_target(parser, input);
}

}  // namespace

Target target_named(std::string_view name) {
  if (name == "stip") return fuzz_stip;
  if (name == "stack") return fuzz_stack_both_ways;
  if (name == "image") return fuzz_image;
  if (name == "nifti") return fuzz_nifti;
  if (name == "records") return fuzz_records;
  return nullptr;
}

void run_target(Target target, ByteSpan input) {
  try {
    target(input);
  } catch (const Error& error) {
    // A refusal is the right answer to most inputs, if it takes one line.
    if (std::string_view(error.what()).find('\n') != std::string_view::npos) throw;
  }
}

}  // namespace stipple::fuzz
