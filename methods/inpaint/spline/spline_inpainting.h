#pragma once

#include "methods/inpaint/spline/variation.h"

namespace stipple {

/// Inpaints each plane with the tensor-product B-spline of least total variation (Boßmann, Sauer
/// and Sissouno). The arguments are those of minimise_variation().
void inpaint_spline(const Plane& known, const InpaintOptions& options, Planes& planes,
                    ThreadPool& pool, const std::function<void()>& on_iteration);

}  // namespace stipple
