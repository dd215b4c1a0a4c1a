#include "methods/inpaint/spline/spline_axis.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "methods/inpaint/spline/band_matrix.h"
#include "stipple/inpaint.h"

namespace stipple {
namespace {

constexpr int kMaxOrder = SplineParameters::kMaxOrder;

// By order: where the entries of the interpolation matrix's inverse have decayed to about 1e-5.
constexpr std::array<int, kMaxOrder + 1> kPrefilterRadius{0, 0, 0, 6, 8, 11};

struct Node {
  double place = 0;
  double weight = 0;
};

// On the interval from 0 to 1.
std::vector<Node> gauss_legendre(int count) {
  if (count == 2) {
    const double offset = std::sqrt(1.0 / 12);
    return {{0.5 - offset, 0.5}, {0.5 + offset, 0.5}};
  }
  const double offset = std::sqrt(3.0 / 20);
  return {{0.5 - offset, 5.0 / 18}, {0.5, 8.0 / 18}, {0.5 + offset, 5.0 / 18}};
}

std::vector<double> make_knots(int pixels, int order) {
  std::vector<double> knots(order, 0.0);
  const bool odd = order % 2 == 1;
  for (int pixel = odd ? 1 : 0; pixel < pixels; ++pixel) knots.push_back(pixel + (odd ? 0 : 0.5));
  knots.insert(knots.end(), order, pixels);
  return knots;
}

struct Basis {
  std::array<double, kMaxOrder> values{1};
  std::array<double, kMaxOrder> slopes{};
};

// The B-splines of a cell at x, by the recurrence of Cox and de Boor.
Basis evaluate(const std::vector<double>& knots, int order, int cell, double x) {
  const int next_knot = cell + order;
  Basis basis;
  for (int degree = 1; degree < order; ++degree) {
    Basis raised{{}, {}};
    for (int k = 0; k < degree; ++k) {
      const double begin = knots[next_knot + k - degree];
      const double end = knots[next_knot + k];
      const double share = basis.values.at(k) / (end - begin);
      raised.values.at(k) += (end - x) * share;
      raised.values.at(k + 1) += (x - begin) * share;
      raised.slopes.at(k) -= degree * share;
      raised.slopes.at(k + 1) += degree * share;
    }
    basis = raised;
  }
  return basis;
}

std::vector<double> greville_abscissae(const std::vector<double>& knots, int order) {
  std::vector<double> abscissae;
  for (auto first = knots.begin(); first + order != knots.end(); ++first) {
    abscissae.push_back(std::accumulate(first + 1, first + order, 0.0) / (order - 1));
  }
  return abscissae;
}

// Moves the site nearest to each pixel's centre, the first of two, onto it. Returns which these
// are.
std::vector<int> move_to_centres(std::vector<double>& sites, int pixels) {
  std::vector<int> moved;
  int site = 0;
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const double centre = pixel + 0.5;
    while (std::abs(sites[site + 1] - centre) < std::abs(sites[site] - centre)) ++site;
    sites[site] = centre;
    moved.push_back(site);
  }
  return moved;
}

BandMatrix interpolation_matrix(const std::vector<double>& knots, int order,
                                const std::vector<double>& sites) {
  BandMatrix matrix(static_cast<int>(sites.size()), order - 1);
  int cell = 0;
  for (int site = 0; site < matrix.size(); ++site) {
    while (knots[cell + order] < sites[site]) ++cell;
    const Basis basis = evaluate(knots, order, cell, sites[site]);
    for (int k = 0; k < order; ++k) matrix.at(site, cell + k) = basis.values.at(k);
  }
  return matrix;
}

// What was cut off a row goes to its diagonal, so that a flat image stays flat.
BandMatrix keeping_constants(BandMatrix matrix) {
  for (int i = 0; i < matrix.size(); ++i) {
    double sum = 0;
    for (int j = matrix.first(i); j < matrix.end(i); ++j) sum += matrix.at(i, j);
    matrix.at(i, i) += 1 - sum;
  }
  return matrix;
}

Plane diagonals_of(const BandMatrix& matrix) {
  Plane diagonals({matrix.size(), 2 * matrix.radius() + 1});
  for (int i = 0; i < matrix.size(); ++i) {
    for (int j = matrix.first(i); j < matrix.end(i); ++j) {
      diagonals.at(i, matrix.radius() + j - i) = static_cast<float>(matrix.at(i, j));
    }
  }
  return diagonals;
}

// A diagonal that dominates a symmetric matrix, by Gershgorin's theorem.
std::vector<float> absolute_row_sums(const BandMatrix& matrix) {
  std::vector<float> sums;
  for (int i = 0; i < matrix.size(); ++i) {
    double sum = 0;
    for (int j = matrix.first(i); j < matrix.end(i); ++j) sum += std::abs(matrix.at(i, j));
    sums.push_back(static_cast<float>(sum));
  }
  return sums;
}

}  // namespace

SplineAxis::SplineAxis(int pixels, int spline_order) : order(spline_order) {
  const std::vector<double> knots = make_knots(pixels, order);
  std::vector<double> places = greville_abscissae(knots, order);
  site_of_pixel = move_to_centres(places, pixels);
  for (const double place : places) {
    pixel_of_site.push_back(std::min(static_cast<int>(place), pixels - 1));
  }

  const std::vector<Node> nodes = gauss_legendre(quadrature_nodes(order));
  const int node_count = static_cast<int>(nodes.size());
  values = Plane({sites(), node_count * order});
  slopes = Plane(values.size());
  weights = Plane({sites(), node_count});
  BandMatrix value_products(sites(), order - 1);
  BandMatrix slope_products(sites(), order - 1);
  for (int cell = 0; cell + order <= sites(); ++cell) {
    const double begin = knots[cell + order - 1];
    const double length = knots[cell + order] - begin;
    for (int node = 0; node < node_count; ++node) {
      const auto [value, slope] = evaluate(knots, order, cell, begin + length * nodes[node].place);
      const double weight = length * nodes[node].weight;
      weights.at(cell, node) = static_cast<float>(weight);
      for (int i = 0; i < order; ++i) {
        values.at(cell, node * order + i) = static_cast<float>(value.at(i));
        slopes.at(cell, node * order + i) = static_cast<float>(slope.at(i));
        for (int j = 0; j < order; ++j) {
          value_products.at(cell + i, cell + j) += weight * value.at(i) * value.at(j);
          slope_products.at(cell + i, cell + j) += weight * slope.at(i) * slope.at(j);
        }
      }
    }
  }

  const BandMatrix inverse = keeping_constants(
      interpolation_matrix(knots, order, places).inverse(kPrefilterRadius.at(order)));
  const BandMatrix transposed = inverse.transposed();
  prefilter = diagonals_of(inverse);
  prefilter_transposed = diagonals_of(transposed);
  mass = absolute_row_sums(transposed * value_products * inverse);
  stiffness = absolute_row_sums(transposed * slope_products * inverse);
}

}  // namespace stipple
