#include "tools/io/gzip_file.h"

#include <algorithm>
#include <new>
#include <utility>

#include "tools/io/stored_image.h"

namespace stipple::io {
namespace {

constexpr int kGzipWindowBits = MAX_WBITS + 16;
constexpr std::size_t kGzipPieceBytes = 1 << 16;

bool has_gzip_member_at(const InputFile& file, std::uint64_t offset) {
  return text_of(file.piece(offset, 2)) == "\x1F\x8B";
}

}  // namespace

bool is_gzip(const InputFile& file) { return has_gzip_member_at(file, 0); }

GzipReader::GzipReader(InputFile file) : file_(std::move(file)), input_(kGzipPieceBytes) {
  if (inflateInit2(&stream_, kGzipWindowBits) != Z_OK) throw std::bad_alloc();
}

GzipReader::~GzipReader() { inflateEnd(&stream_); }

std::size_t GzipReader::read_some(std::uint64_t offset, std::span<std::uint8_t> room) {
  if (offset < position_) {
    position_ = taken_ = stream_.avail_in = 0;
    is_in_member_ = false;
  }
  while (position_ < offset) {
    std::vector<std::uint8_t> skipped(std::min<std::uint64_t>(offset - position_, kGzipPieceBytes));
    if (expand(skipped) == 0) return 0;
  }
  return expand(room);
}

bool GzipReader::start_member() {
  // Like gzip, this ignores other bytes after the last.
  is_in_member_ = has_gzip_member_at(file_, taken_ - stream_.avail_in);
  inflateReset(&stream_);
  return is_in_member_;
}

std::size_t GzipReader::expand(std::span<std::uint8_t> room) {
  std::size_t done = 0;
  while (done < room.size() && (is_in_member_ || start_member())) {
    if (stream_.avail_in == 0) {
      stream_.next_in = input_.data();
      stream_.avail_in = static_cast<uInt>(file_.read_some(taken_, input_));
      taken_ += stream_.avail_in;
    }
    const auto wanted = static_cast<uInt>(std::min<std::size_t>(room.size() - done, INT32_MAX));
    stream_.next_out = &room[done];
    stream_.avail_out = wanted;
    const int status = inflate(&stream_, Z_NO_FLUSH);
    done += wanted - stream_.avail_out;
    position_ += wanted - stream_.avail_out;
    if (status == Z_MEM_ERROR) throw std::bad_alloc();
    if (status != Z_OK && status != Z_STREAM_END)
      refuse_damaged("gzip file", stream_.msg != nullptr ? stream_.msg : kTruncated);
    is_in_member_ = status == Z_OK;
  }
  return done;
}

GzipWriter::GzipWriter(OutputFile& file) : file_(file), output_(kGzipPieceBytes) {
  constexpr int kUsualMemoryLevel = 8;
  if (deflateInit2(&stream_, Z_BEST_SPEED, Z_DEFLATED, kGzipWindowBits, kUsualMemoryLevel,
                   Z_DEFAULT_STRATEGY) != Z_OK)
    throw std::bad_alloc();
}

GzipWriter::~GzipWriter() { deflateEnd(&stream_); }

void GzipWriter::append(ByteSpan bytes) {
  for (std::size_t at = 0; at < bytes.size(); at += kGzipPieceBytes)
    compress(bytes.subspan(at, std::min(kGzipPieceBytes, bytes.size() - at)), Z_NO_FLUSH);
}

void GzipWriter::compress(ByteSpan bytes, int flush) {
  stream_.next_in = const_cast<Bytef*>(bytes.data());
  stream_.avail_in = static_cast<uInt>(bytes.size());
  do {
    stream_.next_out = output_.data();
    stream_.avail_out = static_cast<uInt>(output_.size());
    deflate(&stream_, flush);
    file_.append(ByteSpan(output_).first(output_.size() - stream_.avail_out));
  } while (stream_.avail_out == 0);
}

}  // namespace stipple::io
