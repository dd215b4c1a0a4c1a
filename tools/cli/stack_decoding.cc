#include "tools/cli/stack_decoding.h"

#include <charconv>

namespace stipple::cli {
namespace {

[[noreturn]] void refuse_frames() {
  throw UsageError("a frame's number, counted from 0, or a range such as 10:20, 10: or :20");
}

std::uint64_t parse_frame_number(std::string_view text) {
  std::uint64_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) refuse_frames();
  return number;
}

}  // namespace

FrameChoice parse_frames(const std::string& text) {
  const std::size_t colon = text.find(':');
  FrameChoice choice{.selection = {}, .is_image = colon == std::string::npos};
  FrameSelection& selection = choice.selection;
  if (colon != 0) selection.first = parse_frame_number(text.substr(0, colon));
  if (choice.is_image) {
    selection.end = selection.first + 1;
  } else if (colon + 1 < text.size()) {
    selection.end = parse_frame_number(text.substr(colon + 1));
  }
  if (selection.end && *selection.end <= selection.first) refuse_frames();
  return choice;
}

void StackOutput::write(std::uint64_t count, const std::function<Frame()>& next) const {
  io::Warnings warnings;
  Frame frame = next();
  const std::unique_ptr<io::StackWriter> writer =
      io::create_stack(file.path, format, {frame.raster.layout, count}, frame.raster.metadata,
                       {frame.index, frame_format, file.existing}, &warnings);
  writer->write(frame.raster);
  for (std::uint64_t written = 1; written < count; ++written) {
    const std::uint64_t due = frame.index + 1;
    frame = next();
    writer->skip(frame.index - due);
    writer->write(frame.raster);
  }
  writer->finish();
  session.warn(file.name(), warnings);
}

MissingFrames::MissingFrames(const FrameSelection& selection, std::uint64_t all_frames)
    : due_(selection.first), end_(selection.end.value_or(all_frames)) {}

void MissingFrames::note_present(std::uint64_t index) {
  if (has_frame_ && index > due_) has_inner_gap_ = true;
  skip_to(index);
  has_frame_ = true;
  due_ = index + 1;
}

void MissingFrames::skip_to(std::uint64_t index) {
  constexpr std::size_t kMostGaps = 10;
  if (index <= due_) return;
  missing_ += index - due_;
  if (gaps_.size() == kMostGaps) {
    unlisted_ += index - due_;
  } else {
    gaps_.push_back(std::to_string(due_) +
                    (index - due_ > 1 ? " to " + std::to_string(index - 1) : ""));
  }
}

std::string MissingFrames::describe() const {
  MissingFrames all = *this;
  all.skip_to(end_);
  if (all.missing_ == 0) return "any frames after " + std::to_string(due_ - 1) + " are missing";
  if (all.missing_ == 1) return "frame " + all.gaps_[0] + " is missing";
  if (all.unlisted_ > 0) all.gaps_.push_back(std::to_string(all.unlisted_) + " more");
  std::string text = "frames " + all.gaps_[0];
  for (std::size_t i = 1; i < all.gaps_.size(); ++i)
    text.append(i + 1 == all.gaps_.size() ? " and " : ", ").append(all.gaps_[i]);
  return text + " are missing";
}

}  // namespace stipple::cli
