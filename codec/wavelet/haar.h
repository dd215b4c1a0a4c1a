#pragma once

#include <array>

#include "codec/wavelet/shrinkage.h"

namespace stipple {

inline constexpr std::array kHaarLowPass{0.5F, 0.5F};

/// The unit gradient of a guide in every cell of one level.
struct Directions {
  explicit Directions(Size size) : cosine(size), sine(size) {}

  Plane cosine;
  Plane sine;
};

/// Linear Haar shrinkage that acts as a step of edge-enhancing diffusion: variants D and E of Chan,
/// Setzer and Steidl. Details along an edge shrink by e^(-4 tau), those across it by e^(-4 tau g)
/// and diagonal ones by both, where g falls from 1 to 0 as the guide's gradient passes alpha.
class DiffusiveHaar final : public ShrinkRule {
 public:
  struct Parameters {
    float tau = 1;
    float alpha = 1;
  };

  DiffusiveHaar(Size size, int levels, Parameters parameters);

  [[nodiscard]] std::span<const float> low_pass() const override { return kHaarLowPass; }
  void shrink(const LevelCells& cells, const Strip& strip) override;
  void orient(const LevelCells& cells, const Strip& strip) override;

 private:
  Parameters parameters_;
  std::vector<Directions> directions_;
  Planes across_;
};

}  // namespace stipple
