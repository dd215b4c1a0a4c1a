#include "format/stack/frame_metadata.h"

#include "format/entropy/varint.h"
#include "format/stack/packet.h"

namespace stipple {

std::uint64_t weight_of(const Metadata& metadata) {
  std::uint64_t weight =
      metadata.icc_profile.size() + sizeof(PaletteColour) * metadata.palette.size();
  for (const Tag& tag : metadata.tags) weight += 64 + tag.name.size() + tag.value.size();
  return weight;
}

Stream write_frame_metadata(std::span<const Metadata> frames, const Metadata& before, Size size) {
  Stream section;
  for (std::size_t i = 0; i < frames.size(); ++i) {
    if (frames[i] == (i > 0 ? frames[i - 1] : before)) continue;
    const Stream stream = write_metadata(frames[i], size);
    put_varint(i, section);
    put_varint(stream.size(), section);
    section.insert(section.end(), stream.begin(), stream.end());
  }
  return section;
}

std::vector<Metadata> read_frame_metadata(std::span<const std::uint8_t> section, int frames,
                                          const Metadata& before, Size size) {
  std::size_t at = 0;
  const auto number = [&] {
    const std::optional<std::uint64_t> read = read_varint([&] {
      require_sound_packet(at < section.size());
      return section[at++];
    });
    require_sound_packet(read.has_value());
    return *read;
  };
  const auto next_change = [&] { return at < section.size() ? number() : UINT64_MAX; };
  std::vector<Metadata> all;
  all.reserve(frames);
  std::uint64_t weight = 0;
  std::uint64_t change = next_change();
  while (std::ssize(all) < frames) {
    if (change == all.size()) {
      const std::uint64_t bytes = number();
      require_sound_packet(bytes <= section.size() - at);
      all.push_back(read_metadata(section.subspan(at, bytes), size));
      at += bytes;
      change = next_change();
    } else {
      all.push_back(all.empty() ? before : all.back());
    }
    require_sound_packet((weight += weight_of(all.back())) <= kMaxPacketMetadata);
  }
  require_sound_packet(change == UINT64_MAX);
  return all;
}

}  // namespace stipple
