#pragma once

#include <functional>
#include <vector>

#include "codec/base/random.h"
#include "codec/network/network.h"

namespace stipple {

/// Fits a Network by Adam (Kingma and Ba).
class Learner {
 public:
  /// The inputs of all examples, one after another, as a network sees them.
  using Examples = std::vector<std::int16_t>;

  /// Given the index of an example and the network's outputs for it, adds the loss's gradient to
  /// `slopes` and returns the loss.
  using Loss = std::function<float(int example, const float* outputs, float* slopes)>;

  /// Starts from random hidden weights and outputs of zero.
  Learner(NetworkShape shape, std::uint64_t seed);

  /// Takes `steps` steps on random batches, at a rate that moves from `first_rate` to `last_rate`.
  /// Returns the mean loss.
  double learn(const Examples& examples, const Loss& loss, int steps, float first_rate,
               float last_rate);

  /// The weights as a file of tables stores them.
  [[nodiscard]] std::vector<std::int16_t> stored() const;

 private:
  NetworkShape shape_;
  Random random_;
  std::vector<float> weights_;
  std::vector<float> momenta_;
  std::vector<float> energies_;
  int steps_ = 0;
};

}  // namespace stipple
