#pragma once

#include <cstdint>

#include "methods/optimise/task.h"
#include "stipple/optimise.h"

// The first mask. Each function fills an empty sketch with points that have the image's values,
// and leaves its inpainting unsolved.

namespace stipple {

void select_known(const Task& task, const Plane& known, Sketch& sketch);

/// A square grid of this density; its count is whatever fits.
void select_grid(const Task& task, double density, Sketch& sketch);

void select_random(Task& task, std::int64_t count, Sketch& sketch);

void select_analytic(Task& task, std::int64_t count, const AnalyticParameters& parameters,
                     Sketch& sketch, const Progress& progress);

/// Probabilistic sparsification, as in SparsifyParameters.
void sparsify(Task& task, std::int64_t count, double p, double q, Sketch& sketch,
              const Progress& progress);

void densify(Task& task, std::int64_t count, Sketch& sketch, const Progress& progress);

}  // namespace stipple
