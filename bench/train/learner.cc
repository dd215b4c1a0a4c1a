#include "bench/train/learner.h"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

namespace stipple {
namespace {

constexpr int kBatch = 256;
constexpr float kMomentum = 0.9F;
constexpr float kEnergyMemory = 0.995F;

using Matrix = Eigen::MatrixXf;
using MatrixView = Eigen::Map<Matrix>;

// A column for each input and one for the biases, which is how a Network lays them out.
std::array<MatrixView, 3> layers_of(NetworkShape shape, std::vector<float>& all) {
  return {MatrixView(all.data(), shape.first, shape.inputs + 1),
          MatrixView(&all[shape.second_start()], shape.second, shape.first + 1),
          MatrixView(&all[shape.third_start()], shape.outputs, shape.second + 1)};
}

}  // namespace

Learner::Learner(NetworkShape shape, std::uint64_t seed)
    : shape_(shape),
      random_(seed),
      weights_(shape_.size()),
      momenta_(shape_.size()),
      energies_(shape_.size()) {
  constexpr float kSpread = 0.5F;
  std::generate_n(weights_.begin(), shape.third_start(),
                  [&] { return kSpread * (random_.unit() - 0.5F); });
}

double Learner::learn(const Examples& examples, const Loss& loss, int steps, float first_rate,
                      float last_rate) {
  std::vector<float> gradient(shape_.size());
  const std::array<MatrixView, 3> layers = layers_of(shape_, weights_);
  std::array<MatrixView, 3> gradients = layers_of(shape_, gradient);
  // Each layer's inputs, a column for each example, above a row of ones.
  std::array<Matrix, 3> inputs;
  for (int i = 0; i < 3; ++i) inputs[i].setOnes(layers[i].cols(), kBatch);
  Matrix outputs;
  Matrix slopes;
  Matrix earlier;
  std::array<int, kBatch> batch{};
  const std::size_t width = shape_.inputs;
  double total = 0;
  for (int step = 0; step < steps; ++step) {
    for (int i = 0; i < kBatch; ++i) {
      batch[i] = random_.below(static_cast<int>(examples.size() / width));
      __builtin_prefetch(&examples[batch[i] * width]);
      __builtin_prefetch(&examples[batch[i] * width + width - 1]);
    }
    for (int i = 0; i < kBatch; ++i) {
      std::ranges::transform(
          std::span(&examples[batch[i] * width], width), &inputs[0](0, i),
          [](std::int16_t value) { return static_cast<float>(value) / kValueOne; });
    }
    for (int i = 0; i < 3; ++i) {
      outputs.noalias() = layers[i] * inputs[i];
      if (i < 2) inputs[i + 1].topRows(outputs.rows()) = outputs.cwiseMax(0);
    }
    slopes.setZero(shape_.outputs, kBatch);
    for (int i = 0; i < kBatch; ++i) total += loss(batch[i], &outputs(0, i), &slopes(0, i));
    for (int i = 2; i >= 0; --i) {
      gradients[i].noalias() = slopes * inputs[i].transpose();
      if (i == 0) break;
      earlier.noalias() = layers[i].leftCols(layers[i].cols() - 1).transpose() * slopes;
      slopes = earlier.cwiseProduct((inputs[i].topRows(earlier.rows()) * 1e30F).cwiseMin(1));
    }
    ++steps_;
    const float rate =
        std::lerp(first_rate, last_rate, static_cast<float>(step) / static_cast<float>(steps)) *
        std::sqrt(1 - std::pow(kEnergyMemory, static_cast<float>(steps_)));
    for (int i = 0; i < shape_.size(); ++i) {
      constexpr float kTiny = 1e-6F;  // Keeps unused weights clear of denormals.
      const float slope = gradient[i] + kTiny * weights_[i];
      momenta_[i] = kMomentum * momenta_[i] + (1 - kMomentum) * slope;
      energies_[i] = kEnergyMemory * energies_[i] + (1 - kEnergyMemory) * (slope * slope + kTiny);
      weights_[i] -= rate * momenta_[i] / std::sqrt(energies_[i]);
    }
  }
  return total / steps / kBatch;
}

std::vector<std::int16_t> Learner::stored() const {
  std::vector<std::int16_t> stored(weights_.size());
  std::ranges::transform(weights_, stored.begin(), [](float weight) {
    return static_cast<std::int16_t>(std::lround(weight * (1 << kWeightBits)));
  });
  return stored;
}

}  // namespace stipple
