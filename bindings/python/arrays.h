#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <optional>
#include <span>
#include <string>
#include <tuple>

#include "bindings/python/arguments.h"
#include "stipple/pixels.h"

// Images and their metadata between Python and C++. Samples cross as plain buffers. NumPy's own
// structs differ between its versions 1 and 2, so the module knows nothing of them.

namespace stipple::python {

/// The bytes of any contiguous buffer, which stay put while this lives.
class BufferView {
 public:
  explicit BufferView(const py::handle& object) {
    if (PyObject_GetBuffer(object.ptr(), &buffer_, PyBUF_SIMPLE) != 0)
      throw py::error_already_set();
  }
  ~BufferView() { PyBuffer_Release(&buffer_); }
  BufferView(const BufferView&) = delete;
  BufferView& operator=(const BufferView&) = delete;

  [[nodiscard]] std::span<const std::uint8_t> bytes() const {
    return {static_cast<const std::uint8_t*>(buffer_.buf), static_cast<std::size_t>(buffer_.len)};
  }

 private:
  Py_buffer buffer_{};
};

/// From a stipple._arrays.Packed.
class PackedImage {
 public:
  explicit PackedImage(const py::tuple& packed, int max_value = 0)
      : buffer_(packed[0]),
        layout_{packed[2].cast<int>(), packed[1].cast<int>(), packed[3].cast<int>(),
                static_cast<SampleType>(packed[4].cast<int>()), max_value} {}

  /// The call's main image, to which its `max_value` applies.
  PackedImage(const py::tuple& packed, const Arguments& arguments)
      : PackedImage(packed, arguments.get<int>("max_value").value_or(0)) {}

  [[nodiscard]] const PixelLayout& layout() const { return layout_; }
  [[nodiscard]] std::span<const std::byte> memory() const { return std::as_bytes(buffer_.bytes()); }
  [[nodiscard]] Image copy(const Arguments& arguments) const {
    return read_pixels(memory(), layout_, limits_of(arguments));
  }

 private:
  BufferView buffer_;
  PixelLayout layout_;
};

[[nodiscard]] inline std::optional<Image> second_image(const char* name,
                                                       const Arguments& arguments) {
  const auto packed = arguments.get<py::tuple>(name);
  return packed ? std::optional(PackedImage(*packed).copy(arguments)) : std::nullopt;
}

/// Memory that Python takes over, and sees as a buffer.
struct Block {
  std::vector<std::uint8_t> bytes;
};

/// For a stipple._arrays.Packed.
[[nodiscard]] inline py::tuple packed_of(Raster raster) {
  const PixelLayout& layout = raster.layout;
  return py::make_tuple(Block{std::move(raster.bytes)}, layout.height, layout.width,
                        layout.channels, static_cast<int>(layout.type));
}

/// For a stipple.Header.
[[nodiscard]] inline py::dict fields_of(const PixelLayout& layout) {
  return py::dict(py::arg("width") = layout.width, py::arg("height") = layout.height,
                  py::arg("channels") = layout.channels, py::arg("dtype") = name_of(layout.type),
                  py::arg("max_value") = layout.max_value);
}

[[nodiscard]] inline std::span<const std::uint8_t> file_of(const py::bytes& data) {
  const std::string_view text = data;
  return {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()};
}

[[nodiscard]] inline py::bytes python_bytes(std::span<const std::uint8_t> bytes) {
  return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
}

[[nodiscard]] inline std::vector<std::uint8_t> copy_of(const std::optional<py::object>& buffer) {
  if (!buffer) return {};
  const BufferView view(*buffer);
  return {view.bytes().begin(), view.bytes().end()};
}

inline constexpr std::array<std::string_view, 4> kUnitNames{"none", "inch", "centimetre", "metre"};

/// From a stipple.Metadata.
[[nodiscard]] inline Metadata metadata_of(const py::object& object) {
  const Arguments fields(py::dict(object.attr("__dict__")));
  Metadata metadata{.cicp = fields.get<Cicp>("cicp"),
                    .icc_profile = copy_of(fields.get<py::object>("icc_profile")),
                    .gamma = fields.get<std::uint32_t>("gamma"),
                    .chromaticities = fields.get<Chromaticities>("chromaticities"),
                    .no_data = fields.get<double>("no_data"),
                    .mask = copy_of(fields.get<py::object>("mask"))};
  if (const auto intent = fields.get<std::uint8_t>("srgb_intent"))
    metadata.srgb = static_cast<RenderingIntent>(*intent);
  if (const auto counts = fields.get<std::array<float, 2>>("resolution")) {
    metadata.resolution = {(*counts)[0], (*counts)[1]};
    fields.read_choice("resolution_unit", kUnitNames, metadata.resolution->unit);
  }
  fields.read("palette", metadata.palette);
  fields.read("has_data_bands", metadata.has_data_bands);
  using Tags = std::vector<std::pair<std::string, py::object>>;
  for (const auto& [name, value] : fields.get<Tags>("tags").value_or(Tags()))
    metadata.tags.push_back({name, copy_of(value)});
  return metadata;
}

/// For a stipple.Metadata.
[[nodiscard]] inline py::dict fields_of(const Metadata& metadata) {
  py::dict fields;
  if (!metadata.icc_profile.empty()) fields["icc_profile"] = python_bytes(metadata.icc_profile);
  if (metadata.cicp) fields["cicp"] = py::tuple(py::cast(*metadata.cicp));
  if (metadata.srgb) fields["srgb_intent"] = static_cast<int>(*metadata.srgb);
  if (metadata.gamma) fields["gamma"] = *metadata.gamma;
  if (metadata.chromaticities)
    fields["chromaticities"] = py::tuple(py::cast(*metadata.chromaticities));
  if (const std::optional<Resolution>& resolution = metadata.resolution) {
    fields["resolution"] = py::make_tuple(resolution->x, resolution->y);
    fields["resolution_unit"] = kUnitNames.at(static_cast<std::size_t>(resolution->unit));
  }
  py::list palette;
  for (const PaletteColour& colour : metadata.palette) palette.append(py::tuple(py::cast(colour)));
  fields["palette"] = py::tuple(palette);
  fields["has_data_bands"] = metadata.has_data_bands;
  if (metadata.no_data) fields["no_data"] = *metadata.no_data;
  if (!metadata.mask.empty()) fields["mask"] = python_bytes(metadata.mask);
  py::list tags;
  for (const Tag& tag : metadata.tags)
    tags.append(py::make_tuple(py::bytes(tag.name).attr("decode")("utf-8", "replace"),
                               python_bytes(tag.value)));
  fields["tags"] = py::tuple(tags);
  return fields;
}

}  // namespace stipple::python
