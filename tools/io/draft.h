#pragma once

#include <filesystem>
#include <string>

#include "tools/io/descriptor.h"
#include "tools/io/interrupts.h"

// How an output appears whole or not at all. The Errors have no name.

namespace stipple::io {

/// Replacing a link's target keeps the link. That target need not exist yet.
[[nodiscard]] std::filesystem::path follow_links(std::filesystem::path path);

enum class Destination { file, stream };

/// Throws Error if it may not be written.
[[nodiscard]] Destination examine_output(const std::string& path, Existing existing);

/// For a Destination::stream.
[[nodiscard]] Descriptor open_output_stream(const std::string& path);

/// A new file beside `target` that disappears unless it takes the target's place.
class Draft {
 public:
  explicit Draft(std::filesystem::path target);
  ~Draft();
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;

  [[nodiscard]] const Descriptor& file() const { return file_; }

  void publish(std::initializer_list<ByteSpan> parts);

 private:
  Uninterrupted uninterrupted_;
  std::filesystem::path target_;
  std::filesystem::path path_;
  Descriptor file_;
};

/// A hidden folder that disappears unless it becomes `target`, or its files move into that.
class FolderDraft {
 public:
  /// Existing::keep refuses a target that holds anything.
  FolderDraft(const std::string& target, Existing existing);
  ~FolderDraft();
  FolderDraft(const FolderDraft&) = delete;
  FolderDraft& operator=(const FolderDraft&) = delete;

  [[nodiscard]] bool has(const std::string& name) const;
  void add(const std::string& name, ByteSpan bytes) const;
  void publish();

 private:
  Uninterrupted uninterrupted_;
  std::filesystem::path target_;
  std::filesystem::path path_;
  bool is_new_ = false;
};

}  // namespace stipple::io
