#include "decoder/stack/unpacker.h"

#include <utility>

#include "decoder/parts.h"
#include "decoder/values/values.h"
#include "format/stack/frame_metadata.h"

namespace stipple {

PacketContents open_packet(std::span<const std::uint8_t> packet, const PacketHead& head,
                           const Runtime& runtime) {
  const SectionViews sections = packet_sections(packet, head);
  Code code = code_in_sections({sections.begin() + 1, sections.end()}, runtime);
  PixelLayout frame = decoded_layout(code.header);
  require_sound_packet(frame.height % head.frames == 0 && !code.has(kMetadataPart));
  frame.height /= head.frames;
  return {std::move(code), frame, sections[0]};
}

std::vector<Metadata> metadata_in(const PacketContents& contents, int frames,
                                  const Metadata& before) {
  const PixelLayout& frame = contents.frame;
  // Lest a mask that is inherited be copied for frames of another size.
  require_sound_packet(before.mask.empty() ||
                       before.mask.size() == Size{frame.width, frame.height}.area());
  std::vector<Metadata> all =
      read_frame_metadata(contents.metadata, frames, before, {frame.width, frame.height});
  for (const Metadata& metadata : all)
    require_sound_packet(metadata.palette.empty() || (frame.channels == 1 && is_plain(frame.type)));
  return all;
}

std::vector<Frame> Unpacker::unpack(std::span<const std::uint8_t> packet, const PacketHead& head) {
  const bool follows = !head.is_key && precedes(head);
  const std::optional<Last> last = std::exchange(last_, std::nullopt);
  const PacketContents contents = open_packet(packet, head, runtime_);
  const Code& code = contents.code;
  const PixelLayout& layout = contents.frame;
  require_sound_packet(head.is_key || (follows && layout == last->frame));
  if (head.is_fresh) carry_ = {};
  std::vector<Metadata> metadata =
      metadata_in(contents, head.frames, follows ? last->metadata : Metadata());
  Raster slab = decode_parts({code, pool_, head.frames, &carry_}).take_samples();
  carry_.keep_frame(code, view_of(slab), head.frames);
  last_ = {packet_check(packet), head.end_frame(), layout, metadata.back()};

  std::vector<Frame> frames(head.frames);
  const auto bytes = std::ssize(slab.bytes) / head.frames;
  for (int i = 0; i < head.frames; ++i) {
    frames[i] = {head.first_frame + i, {layout, {}, std::move(metadata[i])}};
    if (head.frames > 1)
      frames[i].raster.bytes.assign(slab.bytes.begin() + i * bytes,
                                    slab.bytes.begin() + (i + 1) * bytes);
  }
  if (head.frames == 1) frames[0].raster.bytes = std::move(slab.bytes);
  return frames;
}

}  // namespace stipple
