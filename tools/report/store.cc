#include "tools/report/store.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <sstream>

#include "tools/io/file.h"
#include "tools/io/number_text.h"

namespace stipple::report {
namespace {

constexpr std::size_t kFingerprintDigits = 16;
constexpr std::array kStoredNumbers{&Point::psnr, &Point::ssim, &Point::ms_ssim,
                                    &Point::encode_seconds, &Point::decode_seconds};

void remove_quietly(const std::filesystem::path& folder) {
  std::error_code ignored;
  std::filesystem::remove_all(folder, ignored);
}

}  // namespace

std::string fingerprint(std::string_view bytes) {
  std::uint64_t hash = 0xCBF29CE484222325;  // FNV-1a
  for (const char byte : bytes) hash = (hash ^ static_cast<std::uint8_t>(byte)) * 0x100000001B3;
  std::array<char, kFingerprintDigits + 1> digits{};
  std::snprintf(digits.data(), digits.size(), "%016" PRIx64, hash);
  return digits.data();
}

Store::Store(const std::filesystem::path& folder) : folder_(folder) {
  io::make_folder(folder);
  lock_ = ::open(folder.c_str(), O_RDONLY | O_CLOEXEC);
  // A file system without locks is no obstacle.
  if (::flock(lock_, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    ::close(lock_);
    throw Error(ErrorCode::io_failure, folder.string() + ": another benchmark is using it");
  }
  remove_quietly(work_root());  // An interrupted run leaves it behind.
}

Store::~Store() {
  remove_quietly(work_root());
  ::close(lock_);
}

std::optional<Point> Store::find_point(const std::string& key) const {
  const std::optional<std::string> entry = read(fingerprint(key) + ".point");
  if (!entry) return std::nullopt;
  std::istringstream words(*entry);
  Point point;
  words >> point.bytes >> point.container_bytes;
  for (double Point::*const number : kStoredNumbers) {
    std::string word;
    words >> word;
    point.*number = std::strtod(word.c_str(), nullptr);  // A stream would not read "inf".
  }
  std::getline(words >> std::ws, point.setting);
  return point;
}

void Store::add_point(const std::string& key, const Point& point) const {
  std::string entry = std::to_string(point.bytes) + " " + std::to_string(point.container_bytes);
  for (double Point::*const number : kStoredNumbers) entry += " " + io::shortest(point.*number);
  write(fingerprint(key) + ".point", entry + " " + point.setting + "\n");
}

std::optional<std::vector<std::uint8_t>> Store::find_crop(const std::string& key) const {
  const std::optional<std::string> entry = read(fingerprint(key) + ".crop");
  if (!entry) return std::nullopt;
  return std::vector<std::uint8_t>(entry->begin(), entry->end());
}

void Store::add_crop(const std::string& key, const std::vector<std::uint8_t>& png) const {
  write(fingerprint(key) + ".crop", std::string(io::text_of(png)));
}

// An entry begins with its own fingerprint, as a power cut can leave a file short or zeroed.
std::optional<std::string> Store::read(const std::string& name) const {
  if (!std::filesystem::exists(folder_ / name)) return std::nullopt;
  const std::string file(io::text_of(io::read_file(folder_ / name)));
  std::string content = file.substr(std::min(file.size(), kFingerprintDigits + 1));
  if (!file.starts_with(fingerprint(content))) return std::nullopt;
  return content;
}

void Store::write(const std::string& name, const std::string& content) const {
  io::write_file(folder_ / name, io::bytes_of(fingerprint(content) + " " + content));
}

Store::WorkFolder::WorkFolder(const Store& store) {
  io::make_folder(store.work_root());
  std::string name = store.work_root() / "XXXXXX";
  if (::mkdtemp(name.data()) == nullptr)
    io::naming(name, [error = errno] { io::fail_to("make this folder", error); });
  path_ = name;
}

Store::WorkFolder::~WorkFolder() { remove_quietly(path_); }

}  // namespace stipple::report
