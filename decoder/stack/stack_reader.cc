// The reader of a stack's file. It walks over the packets to count and check them, and once more
// to decode them.

#include <algorithm>
#include <utility>

#include "codec/base/checks.h"
#include "codec/base/number_list.h"
#include "decoder/parts.h"
#include "decoder/stack/packet_walk.h"
#include "decoder/stack/unpacker.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// Adds what a further packet tells.
void add_packet_info(const FileInfo& more, FileInfo& all) {
  for (const PartInfo& part : more.parts) {
    const auto same = std::ranges::find(all.parts, part.name, &PartInfo::name);
    if (same == all.parts.end()) {
      all.parts.push_back(part);
    } else {
      same->bytes += part.bytes;
    }
    if (part.name == "pyramid" || more.samples) all.mode = more.mode;
  }
  if (!all.samples) all.samples = more.samples;
  for (const double value : more.no_data) {
    if (all.no_data.size() < ValueMap::kMaxSpecials) add_once(value, all.no_data);
  }
  // A packet that is lossless keeps any bound.
  if (all.max_error == 0.0 && more.max_error != 0.0) {
    all.max_error = more.max_error;
    all.max_error_percent = more.max_error_percent;
  } else if (more.max_error != 0.0) {
    for (const auto bound : {&FileInfo::max_error, &FileInfo::max_error_percent})
      all.*bound = all.*bound && more.*bound ? std::max(all.*bound, more.*bound) : std::nullopt;
  }
}

ByteSource source_of(std::span<const std::uint8_t> file) {
  return {file.size(), [file](std::uint64_t offset, std::span<std::uint8_t> to) {
            std::copy_n(file.data() + offset, to.size(), to.begin());
          }};
}

}  // namespace

class StackReader::State {
 public:
  State(ByteSource source, const FrameSelection& selection, const Runtime& runtime)
      : source_(std::move(source)),
        first_(selection.first),
        end_(selection.end.value_or(UINT64_MAX)),
        runtime_(runtime),
        unpacker_(runtime) {
    if (first_ >= end_) throw Error(ErrorCode::invalid_argument, "no frames are selected");
    const bool is_all = first_ == 0 && !selection.end;
    if (!is_all && !selection.partial) find_start();
    std::optional<std::string> damage = count_packets();
    // Only now, as even the first bytes may be damaged.
    if (info_.packets == 0) check_signature(walk().read(0, 2), kStackVersion);
    const bool is_beyond = first_ >= info_.all_frames || selection.end > info_.all_frames;
    if (is_beyond && !damage) {
      throw Error(ErrorCode::invalid_argument,
                  "the stack has only the frames 0 to " + std::to_string(info_.all_frames - 1));
    }
    if (selection.end && info_.frames == end_ - first_) damage.reset();
    if (info_.frames == 0)
      throw Error(ErrorCode::damaged_file, damage.value_or("the file is damaged") +
                                               ", and no frame that was asked for is whole");
    if (damage && !selection.partial) {
      throw Error(ErrorCode::damaged_file,
                  *damage + "; partial decoding (--partial) gives the frames that are whole");
    }
    info_.damage = std::move(damage);
    walk_.emplace(walk());
  }

  [[nodiscard]] const StackInfo& info() const { return info_; }

