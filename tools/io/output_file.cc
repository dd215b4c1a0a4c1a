#include "tools/io/output_file.h"

#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <system_error>
#include <utility>

namespace stipple::io {
namespace {

std::shared_ptr<const Descriptor> nameless_file() {
  constexpr const char* kAction = "make a temporary file";
  std::error_code error;
  std::string name = std::filesystem::temp_directory_path(error) / "stipple-XXXXXX";
  if (error) fail_to(kAction, error.value());
  const Uninterrupted uninterrupted;
  auto file = std::make_shared<const Descriptor>(::mkstemp(name.data()), kAction);
  ::unlink(name.c_str());
  return file;
}

}  // namespace

OutputFile::OutputFile(std::string path, Existing existing) : path_(std::move(path)) {
  if (examine_output(path_, existing) == Destination::stream) {
    file_ = nameless_file();
    return;
  }
  draft_ = std::make_shared<Draft>(follow_links(path_));
  file_ = {draft_, &draft_->file()};
}

void OutputFile::write_at(std::uint64_t offset, ByteSpan bytes) {
  file_->write_at(offset, bytes);
  size_ = std::max<std::uint64_t>(size_, offset + bytes.size());
}

void OutputFile::publish() {
  if (draft_) return draft_->publish({});
  constexpr std::size_t kPieceBytes = 1 << 20;
  Descriptor stream = open_output_stream(path_);
  for (std::uint64_t offset = 0; offset < size_; offset += kPieceBytes) {
    throw_if_interrupted();
    stream.write(written().piece(offset, kPieceBytes));
  }
  stream.write_and_close({});
}

}  // namespace stipple::io
