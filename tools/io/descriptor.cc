#include "tools/io/descriptor.h"

#include <poll.h>
#include <unistd.h>

#include <cerrno>
#include <utility>

namespace stipple::io {
namespace {

// Calls step(bytes done) until `size` bytes are done or a read finds the end, and returns how many.
template <class Step>
std::size_t transfer(int number, short readiness, std::size_t size, const Step& step) {
  std::size_t done = 0;
  while (done < size) {
    const ssize_t count = step(done);
    if (count == 0 && readiness == POLLIN) break;
    if (count >= 0) {
      done += count;
      continue;
    }
    // A parent process may have made a standard stream non-blocking.
    if (errno != EINTR && errno != EAGAIN) fail_to(readiness == POLLIN ? "read" : "write", errno);
    pollfd wanted{number, readiness, 0};
    ::poll(&wanted, 1, -1);
  }
  return done;
}

}  // namespace

Descriptor::Descriptor(int number, const char* action) : number_(number) {
  if (number < 0) fail_to(action, errno);
}

Descriptor::~Descriptor() {
  if (number_ >= 0) ::close(number_);
}

std::size_t Descriptor::fill(std::span<std::uint8_t> room) const {
  return transfer(number_, POLLIN, room.size(), [&](std::size_t done) {
    return ::read(number_, &room[done], room.size() - done);
  });
}

std::size_t Descriptor::fill_from(std::uint64_t offset, std::span<std::uint8_t> room) const {
  return transfer(number_, POLLIN, room.size(), [&](std::size_t done) {
    return ::pread(number_, &room[done], room.size() - done, static_cast<off_t>(offset + done));
  });
}

void Descriptor::write(ByteSpan bytes) const {
  transfer(number_, POLLOUT, bytes.size(),
           [&](std::size_t done) { return ::write(number_, &bytes[done], bytes.size() - done); });
}

void Descriptor::write_at(std::uint64_t offset, ByteSpan bytes) const {
  transfer(number_, POLLOUT, bytes.size(), [&](std::size_t done) {
    return ::pwrite(number_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
  });
}

void Descriptor::write_and_close(std::initializer_list<ByteSpan> parts) {
  for (const ByteSpan part : parts) write(part);
  if (::close(std::exchange(number_, -1)) != 0) fail_to("write", errno);
}

}  // namespace stipple::io
