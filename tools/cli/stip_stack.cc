#include "tools/cli/stip_stack.h"

#include <utility>

#include "codec/base/pixel_view.h"
#include "tools/io/interrupts.h"

namespace stipple::cli {
namespace {

ByteSource byte_source_of(const io::InputFile& file) {
  return {file.size(), [file](std::uint64_t offset, std::span<std::uint8_t> room) {
            io::throw_if_interrupted();
            if (file.read_some(offset, room) < room.size())
              throw Error(ErrorCode::io_failure, "the file has shrunk while it was read");
          }};
}

// Threads keep the signal mask that they start with.
template <class Work>
auto holding_signals(const std::string& name, const Work& work) {
  const io::HeldSignals held;
  return io::naming(name, work);
}

class StipFrames final : public io::StackReader {
 public:
  StipFrames(const Input& input, Runtime runtime)
      : input_(input),
        runtime_(std::move(runtime)),
        stack_(open()),
        shape_{packed(stack_.info().layout), stack_.info().frames} {}

  [[nodiscard]] const io::StackShape& shape() const override { return shape_; }
  Raster next() override { return stack_.next().raster; }
  void rewind() override { stack_ = open(); }

 private:
  [[nodiscard]] StipStack open() const { return {input_.file(), input_.name(), {}, runtime_}; }

  const Input& input_;
  Runtime runtime_;
  StipStack stack_;
  io::StackShape shape_;
};

}  // namespace

bool holds_stip_stack(const Input& input, bool partial) {
  const std::vector<std::uint8_t> start = input.start();
  return is_stack(start) || (partial && start.size() == kPacketHeadBytes && !has_signature(start));
}

StipStack::StipStack(const io::InputFile& file, std::string name, const FrameSelection& selection,
                     const Runtime& runtime)
    : name_(std::move(name)), reader_(holding_signals(name_, [&] {
        return StackReader(byte_source_of(file), selection, runtime);
      })) {}

Frame StipStack::next() {
  return holding_signals(name_, [&] {
    std::optional<Frame> frame = reader_.next();
    if (!frame) throw Error(ErrorCode::invalid_argument, "the stack has no more frames");
    return std::move(*frame);
  });
}

std::unique_ptr<io::StackReader> open_frames(const Input& input, const Runtime& runtime,
                                             io::Warnings& warnings) {
  if (holds_stip_stack(input)) return std::make_unique<StipFrames>(input, runtime);
  return input.is_on_disk() ? io::open_stack(input.path(), runtime, &warnings)
                            : io::parse_stack(input.memory(), input.name(), runtime, &warnings);
}

void check_selection_in_image(const std::string& name, const FrameSelection& selection) {
  if (selection.first > 0 || selection.end > 1U)
    throw Error(ErrorCode::invalid_argument, name + ": a single image has only the frame 0");
}

}  // namespace stipple::cli
