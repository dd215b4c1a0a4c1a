#include "tests/support/scratch_folder.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <stdexcept>

#include "tools/io/file.h"

namespace stipple::testing {

ScratchFolder::ScratchFolder()
    : root_(std::filesystem::temp_directory_path() / "stipple-test-XXXXXX") {
  if (::mkdtemp(root_.data()) == nullptr) throw std::runtime_error("cannot make " + root_);
}

ScratchFolder::~ScratchFolder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::vector<std::string> ScratchFolder::names() const {
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(root_)) {
    names.push_back(entry.path().filename());
  }
  std::sort(names.begin(), names.end());
  return names;
}

std::string ScratchFolder::read(const std::string& name) const {
  return std::string(io::text_of(io::read_file(path(name))));
}

void ScratchFolder::write(const std::string& name, const std::string& content) const {
  io::write_file(path(name), io::bytes_of(content));
}

}  // namespace stipple::testing
