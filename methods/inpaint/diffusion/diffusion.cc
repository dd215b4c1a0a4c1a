#include "methods/inpaint/diffusion/diffusion.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "codec/pde/laplace.h"
#include "methods/inpaint/diffusion/cascade.h"
#include "methods/inpaint/diffusion/channels.h"
#include "methods/inpaint/diffusion/eed_operator.h"
#include "methods/inpaint/diffusion/heavy_ball.h"
#include "methods/inpaint/diffusion/inverse.h"
#include "stipple/error.h"

namespace stipple {
namespace {

// A solve has converged once a step is below this share of the largest known value: a hundredth of
// a grey level. The error that is left is smaller still.
constexpr float kTolerance = 4e-5F;
// The coarse problems of a cascade only supply a start, so they take few steps.
constexpr Stop kCoarseStop{0, 3};

class MaskedDiffusion;
std::unique_ptr<MaskedDiffusion> make(const DiffusionSettings& settings, Size size, int channels,
                                      ThreadPool& pool);

/// What the operators have in common: the mask, and the way to a first guess.
class MaskedDiffusion : public Diffusion {
 public:
  void set_mask(const Plane& known) override {
    mask_out(nullptr, known, unknown_, pool_);
    inverse().choose(known);
  }

 protected:
  MaskedDiffusion(const DiffusionSettings& settings, Size size, ThreadPool& pool)
      : settings_(settings), pool_(pool), unknown_(size) {}

  virtual Inverse& inverse() = 0;

  [[nodiscard]] ThreadPool& pool() const { return pool_; }
  [[nodiscard]] const Plane& unknown() const { return unknown_; }

  /// Replaces the unknown pixels by a first guess. Returns the step at which a solve may end.
  float start(Planes& u) {
    for (Plane& channel : u) mask_out(&channel, unknown_, channel, pool_);
    const float tolerance = kTolerance * largest_magnitude(u, pool_);
    if (inverse().multigrid() != nullptr) {
      full_multigrid(u);
    } else if (inverse().has_gaps()) {
      cascade(u);
    }
    return tolerance;
  }

  virtual void full_multigrid(Planes& u) {
    for (Plane& channel : u) inverse().multigrid()->start(nullptr, channel);
  }

 private:
  void cascade(Planes& u) {
    Plane known(unknown_.size());
    mask_out(nullptr, unknown_, known, pool_);
    CoarseProblem problem = coarsen_problem(known, u, pool_);
    DiffusionSettings settings = settings_;
    settings.solver = Solver::fed;
    settings.eed = {2 * settings.eed.lambda, settings.eed.sigma / 2};
    const auto coarse = make(settings, problem.known.size(), static_cast<int>(u.size()), pool_);
    coarse->set_mask(problem.known);
    coarse->start(problem.u);
    coarse->settle(problem.u, kCoarseStop);
    for (std::size_t channel = 0; channel < u.size(); ++channel) {
      add_refined(kQuadraticSpline, problem.u[channel], unknown_, u[channel], pool_);
    }
  }

  DiffusionSettings settings_;
  ThreadPool& pool_;
  Plane unknown_;
};

class LinearDiffusion final : public MaskedDiffusion {
 public:
  LinearDiffusion(const DiffusionSettings& settings, Size size, std::unique_ptr<Operator> op,
                  Links (*links)(Size, Planes&), SolverTraits traits, ThreadPool& pool)
      : MaskedDiffusion(settings, size, pool),
        op_(std::move(op)),
        inverse_(*op_, links(size, tables_), traits, settings.solver, pool),
        gradients_(size) {}

  void set_mask(const Plane& known) override {
    MaskedDiffusion::set_mask(known);
    inverse_.prepare(unknown());
  }

  void solve(Planes& u, const Progress& progress) override {
    // A long run of conjugate gradients drifts from the true residual, so it is begun again.
    constexpr int kRun = 12;
    constexpr int kMaxRuns = 100;
    const Stop stop{start(u), kRun};
    for (std::size_t channel = 0; channel < u.size(); ++channel) {
      for (int run = 0; run < kMaxRuns; ++run) {
        progress(static_cast<double>(channel) / static_cast<double>(u.size()));
        if (improve(nullptr, u[channel], stop) < kRun) break;
      }
    }
  }

  int settle(Planes& u, Stop stop) override {
    int steps = 0;
    for (Plane& channel : u) steps = std::max(steps, improve(nullptr, channel, stop));
    return steps;
  }

  void linearise(const Planes& /*u*/) override {}

  void derive(const Planes& v, Planes& out) override {
    for (std::size_t channel = 0; channel < v.size(); ++channel) {
      op_->residual(v[channel], {}, out[channel], pool());
    }
  }

  void derive_transposed(const Planes& z, Planes& out) override { derive(z, out); }

  void solve_tangent(Planes& v, Stop stop) override { settle(v, stop); }

  void solve_adjoint(const Planes& source, Planes& z, Stop stop) override {
    for (std::size_t channel = 0; channel < z.size(); ++channel) {
      improve(&source[channel], z[channel], stop);
    }
  }

