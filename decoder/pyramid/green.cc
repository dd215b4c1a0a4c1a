#include "decoder/pyramid/green.h"

#include <cmath>
#include <utility>

namespace stipple::pyramid {
namespace {

using Place = std::array<double, 3>;
constexpr int kDirections = 27;

double dot_of(const Place& a, const Place& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

std::vector<Place> places_of(const Pass& pass) {
  std::vector<Place> places;
  places.reserve(pass.neighbours.size());
  for (const auto [x, y, z] : pass.neighbours)
    places.push_back({x * pass.lengths[0], y * pass.lengths[1], z * pass.lengths[2]});
  return places;
}

// Across an edge, whose normal need not have unit length, EED sees distances stretched.
double green(Mode mode, const Place& a, const Place& b, const Place& normal) {
  constexpr double kStretch = 2;
  constexpr double kCore = 0.3;  // A sample is no point, where 1 / r would be infinite.
  const Place apart{a[0] - b[0], a[1] - b[1], a[2] - b[2]};
  const double square = dot_of(apart, apart);
  if (mode == Mode::homogeneous) return -1 / std::sqrt(square + kCore);
  if (dot_of(normal, normal) == 0) return std::sqrt(square);
  const double across = dot_of(apart, normal);
  return std::sqrt(square + kStretch * (across * across) / dot_of(normal, normal));
}

// The last equation makes the weights add up to 1.
Weights inpainting_weights(const std::vector<Place>& places, Mode mode, const Place& normal) {
  const std::size_t count = places.size() + 1;
  std::vector<std::array<double, kNeighbours + 2>> rows(count);
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t j = 0; j < places.size(); ++j)
      rows[i][j] = green(mode, places[i], places[j], normal);
    rows[i][count - 1] = rows[count - 1][i] = 1;
    rows[i][count] = green(mode, places[i], {}, normal);
  }
  rows[count - 1][count] = 1;
  for (std::size_t i = 0; i < count; ++i) {
    std::size_t pivot = i;
    for (std::size_t j = i + 1; j < count; ++j)
      pivot = std::abs(rows[j][i]) > std::abs(rows[pivot][i]) ? j : pivot;
    std::swap(rows[i], rows[pivot]);
    for (std::size_t j = 0; j < count; ++j) {
      const double factor = rows[j][i] / rows[i][i];
      for (std::size_t k = i; j != i && k <= count; ++k) rows[j][k] -= factor * rows[i][k];
    }
  }
  // Whole 4096ths, so that the order of the operations above has all but no say.
  Weights weights{};
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double weight = std::floor(rows[i][count] / rows[i][i] * 4096 + 0.5) / 4096;
    weights[i] = std::abs(weight) <= 4 ? static_cast<float>(weight) : 0;
  }
  return weights;
}

// From the pairs of opposite neighbours, the nearer the more.
Weights gradient_weights(const Pass& pass, const std::vector<Place>& places, int axis) {
  std::array<double, kNeighbours> pulls{};
  double response = 0;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double square = dot_of(places[i], places[i]);
    pulls[i] = pass.opposites[i] < 0 ? 0 : places[i][axis] / (square * std::sqrt(square));
    response += pulls[i] * places[i][axis];
  }
  Weights weights{};
  for (std::size_t i = 0; response > 0 && i < places.size(); ++i)
    weights[i] = static_cast<float>(pulls[i] / response);
  return weights;
}

}  // namespace

void PassStencil::correct(const Corrections& corrections) {
  for (Weights& some : weights) {
    for (int i = 0; i < kNeighbours; ++i)
      some[i] += static_cast<float>(corrections.weights[i]) / Corrections::kOne;
  }
}

PassStencil stencil_of(const Pass& pass, Mode mode) {
  const std::vector<Place> places = places_of(pass);
  if (mode != Mode::eed) return {{inpainting_weights(places, mode, {})}};
  PassStencil stencil{std::vector<Weights>(kDirections)};
  for (int i = 0; i <= kDirections / 2; ++i) {
    const Triple normal{i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
    stencil.weights[i] = stencil.weights[kDirections - 1 - i] =
        inpainting_weights(places, mode, {1.0 * normal[0], 1.0 * normal[1], 1.0 * normal[2]});
  }
  for (int axis = 0; axis < 3; ++axis)
    stencil.gradient[axis] = gradient_weights(pass, places, axis);
  return stencil;
}

}  // namespace stipple::pyramid
