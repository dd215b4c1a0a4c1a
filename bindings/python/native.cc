// stipple._native: the C++ interface on buffers. The package around it gives the signatures, and
// turns arrays into buffers and back.

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <functional>
#include <memory>

#include "bindings/python/arguments.h"
#include "bindings/python/arrays.h"
#include "bindings/python/stacks.h"
#include "bindings/python/without_gil.h"
#include "stipple/decode.h"
#include "stipple/encode.h"
#include "stipple/inpaint.h"
#include "stipple/optimise.h"
#include "stipple/stack.h"
#include "stipple/stipple.h"

namespace stipple::python {
namespace {

using py::literals::operator""_a;  // NOLINT(misc-unused-using-decls)

// By the number of the ErrorCode.
constexpr std::array kCodeNames{"",
                                "invalid_argument",
                                "foreign_file",
                                "damaged_file",
                                "unsupported",
                                "limit_exceeded",
                                "impossible_target",
                                "io_failure",
                                "cancelled"};
constexpr std::array<std::string_view, 3> kSolverNames{"auto", "multigrid", "fed"};

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 asks for this signature.
void raise_in_python(std::exception_ptr failure) {
  try {
    if (failure) std::rethrow_exception(failure);
  } catch (const Error& error) {
    const py::object type = py::module_::import("stipple._types").attr("Error");
    const char* const code = kCodeNames.at(static_cast<std::size_t>(error.code()));
    PyErr_SetObject(type.ptr(), type(error.what(), code).ptr());
  }
}

template <class Kind>
void read_target(const Arguments& arguments, const char* name, std::vector<Target>& targets) {
  if (const auto value = arguments.get<decltype(Kind::value)>(name))
    targets.emplace_back(Kind{*value});
}

Target target_of(const Arguments& arguments) {
  std::vector<Target> targets;
  read_target<Quality>(arguments, "quality", targets);
  read_target<Bytes>(arguments, "bytes", targets);
  read_target<BitsPerPixel>(arguments, "bpp", targets);
  read_target<Psnr>(arguments, "psnr", targets);
  read_target<MaxError>(arguments, "max_error", targets);
  if (const auto percent = arguments.get<double>("max_error_percent"))
    targets.emplace_back(MaxError{*percent, true});
  if (targets.size() > 1) {
    throw Error(ErrorCode::invalid_argument,
                "give only one of quality, bytes, bpp, psnr and max_error");
  }
  return targets.empty() ? EncodeOptions().target : targets.front();
}

EncodeOptions encode_options_of(const Arguments& arguments) {
  EncodeOptions options{.target = target_of(arguments)};
  arguments.read("effort", options.effort);
  options.mode = arguments.choice_or_auto<Mode>("mode", kCodecModeNames);
  options.samples = arguments.choice_or_auto<Samples>("samples", kSamplesNames);
  options.edges = arguments.get<bool>("edges");
  arguments.read("no_data", options.no_data);
  arguments.read("find_no_data", options.find_no_data);
  arguments.read("keep_hidden", options.keep_hidden);
  options.importance = second_image("importance", arguments);
  arguments.read("seed", options.seed);
  return options;
}

Metadata metadata_in(const Arguments& arguments) {
  const auto metadata = arguments.get<py::object>("metadata");
  return metadata ? metadata_of(*metadata) : Metadata();
}

py::dict report_of(const Encoded& encoded) {
  return py::dict("file"_a = python_bytes(encoded.file), "psnr"_a = encoded.psnr,
                  "rms_error"_a = encoded.rms_error, "largest_error"_a = encoded.largest_error,
                  "content"_a = kContentNames.at(static_cast<std::size_t>(encoded.content)),
                  "exact_by_default"_a = encoded.is_exact_by_default,
                  "no_data"_a = py::tuple(py::cast(encoded.no_data)),
                  "unknown_samples"_a = encoded.unknown_samples,
                  "warnings"_a = py::tuple(py::cast(encoded.warnings)));
}

py::dict encode_array(const py::tuple& packed, const py::kwargs& keywords) {
  const Arguments arguments(keywords);
  const PackedImage image(packed, arguments);
  const Metadata metadata = metadata_in(arguments);
  const EncodeOptions options = encode_options_of(arguments);
  return report_of(without_gil(arguments, [&](const Runtime& runtime) {
    return encode_pixels(image.memory(), image.layout(), metadata, options, runtime);
  }));
}

std::unique_ptr<Shared<Encoder>> new_encoder(const py::kwargs& keywords) {
  const Arguments arguments(keywords);
  StackOptions stack;
  arguments.read("key_interval", stack.key_interval);
  arguments.read("frames", stack.frames);
  return std::make_unique<Shared<Encoder>>(
      Encoder(encode_options_of(arguments), stack, limits_of(arguments)));
}

py::bytes push_frame(Shared<Encoder>& shared, const py::tuple& packed, const py::kwargs& keywords) {
  const Arguments arguments(keywords);
  const PackedImage frame(packed, arguments);
  const Metadata metadata = metadata_in(arguments);
  return python_bytes(shared.use(
      [&](Encoder& encoder) { return encoder.push(frame.memory(), frame.layout(), metadata); }));
}

void define_stacks(py::module_& module) {
  module.def("is_stack", [](const py::bytes& start) { return is_stack(file_of(start)); });
  module.def("packet_size", [](const py::bytes& start) { return packet_size(file_of(start)); });
  py::class_<Shared<Encoder>>(module, "Encoder", py::module_local())
      .def(py::init(&new_encoder))
      .def("push", push_frame)
      .def("request_key_frame",
           [](Shared<Encoder>& shared) { shared.use(std::mem_fn(&Encoder::request_key_frame)); })
      .def("summary", [](Shared<Encoder>& shared) {
        return report_of(shared.use(std::mem_fn(&Encoder::summary)));
      });
  py::class_<Shared<Decoder>>(module, "Decoder", py::module_local())
      .def(py::init([](const py::kwargs& keywords) {
        return std::make_unique<Shared<Decoder>>(Decoder(limits_of(Arguments(keywords))));
      }))
      .def("push", push_packet)
      .def("lost_frames",
           [](Shared<Decoder>& shared) { return shared.use(std::mem_fn(&Decoder::lost_frames)); });
  py::class_<BufferReader>(module, "Reader", py::module_local())
      .def(py::init<const py::object&, const py::kwargs&>())
      .def("info", &BufferReader::info)
      .def("next", &BufferReader::next);
}

py::tuple decode_bytes(const py::bytes& data, const py::kwargs& keywords) {
  return packed_of(without_gil(Arguments(keywords), [file = file_of(data)](const Runtime& runtime) {
    return decode_raster(file, runtime);
  }));
}

py::dict probe_bytes(const py::bytes& data, const py::kwargs& keywords) {
  return fields_of(probe(file_of(data), limits_of(Arguments(keywords))));
}

py::dict metadata_in_bytes(const py::bytes& data, const py::kwargs& keywords) {
  return fields_of(without_gil(Arguments(keywords), [file = file_of(data)](const Runtime& runtime) {
    return inspect(file, runtime).metadata;
  }));
}

EedParameters eed_of(const Arguments& arguments) {
  EedParameters eed;
  arguments.read("lambda_", eed.lambda);
  arguments.read("sigma", eed.sigma);
  return eed;
}

py::tuple inpaint_array(const py::tuple& packed, const py::kwargs& keywords) {
  const Arguments arguments(keywords);
  const Image image = PackedImage(packed, arguments).copy(arguments);
  const Image mask = second_image("mask", arguments).value();
  InpaintOptions options{.eed = eed_of(arguments)};
  arguments.read_choice("mode", kModeNames, options.mode);
  arguments.read("invert_mask", options.invert_mask);
  arguments.read_choice("solver", kSolverNames, options.solver);
  arguments.read_choice("variant", kWaveletVariantNames, options.wavelet.variant);
  arguments.read("levels", options.wavelet.levels);
  arguments.read("threshold", options.wavelet.threshold);
  arguments.read("diagonal_threshold", options.wavelet.diagonal_threshold);
  if (options.mode == Mode::wavelet) arguments.read("sigma", options.wavelet.sigma);
  arguments.read("tau", options.wavelet.tau);
  arguments.read("alpha", options.wavelet.alpha);
  arguments.read("order", options.spline.order);
  arguments.read("noisy", options.noisy);
  arguments.read("epsilon", options.epsilon);
  arguments.read("tolerance", options.stop.tolerance);
  arguments.read("iterations", options.stop.max_iterations);
  const Image filled = without_gil(
      arguments, [&](const Runtime& runtime) { return inpaint(image, mask, options, runtime); });

  Raster result = make_raster(PackedImage(packed, arguments).layout());
  write_pixels(filled, std::as_writable_bytes(std::span(result.bytes)), result.layout);
  return packed_of(std::move(result));
}

py::dict optimise_array(const py::tuple& packed, const py::kwargs& keywords) {
  const Arguments arguments(keywords);
  const Image image = PackedImage(packed, arguments).copy(arguments);
  OptimiseOptions options{.eed = eed_of(arguments)};
  arguments.read("density", options.density);
  arguments.read_choice("mode", std::span(kModeNames).first<3>(), options.mode);
  options.selection = arguments.choice_or_auto<Selection>("select", kSelectionNames);
  options.mask = second_image("mask", arguments);
  options.exchanges = arguments.get<std::int64_t>("exchanges");
  arguments.read_choice("exchange", kExchangeNames, options.exchange);
  options.candidates = arguments.get<int>("candidates");
  arguments.read_choice("tonal", kTonalNames, options.tonal);
  arguments.read("tonal_tolerance", options.tonal_tolerance);
  arguments.read("seed", options.seed);
  Optimised best = without_gil(
      arguments, [&](const Runtime& runtime) { return optimise(image, options, runtime); });
  return py::dict("mask"_a = packed_of(to_raster(std::move(best.mask))),
                  "values"_a = packed_of(to_raster(std::move(best.values))),
                  "reconstruction"_a = packed_of(to_raster(std::move(best.reconstruction))),
                  "mse"_a = best.mse);
}

}  // namespace
}  // namespace stipple::python