  std::optional<Frame> next() {
    while (given_ < info_.frames) {
      if (taken_ == frames_.size()) unpack_next();
      Frame& frame = frames_[taken_++];
      if (frame.index < first_) continue;
      report_progress(runtime_, static_cast<double>(++given_) / static_cast<double>(info_.frames));
      return std::move(frame);
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] PacketWalk walk() const {
    return PacketWalk(source_, first_checked_, end_checked_);
  }

  // From the heads alone. It spares the checks, unless recordings were joined and count anew.
  void find_start() {
    PacketWalk heads(source_, 0, 0);
    std::uint64_t start = 0;
    while (const std::optional<PlacedPacket> packet = heads.next()) {
      if (packet->first >= end_) break;
      if (packet->recording > 0) return;
      if (packet->head.is_key && packet->first <= first_) start = packet->first;
    }
    first_checked_ = start;
    end_checked_ = end_;
  }

  // Returns what is wrong with the file.
  std::optional<std::string> count_packets() {
    PacketWalk packets = walk();
    ThreadPool pool(1);
    while (const std::optional<PlacedPacket> packet = packets.next()) {
      report_progress(runtime_, 0);
      ++info_.packets;
      info_.key_frames += packet->head.is_key ? 1 : 0;
      if (packet->head.is_key && packet->first <= first_) start_ = packet->first;
      if (packet->end() <= first_ || packet->first >= end_) continue;
      const std::vector<std::uint8_t> bytes = packets.read(packet->offset, packet->head.bytes);
      require_sound_packet(is_intact(bytes, packet->head));
      describe(open_packet(bytes, packet->head, runtime_), *packet, pool);
      info_.frames += std::min(packet->end(), end_) - std::max(packet->first, first_);
    }
    info_.all_frames = packets.all_frames();
    return packets.damage();
  }

  void describe(const PacketContents& contents, const PlacedPacket& packet, ThreadPool& pool) {
    const FileInfo more = describe_code(contents.code, pool);
    if (info_.frames > 0) {
      if (contents.frame != info_.layout) {
        throw Error(
            ErrorCode::unsupported,
            "frame " + std::to_string(packet.first) +
                " has another size or type than those before; select the frames of one kind");
      }
      add_packet_info(more, info_.first);
      return;
    }
    info_.layout = contents.frame;
    info_.first = more;
    info_.first.version = kStackVersion;
    info_.first.height = contents.frame.height;
    info_.first.metadata = first_metadata(packet);
  }

  // It may have been stated by any packet since the key.
  [[nodiscard]] Metadata first_metadata(const PlacedPacket& first) const {
    PacketWalk packets = walk();
    Metadata metadata;
    while (const std::optional<PlacedPacket> packet = packets.next()) {
      if (packet->first < start_) continue;
      const std::vector<std::uint8_t> bytes = packets.read(packet->offset, packet->head.bytes);
      require_sound_packet(is_intact(bytes, packet->head));
      const PacketContents contents = open_packet(bytes, packet->head, runtime_);
      std::vector<Metadata> all =
          metadata_in(contents, packet->head.frames, packet->head.is_key ? Metadata() : metadata);
      if (packet->first == first.first)
        return std::move(all[std::max(first_, first.first) - first.first]);
      metadata = std::move(all.back());
    }
    return metadata;
  }

  void unpack_next() {
    frames_.clear();
    taken_ = 0;
    std::optional<PlacedPacket> packet = walk_->next();
    while (packet && packet->first < start_) packet = walk_->next();
    const std::vector<std::uint8_t> bytes =
        packet ? walk_->read(packet->offset, packet->head.bytes) : std::vector<std::uint8_t>();
    if (!packet || !is_intact(bytes, packet->head))
      throw Error(ErrorCode::damaged_file, "the file has changed while it was read");
    frames_ = unpacker_.unpack(bytes, packet->head);
    for (Frame& frame : frames_) frame.index += packet->first - packet->head.first_frame;
  }

  ByteSource source_;
  std::uint64_t first_;
  std::uint64_t end_;
  Runtime runtime_;
  std::uint64_t first_checked_ = 0;
  std::uint64_t end_checked_ = UINT64_MAX;
  /// The key frame from which the first is reached.
  std::uint64_t start_ = 0;
  StackInfo info_;

  std::optional<PacketWalk> walk_;
  Unpacker unpacker_;
  std::vector<Frame> frames_;
  std::size_t taken_ = 0;
  std::uint64_t given_ = 0;
};

StackReader::StackReader(ByteSource source, const FrameSelection& selection, const Runtime& runtime)
    : state_(std::make_unique<State>(std::move(source), selection, runtime)) {}

StackReader::StackReader(std::span<const std::uint8_t> file, const FrameSelection& selection,
                         const Runtime& runtime)
    : StackReader(source_of(file), selection, runtime) {}

StackReader::StackReader(StackReader&& other) noexcept = default;
StackReader& StackReader::operator=(StackReader&& other) noexcept = default;
StackReader::~StackReader() = default;

const StackInfo& StackReader::info() const { return state_->info(); }

std::optional<Frame> StackReader::next() { return state_->next(); }

}  // namespace stipple
