#include "tools/io/draft.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace stipple::io {
namespace {

namespace fs = std::filesystem;

// Calls create() with one hidden `path` in `folder` after another, until that name is not taken.
template <class Create>
int create_hidden(const fs::path& folder, fs::path& path, const Create& create) {
  const std::string stem = ".stipple-" + std::to_string(::getpid()) + "-";
  for (int attempt = 0;; ++attempt) {
    path = folder / (stem + std::to_string(attempt));
    const int result = create(path);
    if (result >= 0 || errno != EEXIST) return result;
  }
}

int create_new_file(const fs::path& path) {
  return ::open(path.c_str(), O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, DEFFILEMODE);
}

void move_into_place(const fs::path& from, const fs::path& to) {
  if (::rename(from.c_str(), to.c_str()) != 0) fail_to("write", errno);
}

[[noreturn]] void refuse_existing() {
  throw Error(ErrorCode::io_failure, "already exists; name an output, or add --force");
}

}  // namespace

fs::path follow_links(fs::path path) {
  constexpr int kMaxLinks = 40;  // Beyond this, the system reports a loop.
  std::error_code error;
  for (int count = 0; count < kMaxLinks && fs::is_symlink(path, error); ++count) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

Destination examine_output(const std::string& path, Existing existing) {
  if (path.empty()) throw Error(ErrorCode::invalid_argument, "the file name is empty");
  if (is_standard_output(path)) return Destination::stream;
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) {
    if (errno != ENOENT) fail_to("write", errno);
    return Destination::file;
  }
  if (S_ISDIR(status.st_mode)) fail_to("write", EISDIR);
  if (existing == Existing::keep) refuse_existing();
  if (::access(path.c_str(), W_OK) != 0) fail_to("write", errno);
  return S_ISREG(status.st_mode) ? Destination::file : Destination::stream;
}

Descriptor open_output_stream(const std::string& path) {
  return {
      is_standard_output(path) ? ::dup(STDOUT_FILENO) : ::open(path.c_str(), O_WRONLY | O_CLOEXEC),
      "write"};
}

Draft::Draft(fs::path target)
    : target_(std::move(target)),
      file_(create_hidden(target_.parent_path(), path_, create_new_file), "write") {}

Draft::~Draft() {
  if (!path_.empty()) ::unlink(path_.c_str());
}

void Draft::publish(std::initializer_list<ByteSpan> parts) {
  struct stat old {};
  if (::stat(target_.c_str(), &old) == 0) ::fchmod(file_.number(), old.st_mode & ACCESSPERMS);
  file_.write_and_close(parts);
  throw_if_interrupted();
  move_into_place(path_, target_);
  path_.clear();
}

FolderDraft::FolderDraft(const std::string& target, Existing existing) : target_(target) {
  if (target.empty()) throw Error(ErrorCode::invalid_argument, "the folder's name is empty");
  if (!target_.has_filename()) target_ = target_.parent_path();
  target_ = follow_links(target_);
  std::error_code error;
  is_new_ = !fs::exists(target_, error);
  if (!is_new_ && !fs::is_directory(target_, error)) fail_to("write", ENOTDIR);
  if (!is_new_ && existing == Existing::keep && !fs::is_empty(target_, error)) refuse_existing();
  const auto create = [](const fs::path& path) { return ::mkdir(path.c_str(), ACCESSPERMS); };
  if (create_hidden(is_new_ ? target_.parent_path() : target_, path_, create) != 0)
    fail_to("write", errno);
}

FolderDraft::~FolderDraft() {
  std::error_code error;
  if (!path_.empty()) fs::remove_all(path_, error);
}

bool FolderDraft::has(const std::string& name) const {
  return ::access((path_ / name).c_str(), F_OK) == 0;
}

void FolderDraft::add(const std::string& name, ByteSpan bytes) const {
  // What would stop publish() half-way must show now.
  (void)examine_output(target_ / name, Existing::replace);
  Descriptor(create_new_file(path_ / name), "write").write_and_close({bytes});
}

void FolderDraft::publish() {
  throw_if_interrupted();
  if (is_new_) {
    move_into_place(path_, target_);
    path_.clear();
    return;
  }
  for_each_entry(path_, [&](const fs::directory_entry& entry) {
    move_into_place(entry.path(), target_ / entry.path().filename());
  });
}

}  // namespace stipple::io
