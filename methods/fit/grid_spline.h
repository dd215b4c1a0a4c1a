#pragma once

#include <array>
#include <span>
#include <vector>

#include "stipple/fit.h"

namespace stipple::fitting {

/// The best least-squares fit to evenly spaced samples by a constant plus a zero-sum combination of
/// the Green's functions at some knots; that is, by an inpainting from those knots.
///
/// Green's functions of nearby knots are parallel to within rounding once there are thousands of
/// samples. Discrete B-splines span the same space, are well conditioned and overlap only their
/// neighbours, so the fit is computed in them.
class GridSpline {
 public:
  /// `samples` must outlive the spline.
  GridSpline(std::span<const double> samples, FitOperator op, FitBorder border);

  /// Fits with these rising sample indices, at least one. Only samples near a knot that differs
  /// from the last call's are read again.
  void fit(const std::vector<int>& knots);

  [[nodiscard]] const std::vector<int>& knots() const { return knots_; }
  /// Knot `index` of the sequence as the border continues it, for any index.
  [[nodiscard]] int knot(int index) const;
  /// The index in knots() of which knot(index) is an image.
  [[nodiscard]] int original(int index) const;

  /// The fit's sum of squares. It rises by as much as the squared error falls.
  [[nodiscard]] double energy() const { return energy_; }
  /// Writes the fit at every sample.
  void evaluate(std::span<double> values) const;
  /// The weight of each knot's Green's function.
  [[nodiscard]] std::vector<double> greens_coefficients() const;

 private:
  static constexpr int kMaxOrder = 4;
  /// Coefficients from the constant up, in the distance from a piece's left knot.
  using Cubic = std::array<double, kMaxOrder>;

  /// The samples from one knot up to the next, and their share of the normal equations.
  struct Piece {
    /// The knots that shape its B-splines; it lies between the middle two.
    std::array<int, 2 * kMaxOrder - 2> knots = {};
    std::array<Cubic, kMaxOrder> basis = {};
    std::array<std::array<double, kMaxOrder>, kMaxOrder> gram = {};
    std::array<double, kMaxOrder> moments = {};
  };

  void update_pieces();
  void shape_basis(Piece& piece) const;
  void accumulate(Piece& piece) const;
  /// Where in weights_ the B-splines of pieces_[piece] are.
  [[nodiscard]] std::array<int, kMaxOrder> unknowns(int piece) const;

  std::span<const double> samples_;
  int size_;
  int order_;
  FitBorder border_;
  std::vector<int> knots_;
  /// Piece i ends at knot i.
  std::vector<Piece> pieces_;
  /// Of the B-spline centred on each knot.
  std::vector<double> weights_;
  double energy_ = 0;
};

}  // namespace stipple::fitting
