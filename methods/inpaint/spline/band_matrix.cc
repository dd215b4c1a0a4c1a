#include "methods/inpaint/spline/band_matrix.h"

namespace stipple {
namespace {

// L below the diagonal, with ones on it understood, and U from the diagonal up.
BandMatrix factorised(BandMatrix lu) {
  for (int pivot = 0; pivot < lu.size(); ++pivot) {
    for (int row = pivot + 1; row < lu.end(pivot); ++row) {
      lu.at(row, pivot) /= lu.at(pivot, pivot);
      for (int column = pivot + 1; column < lu.end(pivot); ++column) {
        lu.at(row, column) -= lu.at(row, pivot) * lu.at(pivot, column);
      }
    }
  }
  return lu;
}

}  // namespace

BandMatrix BandMatrix::transposed() const {
  BandMatrix result(size_, radius_);
  for (int i = 0; i < size_; ++i) {
    for (int j = first(i); j < end(i); ++j) result.at(j, i) = at(i, j);
  }
  return result;
}

BandMatrix BandMatrix::operator*(const BandMatrix& right) const {
  BandMatrix product(size_, radius_ + right.radius_);
  for (int i = 0; i < size_; ++i) {
    for (int k = first(i); k < end(i); ++k) {
      for (int j = right.first(k); j < right.end(k); ++j) {
        product.at(i, j) += at(i, k) * right.at(k, j);
      }
    }
  }
  return product;
}

BandMatrix BandMatrix::inverse(int radius) const {
  const BandMatrix lu = factorised(*this);
  BandMatrix result(size_, radius);
  for (int column = 0; column < size_; ++column) {
    const int top = result.first(column);
    const int bottom = result.end(column);
    result.at(column, column) = 1;
    for (int row = column + 1; row < bottom; ++row) {
      for (int k = std::max(first(row), column); k < row; ++k) {
        result.at(row, column) -= lu.at(row, k) * result.at(k, column);
      }
    }
    for (int row = bottom - 1; row >= top; --row) {
      for (int k = row + 1; k < std::min(end(row), bottom); ++k) {
        result.at(row, column) -= lu.at(row, k) * result.at(k, column);
      }
      result.at(row, column) /= lu.at(row, row);
    }
  }
  return result;
}

}  // namespace stipple
