#pragma once

#include "decoder/points/inpainter.h"

// Each mode is one file that defines its function here, and one entry in inpainter.cc.

namespace stipple {

std::unique_ptr<Inpainter> make_homogeneous(const InpainterSetup& setup, ThreadPool& pool);
std::unique_ptr<Inpainter> make_biharmonic(const InpainterSetup& setup, ThreadPool& pool);
std::unique_ptr<Inpainter> make_eed(const InpainterSetup& setup, ThreadPool& pool);
std::unique_ptr<Inpainter> make_wavelet(const InpainterSetup& setup, ThreadPool& pool);
std::unique_ptr<Inpainter> make_spline(const InpainterSetup& setup, ThreadPool& pool);

}  // namespace stipple
