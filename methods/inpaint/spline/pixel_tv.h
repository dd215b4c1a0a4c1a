#pragma once

#include "methods/inpaint/spline/variation.h"

namespace stipple {

/// Inpaints each plane by the least total variation of its forward differences (Chan and Shen).
/// The arguments are those of minimise_variation().
void inpaint_tv(const Plane& known, const InpaintOptions& options, Planes& planes, ThreadPool& pool,
                const std::function<void()>& on_iteration);

}  // namespace stipple
