#include <gtest/gtest.h>

#include <cstdint>
#include <vector>

#include "tests/bindings/c/support.h"

namespace stipple::testing {
namespace {

class CStack : public CInterface {
 protected:
  using Packet = std::vector<std::uint8_t>;
  using Indices = std::vector<std::uint64_t>;
  static constexpr std::uint64_t kFrames = 7;

  ~CStack() override {
    stipple_encoder_free(encoder);
    stipple_decoder_free(decoder);
    stipple_reader_free(reader);
  }

  static Image frame_at(std::uint64_t index) {
    std::vector<std::uint16_t> depth(std::size_t{12} * 9);
    for (std::size_t i = 0; i < depth.size(); ++i) depth[i] = 1000 + i * i % 37 + 3 * index;
    return {.width = 12, .height = 9, .channels = 1, .max_value = 65535, .samples = depth};
  }

  void start(std::uint64_t frames, std::int64_t key_interval) {
    const stipple_encode_options options = quick_options(STIPPLE_TARGET_MAX_ERROR, 0);
    const stipple_stack_options stack{sizeof stack, frames, key_interval};
    ASSERT_EQ(stipple_encoder_new(context, &options, &stack, &encoder), STIPPLE_OK) << message();
    ASSERT_EQ(stipple_decoder_new(context, &decoder), STIPPLE_OK);
  }

  Packet push(std::uint64_t index) {
    const Image frame = frame_at(index);
    const stipple_image view = c_view(frame);
    const std::uint8_t* packets = nullptr;
    std::size_t size = 0;
    EXPECT_EQ(stipple_encoder_push(context, encoder, &view, &packets, &size), STIPPLE_OK);
    EXPECT_NE(packets, nullptr);
    return {packets, packets + size};
  }

  Packet whole_file() {
    Packet file;
    for (std::uint64_t i = 0; i < kFrames; ++i) {
      for (const std::uint8_t byte : push(i)) file.push_back(byte);
    }
    return file;
  }

  // Checks each frame that is left.
  template <class Source>
  Indices drain(stipple_status (*next)(stipple_context*, Source*, stipple_frame*), Source* source) {
    Indices indices;
    stipple_frame frame{};
    while (next(context, source, &frame) == STIPPLE_OK && frame.image.pixels != nullptr) {
      EXPECT_EQ(take(frame.image).samples, frame_at(frame.index).samples);
      indices.push_back(frame.index);
    }
    EXPECT_EQ(message(), "");
    return indices;
  }

  stipple_status receive(const Packet& packet) {
    return stipple_decoder_push(context, decoder, packet.data(), packet.size());
  }

  stipple_encoder* encoder = nullptr;
  stipple_decoder* decoder = nullptr;
  stipple_reader* reader = nullptr;
};

TEST_F(CStack, ResumesAtTheKeyFrameAskedForAfterALoss) {
  start(0, 0);
  ASSERT_EQ(receive(push(0)), STIPPLE_OK);
  push(1);
  EXPECT_EQ(receive(push(2)), STIPPLE_DAMAGED_FILE);
  EXPECT_EQ(drain(stipple_decoder_next, decoder), Indices{});
  stipple_encoder_request_key_frame(encoder);
  ASSERT_EQ(receive(push(3)), STIPPLE_OK);
  EXPECT_EQ(drain(stipple_decoder_next, decoder), Indices{3});
  EXPECT_EQ(stipple_decoder_lost_frames(decoder), 2);
}

TEST_F(CStack, SplitsAStoredStackIntoPacketsOfSeveralFrames) {
  start(kFrames, 4);
  stipple_encode_report report{};
  report.struct_size = sizeof report;
  EXPECT_EQ(stipple_encoder_report(context, encoder, &report, nullptr), STIPPLE_INVALID_ARGUMENT);
  const Packet file = whole_file();
  double psnr = 0;
  ASSERT_EQ(stipple_encoder_report(context, encoder, &report, &psnr), STIPPLE_OK);
  EXPECT_GT(psnr, 1000);
  EXPECT_EQ(report.content, STIPPLE_CONTENT_MEASUREMENT);
  EXPECT_TRUE(stipple_is_stack(file.data(), file.size()));

  Indices all;
  std::uint64_t size = 1;
  ASSERT_EQ(stipple_packet_size(context, file.data(), 3, &size), STIPPLE_OK);
  EXPECT_EQ(size, 0);
  for (std::size_t at = 0; at < file.size(); at += size) {
    ASSERT_EQ(stipple_packet_size(context, &file[at], file.size() - at, &size), STIPPLE_OK);
    ASSERT_EQ(stipple_decoder_push(context, decoder, &file[at], size), STIPPLE_OK);
    for (const std::uint64_t index : drain(stipple_decoder_next, decoder)) all.push_back(index);
  }
  EXPECT_EQ(all, (Indices{0, 1, 2, 3, 4, 5, 6}));
}

TEST_F(CStack, ReadsARange) {
  start(kFrames, 3);
  const Packet file = whole_file();
  const stipple_selection range{sizeof range, 2, 5, 0};
  ASSERT_EQ(stipple_reader_new(context, file.data(), file.size(), &range, &reader), STIPPLE_OK);
  stipple_stack_info info{};
  EXPECT_EQ(stipple_reader_info(context, reader, &info), STIPPLE_INVALID_ARGUMENT);
  info.struct_size = sizeof info;
  ASSERT_EQ(stipple_reader_info(context, reader, &info), STIPPLE_OK);
  EXPECT_EQ((Indices{info.frames, info.all_frames, info.key_frames, info.frame.size}),
            (Indices{3, kFrames, 3, 216}));
  EXPECT_EQ(info.damage, nullptr);
  EXPECT_EQ(drain(stipple_reader_next, reader), (Indices{2, 3, 4}));
}

TEST_F(CStack, ReadsACutOffRecordingOnlyWhenAsked) {
  start(0, 0);
  const Packet file = whole_file();
  const std::size_t cut = file.size() - 2;
  EXPECT_EQ(stipple_reader_new(context, file.data(), cut, nullptr, &reader), STIPPLE_DAMAGED_FILE);
  const stipple_selection whole{sizeof whole, 0, 0, 1};
  ASSERT_EQ(stipple_reader_new(context, file.data(), cut, &whole, &reader), STIPPLE_OK);
  stipple_stack_info info{};
  info.struct_size = sizeof info;
  ASSERT_EQ(stipple_reader_info(context, reader, &info), STIPPLE_OK);
  EXPECT_STREQ(info.damage, "the file is cut off");
  EXPECT_EQ(drain(stipple_reader_next, reader).size(), kFrames - 1);
}

TEST_F(CStack, RefusesNullAndNonsense) {
  const stipple_stack_options negative{sizeof negative, 0, INT64_MIN};
  EXPECT_EQ(stipple_encoder_new(context, nullptr, &negative, &encoder), STIPPLE_INVALID_ARGUMENT);
  EXPECT_EQ(stipple_encoder_new(context, nullptr, nullptr, nullptr), STIPPLE_INVALID_ARGUMENT);
  EXPECT_EQ(stipple_decoder_push(context, nullptr, "", 0), STIPPLE_INVALID_ARGUMENT);
  EXPECT_EQ(stipple_reader_new(context, "text", 4, nullptr, &reader), STIPPLE_FOREIGN_FILE);
  EXPECT_FALSE(stipple_is_stack(nullptr, 9));
  stipple_encoder_request_key_frame(nullptr);
}

}  // namespace
}  // namespace stipple::testing
