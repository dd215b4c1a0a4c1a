#include "methods/fit/grid_spline.h"

#include <algorithm>
#include <numeric>

#include "methods/fit/normal_equations.h"

namespace stipple::fitting {
namespace {

// Where a piece's own two knots are in Piece::knots.
constexpr int kLeft = 2;
constexpr int kRight = 3;

int floor_divide(int value, int divisor) {
  return (value < 0 ? value - divisor + 1 : value) / divisor;
}

double horner(const std::array<double, 4>& cubic, double at) {
  return cubic[0] + at * (cubic[1] + at * (cubic[2] + at * cubic[3]));
}

}  // namespace

GridSpline::GridSpline(std::span<const double> samples, FitOperator op, FitBorder border)
    : samples_(samples),
      size_(static_cast<int>(samples.size())),
      order_(op == FitOperator::laplace ? 2 : kMaxOrder),
      border_(border) {}

int GridSpline::original(int index) const {
  const int count = static_cast<int>(knots_.size());
  if (index >= 0 && index < count) return index;
  const int copy = floor_divide(index, count);
  const int offset = index - copy * count;
  return border_ == FitBorder::neumann && copy % 2 != 0 ? count - 1 - offset : offset;
}

int GridSpline::knot(int index) const {
  const int count = static_cast<int>(knots_.size());
  if (index >= 0 && index < count) return knots_[index];
  const int copy = floor_divide(index, count);
  const int position = knots_[original(index)];
  const bool mirrored = border_ == FitBorder::neumann && copy % 2 != 0;
  return copy * size_ + (mirrored ? size_ - 1 - position : position);
}

std::array<int, GridSpline::kMaxOrder> GridSpline::unknowns(int piece) const {
  std::array<int, kMaxOrder> indices = {};
  for (int a = 0; a < order_; ++a) indices[a] = original(piece - order_ / 2 + a);
  return indices;
}

// The recurrence of Cox and de Boor, on polynomials. Running its three levels at j, j + 1 and j - 1
// in place of j gives discrete B-splines, whose fourth difference vanishes except at the knots.
void GridSpline::shape_basis(Piece& piece) const {
  constexpr std::array<int, kMaxOrder> kShift = {0, 0, 1, -1};
  piece.basis = {Cubic{1}};
  for (int degree = 1; degree < order_; ++degree) {
    const int origin = piece.knots[kLeft] + kShift[degree];
    std::array<Cubic, kMaxOrder> raised = {};
    for (int a = 0; a < degree; ++a) {
      const double low = piece.knots[kRight + a - degree] - origin;
      const double high = piece.knots[kRight + a] - origin;
      for (int power = 0; power < degree; ++power) {
        const double term = piece.basis[a][power] / (high - low);
        raised[a][power] += high * term;
        raised[a][power + 1] -= term;
        raised[a + 1][power] -= low * term;
        raised[a + 1][power + 1] += term;
      }
    }
    piece.basis = raised;
  }
}

void GridSpline::accumulate(Piece& piece) const {
  const int left = piece.knots[kLeft];
  for (int j = std::max(left, 0); j < std::min(piece.knots[kRight], size_); ++j) {
    std::array<double, kMaxOrder> height = {};
    for (int a = 0; a < kMaxOrder; ++a) height[a] = horner(piece.basis[a], j - left);
    for (int a = 0; a < order_; ++a) {
      piece.moments[a] += height[a] * samples_[j];
      for (int b = 0; b < kMaxOrder; ++b) piece.gram[a][b] += height[a] * height[b];
    }
  }
}

void GridSpline::update_pieces() {
  const int count = static_cast<int>(knots_.size()) + 1;
  const auto is_current = [this](int index) {
    for (int k = kRight - order_ + 1; k < kRight + order_ - 1; ++k) {
      if (pieces_[index].knots[k] != knot(index - kRight + k)) return false;
    }
    return true;
  };
  // A new knot splits the first piece that no longer ends where it did; later ones move up intact.
  if (static_cast<int>(pieces_.size()) == count - 1) {
    int split = 0;
    while (split < count - 1 && pieces_[split].knots[kRight] == knots_[split]) ++split;
    pieces_.emplace(pieces_.begin() + split);
  }
  pieces_.resize(count);
  for (int index = 0; index < count; ++index) {
    if (is_current(index)) continue;
    Piece& piece = pieces_[index];
    piece = {};
    for (int k = 0; k < std::ssize(piece.knots); ++k) piece.knots[k] = knot(index - kRight + k);
    shape_basis(piece);
    accumulate(piece);
  }
}

void GridSpline::fit(const std::vector<int>& knots) {
  knots_ = knots;
  update_pieces();
  NormalEquations equations(static_cast<int>(knots_.size()), order_ - 1);
  for (int index = 0; index < std::ssize(pieces_); ++index) {
    const Piece& piece = pieces_[index];
    const std::array<int, kMaxOrder> rows = unknowns(index);
    for (int a = 0; a < order_; ++a) {
      equations.add_right(rows[a], piece.moments[a]);
      for (int b = 0; b < order_; ++b) equations.add(rows[a], rows[b], piece.gram[a][b]);
    }
  }
  weights_ = equations.solve();
  energy_ = std::inner_product(weights_.begin(), weights_.end(), equations.right().begin(), 0.0);
}

void GridSpline::evaluate(std::span<double> values) const {
  for (int index = 0; index < std::ssize(pieces_); ++index) {
    const Piece& piece = pieces_[index];
    const std::array<int, kMaxOrder> rows = unknowns(index);
    Cubic sum = {};
    for (int a = 0; a < order_; ++a) {
      for (int power = 0; power < order_; ++power)
        sum[power] += weights_[rows[a]] * piece.basis[a][power];
    }
    const int left = piece.knots[kLeft];
    const int end = std::min(piece.knots[kRight], size_);
    for (int j = std::max(left, 0); j < end; ++j) values[j] = horner(sum, j - left);
  }
}

// The coefficients are the operator applied to the fit. Differences of its samples would cancel to
// nothing between distant knots, so this differentiates the B-spline series instead.
std::vector<double> GridSpline::greens_coefficients() const {
  const auto slope_of_cubic = [this](int i) {
    return 3 * (weights_[original(i + 1)] - weights_[original(i)]) / (knot(i + 2) - knot(i - 1));
  };
  // The linear spline whose bends are the coefficients: the fit, or minus its second difference.
  const auto linear = [&](int i) {
    if (order_ == 2) return weights_[original(i)];
    return -2 * (slope_of_cubic(i) - slope_of_cubic(i - 1)) / (knot(i + 1) - knot(i - 1));
  };
  const auto slope = [&](int i) { return (linear(i + 1) - linear(i)) / (knot(i + 1) - knot(i)); };
  std::vector<double> coefficients(knots_.size());
  for (int i = 0; i < std::ssize(knots_); ++i) coefficients[i] = slope(i) - slope(i - 1);
  return coefficients;
}

}  // namespace stipple::fitting
