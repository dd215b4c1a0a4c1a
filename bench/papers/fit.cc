// Prints the tables of docs/fit.md: the one-dimensional methods against their papers.

#include <Eigen/Core>
#include <Eigen/QR>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <exception>
#include <numeric>
#include <vector>

#include "codec/base/random.h"
#include "stipple/fit.h"

namespace stipple {
namespace {

struct Dictionary {
  const char* name;
  FitOperator op;
  FitBorder border;
};

constexpr std::array<Dictionary, 4> kDictionaries{{
    {"Laplace, Neumann", FitOperator::laplace, FitBorder::neumann},
    {"Laplace, periodic", FitOperator::laplace, FitBorder::periodic},
    {"biharmonic, Neumann", FitOperator::biharmonic, FitBorder::neumann},
    {"biharmonic, periodic", FitOperator::biharmonic, FitBorder::periodic},
}};

struct Trial {
  double error = 0;
  double milliseconds = 0;
};

template <class Work>
Trial timed(const Work& error_of_work) {
  const std::clock_t start = std::clock();
  const double error = error_of_work();
  return {error, 1e3 * static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC};
}

void print_free_knots() {
  constexpr int kSteps = 8000;
  Signal signal;
  for (int i = 0; i <= kSteps; ++i) {
    const double x = -4 + 8.0 * i / kSteps;
    signal.x.push_back(x);
    signal.y.push_back(std::exp(2 * x - 3) + x);
  }
  struct Row {
    const char* flags;
    FitMethod method;
    bool tonal;
    std::array<double, 3> published;
  };
  std::puts(
      "| Method | Knots | L1 error, paper | L1 error, ours | Difference | Time "
      "|\n|---|--:|--:|--:|--:|--:|");
  for (const Row& row :
       {Row{"interpolate", FitMethod::interpolate, false, {12.501, 5.134, 2.785}},
        Row{"interpolate --tonal", FitMethod::interpolate, true, {4.229, 1.810, 0.999}},
        Row{"hamideh", FitMethod::hamideh, false, {3.982, 1.748, 0.977}}}) {
    FitOptions options{.knots = 5, .method = row.method, .tonal = row.tonal};
    for (const double published : row.published) {
      const Trial ours = timed([&] { return fit_signal(signal, options).l1_error; });
      std::printf("| `%s` | %d | %.3f | %.3f | %+.2f %% | %.1f ms |\n", row.flags, options.knots,
                  published, ours.error, 100 * (ours.error / published - 1), ours.milliseconds);
      options.knots += 2;
    }
  }
}

// Like a row of an image: a random walk with a few jumps, scaled to 0..1.
Signal rough_signal(int size, int seed) {
  constexpr int kJumps = 4;
  Random random(seed);
  Signal signal{std::vector<double>(size), std::vector<double>(size)};
  std::iota(signal.x.begin(), signal.x.end(), 0);
  for (int j = 1; j < size; ++j) {
    const double reach = random.below(size) < kJumps ? std::sqrt(size) : 1;
    signal.y[j] = signal.y[j - 1] + reach * (random.unit() - 0.5);
  }
  const auto [low, high] = std::ranges::minmax(signal.y);
  for (double& y : signal.y) y = (y - low) / (high - low);
  return signal;
}

// Algorithm 4.1 of Plonka et al. as printed: a stored dictionary, and the zero sum imposed only in
// the last step. Returns the mean squared error.
double published_pursuit(const Signal& signal, const FitOptions& options) {
  const int size = static_cast<int>(signal.y.size());
  Eigen::MatrixXd atoms(size, size);
  for (int k = 0; k < size; ++k)
    atoms.col(k) =
        Eigen::VectorXd::Map(greens_function(options.op, options.border, size, k).data(), size);
  const Eigen::MatrixXd normalised = atoms.colwise().normalized();
  Eigen::VectorXd centred = Eigen::VectorXd::Map(signal.y.data(), size);
  centred.array() -= centred.mean();
  Eigen::VectorXd residual = centred;
  Eigen::MatrixXd chosen(size, options.knots);
  for (int step = 0; step < options.knots; ++step) {
    Eigen::Index best = 0;
    (normalised.transpose() * residual).cwiseAbs().maxCoeff(&best);
    chosen.col(step) = atoms.col(best);
    Eigen::MatrixXd basis = chosen.leftCols(step + 1);
    if (step + 1 == options.knots) basis = chosen.leftCols(step).colwise() - chosen.col(step);
    residual = centred - basis * basis.householderQr().solve(centred);
  }
  return residual.squaredNorm() / size;
}

double our_pursuit(const Signal& signal, const FitOptions& options) {
  return fit_signal(signal, options).mse;
}

// Prints the mean PSNR and time over seeded signals, as a cell.
void print_mean(double (*pursuit)(const Signal&, const FitOptions&), const FitOptions& options,
                int size, int signals) {
  double psnr = 0;
  double milliseconds = 0;
  for (int seed = 0; seed < signals; ++seed) {
    const Signal signal = rough_signal(size, seed);
    const Trial trial = timed([&] { return pursuit(signal, options); });
    psnr -= 10 * std::log10(trial.error) / signals;
    milliseconds += trial.milliseconds / signals;
  }
  std::printf(" %.2f dB, %.*f ms |", psnr, milliseconds < 10 ? 2 : 0, milliseconds);
}

void print_pursuit(int size, int knots, int signals, bool with_published) {
  std::printf("\n| %d samples, %d knots |%s `omp --no-refine` | `omp` |\n|---|%s--:|--:|\n", size,
              knots, with_published ? " The paper's algorithm |" : "",
              with_published ? "--:|" : "");
  for (const Dictionary& dictionary : kDictionaries) {
    FitOptions options{
        .knots = knots, .op = dictionary.op, .border = dictionary.border, .refine = false};
    std::printf("| %s |", dictionary.name);
    if (with_published) print_mean(published_pursuit, options, size, signals);
    print_mean(our_pursuit, options, size, signals);
    options.refine = true;
    print_mean(our_pursuit, options, size, signals);
    std::puts("");
  }
}

}  // namespace
}  // namespace stipple

int main() {
  try {
    stipple::print_free_knots();
    stipple::print_pursuit(/*size=*/256, /*knots=*/13, /*signals=*/50, /*with_published=*/true);
    stipple::print_pursuit(/*size=*/100'000, /*knots=*/100, /*signals=*/1,
                           /*with_published=*/false);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "paper_fit: %s\n", error.what());
    return 1;
  }
}
