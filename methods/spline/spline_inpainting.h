#pragma once

#include "methods/spline/variation.h"

namespace stipple {

/// Inpaints one channel with the tensor-product B-spline of least total variation (Boßmann, Sauer
/// and Sissouno). The arguments are those of minimise_variation().
void inpaint_spline(const Plane& known, const InpaintOptions& options, Plane& u, ThreadPool& pool,
                    const std::function<void()>& on_iteration);

}  // namespace stipple
