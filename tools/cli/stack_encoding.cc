#include "tools/cli/stack_encoding.h"

#include "tools/cli/stip_stack.h"
#include "tools/io/interrupts.h"
#include "tools/io/output_file.h"

namespace stipple::cli {

EncodedStack encode_stack(io::StackReader& frames, const std::string& name, const Output& output,
                          const StackEncoding& encoding, const Runtime& runtime) {
  // It holds Ctrl-C back, also for the encoder's threads if they start after it.
  io::OutputFile file =
      io::naming(output.name(), [&] { return io::OutputFile(output.path, output.existing); });
  const StackOptions stack{encoding.key_interval, frames.shape().frames};
  std::optional<Encoder> encoder;
  for (std::uint64_t number = 0; number < stack.frames; ++number) {
    Raster frame = frames.next();
    const std::vector<std::uint8_t> packets = io::naming(name, [&] {
      io::throw_if_interrupted();
      if (encoding.strip) frame.metadata = io::stripped_for_stack(frame.metadata);
      if (!encoder) encoder.emplace(encoding.options_for(frame.metadata), stack, runtime);
      return encoder->push(frame.memory(), frame.layout, frame.metadata);
    });
    io::naming(output.name(), [&] { file.append(packets); });
  }

  const io::InputFile written = file.written();
  const Runtime unlimited{.threads = 1, .max_pixels = UINT64_MAX};
  EncodedStack encoded{encoder.value().summary(),
                       StipStack(written, output.name(), {}, unlimited).info(), written.size()};
  io::naming(output.name(), [&] { file.publish(); });
  return encoded;
}

}  // namespace stipple::cli
