#include <gtest/gtest.h>

#include <numeric>
#include <string>

#include "tests/support/errors.h"
#include "tests/support/stacks.h"

namespace stipple::testing {
namespace {

using Indices = std::vector<std::uint64_t>;

class Recording : public ::testing::Test {
 protected:
  static constexpr int kFrames = 12;

  // The frames that come back, all of which must be right.
  [[nodiscard]] Indices checked(const std::vector<Frame>& frames) const {
    Indices indices;
    for (const Frame& frame : frames) {
      EXPECT_EQ(frame.raster, frames_.at(frame.index % kFrames));
      indices.push_back(frame.index);
    }
    return indices;
  }

  [[nodiscard]] Indices live(const std::vector<Packet>& packets) const {
    Decoder decoder({.threads = 1});
    std::vector<Frame> frames;
    for (const Packet& packet : packets) {
      const auto error = error_of([&] { return frames.emplace_back(decoder.push(packet).at(0)); });
      EXPECT_TRUE(!error || error == ErrorCode::damaged_file);
    }
    return checked(frames);
  }

  // Also that it is refused without `partial`.
  [[nodiscard]] Indices salvaged(const std::vector<std::uint8_t>& file) const {
    try {
      static_cast<void>(frames_in(file));
      ADD_FAILURE() << "a damaged file is accepted";
    } catch (const Error& error) {
      EXPECT_NE(std::string(error.what()).find("--partial"), std::string::npos) << error.what();
    }
    EXPECT_TRUE(StackReader(file, {.partial = true}).info().damage);
    return checked(frames_in(file, {.partial = true}));
  }

  [[nodiscard]] static Indices all_but(std::uint64_t first, std::uint64_t end) {
    Indices indices(kFrames);
    std::iota(indices.begin(), indices.end(), 0);
    std::erase_if(indices, [&](std::uint64_t index) { return index >= first && index < end; });
    return indices;
  }

