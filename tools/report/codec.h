#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>

#include "tools/report/peers.h"
#include "tools/report/results.h"

namespace stipple::report {

/// A pair of programs that is ready to be measured.
struct Codec {
  Entrant entrant;
  std::filesystem::path encoder;
  std::filesystem::path decoder;
  /// Throws Error if the codec cannot hold the image.
  std::function<Recipe(const Image&, const ImageResults&)> recipe;
  /// Its files without their container, if those are scored too.
  std::optional<Entrant> payload = std::nullopt;

  /// Changes when either program does.
  [[nodiscard]] std::string identity() const;
};

/// One way to run `stipple encode`.
struct Variant {
  /// Such as "eed". Empty for the default.
  std::string name;
  std::string options;
};

[[nodiscard]] Codec own_codec(const std::filesystem::path& program, const std::string& version,
                              const Variant& variant);

/// Nothing if it is not installed. It is asked for its version in `work_folder`.
[[nodiscard]] std::optional<Codec> find_peer(const Peer& peer,
                                             const std::filesystem::path& work_folder);

}  // namespace stipple::report
