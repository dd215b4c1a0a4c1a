#include "tools/io/webp_file.h"

#ifdef STIPPLE_HAS_WEBP
#include <webp/decode.h>
#include <webp/demux.h>
#endif

#include <memory>
#include <new>

namespace stipple::io {

bool is_webp(ByteSpan file) {
  return file.size() >= 12 && text_of(file).starts_with("RIFF") &&
         text_of(file).substr(8, 4) == "WEBP";
}

#ifdef STIPPLE_HAS_WEBP

namespace {

void check_webp_status(VP8StatusCode status) {
  if (status == VP8_STATUS_OUT_OF_MEMORY) throw std::bad_alloc();
  if (status == VP8_STATUS_NOT_ENOUGH_DATA) refuse_damaged("WebP", kTruncated);
  if (status != VP8_STATUS_OK) refuse_damaged("WebP", "its data cannot be read");
}

// Empty if there is none.
ByteSpan webp_chunk(const WebPDemuxer* chunks, const char* name) {
  WebPChunkIterator found;
  if (WebPDemuxGetChunk(chunks, name, 1, &found) == 0) return {};
  const ByteSpan content(found.chunk.bytes, found.chunk.size);  // In the file's own memory.
  WebPDemuxReleaseChunkIterator(&found);
  return content;
}

void read_webp_metadata(ByteSpan file, StoredImage& stored) {
  const WebPData data{file.data(), file.size()};
  const std::unique_ptr<WebPDemuxer, void (*)(WebPDemuxer*)> chunks(WebPDemux(&data),
                                                                    WebPDemuxDelete);
  if (!chunks) refuse_damaged("WebP", "its chunks cannot be read");
  const ByteSpan profile = webp_chunk(chunks.get(), "ICCP");
  if (profile.size() > kMaxProfileBytes) refuse_huge_profile();
  stored.image.metadata.icc_profile.assign(profile.begin(), profile.end());
  if (const ByteSpan exif = webp_chunk(chunks.get(), "EXIF"); !exif.empty()) stored.take_exif(exif);
  if (!webp_chunk(chunks.get(), "XMP ").empty()) stored.drop_xmp();
}

}  // namespace

StoredImage parse_webp(ByteSpan file, const Runtime& runtime) {
  WebPDecoderConfig config;
  WebPInitDecoderConfig(&config);
  check_webp_status(WebPGetFeatures(file.data(), file.size(), &config.input));
  if (config.input.has_animation != 0) refuse_several("an animated WebP", "frame");
  const bool has_alpha = config.input.has_alpha != 0;
  StoredImage stored;
  stored.allocate(config.input.width, config.input.height, has_alpha ? 4 : 3, SampleType::uint8,
                  runtime);
  config.output.colorspace = has_alpha ? MODE_RGBA : MODE_RGB;
  config.output.is_external_memory = 1;
  config.output.u.RGBA = {stored.image.bytes.data(), static_cast<int>(stored.image.layout.stride),
                          stored.image.bytes.size()};
  check_webp_status(WebPDecode(file.data(), file.size(), &config));
  read_webp_metadata(file, stored);
  return stored;
}

#else

StoredImage parse_webp(ByteSpan /*file*/, const Runtime& /*runtime*/) { refuse_unbuilt("WebP"); }

#endif

}  // namespace stipple::io
