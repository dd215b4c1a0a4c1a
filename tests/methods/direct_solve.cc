#include "tests/methods/direct_solve.h"

#include <Eigen/Cholesky>
#include <Eigen/SparseCholesky>
#include <vector>

namespace stipple::testing {
namespace {

using Sparse = Eigen::SparseMatrix<double>;
using Entries = std::vector<Eigen::Triplet<double>>;

Sparse sparse(int rows, int columns, const Entries& entries) {
  Sparse matrix(rows, columns);
  matrix.setFromTriplets(entries.begin(), entries.end());
  return matrix;
}

Sparse operator_matrix(Mode mode, Size size) {
  const int pixels = size.width * size.height;
  Entries entries;
  const auto link = [&](int p, int q) {
    entries.insert(entries.end(), {{p, p, 1}, {q, q, 1}, {p, q, -1}, {q, p, -1}});
  };
  for (int pixel = 0; pixel < pixels; ++pixel) {
    if ((pixel + 1) % size.width != 0) link(pixel, pixel + 1);
    if (pixel + size.width < pixels) link(pixel, pixel + size.width);
  }
  Sparse laplacian = sparse(pixels, pixels, entries);
  return mode == Mode::homogeneous ? laplacian : Sparse(laplacian * laplacian);
}

// One column for each pixel where the mask has this value.
Sparse selection(const Plane& mask, float value) {
  const int pixels = mask.width() * mask.height();
  Entries entries;
  for (int pixel = 0; pixel < pixels; ++pixel) {
    if (mask.at(pixel % mask.width(), pixel / mask.width()) != value) continue;
    entries.emplace_back(pixel, static_cast<int>(entries.size()), 1);
  }
  return sparse(pixels, static_cast<int>(entries.size()), entries);
}

// Inpaints each column of `values`, which has a row for each known pixel.
Eigen::MatrixXd extend(Mode mode, const Plane& known, const Eigen::MatrixXd& values) {
  const Sparse unknown = selection(known, 0);
  Eigen::MatrixXd u = selection(known, 1) * values;
  if (unknown.cols() == 0) return u;
  const Sparse rows = Sparse(unknown.transpose()) * operator_matrix(mode, known.size());
  const Eigen::SimplicialLDLT<Sparse> factors(Sparse(rows * unknown));
  const Eigen::MatrixXd filled = factors.solve(Eigen::MatrixXd(rows * u));
  return u - unknown * filled;
}

Eigen::MatrixXd column_of(const Plane& plane) {
  Eigen::MatrixXd column(plane.size().area(), 1);
  for (int i = 0; i < column.size(); ++i)
    column(i) = plane.at(i % plane.width(), i / plane.width());
  return column;
}

Plane plane_of(const Eigen::MatrixXd& column, Size size) {
  Plane plane(size);
  for (int i = 0; i < column.size(); ++i) {
    plane.at(i % size.width, i / size.width) = static_cast<float>(column(i));
  }
  return plane;
}

}  // namespace

Plane direct_inpainting(Mode mode, const Plane& image, const Plane& known) {
  const Eigen::MatrixXd values = Sparse(selection(known, 1).transpose()) * column_of(image);
  return plane_of(extend(mode, known, values), image.size());
}

Plane direct_tonal_optimum(Mode mode, const Plane& image, const Plane& known) {
  const Eigen::Index points = selection(known, 1).cols();
  const Eigen::MatrixXd echoes = extend(mode, known, Eigen::MatrixXd::Identity(points, points));
  const Eigen::MatrixXd gram = echoes.transpose().lazyProduct(echoes);
  const Eigen::VectorXd moments = echoes.transpose().lazyProduct(column_of(image));
  const Eigen::VectorXd values = gram.ldlt().solve(moments);
  return plane_of(echoes.lazyProduct(values), image.size());
}

}  // namespace stipple::testing
