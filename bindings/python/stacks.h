#pragma once

#include <mutex>
#include <utility>

#include "bindings/python/arrays.h"
#include "stipple/stack.h"

// The objects that decode stacks, and the lock that the encoder shares with them.

namespace stipple::python {

/// An object that Python's threads use in turn, and without the GIL.
template <class Object>
class Shared {
 public:
  explicit Shared(Object object) : object_(std::move(object)) {}

  template <class Work>
  auto use(const Work& work) {
    // In this order, no thread waits for one lock while it holds the other.
    const py::gil_scoped_release others_run;
    const std::scoped_lock lock(mutex_);
    return work(object_);
  }

 private:
  std::mutex mutex_;
  Object object_;
};

/// Its index, its samples, and the fields of its metadata or None.
[[nodiscard]] inline py::tuple tuple_of(Frame frame) {
  const Metadata& metadata = frame.raster.metadata;
  const py::object fields = metadata.empty() ? py::object(py::none()) : fields_of(metadata);
  return py::make_tuple(frame.index, packed_of(std::move(frame.raster)), fields);
}

[[nodiscard]] inline py::list push_packet(Shared<Decoder>& shared, const py::bytes& packet) {
  std::vector<Frame> frames =
      shared.use([bytes = file_of(packet)](Decoder& decoder) { return decoder.push(bytes); });
  py::list tuples;
  for (Frame& frame : frames) tuples.append(tuple_of(std::move(frame)));
  return tuples;
}

/// It takes any buffer, such as a mapped file. The library copies a packet before it checks it, so
/// a thread that writes to the buffer does no harm.
class BufferReader {
 public:
  BufferReader(const py::object& file, const py::kwargs& keywords)
      : file_(file), reader_(open(file_.bytes(), Arguments(keywords))) {}

  [[nodiscard]] py::dict info() {
    const StackInfo info = reader_.use([](const StackReader& reader) { return reader.info(); });
    py::dict fields;
    fields["layout"] = fields_of(info.layout);
    fields["metadata"] = fields_of(info.first.metadata);
    fields["frames"] = info.frames;
    fields["all_frames"] = info.all_frames;
    fields["damage"] = info.damage;
    return fields;
  }

  [[nodiscard]] std::optional<py::tuple> next() {
    std::optional<Frame> frame = reader_.use([](StackReader& reader) { return reader.next(); });
    return frame ? std::optional(tuple_of(*std::move(frame))) : std::nullopt;
  }

 private:
  static StackReader open(std::span<const std::uint8_t> file, const Arguments& arguments) {
    FrameSelection selection{.end = arguments.get<std::uint64_t>("end")};
    arguments.read("first", selection.first);
    arguments.read("partial", selection.partial);
    const Runtime runtime = limits_of(arguments);
    const py::gil_scoped_release others_run;
    return StackReader(file, selection, runtime);
  }

  BufferView file_;
  Shared<StackReader> reader_;
};

}  // namespace stipple::python
