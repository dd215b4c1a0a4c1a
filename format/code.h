#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "codec/base/plane.h"
#include "format/entropy/stream.h"
#include "format/values/float_scale.h"
#include "stipple/mode.h"
#include "stipple/pixels.h"

// Everything that a file says: its header, and the streams of its parts.

namespace stipple {

/// The samples that a value map gives.
struct MappedType {
  SampleType type = SampleType::uint8;
  /// Of uint8 and uint16; else 0.
  int white = 0;

  bool operator==(const MappedType&) const = default;
};

struct Header {
  Size size;
  int channels = 1;
  int max_value = 255;
  bool is_float = false;
  FloatScale scale = {};
  /// Of the means or the points.
  Mode mode = Mode::homogeneous;
  /// Present with a value map. The members above then describe the codes.
  std::optional<MappedType> mapped = std::nullopt;

  bool operator==(const Header&) const = default;
};

/// Which planes a layer holds.
enum class Role { luma, chroma, alpha };
inline constexpr int kMaxLayerPlanes = 2;

[[nodiscard]] constexpr int plane_count(Role role) { return role == Role::chroma ? 2 : 1; }

/// The value of level 0, and of a layer without points.
[[nodiscard]] constexpr float middle_of(Role role) { return role == Role::chroma ? 0 : 128; }

/// The layers of an image, in the order of the file.
[[nodiscard]] std::vector<Role> roles_of(int channels);

/// Levels are evenly spaced around the middle of a plane's range.
struct Quantiser {
  static constexpr int kPerOctave = 8;
  /// Fine enough to hold 16-bit colour exactly.
  static constexpr int kFinest = 17 * kPerOctave;
  int fineness = 0;

  /// 128 / 2^(fineness / kPerOctave).
  [[nodiscard]] float step() const;
  /// Levels lie within plus and minus this: twice the range of the samples, as the best values
  /// overshoot it.
  [[nodiscard]] int max_level() const { return static_cast<int>(256 / step()); }
  bool operator==(const Quantiser&) const = default;
};

/// Names a part in a file. Each part's folder declares its own, and decoder/parts.cc lists them.
enum class PartNumber : int {};
inline constexpr int kPartNumbers = 16;

struct Code {
  Header header;
  /// By their numbers. A part is absent if it has no streams.
  std::array<Streams, kPartNumbers> parts = {};

  [[nodiscard]] Streams& operator[](PartNumber part) { return parts[static_cast<int>(part)]; }
  [[nodiscard]] const Streams& operator[](PartNumber part) const {
    return parts[static_cast<int>(part)];
  }
  [[nodiscard]] bool has(PartNumber part) const { return !(*this)[part].empty(); }

  bool operator==(const Code&) const = default;
};

}  // namespace stipple
