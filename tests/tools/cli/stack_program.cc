#include "tests/tools/cli/stack_program.h"

#include "tests/support/rasters.h"

namespace stipple::testing {

Raster depth_frame(int number) {
  return raster_of({24, 16}, SampleType::uint16, [&](int x, int y) {
    const double depth = depth_at(x + number % 8, y);
    return depth == 0 ? 0 : depth + number;
  });
}

Frames depth_frames(int first, int end) {
  Frames frames;
  for (int number = first; number < end; ++number) frames.push_back(depth_frame(number));
  return frames;
}

StackProgram::StackProgram() { save_stack("in.npy", depth_frames(0, 8)); }

void StackProgram::save_stack(const std::string& name, const Frames& frames) const {
  const auto writer = io::create_stack(folder.path(name), io::stack_format_from_path(name).value(),
                                       {frames[0].layout, frames.size()}, frames[0].metadata);
  for (const Raster& frame : frames) writer->write(frame);
  writer->finish();
}

Frames StackProgram::load_stack(const std::string& name) const {
  return all_frames_of(io::open_stack(folder.path(name)).get());
}

void StackProgram::expect_stack(const std::string& name, const Frames& frames) const {
  const Frames found = load_stack(name);
  ASSERT_EQ(found.size(), frames.size()) << name;
  EXPECT_EQ(packed(found[0].layout), packed(frames[0].layout)) << name;
  EXPECT_TRUE(bytes_of_frames(found) == bytes_of_frames(frames)) << name;
}

void StackProgram::expect_warning(const std::string& line, const std::string& words) const {
  const Outcome outcome = shell(line);
  EXPECT_EQ(outcome.status, 0) << line;
  EXPECT_TRUE(mentions(outcome.err, words)) << line;
}

}  // namespace stipple::testing
