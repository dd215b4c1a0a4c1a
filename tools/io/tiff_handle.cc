#include "tools/io/tiff_handle.h"

#include <algorithm>
#include <cstdio>
#include <cstring>
#include <new>

#include "tools/io/stored_image.h"

namespace stipple::io {

TiffHandle::TiffHandle(InputFile file) : input_(std::move(file)) { open("rm"); }

TiffHandle::TiffHandle(std::vector<std::uint8_t>& file, const char* mode) : memory_(&file) {
  open(mode);
}

TiffHandle::TiffHandle(OutputFile& file, const char* mode) : output_(&file) { open(mode); }

InputFile TiffHandle::content() const {
  if (memory_ != nullptr) return InputFile(*memory_);
  return output_ != nullptr ? output_->written() : input_;
}

void TiffHandle::open(const char* mode) {
  const std::unique_ptr<TIFFOpenOptions, void (*)(TIFFOpenOptions*)> options(TIFFOpenOptionsAlloc(),
                                                                             TIFFOpenOptionsFree);
  if (!options) throw std::bad_alloc();
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), keep_first, &error_);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_warning, this);
  if (!is_writing()) {
    // libtiff's own buffers hold a codec's state, or parts of the file widened to 64 bits.
    constexpr tmsize_t kCodecBytes = 1 << 28;
    TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(),
                                        kCodecBytes + 8 * static_cast<tmsize_t>(input_.size()));
  }
  const auto close = [](thandle_t /*handle*/) { return 0; };
  const auto size = [](thandle_t handle) -> toff_t {
    return static_cast<TiffHandle*>(handle)->content().size();
  };
  tiff_.reset(TIFFClientOpenExt("TIFF", mode, this, read, write, seek, close, size, nullptr,
                                nullptr, options.get()));
  require(tiff_ != nullptr);
}

ByteSpan TiffHandle::bytes(std::uint32_t tag) const {
  std::uint32_t count = 0;
  const std::uint8_t* data = nullptr;
  if (TIFFGetField(get(), tag, &count, &data) != 1 || data == nullptr) return {};
  return {data, count};
}

void TiffHandle::require(bool went_well) const {
  if (failure_) std::rethrow_exception(failure_);
  // libtiff would merely skip a tag that is cut off.
  if (read_past_end_) refuse_damaged("TIFF", kTruncated);
  if (went_well) return;
  throw_if_out_of_memory(error());
  const std::string cause(error().empty() ? "its data cannot be read" : error());
  if (!is_writing()) refuse_damaged("TIFF", cause);
  throw Error(ErrorCode::io_failure, "cannot make a TIFF: " + cause);
}

tmsize_t TiffHandle::read(thandle_t handle, void* to, tmsize_t count) {
  TiffHandle& self = *static_cast<TiffHandle*>(handle);
  try {
    const auto taken = static_cast<tmsize_t>(self.content().read_some(
        self.position_, {static_cast<std::uint8_t*>(to), static_cast<std::size_t>(count)}));
    if (taken < count && !self.is_writing()) self.read_past_end_ = true;
    self.position_ += taken;
    return taken;
  } catch (...) {
    self.failure_ = std::current_exception();
    return -1;
  }
}

tmsize_t TiffHandle::write(thandle_t handle, void* from, tmsize_t count) {
  TiffHandle& self = *static_cast<TiffHandle*>(handle);
  if (!self.is_writing()) return -1;
  const ByteSpan bytes(static_cast<const std::uint8_t*>(from), count);
  try {
    if (self.output_ != nullptr) {
      self.output_->write_at(self.position_, bytes);
    } else {
      self.memory_->resize(std::max<std::uint64_t>(self.memory_->size(), self.position_ + count));
      std::ranges::copy(bytes, self.memory_->data() + self.position_);
    }
  } catch (...) {
    self.failure_ = std::current_exception();
    return -1;
  }
  self.position_ += count;
  return count;
}

toff_t TiffHandle::seek(thandle_t handle, toff_t offset, int origin) {
  TiffHandle& self = *static_cast<TiffHandle*>(handle);
  if (origin == SEEK_CUR) offset += self.position_;
  if (origin == SEEK_END) offset += self.content().size();
  return self.position_ = offset;
}

int TiffHandle::on_warning(TIFF* tiff, void* handle, const char* module, const char* format,
                           va_list arguments) {
  // After any other warning, a codec may go on with pixels that it makes up.
  constexpr auto kHarmless = std::to_array<std::string_view>(
      {"Old-style LZW", "exceeds expected dimensions", "progressive mode", "extraneous bytes",
       "Discarding", "not terminated with EOI code", "Auto-corrected former TIFF subsampling",
       "unknown JFIF revision"});
  TiffHandle& self = *static_cast<TiffHandle*>(handle);
  Message message{};
  keep_first(tiff, &message, module, format, arguments);
  const bool is_harmless = std::ranges::any_of(kHarmless, [&](std::string_view words) {
    return std::string_view(message.data()).find(words) != std::string_view::npos;
  });
  if (self.warning_[0] == '\0') self.warning_ = message;
  if (self.grave_warning_[0] == '\0' && !is_harmless) self.grave_warning_ = message;
  return 1;
}

int TiffHandle::keep_first(TIFF* /*tiff*/, void* message, const char* /*module*/,
                           const char* format, va_list arguments) {
  Message& text = *static_cast<Message*>(message);
  if (text[0] == '\0') std::vsnprintf(text.data(), text.size(), format, arguments);
  std::replace(text.begin(), text.end(), '\n', ' ');
  return 1;  // Keeps it from the process-wide handler.
}

}  // namespace stipple::io
