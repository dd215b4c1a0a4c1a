#include "tools/io/jpeg_file.h"

#include <algorithm>
#include <array>
#include <csetjmp>
#include <cstdio>
#include <new>

// These need <cstdio> before them, and this order.
// clang-format off
#include <jpeglib.h>
#include <jerror.h>
// clang-format on

#include "stipple/checks.h"
#include "tools/io/bytes.h"
#include "tools/io/jpeg_markers.h"

namespace stipple::io {
namespace {

// A scan of a few bytes costs a pass over the whole image. Encoders write a dozen or so.
constexpr int kMaxJpegScans = 100;

[[noreturn]] void refuse_kind(const std::string& kind) {
  throw Error(ErrorCode::unsupported, kind + " JPEG files are not supported; convert it to PNG");
}

// libjpeg's state, and the one place that its errors jump to.
class JpegSession {
 public:
  JpegSession() {
    state_.err = jpeg_std_error(&errors_);
    state_.client_data = this;
    errors_.error_exit = on_error;
    errors_.emit_message = on_message;
    progress_.progress_monitor = on_progress;
  }
  ~JpegSession() { jpeg_destroy_decompress(&state_); }
  JpegSession(const JpegSession&) = delete;
  JpegSession& operator=(const JpegSession&) = delete;

  // Calls step(state). Errors leave it by longjmp, so it must hold nothing with a destructor.
  template <class Step>
  void run(const Step& step) {
    if (setjmp(escape_) != 0) fail();
    step(&state_);
  }

  const jpeg_decompress_struct& read_header(ByteSpan file) {
    run([&](j_decompress_ptr state) {
      jpeg_create_decompress(state);
      state->progress = &progress_;
      jpeg_mem_src(state, file.data(), file.size());
      // jpeg_save_markers() would take a time that grows with the square of their number.
      jpeg_set_marker_processor(state, JPEG_APP0 + 1, on_marker);
      jpeg_set_marker_processor(state, JPEG_APP0 + 2, on_marker);
      jpeg_set_marker_processor(state, JPEG_APP0 + 13, on_marker);
      jpeg_set_marker_processor(state, JPEG_COM, on_comment);
      jpeg_read_header(state, TRUE);
    });
    may_lack_end_ = state_.arith_code == FALSE && jpeg_has_multiple_scans(&state_) == FALSE;
    return state_;
  }

  void give_to(StoredImage& stored) const {
    markers_.give_to(stored);
    if (has_comments_) stored.drop_comments();
    if (lacks_end_)
      stored.warn({"it has all its pixels, but not the marker that ends a JPEG", false});
    if (message_[0] != '\0')
      stored.warn({std::string("irregular JPEG: ") + message_.data(), false});
  }

 private:
  static JpegSession& of(void* client_data) { return *static_cast<JpegSession*>(client_data); }

  [[noreturn]] static void on_error(j_common_ptr state) {
    state->err->format_message(state, of(state->client_data).message_.data());
    std::longjmp(of(state->client_data).escape_, 1);
  }

  // After most warnings libjpeg would go on with pixels that it makes up.
  static void on_message(j_common_ptr state, int level) {
    if (level >= 0) return;  // Only a trace.
    const int code = state->err->msg_code;
    JpegSession& session = of(state->client_data);
    // Only a single Huffman scan goes on to tell whether more than the end marker is missing.
    if (code == JWRN_JPEG_EOF && session.may_lack_end_) {
      session.lacks_end_ = true;
      return;
    }
    if (code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR && code != JWRN_ADOBE_XFORM &&
        code != JWRN_NOT_SEQUENTIAL) {
      on_error(state);
    }
    state->err->format_message(state, of(state->client_data).message_.data());
  }

  static void on_progress(j_common_ptr state) {
    JpegSession& session = of(state->client_data);
    if (session.state_.input_scan_number > kMaxJpegScans) std::longjmp(session.escape_, 1);
  }

  // The source holds the whole file. A segment's length counts its own two bytes.
  static boolean on_marker(j_decompress_ptr state) {
    jpeg_source_mgr& source = *state->src;
    const ByteSpan rest(source.next_input_byte, source.bytes_in_buffer);
    const std::size_t length =
        rest.size() < 2 ? 2 : std::max<std::size_t>(load_word<std::uint16_t>(rest.data()), 2);
    if (length > rest.size()) ERREXIT(state, JWRN_JPEG_EOF);
    of(state->client_data).markers_.add(rest.subspan(2, length - 2));
    source.next_input_byte += length;
    source.bytes_in_buffer -= length;
    return TRUE;
  }

  static boolean on_comment(j_decompress_ptr state) {
    of(state->client_data).has_comments_ = true;
    return on_marker(state);
  }

