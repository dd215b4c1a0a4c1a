// Multigrid against Eigen's conjugate gradients, for homogeneous diffusion. Both times include
// set-up. Eigen gets the mean as its start, and just the steps that it needs to be as accurate.

#include <benchmark/benchmark.h>

#include <Eigen/IterativeLinearSolvers>
#include <vector>

#include "bench/speed/problem.h"

namespace stipple::bench {
namespace {

class SparseSystem {
 public:
  explicit SparseSystem(const Problem& problem)
      : problem_(problem), side_(problem.image.width()), numbers_(problem.image.size().area()) {
    int count = 0;
    double sum = 0;
    for_each_pixel([&](int x, int y, int& number) {
      number = problem.known.at(x, y) == 0 ? count++ : kKnown;
      sum += problem.known.at(x, y) * problem.image.at(x, y);
    });
    start_ = Eigen::VectorXd::Constant(count, sum / (side_ * side_ - count));
    right_side_ = Eigen::VectorXd::Zero(count);
    matrix_.resize(count, count);
    matrix_.reserve(5 * Eigen::Index{count});
    for_each_pixel([&](int x, int y, int& row) {
      if (row != kKnown) append_row(x, y, row);
    });
    matrix_.finalize();
  }

  [[nodiscard]] Eigen::VectorXd solve(int steps) const {
    Eigen::ConjugateGradient<Matrix, Eigen::Lower | Eigen::Upper> solver(matrix_);
    solver.setMaxIterations(steps);
    return solver.solveWithGuess(right_side_, start_);
  }

  [[nodiscard]] Eigen::VectorXd unknowns_of(const Plane& u) {
    Eigen::VectorXd values(start_.size());
    for_each_pixel([&](int x, int y, int& number) {
      if (number != kKnown) values[number] = u.at(x, y);
    });
    return values;
  }

 private:
  using Matrix = Eigen::SparseMatrix<double, Eigen::RowMajor>;
  static constexpr int kKnown = -1;

  template <class Visit>
  void for_each_pixel(const Visit& visit) {
    for (int y = 0; y < side_; ++y) {
      for (int x = 0; x < side_; ++x) visit(x, y, numbers_[y * side_ + x]);
    }
  }

  void append_row(int x, int y, int row) {
    int degree = 0;
    const auto link = [&](int i, int j) {
      if (i < 0 || j < 0 || i >= side_ || j >= side_) return;
      ++degree;
      const int column = numbers_[j * side_ + i];
      if (column == kKnown) {
        right_side_[row] += problem_.image.at(i, j);
      } else {
        matrix_.insertBack(row, column) = -1;
      }
    };
    matrix_.startVec(row);
    link(x, y - 1);
    link(x - 1, y);
    double& diagonal = matrix_.insertBack(row, row);
    link(x + 1, y);
    link(x, y + 1);
    diagonal = degree;
  }

  const Problem& problem_;
  int side_;
  std::vector<int> numbers_;
  Matrix matrix_;
  Eigen::VectorXd right_side_;
  Eigen::VectorXd start_;
};

void multigrid_against_eigen(benchmark::State& state) {
  constexpr int kStepsToConverge = 256;
  const Problem problem(1024, 0.04);
  const DiffusionSettings settings{.solver = Solver::multigrid};
  SparseSystem system(problem);
  const Eigen::VectorXd exact = system.solve(kStepsToConverge);
  const auto error_of = [&](const Eigen::VectorXd& u) { return (u - exact).cwiseAbs().maxCoeff(); };
  const double error = error_of(system.unknowns_of(problem.solve(settings, 1)));
  int too_few = 0;
  for (int stride = kStepsToConverge / 2; stride > 0; stride /= 2) {
    if (error_of(system.solve(too_few + stride)) > error) too_few += stride;
  }
  double eigen = 0;
  double one_thread = 0;
  double two_threads = 0;
  while (state.KeepRunning()) {
    eigen = best_time([&] { benchmark::DoNotOptimize(SparseSystem(problem).solve(too_few + 1)); });
    one_thread = best_time([&] { benchmark::DoNotOptimize(problem.solve(settings, 1)); });
    two_threads = best_time([&] { benchmark::DoNotOptimize(problem.solve(settings, 2)); });
  }
  state.counters = {{"largest_error", error},
                    {"eigen_steps", too_few + 1},
                    {"eigen_ms", 1000 * eigen},
                    {"multigrid_ms", 1000 * one_thread},
                    {"ratio_1_thread", eigen / one_thread},
                    {"ratio_2_threads", eigen / two_threads}};
}
BENCHMARK(multigrid_against_eigen)->Iterations(1)->Unit(benchmark::kSecond);

}  // namespace
}  // namespace stipple::bench
