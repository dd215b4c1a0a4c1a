#pragma once

#include <zlib.h>

#include <cstdint>
#include <span>
#include <vector>

#include "tools/io/input_file.h"
#include "tools/io/output_file.h"

// Gzipped files, in pieces. Each function throws an Error without a name.

namespace stipple::io {

[[nodiscard]] bool is_gzip(const InputFile& file);

/// What a file of one or more members expands to. It expands no more than is asked for.
class GzipReader {
 public:
  explicit GzipReader(InputFile file);
  ~GzipReader();
  GzipReader(const GzipReader&) = delete;
  GzipReader& operator=(const GzipReader&) = delete;

  /// As InputFile's. Going back starts afresh. Only a read that reaches past a member's end has
  /// tested its check value.
  [[nodiscard]] std::size_t read_some(std::uint64_t offset, std::span<std::uint8_t> room);

 private:
  std::size_t expand(std::span<std::uint8_t> room);
  /// False if there is none.
  bool start_member();

  InputFile file_;
  z_stream stream_{};
  std::vector<std::uint8_t> input_;
  /// How much of the file has been put into `input_`, and how much has come out.
  std::uint64_t taken_ = 0;
  std::uint64_t position_ = 0;
  bool is_in_member_ = false;
};

class GzipWriter {
 public:
  explicit GzipWriter(OutputFile& file);
  ~GzipWriter();
  GzipWriter(const GzipWriter&) = delete;
  GzipWriter& operator=(const GzipWriter&) = delete;

  void append(ByteSpan bytes);
  void finish() { compress({}, Z_FINISH); }

 private:
  void compress(ByteSpan bytes, int flush);

  OutputFile& file_;
  z_stream stream_{};
  std::vector<std::uint8_t> output_;
};

}  // namespace stipple::io
