#include "tools/io/input_file.h"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

namespace stipple::io {

InputFile InputFile::open(const std::string& path) {
  // Opening a FIFO would otherwise wait for a writer.
  auto file = std::make_shared<const Descriptor>(
      ::open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK), "read");
  struct stat status {};
  if (::fstat(file->number(), &status) != 0) fail_to("read", errno);
  if (!S_ISREG(status.st_mode)) throw Error(ErrorCode::io_failure, "not a regular file");
  return {std::move(file), static_cast<std::uint64_t>(status.st_size)};
}

std::size_t InputFile::read_some(std::uint64_t offset, std::span<std::uint8_t> room) const {
  if (offset >= size_) return 0;
  room = room.first(std::min<std::uint64_t>(room.size(), size_ - offset));
  if (file_) return file_->fill_from(offset, room);
  std::copy_n(&memory_[offset], room.size(), room.data());
  return room.size();
}

std::vector<std::uint8_t> InputFile::piece(std::uint64_t offset, std::size_t most) const {
  std::vector<std::uint8_t> bytes(std::min<std::uint64_t>(most, size_ - std::min(offset, size_)));
  bytes.resize(read_some(offset, bytes));
  return bytes;
}

}  // namespace stipple::io