PYBIND11_MODULE(_native, module) {
  namespace python = stipple::python;
  pybind11::register_local_exception_translator(python::raise_in_python);
  module.attr("VERSION") = stipple_version();
  module.attr("PROBE_BYTES") = stipple::kProbeBytes;
  module.attr("PACKET_HEAD_BYTES") = stipple::kPacketHeadBytes;
  module.attr("MAX_PIXELS") = stipple::kDefaultMaxPixels;
  module.attr("MAX_SIDE") = stipple::kMaxSide;
  module.attr("SAMPLE_TYPES") = pybind11::tuple(pybind11::cast(stipple::kSampleTypeNames));
  pybind11::class_<python::Block>(module, "Block", pybind11::buffer_protocol(),
                                  pybind11::module_local())
      .def_buffer([](python::Block& block) {
        return pybind11::buffer_info(block.bytes.data(), std::ssize(block.bytes));
      });
  module.def("has_signature", [](const pybind11::bytes& start) {
    return stipple::has_signature(python::file_of(start));
  });
  module.def("probe", python::probe_bytes);
  module.def("metadata", python::metadata_in_bytes);
  module.def("decode", python::decode_bytes);
  module.def("encode", python::encode_array);
  module.def("inpaint", python::inpaint_array);
  module.def("optimise", python::optimise_array);
  python::define_stacks(module);
}
