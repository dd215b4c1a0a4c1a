#include "tests/codec/matrix.h"

#include <gtest/gtest.h>

#include <cmath>

namespace stipple::testing {
namespace {

bool has_clear_border(const Plane& plane) {
  for (int y = -1; y <= plane.height(); ++y) {
    const bool inner_row = y >= 0 && y < plane.height();
    for (int x = -kMaxLanes; x < plane.width() + kMaxLanes; ++x) {
      if (!(inner_row && x >= 0 && x < plane.width()) && plane.at(x, y) != 0) return false;
    }
  }
  return true;
}

}  // namespace

Matrix matrix_of(Size in, Size out, const std::function<void(const Plane&, Plane&)>& map) {
  Matrix columns;
  for (int pixel = 0; pixel < in.width * in.height; ++pixel) {
    Plane unit(in);
    Plane image(out);
    unit.at(pixel % in.width, pixel / in.width) = 1;
    map(unit, image);
    EXPECT_TRUE(has_clear_border(image));
    std::vector<double>& column = columns.emplace_back();
    for (int y = 0; y < out.height; ++y) {
      column.insert(column.end(), image.row(y), image.row(y) + out.width);
    }
  }
  return transposed(columns);
}

Matrix matrix_of(const Operator& op, Size size, const Plane* sink) {
  ThreadPool pool;
  Matrix matrix = matrix_of(size, size, [&](const Plane& in, Plane& out) {
    op.residual(in, {sink, nullptr}, out, pool);
  });
  for (std::vector<double>& row : matrix) {
    for (double& entry : row) entry = -entry;
  }
  return matrix;
}

Matrix tabulate(Size in, Size out, const std::function<double(int, int, int, int)>& out_then_in) {
  Matrix matrix(out.area());
  for (int i = 0; i < out.width * out.height; ++i) {
    for (int j = 0; j < in.width * in.height; ++j) {
      matrix[i].push_back(out_then_in(i % out.width, i / out.width, j % in.width, j / in.width));
    }
  }
  return matrix;
}

Matrix transposed(const Matrix& a) {
  Matrix result(a[0].size());
  for (const std::vector<double>& row : a) {
    for (std::size_t j = 0; j < row.size(); ++j) result[j].push_back(row[j]);
  }
  return result;
}

Matrix product(const Matrix& a, const Matrix& b) {
  Matrix result(a.size(), std::vector<double>(b[0].size()));
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t k = 0; k < b.size(); ++k) {
      if (a[i][k] == 0) continue;
      for (std::size_t j = 0; j < b[k].size(); ++j) result[i][j] += a[i][k] * b[k][j];
    }
  }
  return result;
}

double distance(const Matrix& a, const Matrix& b) {
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < a[i].size(); ++j) {
      const double difference = std::abs(a[i][j] - b.at(i).at(j));
      if (std::isnan(difference)) return difference;
      largest = std::max(largest, difference);
    }
  }
  return largest;
}

bool is_semi_definite(Matrix a, double slack) {
  for (std::size_t k = 0; k < a.size(); ++k) {
    const double pivot = a[k][k] + slack;
    if (std::isnan(pivot) || pivot <= 0) return false;
    for (std::size_t i = k + 1; i < a.size(); ++i) {
      for (std::size_t j = k + 1; j < a.size(); ++j) a[i][j] -= a[i][k] * a[k][j] / pivot;
    }
  }
  return true;
}

}  // namespace stipple::testing