  std::vector<Raster> frames_ = recording(kFrames, {20, 10});
  std::vector<Packet> packets_ = live_packets(frames_, {.effort = 1}, 4);
};

TEST_F(Recording, ItsPacketsAreAFile) {
  EXPECT_EQ(live(packets_), all_but(0, 0));
  EXPECT_EQ(checked(frames_in(joined(packets_))), all_but(0, 0));
  const Packet& packet = packets_[0];
  EXPECT_EQ(packet_size(std::span(packet).first(kPacketHeadBytes)), packet.size());
  EXPECT_EQ(packet_size(std::span(packet).first(5)), std::nullopt);
  EXPECT_EQ(error_of([&] { return packet_size(std::span(packet).subspan(1)); }),
            ErrorCode::damaged_file);
}

TEST_F(Recording, ResumesAtTheKeyFrameAfterALoss) {
  for (int lost = 0; lost + 1 < kFrames; ++lost) {
    std::vector<Packet> packets = packets_;
    packets.erase(packets.begin() + lost);
    const Indices expected = all_but(lost, std::uint64_t{4} * (lost / 4 + 1));
    EXPECT_EQ(live(packets), expected);
    EXPECT_EQ(salvaged(joined(packets)), expected);
  }
}

TEST_F(Recording, CountsLostFramesAndCanAskForAKeyFrame) {
  Encoder encoder;
  Decoder decoder;
  const auto packet = [&](int i) { return encoder.push(frames_[i].memory(), frames_[i].layout); };
  EXPECT_EQ(checked(decoder.push(packet(0))), Indices{0});
  static_cast<void>(packet(1));
  EXPECT_EQ(error_of([&] { return decoder.push(packet(2)); }), ErrorCode::damaged_file);
  encoder.request_key_frame();
  EXPECT_EQ(checked(decoder.push(packet(3))), Indices{3});
  EXPECT_EQ(checked(decoder.push(packet(4))), Indices{4});
  EXPECT_EQ(decoder.lost_frames(), 2);
}

TEST_F(Recording, ARepeatedPacketLosesNothing) {
  for (int repeated = 0; repeated < 7; ++repeated) {
    std::vector<Packet> packets = packets_;
    packets.insert(packets.begin() + 7, packets_[repeated]);
    EXPECT_EQ(live(packets), all_but(0, 0));
    EXPECT_EQ(salvaged(joined(packets)), all_but(0, 0));
  }
}

TEST_F(Recording, SwappedPacketsGiveNoWrongFrameAndAFileSortsThem) {
  for (int first = 0; first + 1 < kFrames; ++first) {
    std::vector<Packet> packets = packets_;
    std::swap(packets[first], packets[first + 1]);
    EXPECT_EQ(live(packets), first % 4 == 3
                                 ? all_but(first, first + 1)
                                 : all_but(first + 1, std::uint64_t{4} * (first / 4 + 1)));
    EXPECT_EQ(salvaged(joined(packets)), all_but(0, 0));
  }
}

TEST_F(Recording, EveryFlippedByteIsFound) {
  for (const int damaged : {0, 6}) {
    const Indices expected = all_but(damaged, std::uint64_t{4} * (damaged / 4 + 1));
    for (std::size_t at = 0; at < packets_[damaged].size(); at += at < kPacketHeadBytes ? 1 : 13) {
      std::vector<Packet> packets = packets_;
      packets[damaged][at] ^= 1U << at % 8;
      EXPECT_EQ(live(packets), expected) << at;
      EXPECT_EQ(salvaged(joined(packets)), expected) << at;
    }
  }
}

TEST_F(Recording, ACutOffFileGivesEveryWholeFrame) {
  std::vector<std::uint8_t> file = joined({packets_.begin(), packets_.begin() + 5});
  for (std::size_t at = 0; at + 1 < packets_[5].size(); ++at) {
    file.push_back(packets_[5][at]);
    if (at < kPacketHeadBytes || at % 16 == 0) {
      EXPECT_EQ(salvaged(file), all_but(5, kFrames));
    }
  }
}

TEST_F(Recording, AStoredStackThatEndsBetweenPacketsIsCutOff) {
  std::vector<std::uint8_t> file = encoded_stack(frames_, {}, 4).file;
  file.resize(*packet_size(file));
  EXPECT_EQ(salvaged(file), all_but(4, kFrames));
}

TEST_F(Recording, TakesNoPacketOfAnother) {
  std::vector<Raster> backwards(frames_.rbegin(), frames_.rend());
  packets_[5] = live_packets(backwards, {.effort = 1}, 4)[5];
  EXPECT_EQ(live(packets_), all_but(5, 8));
  EXPECT_EQ(salvaged(joined(packets_)), all_but(5, 8));
}

TEST_F(Recording, ARecorderThatStartsAgainCanAppend) {
  const std::vector<Packet> again = live_packets(frames_, {.effort = 2}, 4);
  packets_.insert(packets_.end(), again.begin(), again.end());
  EXPECT_EQ(live(packets_).size(), 2 * kFrames);
  EXPECT_EQ(checked(frames_in(joined(packets_))).back(), 2 * kFrames - 1);
  EXPECT_EQ(checked(frames_in(joined(packets_), {11, 14})), (Indices{11, 12, 13}));
}

TEST_F(Recording, ALongOneCanBeFollowedByOneThatStartsAlike) {
  std::vector<Raster> longer;
  for (int i = 0; i < 3; ++i) longer.insert(longer.end(), frames_.begin(), frames_.end());
  std::vector<Packet> packets = live_packets(longer, {.effort = 1}, 4);
  packets.insert(packets.end(), packets_.begin(), packets_.end());
  EXPECT_EQ(live(packets).size(), 4 * kFrames);
  EXPECT_EQ(checked(frames_in(joined(packets))).size(), 4 * kFrames);
}

TEST_F(Recording, ASelectionNeedsOnlyItsOwnPackets) {
  packets_[1][packets_[1].size() / 2] ^= 1U;
  packets_[9][packets_[9].size() / 2] ^= 1U;
  const std::vector<std::uint8_t> file = joined(packets_);
  EXPECT_EQ(checked(frames_in(file, {5, 8})), (Indices{5, 6, 7}));
  EXPECT_EQ(error_of([&] { return frames_in(file, {2, 5}); }), ErrorCode::damaged_file);
  EXPECT_EQ(error_of([&] { return frames_in(file, {10}); }), ErrorCode::damaged_file);
}

TEST_F(Recording, RefusesFramesThatItDoesNotHave) {
  for (const FrameSelection selection : {FrameSelection{kFrames}, {3, kFrames + 1}, {4, 4}})
    EXPECT_EQ(error_of([&] { return frames_in(joined(packets_), selection); }),
              ErrorCode::invalid_argument);
}

}  // namespace
}  // namespace stipple::testing
