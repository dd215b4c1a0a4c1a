#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "format/container/file.h"
#include "format/stack/frame_metadata.h"
#include "format/stack/packet.h"
#include "tests/support/drawings.h"
#include "tests/support/errors.h"
#include "tests/support/exact.h"
#include "tests/support/machines.h"
#include "tests/support/stacks.h"

namespace stipple::testing {
namespace {

bool stack_keeps_bound(const std::vector<Raster>& frames, const std::vector<std::uint8_t>& file,
                       double bound) {
  return std::ranges::equal(frames, frames_in(file), [&](const Raster& wanted, const Frame& got) {
    return keeps_bound(wanted, got.raster, bound) && wanted.metadata == got.raster.metadata;
  });
}

bool stack_has_part(const std::vector<std::uint8_t>& file, std::string_view name) {
  const StackReader reader(file);
  return std::ranges::count(reader.info().first.parts, name, &PartInfo::name) > 0;
}

double mean_square_of(const std::vector<Raster>& frames, const std::vector<std::uint8_t>& file) {
  double sum = 0;
  double count = 0;
  for (const Frame& frame : frames_in(file)) {
    const std::vector<double> wanted = numbers_of(frames[frame.index]);
    const std::vector<double> got = numbers_of(frame.raster);
    for (std::size_t i = 0; i < got.size(); ++i) sum += (got[i] - wanted[i]) * (got[i] - wanted[i]);
    count += static_cast<double>(got.size());
  }
  return sum / count;
}

// Each frame is the one before, with some rows moved and some bytes changed.
std::vector<Raster> drifting(Raster frame, int count, Random& random) {
  std::vector<Raster> frames;
  for (; count > 0; --count) {
    frames.push_back(frame);
    const std::size_t stride = frame.layout.stride;
    std::rotate(frame.bytes.begin(),
                frame.bytes.begin() +
                    static_cast<std::ptrdiff_t>(random.below(frame.layout.height) / 4 * stride),
                frame.bytes.end());
    frame.bytes[random.below(static_cast<int>(frame.bytes.size()))] = frame.bytes[0];
  }
  return frames;
}

TEST(Stack, KeepsEveryBoundOnEveryTypeLiveAndStored) {
  Random random(6);
  for (int round = 0; round < 4; ++round) {
    for (const SampleType type : kSampleTypes) {
      const std::vector<Raster> frames = drifting(awkward_raster(type, random), 5, random);
      const double bound = round % 2 * 3;
      const EncodeOptions options{MaxError{bound}, round < 2 ? 1 : 3};
      EXPECT_TRUE(
          stack_keeps_bound(frames, encoded_stack(frames, options, random.below(4)).file, bound))
          << name_of(type) << round;
      EXPECT_TRUE(stack_keeps_bound(frames, joined(live_packets(frames, options)), bound))
          << name_of(type) << round;
    }
  }
}

TEST(Stack, DrawingsAndLabelsComeBackExactly) {
  Random random(7);
  for (const int channels : {1, 3, 4}) {
    const std::vector<Raster> frames =
        drifting(to_raster(draw({Look::sharp, 45, 34, channels})), 6, random);
    EXPECT_TRUE(stack_keeps_bound(frames, encoded_stack(frames, {MaxError{0}}).file, 0));
    EXPECT_TRUE(stack_keeps_bound(frames, joined(live_packets(frames, {MaxError{0}})), 0));
  }
  std::vector<Raster> labels = volume(12, {50, 40}, SampleType::uint8);
  for (Raster& slice : labels) {
    for (std::uint8_t& label : slice.bytes) label /= 16;
  }
  const Encoded together = encoded_stack(labels);
  EXPECT_EQ(together.content, Content::labels);
  EXPECT_TRUE(stack_keeps_bound(labels, together.file, 0));
  EXPECT_LT(3 * together.file.size(), 2 * encoded_stack(labels, {}, 1).file.size());
}

TEST(Stack, GreySlicesAreKeptExactlyByDefault) {
  const std::vector<Raster> slices = volume(5, {30, 20}, SampleType::uint8);
  const Encoded result = encoded_stack(slices);
  EXPECT_TRUE(result.is_exact_by_default);
  EXPECT_TRUE(stack_keeps_bound(slices, result.file, 0));
}

TEST(Stack, ABlankFrameDoesNotMakeARecordingLabels) {
  std::vector<Raster> frames = recording(3);
  frames.front() = frames.back() = make_raster(frames[0].layout);
  const Encoded result = encoded_stack(frames, {MaxError{2}}, 1);
  EXPECT_EQ(result.content, Content::measurement);
  EXPECT_TRUE(result.warnings.empty());
}

TEST(Stack, AVolumeIsInpaintedInThreeDimensions) {
  const std::vector<Raster> slices = volume(17, {33, 28}, SampleType::float32);
  const std::vector<std::uint8_t> file = encoded_stack(slices, {MaxError{0.25}}).file;
  EXPECT_TRUE(stack_has_part(file, "pyramid"));
  EXPECT_LT(3 * file.size(), 2 * encoded_stack(slices, {MaxError{0.25}}, 1).file.size());
  for (const Mode mode : {Mode::homogeneous, Mode::biharmonic, Mode::eed}) {
    const Encoded result = encoded_stack(slices, {.target = MaxError{0.25}, .mode = mode});
    EXPECT_EQ(StackReader(result.file).info().first.mode, mode);
    EXPECT_TRUE(stack_keeps_bound(slices, result.file, 0.25));
  }
}

TEST(Stack, AStillCameraCostsLittleAndErrorsNeverAddUp) {
  const std::vector<Raster> still(40, recording(1)[0]);
  const std::vector<Packet> packets = live_packets(still, {MaxError{3}}, 100);
  EXPECT_LT(2 * packets.back().size(), packets.front().size());
  EXPECT_TRUE(stack_keeps_bound(still, joined(packets), 3));
}

TEST(Stack, TheRealtimeModelKeepsLearning) {
  const std::vector<Raster> frames = recording(12, {80, 60});
  EXPECT_LT(live_packets(frames, {.effort = 1}).back().size(),
            live_packets(frames, {.effort = 1}, 1).back().size());
}

TEST(Stack, AHoleStaysOneInAFrameThatHasNoOther) {
  std::vector<Raster> frames = recording(1, {80, 60});
  frames.push_back(raster_of({80, 60}, SampleType::uint16, [](int x, int y) { return x + y; }));
  const std::vector<Frame> decoded = frames_in(joined(live_packets(frames, {MaxError{5}})));
  const std::vector<double> numbers = numbers_of(decoded[1].raster);
  EXPECT_EQ(numbers[0], 0);
  EXPECT_EQ(std::ranges::count(numbers, 0), 1);
}

TEST(Stack, MeetsASizeAPsnrAndAQuality) {
  for (const std::vector<Raster>& frames :
       {volume(8, {32, 24}, SampleType::float32), recording(3)}) {
    const Encoded sized = encoded_stack(frames, {Bytes{600}, 2});
    EXPECT_LE(sized.file.size(), 600);
    EXPECT_GT(sized.file.size(), 450);
    EXPECT_LE(encoded_stack(frames, {BitsPerPixel{1}, 2}).file.size(),
              frames.size() * view_of(frames[0]).size().area() / 8);
    const Encoded floored = encoded_stack(frames, {Psnr{10}, 2});
    const double peak = frames[0].layout.max_value;
    EXPECT_GE(floored.psnr, 10);
    EXPECT_NEAR(floored.psnr, 10 * std::log10(peak * peak / mean_square_of(frames, floored.file)),
                1e-6);
    EXPECT_LT(encoded_stack(frames, {Quality{20}, 2}).file.size(),
              encoded_stack(frames, {Quality{80}, 2}).file.size());
  }
  EXPECT_EQ(error_of([] { return encoded_stack(recording(9), {Bytes{100}}); }),
            ErrorCode::impossible_target);
}

TEST(Stack, ALiveSizeIsForEachPacket) {
  for (const Packet& packet : live_packets(recording(3), {Bytes{250}, 1}))
    EXPECT_LE(packet.size(), 250);
}

TEST(Stack, EachFrameKeepsItsMetadata) {
  std::vector<Raster> frames = recording(7);
  frames[2].metadata.tags = frames[3].metadata.tags = {{"frame.name", {'a'}}};
  frames[5].metadata.no_data = 0;
  for (const int interval : {0, 3}) {
    const std::vector<std::uint8_t> file = encoded_stack(frames, {}, interval).file;
    EXPECT_TRUE(stack_keeps_bound(frames, file, 0));
    EXPECT_EQ(StackReader(file, {3, 4}).info().first.metadata, frames[3].metadata);
  }
}

TEST(Stack, RefusesAFrameThatDoesNotMatchAndGoesOn) {
  const std::vector<Raster> frames = recording(2);
  const Raster other = recording(1, {41, 30})[0];
  Encoder encoder({}, {.frames = 2});
  std::vector<Packet> packets{encoder.push(frames[0].memory(), frames[0].layout)};
  EXPECT_EQ(error_of([&] { return encoder.push(other.memory(), other.layout); }),
            ErrorCode::invalid_argument);
  EXPECT_EQ(error_of([&] { return encoder.summary(); }), ErrorCode::invalid_argument);
  packets.push_back(encoder.push(frames[1].memory(), frames[1].layout));
  EXPECT_TRUE(stack_keeps_bound(frames, joined(packets), 0));
  EXPECT_EQ(error_of([&] { return encoder.push(frames[1].memory(), frames[1].layout); }),
            ErrorCode::invalid_argument);
}

TEST(Stack, RefusesMetadataThatDoesNotFitItsFrames) {
  const auto packet_with = [](const Metadata& metadata, Size size, PacketHead head) {
    Streams sections = code_sections({{{size.width, size.height * head.frames}, 3}});
    sections.insert(sections.begin(), write_frame_metadata({&metadata, 1}, {}, size));
    return write_packet(head, sections);
  };
  EXPECT_EQ(frames_in(packet_with({}, {4, 4}, {})).size(), 1);
  EXPECT_EQ(error_of([&] {
              return frames_in(packet_with({.palette = {{}}}, {4, 4}, {}));
            }),
            ErrorCode::damaged_file);
  const Packet masked = packet_with({.mask = std::vector<std::uint8_t>(64)}, {8, 8}, {});
  const Packet smaller = packet_with(
      {}, {1, 1}, {.first_frame = 1, .frames = 9, .is_key = false, .link = packet_check(masked)});
  EXPECT_EQ(error_of([&] {
              return StackReader(joined({masked, smaller}), {2, 3});
            }),
            ErrorCode::damaged_file);
}

TEST(Stack, IsNoImageAndAnImageIsNoStack) {
  const std::vector<Raster> frames = recording(2);
  EXPECT_EQ(error_of([&] { return decode_raster(encoded_stack(frames).file); }),
            ErrorCode::unsupported);
  EXPECT_EQ(error_of([&] { return frames_in(encoded(frames[0]).file); }), ErrorCode::unsupported);
}

TEST(Stack, IsTheSameFileOnEveryMachine) {
  for (const std::vector<Raster>& frames :
       {volume(6, {25, 20}, SampleType::float32), recording(4)}) {
    for (const int effort : {1, 5}) {
      EXPECT_TRUE(same_on_every_machine([&](int threads) {
        return encoded_stack(frames, {MaxError{1}, effort}, 0, threads).file;
      }));
    }
  }
}

}  // namespace
}  // namespace stipple::testing