  [[noreturn]] void fail() const {
    if (lacks_end_) refuse_damaged("JPEG", kTruncated);
    if (state_.input_scan_number > kMaxJpegScans) {
      throw Error(ErrorCode::limit_exceeded,
                  "the JPEG has more than " + std::to_string(kMaxJpegScans) + " scans");
    }
    switch (errors_.msg_code) {
      case JERR_OUT_OF_MEMORY:
        throw std::bad_alloc();
      case JERR_BAD_PRECISION:
        refuse_kind(std::to_string(state_.data_precision) + "-bit");
      case JERR_SOF_UNSUPPORTED:
        refuse_kind("lossless and hierarchical");
      case JERR_IMAGE_TOO_BIG:
        throw Error(ErrorCode::limit_exceeded,
                    "no side of a JPEG may exceed " + std::to_string(JPEG_MAX_DIMENSION));
      case JWRN_JPEG_EOF:
        refuse_damaged("JPEG", kTruncated);
      default:
        refuse_damaged("JPEG", message_.data());
    }
  }

  jpeg_decompress_struct state_{};
  jpeg_error_mgr errors_{};
  jpeg_progress_mgr progress_{};
  std::jmp_buf escape_{};
  std::array<char, JMSG_LENGTH_MAX> message_{};
  JpegMarkers markers_;
  bool has_comments_ = false;
  bool may_lack_end_ = false;
  bool lacks_end_ = false;
};

void check_jpeg_header(const jpeg_decompress_struct& header, ByteSpan file,
                       const Runtime& runtime) {
  check_size(header.image_width, header.image_height, runtime);
  // libjpeg-turbo 3 opens these, but they need other calls, and follow other conventions. A
  // lossless scan has its predictor where others have their first coefficient.
  if (header.data_precision != 8) refuse_kind(std::to_string(header.data_precision) + "-bit");
  if (header.progressive_mode == FALSE && header.Ss > 0 && header.Se == 0)
    refuse_kind("lossless and hierarchical");
  if (header.out_color_space != JCS_GRAYSCALE && header.out_color_space != JCS_RGB &&
      header.out_color_space != JCS_CMYK)
    throw Error(ErrorCode::unsupported,
                "the JPEG is neither grey, RGB nor CMYK; convert it to RGB");
  // With Huffman codes, no block takes less than a bit.
  const jpeg_component_info& first = header.comp_info[0];
  const std::uint64_t blocks = std::uint64_t{first.width_in_blocks} * first.height_in_blocks;
  if (header.arith_code == FALSE && blocks / 8 > file.size()) refuse_damaged("JPEG", kTruncated);
}

// Adobe's files, which are nearly all, store how much light each ink lets through.
void convert_cmyk(bool is_inverted, StoredImage& stored, const Runtime& runtime) {
  const std::vector<std::uint8_t> inks = std::move(stored.image.bytes);
  stored.allocate(stored.image.layout.width, stored.image.layout.height, 3, SampleType::uint8,
                  runtime);
  const auto light = [&](std::size_t i) { return is_inverted ? inks[i] : UINT8_MAX - inks[i]; };
  auto next = stored.image.bytes.begin();
  for (std::size_t i = 0; i < inks.size(); i += 4) {
    for (int ink = 0; ink < 3; ++ink)
      *next++ = static_cast<std::uint8_t>((light(i + ink) * light(i + 3) + 127) / UINT8_MAX);
  }
  stored.warn(
      {"its CMYK is converted to RGB without a colour profile, so its colours are approximate",
       false});
}

std::optional<Resolution> resolution_of(const jpeg_decompress_struct& header) {
  if (header.density_unit > 2 || header.X_density == 0 || header.Y_density == 0 ||
      (header.density_unit == 0 && header.X_density == header.Y_density))
    return std::nullopt;
  return Resolution{static_cast<float>(header.X_density), static_cast<float>(header.Y_density),
                    Resolution::Unit{header.density_unit}};
}

}  // namespace

bool is_jpeg(ByteSpan file) { return text_of(file).starts_with("\xFF\xD8\xFF"); }

StoredImage parse_jpeg(ByteSpan file, const Runtime& runtime) {
  JpegSession session;
  const jpeg_decompress_struct& header = session.read_header(file);
  check_jpeg_header(header, file, runtime);

  StoredImage stored;
  stored.allocate(header.image_width, header.image_height, header.num_components, SampleType::uint8,
                  runtime);
  stored.image.metadata.resolution = resolution_of(header);
  std::uint8_t* const pixels = stored.image.bytes.data();
  const std::size_t row_bytes = stored.image.layout.stride;
  session.run([&](j_decompress_ptr state) {
    state->dct_method = JDCT_ISLOW;  // The accurate one, and the same on every machine.
    jpeg_start_decompress(state);
    while (state->output_scanline < state->output_height) {
      JSAMPROW row = pixels + state->output_scanline * row_bytes;
      jpeg_read_scanlines(state, &row, 1);
    }
    jpeg_finish_decompress(state);
  });
  session.give_to(stored);
  if (header.out_color_space == JCS_CMYK)
    convert_cmyk(header.saw_Adobe_marker != FALSE, stored, runtime);
  return stored;
}

}  // namespace stipple::io
