#pragma once

#include <optional>
#include <string>

#include "tools/report/codec.h"
#include "tools/report/picture.h"
#include "tools/report/store.h"

namespace stipple::report {

/// Encodes and decodes one image with one codec, unless the store knows the outcome. Where the
/// codec fails there is no result; any other failure throws Error.
class Trials {
 public:
  Trials(const Image& image, const Codec& codec, Recipe recipe, const Store& store);

  [[nodiscard]] std::optional<Point> point(const std::string& setting);
  [[nodiscard]] std::optional<Crop> crop(const std::string& setting);

  [[nodiscard]] const Recipe& recipe() const { return recipe_; }
  /// What went wrong first; else empty.
  [[nodiscard]] const std::string& failure() const { return failure_; }
  /// How many settings it has run.
  [[nodiscard]] int measured() const { return measured_; }

 private:
  struct Decoded {
    Point point;
    Image image;
  };

  [[nodiscard]] std::string key_of(const std::string& setting) const;
  [[nodiscard]] std::optional<Decoded> measure(const std::string& setting);
  [[nodiscard]] Decoded run_codec(const std::string& setting) const;

  const Image& image_;
  const Codec& codec_;
  Recipe recipe_;
  const Store& store_;
  std::string common_key_;
  /// Made for the first setting that has to be run.
  std::optional<Store::WorkFolder> folder_;
  std::string failure_;
  int measured_ = 0;
};

}  // namespace stipple::report
