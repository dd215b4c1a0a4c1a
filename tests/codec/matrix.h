#pragma once

#include <functional>
#include <vector>

#include "codec/pde/operator.h"

// Small dense matrices in double precision, against which the kernels are checked.

namespace stipple::testing {

/// Rows of entries. Pixel (x, y) has the index y * width + x.
using Matrix = std::vector<std::vector<double>>;

/// Every border case, and widths around the edges of a vector.
inline const std::vector<Size> kSmallSizes{{1, 1},  {2, 1},  {1, 2},  {2, 2}, {1, 7},
                                           {3, 3},  {4, 6},  {5, 4},  {8, 7}, {9, 5},
                                           {15, 2}, {16, 3}, {17, 3}, {33, 2}};

/// Applies a linear map to each pixel's unit vector, and checks that it keeps the border clear.
Matrix matrix_of(Size in, Size out, const std::function<void(const Plane&, Plane&)>& map);

/// A + sink.
Matrix matrix_of(const Operator& op, Size size, const Plane* sink = nullptr);

/// The matrix with these entries between the pixels of two grids.
Matrix tabulate(Size in, Size out, const std::function<double(int, int, int, int)>& out_then_in);

Matrix transposed(const Matrix& a);
Matrix product(const Matrix& a, const Matrix& b);
double distance(const Matrix& a, const Matrix& b);

/// Whether a symmetric matrix has no eigenvalue below -slack, by Gaussian elimination.
bool is_semi_definite(Matrix a, double slack);

}  // namespace stipple::testing
