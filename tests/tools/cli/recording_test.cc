#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <fstream>

#include "stipple/stack.h"
#include "tests/tools/cli/stack_program.h"

namespace stipple::testing {
namespace {

using Recordings = StackProgram;

// A live one, with a key frame at every third.
class Recorder {
 public:
  std::string next_packet() {
    const Raster frame = depth_frame(number_++);
    return std::string(io::text_of(encoder_.push(frame.memory(), frame.layout)));
  }

 private:
  Encoder encoder_{{.target = MaxError{0}, .effort = 1}, {.key_interval = 3}, {.threads = 1}};
  int number_ = 0;
};

// Nine frames, with a flipped bit in the middle of one packet.
std::string recording_with_flip(int damaged) {
  Recorder recorder;
  std::string file;
  for (int number = 0; number < 9; ++number) {
    std::string packet = recorder.next_packet();
    if (number == damaged) packet[packet.size() / 2] ^= 1;
    file += packet;
  }
  return file;
}

// Tells a pipe when it is in the middle of a packet, and then waits for its end.
[[noreturn]] void record_until_killed(const std::string& path, int whole_frames, int pipe) {
  Recorder recorder;
  std::ofstream file(path, std::ios::binary);
  for (int number = 0; number < whole_frames; ++number) file << recorder.next_packet();
  const std::string packet = recorder.next_packet();
  file << packet.substr(0, packet.size() / 2) << std::flush << packet.substr(packet.size() / 2);
  if (::write(pipe, "!", 1) == 1) ::pause();
  ::_exit(1);
}

TEST_F(Recordings, SurviveTheirRecorderBeingKilled) {
  constexpr int kWhole = 7;
  std::array<int, 2> pipe{};
  ASSERT_EQ(::pipe(pipe.data()), 0);
  const pid_t child = ::fork();
  ASSERT_GE(child, 0);
  if (child == 0) record_until_killed(folder.path("a.stip"), kWhole, pipe[1]);
  ::close(pipe[1]);
  char sign = 0;
  EXPECT_EQ(::read(pipe[0], &sign, 1), 1);
  ::close(pipe[0]);
  ::kill(child, SIGKILL);
  int status = 0;
  ::waitpid(child, &status, 0);
  ASSERT_TRUE(WIFSIGNALED(status));

  expect_failure(1, "stipple decode a.stip", "--partial");
  expect_failure(1, "stipple info a.stip", "--partial");
  expect_warning("stipple decode a.stip --partial", "cut off; any frames after 6 are missing");
  expect_stack("a.npy", depth_frames(0, kWhole));
  EXPECT_EQ(json("stipple info a.stip --partial").at("frames"), kWhole);
}

TEST_F(Recordings, ResumeAtTheKeyFrameAfterDamage) {
  folder.write("a.stip", recording_with_flip(4));
  expect_failure(1, "stipple decode a.stip a/", "--partial");
  expect_warning("stipple decode a.stip a/ --partial", "frames 4 to 5 are missing");
  EXPECT_EQ(succeed("ls a | tr -d '\\n.png'"), "0000000100020003000600070008");
  Frames whole = depth_frames(0, 9);
  whole.erase(whole.begin() + 4, whole.begin() + 6);
  expect_stack("a", whole);
  expect_warning("cat a.stip | stipple decode - a.npy --partial", "the frames after a gap move up");
  expect_stack("a.npy", whole);

  succeed("stipple decode a.stip b.npy --frames 6:9");
  expect_stack("b.npy", depth_frames(6, 9));
  expect_failure(1, "stipple decode a.stip c.png --frames 5 --partial", "no frame");
  EXPECT_EQ(json("stipple info a.stip --partial").at("missing_frames"), 2);
}

TEST_F(Recordings, NeedNotBeginWithASignature) {
  folder.write("a.stip", "??" + recording_with_flip(-1).substr(2));
  expect_warning("stipple decode a.stip --partial", "frames 0 to 2 are missing");
  expect_stack("a.npy", depth_frames(3, 9));
  expect_failure(1, "stipple decode in.png b.npy --partial", "not a stipple file");
}

TEST_F(Recordings, AStoredStackTellsWhatWasCutOff) {
  succeed(kEncode + "in.npy --key-interval 4 && head -c -9 in.stip > a.stip");
  expect_warning("stipple decode a.stip --partial", " missing");
  const Frames frames = load_stack("a.npy");
  ASSERT_GE(frames.size(), 4);
  expect_stack("a.npy", depth_frames(0, static_cast<int>(frames.size())));
  EXPECT_EQ(json("stipple info a.stip --partial --preview a.png").at("missing_frames"),
            8 - frames.size());
}

}  // namespace
}  // namespace stipple::testing
