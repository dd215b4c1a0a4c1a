#pragma once

#include <tiffio.h>

#include <array>
#include <cstdint>
#include <exception>
#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "tools/io/input_file.h"
#include "tools/io/output_file.h"

namespace stipple::io {

/// A TIFF file, open in libtiff, whose messages come here and not to standard error.
class TiffHandle {
 public:
  /// Opens `file` for reading. Throws Error.
  explicit TiffHandle(InputFile file);
  /// Opens an empty `file` for writing, with a mode as for TIFFOpen(). Throws Error.
  TiffHandle(std::vector<std::uint8_t>& file, const char* mode);
  TiffHandle(OutputFile& file, const char* mode);
  TiffHandle(const TiffHandle&) = delete;
  TiffHandle& operator=(const TiffHandle&) = delete;

  [[nodiscard]] TIFF* get() const { return tiff_.get(); }
  [[nodiscard]] const InputFile& input() const { return input_; }

  /// A tag of one value, or else the standard's default. `Value` must be the tag's own type.
  template <class Value>
  [[nodiscard]] std::optional<Value> field(std::uint32_t tag) const {
    Value value{};
    if (TIFFGetFieldDefaulted(get(), tag, &value) != 1) return std::nullopt;
    return value;
  }

  /// Throws Error if libtiff refuses it.
  template <class... Values>
  void set(std::uint32_t tag, Values... values) const {
    require(TIFFSetField(get(), tag, values...) == 1);
  }

  /// A tag of bytes; empty if there is none.
  [[nodiscard]] ByteSpan bytes(std::uint32_t tag) const;

  /// Throws an Error with libtiff's reason, unless a call went well and stayed within the file.
  void require(bool went_well) const;

  /// The first of each since forget_messages(); empty if there was none.
  [[nodiscard]] std::string_view error() const { return error_.data(); }
  [[nodiscard]] std::string_view warning() const { return warning_.data(); }
  /// The first warning that may mean made-up pixels.
  [[nodiscard]] std::string_view grave_warning() const { return grave_warning_.data(); }
  void forget_messages() { error_[0] = warning_[0] = grave_warning_[0] = '\0'; }

 private:
  using Message = std::array<char, 256>;

  void open(const char* mode);
  [[nodiscard]] bool is_writing() const { return memory_ != nullptr || output_ != nullptr; }
  /// What there is to read, which libtiff does even while it writes.
  [[nodiscard]] InputFile content() const;

  static tmsize_t read(thandle_t handle, void* to, tmsize_t count);
  static tmsize_t write(thandle_t handle, void* from, tmsize_t count);
  static toff_t seek(thandle_t handle, toff_t offset, int origin);
  static int on_warning(TIFF* tiff, void* handle, const char* module, const char* format,
                        va_list arguments);
  static int keep_first(TIFF* tiff, void* message, const char* module, const char* format,
                        va_list arguments);

  InputFile input_;
  std::vector<std::uint8_t>* memory_ = nullptr;
  OutputFile* output_ = nullptr;
  std::uint64_t position_ = 0;
  bool read_past_end_ = false;
  /// An exception must not pass through libtiff.
  std::exception_ptr failure_;
  Message error_{};
  Message warning_{};
  Message grave_warning_{};
  /// Last, because closing uses all of the above.
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_{nullptr, TIFFClose};
};

}  // namespace stipple::io
