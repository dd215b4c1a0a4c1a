#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "tools/io/draft.h"
#include "tools/io/input_file.h"

namespace stipple::io {

/// write_file() in pieces: nothing appears before publish(). What is meant for a pipe or a device
/// waits in a temporary file. Its Errors have no name.
class OutputFile {
 public:
  OutputFile(std::string path, Existing existing);

  void append(ByteSpan bytes) { write_at(size_, bytes); }
  void write_at(std::uint64_t offset, ByteSpan bytes);
  [[nodiscard]] InputFile written() const { return {file_, size_}; }

  void publish();

 private:
  std::string path_;
  std::shared_ptr<Draft> draft_;
  std::shared_ptr<const Descriptor> file_;
  std::uint64_t size_ = 0;
};

}  // namespace stipple::io
