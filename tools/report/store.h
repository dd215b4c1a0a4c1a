#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "tools/report/results.h"

namespace stipple::report {

/// Sixteen hexadecimal digits that stand for these bytes.
[[nodiscard]] std::string fingerprint(std::string_view bytes);

/// What has been measured so far, in a folder. Each entry is a file that is written whole or not at
/// all, so a run can end at any moment, and threads need not take turns.
class Store {
 public:
  /// Makes the folder if need be. Throws Error, also if another run is using it.
  explicit Store(const std::filesystem::path& folder);
  /// Removes the work folders.
  ~Store();
  Store(const Store&) = delete;
  Store& operator=(const Store&) = delete;

  // `key` says all that a measurement depends on. A damaged entry counts as absent.
  [[nodiscard]] std::optional<Point> find_point(const std::string& key) const;
  void add_point(const std::string& key, const Point& point) const;
  [[nodiscard]] std::optional<std::vector<std::uint8_t>> find_crop(const std::string& key) const;
  void add_crop(const std::string& key, const std::vector<std::uint8_t>& png) const;

  /// A new, empty folder for one task.
  class WorkFolder {
   public:
    explicit WorkFolder(const Store& store);
    ~WorkFolder();
    WorkFolder(const WorkFolder&) = delete;
    WorkFolder& operator=(const WorkFolder&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

   private:
    std::filesystem::path path_;
  };

 private:
  [[nodiscard]] std::filesystem::path work_root() const { return folder_ / "work"; }
  [[nodiscard]] std::optional<std::string> read(const std::string& name) const;
  void write(const std::string& name, const std::string& content) const;

  std::filesystem::path folder_;
  int lock_ = -1;
};

}  // namespace stipple::report
