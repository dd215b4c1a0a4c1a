#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "tests/support/image_files.h"
#include "tests/support/scratch_folder.h"
#include "tools/io/stack_file.h"

namespace stipple::testing {

using Frames = std::vector<Raster>;

/// The frames' bytes, one after another.
inline std::string bytes_of_frames(const Frames& frames) {
  std::string bytes;
  for (const Raster& frame : frames) bytes += io::text_of(frame.bytes);
  return bytes;
}

/// Empty without a reader.
inline Frames all_frames_of(io::StackReader* reader) {
  Frames frames;
  while (reader != nullptr && frames.size() < reader->shape().frames)
    frames.push_back(reader->next());
  return frames;
}

inline std::string tag_text(const Raster& frame, std::string_view name) {
  const Tag* const tag = frame.metadata.find_tag(name);
  return tag != nullptr ? std::string(io::text_of(tag->value)) : "none";
}

inline void set_tag_text(Raster& frame, std::string_view name, const std::string& text) {
  frame.metadata.tags.push_back({std::string(name), {text.begin(), text.end()}});
}

inline ::testing::AssertionResult mentions(const std::string& text, std::string_view words) {
  return ::testing::AssertionResult(text.find(words) != std::string::npos) << text;
}

/// The message of the Error that a call throws, or "accepted".
template <class Call>
std::string message_of(const Call& call) {
  try {
    static_cast<void>(call());
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

class StackTest : public ::testing::Test {
 protected:
  /// Empty for a single image.
  Frames read_at(const std::string& path, const Runtime& runtime = {}) {
    return all_frames_of(io::open_stack(path, runtime, &warnings).get());
  }

  Frames read(const std::string& name) { return read_at(folder.path(name)); }

  Frames frames_in(const std::string& file, const Runtime& runtime = {}) {
    folder.write("input", file);
    return read_at(folder.path("input"), runtime);
  }

  std::string why_not(const std::string& file, const Runtime& runtime = {}) {
    return message_of([&] { return frames_in(file, runtime); });
  }

  std::unique_ptr<io::StackWriter> create(const std::string& name, const Raster& first,
                                          std::uint64_t frames,
                                          const io::StackWriteOptions& options = {}) {
    return io::create_stack(folder.path(name),
                            io::stack_format_from_path(name).value_or(io::StackFormat::npy),
                            {first.layout, frames}, first.metadata, options, &warnings);
  }

  void write(const std::string& name, const Frames& frames,
             const io::StackWriteOptions& options = {}) {
    const std::unique_ptr<io::StackWriter> writer = create(name, frames[0], frames.size(), options);
    for (const Raster& frame : frames) writer->write(frame);
    writer->finish();
  }

  /// Writes the frames from `first` to before `end`.
  void write_part(const std::string& name, const Frames& frames, int first, int end) {
    write(name, {frames.begin() + first, frames.begin() + end},
          {.first_frame = static_cast<std::uint64_t>(first)});
  }

  [[nodiscard]] std::string warned() const { return joined(warnings); }

  ScratchFolder folder;
  io::Warnings warnings;
};

}  // namespace stipple::testing
