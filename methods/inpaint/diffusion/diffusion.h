#pragma once

#include <functional>
#include <memory>

#include "codec/pde/multigrid/conjugate_gradients.h"
#include "stipple/inpaint.h"

namespace stipple {

struct DiffusionSettings {
  Mode mode = Mode::homogeneous;
  EedParameters eed = {};
  Solver solver = Solver::automatic;
};

/// Hears the share of some work that is done, and may throw to end it.
using Progress = std::function<void(double)>;

/// Inpainting by one operator: A(u) u = 0 at the unknown pixels, where A depends on u only for EED.
/// An object serves one size, and any number of masks and solves. Every solve keeps the known
/// pixels of the planes that it works on.
class Diffusion {
 public:
  Diffusion() = default;
  Diffusion(const Diffusion&) = delete;
  Diffusion& operator=(const Diffusion&) = delete;
  virtual ~Diffusion() = default;

  /// `known` is 1 at the known pixels, of which there must be one, and 0 elsewhere.
  virtual void set_mask(const Plane& known) = 0;

  /// Solves to convergence. The result does not depend on the unknown pixels, which must be finite.
  virtual void solve(Planes& u, const Progress& progress) = 0;

  /// Brings a good guess closer to the solution. Returns the number of steps.
  virtual int settle(Planes& u, Stop stop) = 0;

  /// Fixes the point, a solution, at which the functions below take the Jacobian J of A(u) u.
  /// That holds until the next call of any function above.
  virtual void linearise(const Planes& u) = 0;

  /// out = -J v, and out = -Jᵀ z.
  virtual void derive(const Planes& v, Planes& out) = 0;
  virtual void derive_transposed(const Planes& z, Planes& out) = 0;

  /// Improves v towards J v = 0: how the solution follows a change of the known pixels.
  virtual void solve_tangent(Planes& v, Stop stop) = 0;

  /// Improves z towards Jᵀ z = source.
  virtual void solve_adjoint(const Planes& source, Planes& z, Stop stop) = 0;
};

/// Throws Error for a mode that is no diffusion, and for EED parameters that make no sense.
[[nodiscard]] std::unique_ptr<Diffusion> make_diffusion(const DiffusionSettings& settings,
                                                        Size size, int channels, ThreadPool& pool);

}  // namespace stipple
