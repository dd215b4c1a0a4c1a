#pragma once

#include <string>
#include <vector>

namespace stipple::testing {

/// A new, empty folder that disappears with this object.
class ScratchFolder {
 public:
  ScratchFolder();
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] std::string path(const std::string& name) const { return root_ + "/" + name; }
  /// Of all entries, hidden ones too, sorted.
  [[nodiscard]] std::vector<std::string> names() const;

  [[nodiscard]] std::string read(const std::string& name) const;
  void write(const std::string& name, const std::string& content) const;

 private:
  std::string root_;
};

}  // namespace stipple::testing
