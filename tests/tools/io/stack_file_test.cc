#include <sys/resource.h>
#include <sys/stat.h>

#include <csignal>
#include <filesystem>
#include <thread>

#include "tests/support/corpus.h"
#include "tests/support/errors.h"
#include "tests/support/rasters.h"
#include "tests/tools/io/stack_fixture.h"
#include "tools/io/npy_stack.h"

namespace stipple::testing {
namespace {

using io::StackFormat;
using Stack = StackTest;
using NpyStack = StackTest;

constexpr std::array kStackNames{"out/", "out.npy", "out.tif", "out.nii", "out.nii.gz"};

Frames slopes(int count, SampleType type = SampleType::uint8, Size size = {6, 3}) {
  Frames frames;
  for (int z = 0; z < count; ++z)
    frames.push_back(raster_of(size, type, [&](int x, int y) { return x + 7 * y + 30 * z; }));
  return frames;
}

TEST(StackFormat, FollowsThePath) {
  for (const StackFormat format :
       {StackFormat::folder, StackFormat::npy, StackFormat::tiff, StackFormat::nifti})
    EXPECT_EQ(io::stack_format_from_path("a.b" + std::string(io::extension_of(format))), format);
  EXPECT_EQ(io::stack_format_from_path("A.NII"), StackFormat::nifti);
  for (const char* path : {"a", "a.gz", "a.png", "a.nii/b", "-"})
    EXPECT_FALSE(io::stack_format_from_path(path)) << path;
  EXPECT_EQ(io::usual_stack_format({}), StackFormat::npy);
}

TEST_F(Stack, OfEveryTypeSurvivesEveryFormat) {
  for (const std::string name : kStackNames) {
    for (const SampleType type : kSampleTypes) {
      // Three columns could pass for channels.
      const Frames frames = slopes(3, type, {3, 2});
      const std::string path = std::string(name_of(type)) + name;
      write(path, frames);
      const Frames back = read(path);
      ASSERT_EQ(back.size(), frames.size()) << path;
      EXPECT_EQ(io::usual_stack_format(back[0].metadata), io::stack_format_from_path(name));
      const bool is_widened = type == SampleType::float16 && name.starts_with("out.nii");
      for (std::size_t i = 0; i < back.size(); ++i) {
        EXPECT_EQ(back[i].layout == frames[i].layout, !is_widened) << path;
        EXPECT_EQ(numbers_of(back[i]), numbers_of(frames[i])) << path;
      }
    }
  }
  EXPECT_EQ(warned(), "the float16 samples keep their values, but become float32\n");
}

TEST_F(Stack, RewindsAndEnds) {
  for (const char* name : kStackNames) {
    write(name, slopes(3));
    const auto reader = io::open_stack(folder.path(name));
    for (const int count : {0, 2, 3, 3}) {
      reader->rewind();
      for (const Raster& frame : slopes(count))
        EXPECT_EQ(reader->next().bytes, frame.bytes) << name;
    }
    EXPECT_EQ(error_of([&] { return reader->next(); }), ErrorCode::invalid_argument);
  }
}

TEST_F(Stack, IsNoImageAndNoImageIsAStack) {
  for (const char* name : std::span(kStackNames).subspan(1)) {
    write(name, slopes(2));
    const std::string file = folder.read(name);
    EXPECT_TRUE(mentions(refusal(file), "is a stack of frames"));
    EXPECT_EQ(io::parse_stack(io::bytes_of(file), name)->shape().frames, 2);
    EXPECT_TRUE(mentions(why_not(file, {.max_pixels = 17}), "--max-pixels"));
    EXPECT_EQ(why_not(file, {.max_pixels = 18}), "accepted");
  }
  for (const auto format : {io::ImageFormat::png, io::ImageFormat::tiff, io::ImageFormat::npy})
    EXPECT_TRUE(frames_in(file_of(make_raster({5, 6, 4}), format)).empty());
  EXPECT_TRUE(frames_in("").empty() && read("missing").empty() && read_at("-").empty());
}

TEST_F(Stack, ThatIsCutOffIsRefused) {
  for (const char* name : std::span(kStackNames).subspan(1)) {
    write(name, slopes(4, SampleType::int32, {40, 30}));
    const std::string file = folder.read(name);
    for (const std::size_t size : {file.size() / 2, file.size() - 5})
      EXPECT_TRUE(mentions(why_not(file.substr(0, size)), "truncated")) << name;
  }
}

TEST_F(Stack, LeavesNothingUnlessItIsFinished) {
  const Raster frame = slopes(1)[0];
  for (const char* name : kStackNames) {
    create(name, frame, 2)->write(frame);
    auto writer = create(name, frame, 2);
    writer->write(frame);
    EXPECT_TRUE(mentions(message_of([&] { writer->finish(); }), "only 1 of 2 frames"));
    writer.reset();
    writer = create(name, frame, 1);
    EXPECT_TRUE(mentions(message_of([&] {
                           writer->write(make_raster({2, 2, 1}));
                         }),
                         "frame 0 is 2x2"));
    EXPECT_THROW(writer->finish(), Error);
    EXPECT_TRUE(folder.names().empty()) << name;
  }
}

TEST_F(Stack, KeepsWhatExistsIfAsked) {
  for (const char* name : kStackNames) {
    write(name, slopes(2), {.existing = io::Existing::keep});
    EXPECT_TRUE(
        mentions(message_of([&] { write(name, slopes(3), {.existing = io::Existing::keep}); }),
                 "already exists"));
    EXPECT_EQ(read(name).size(), 2);
    write(name, slopes(3));
    EXPECT_EQ(read(name).size(), 3);
  }
}

TEST_F(Stack, LeavesNothingAfterASignalOrAFullDisk) {
  Raster noise = make_raster({400, 400, 1});
  Random random(1);
  for (std::uint8_t& byte : noise.bytes) byte = static_cast<std::uint8_t>(random.below(256));
  for (const char* name : kStackNames) {
    const auto interrupt = [&] {
      std::signal(SIGINT, SIG_DFL);
      const auto writer = create(name, noise, 2);
      writer->write(noise);
      std::raise(SIGINT);
      writer->write(noise);
    };
    EXPECT_EXIT(interrupt(), ::testing::KilledBySignal(SIGINT), "");
    const auto fill_the_disk = [&] {
      std::signal(SIGXFSZ, SIG_IGN);
      const rlimit limit{1000, 1000};
      setrlimit(RLIMIT_FSIZE, &limit);
      std::_Exit(error_of([&] { write(name, {noise, noise}); }) == ErrorCode::io_failure ? 0 : 1);
    };
    EXPECT_EXIT(fill_the_disk(), ::testing::ExitedWithCode(0), "");
    EXPECT_TRUE(folder.names().empty()) << name;
  }
}

TEST_F(Stack, GoesThroughAPipe) {
  ASSERT_EQ(::mkfifo(folder.path("pipe.tif").c_str(), S_IRWXU), 0);
  std::vector<std::uint8_t> received;
  std::thread reader([&] { received = io::read_file(folder.path("pipe.tif")); });
  write("pipe.tif", slopes(3));
  reader.join();
  EXPECT_EQ(bytes_of_frames(frames_in(std::string(io::text_of(received)))),
            bytes_of_frames(slopes(3)));
}

TEST_F(Stack, OfTheCorpusComesBack) {
  SKIP_WITHOUT_CORPUS();
  for (const auto& [name, count] : {std::pair("../cases/depth_3pages.tif", 3),
                                    {"../cases/imagej_stack.tif", 5},
                                    {"../cases/real/ct_abdomen_small.nii.gz", 30},
                                    {"../cases/real/labels_ct_organs.nii.gz", 30},
                                    {"labels/organs.npy", 30},
                                    {"sequence/rendered", 16}}) {
    const std::string path = corpus_path(name);
    if (!std::filesystem::exists(path)) GTEST_SKIP() << "there is no " << path;
    const Frames frames = read_at(path);
    ASSERT_EQ(frames.size(), count) << name;
    const std::string copy =
        "copy" + std::string(io::extension_of(io::usual_stack_format(frames[0].metadata)));
    write(copy, frames);
    EXPECT_TRUE(read(copy) == frames) << name;
  }
  EXPECT_EQ(warned(), "");
}

TEST_F(NpyStack, GivesBackItsShapeAndType) {
  for (const auto& [entries, items] :
       {std::pair("'descr': '|b1', 'fortran_order': False, 'shape': (2, 1, 5, 1), ",
                  std::string(10, 1)),
        {"'descr': '<i8', 'fortran_order': False, 'shape': (1, 1, 5), ", std::string(40, -1)},
        {"'descr': '<u2', 'fortran_order': False, 'shape': (2, 1, 1, 2), ", "abcdefgh"}}) {
    write("out.npy", frames_in(npy_of(entries, items)));
    EXPECT_TRUE(mentions(folder.read("out.npy"), entries));
    EXPECT_TRUE(folder.read("out.npy").ends_with("\n" + items));
  }
}

TEST_F(NpyStack, IsGatheredInSlabsFromFortranOrder) {
  // With many frames, each sample's run is read apart.
  for (const int count : {7, 2500}) {
    std::string items;
    for (int i = 0; i < count * 2 * 3 * 2; ++i) items += word(i, 2);
    const std::string file = npy_of(
        "'descr': '>u2', 'fortran_order': True, 'shape': (" + std::to_string(count) + ", 2, 3, 2)",
        items);
    for (const std::size_t slab_bytes : {std::size_t{1}, std::size_t{72}, io::kNpySlabBytes}) {
      const auto source =
          io::open_npy_stack(io::InputFile(io::bytes_of(file)), {}, warnings, slab_bytes);
      for (const int z : {0, 1, 2, 3, count - 1, 0}) {
        const Raster frame = source->read(z, warnings);
        for (int i = 0; i < 12; ++i)
          EXPECT_EQ(frame.samples<std::uint16_t>()[i],
                    z + count * (i / 6 + 2 * (i / 2 % 3 + 3 * (i % 2))));
      }
    }
  }
}

TEST_F(NpyStack, IsRefusedAtOnceIfItClaimsTooMuch) {
  for (const std::string shape : {"(9000, 9000, 9000)", "(18446744073709551615, 8, 8)"})
    EXPECT_TRUE(
        mentions(why_not(npy_of("'descr': '<u2', 'fortran_order': True, 'shape': " + shape, "ab")),
                 "truncated"));
}

}  // namespace
}  // namespace stipple::testing