 private:
  Inverse& inverse() override { return inverse_; }

  int improve(const Plane* source, Plane& u, Stop stop) {
    return gradients_.solve(*op_, inverse_, source, u, stop, pool());
  }

  std::unique_ptr<Operator> op_;
  Planes tables_;
  Inverse inverse_;
  ConjugateGradients gradients_;
};

class EedDiffusion final : public MaskedDiffusion {
  using enum HeavyBall::Equation;

 public:
  EedDiffusion(const DiffusionSettings& settings, Size size, int channels, SolverTraits traits,
               ThreadPool& pool)
      : MaskedDiffusion(settings, size, pool),
        op_(size, channels, settings.eed),
        inverse_(op_.stencil(), Links(op_.stencil()), traits, settings.solver, pool),
        ball_(size, channels),
        point_(make_planes(size, channels)) {}

  void solve(Planes& u, const Progress& progress) override {
    constexpr int kMaxSteps = 2000;
    const float tolerance = start(u);
    float done = 0;
    iterate(nonlinear, u, {tolerance, kMaxSteps}, [&](float change, Planes& residual) {
      // Steps shrink geometrically, from about the size of the values down to the tolerance.
      done = std::max(done, 1 + std::log(change / tolerance) / std::log(kTolerance));
      progress(done);
      measure(u, residual);
    });
  }

  int settle(Planes& u, Stop stop) override {
    return iterate(nonlinear, u, stop, [&](float, Planes& residual) { measure(u, residual); });
  }

  void linearise(const Planes& u) override {
    copy(u, point_);
    steer(u);
  }

  void derive(const Planes& v, Planes& out) override { op_.derive(point_, v, out, pool()); }

  void derive_transposed(const Planes& z, Planes& out) override {
    op_.derive_transposed(point_, z, out, pool());
  }

  void solve_tangent(Planes& v, Stop stop) override {
    iterate(linear, v, stop, [&](float, Planes& residual) { derive(v, residual); });
  }

  void solve_adjoint(const Planes& source, Planes& z, Stop stop) override {
    iterate(linear, z, stop, [&](float, Planes& residual) {
      derive_transposed(z, residual);
      combine(1, residual, 1, source, residual, pool());
    });
  }

 private:
  Inverse& inverse() override { return inverse_; }

  // Under the tensor of a flat image, which is homogeneous diffusion.
  void full_multigrid(Planes& u) override {
    steer(make_planes(u[0].size(), static_cast<int>(u.size())));
    MaskedDiffusion::full_multigrid(u);
  }

  void steer(const Planes& u) {
    op_.steer(u, pool());
    inverse_.prepare(unknown());
  }

  void measure(const Planes& u, Planes& residual) {
    steer(u);
    for (std::size_t channel = 0; channel < u.size(); ++channel) {
      op_.stencil().residual(u[channel], {}, residual[channel], pool());
    }
  }

  int iterate(HeavyBall::Equation equation, Planes& x, Stop stop,
              const HeavyBall::Measure& measure) {
    return ball_.solve(equation, measure, inverse_, x, stop, pool());
  }

  EedOperator op_;
  Inverse inverse_;
  HeavyBall ball_;
  Planes point_;
};

std::unique_ptr<MaskedDiffusion> make(const DiffusionSettings& settings, Size size, int channels,
                                      ThreadPool& pool) {
  using enum Multigrid::Order;
  // The depths up to which FED is faster are from bench/speed/solvers.cc.
  switch (settings.mode) {
    case Mode::homogeneous:
      return std::make_unique<LinearDiffusion>(settings, size, std::make_unique<Laplace>(size),
                                               laplace_links, SolverTraits{second, 2}, pool);
    case Mode::biharmonic:
      return std::make_unique<LinearDiffusion>(settings, size, std::make_unique<Biharmonic>(size),
                                               biharmonic_links, SolverTraits{fourth, 2}, pool);
    default:
      return std::make_unique<EedDiffusion>(settings, size, channels, SolverTraits{second, 4},
                                            pool);
  }
}

}  // namespace

std::unique_ptr<Diffusion> make_diffusion(const DiffusionSettings& settings, Size size,
                                          int channels, ThreadPool& pool) {
  const Mode mode = settings.mode;
  if (mode != Mode::homogeneous && mode != Mode::biharmonic && mode != Mode::eed) {
    throw Error(ErrorCode::invalid_argument, "the mode must be homogeneous, biharmonic or eed");
  }
  constexpr double kLeastLambda = 0.01;
  constexpr double kLargestLambda = 1e6;
  constexpr double kLargestSigma = 100;
  const auto [lambda, sigma] = settings.eed;
  if (std::isnan(lambda) || lambda < kLeastLambda || lambda > kLargestLambda) {
    throw Error(ErrorCode::invalid_argument, "lambda must be from 0.01 to 1e6");
  }
  if (std::isnan(sigma) || sigma < 0 || sigma > kLargestSigma) {
    throw Error(ErrorCode::invalid_argument, "sigma must be from 0 to 100");
  }
  return make(settings, size, channels, pool);
}

}  // namespace stipple
