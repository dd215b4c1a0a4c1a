#include <gtest/gtest.h>

#include <array>
#include <cstddef>

#include "stipple/stipple.h"

// Built programs have these numbers in them. Members and constants may be added, but none of those
// below may change.

namespace stipple::testing {
namespace {

using Offsets = std::vector<std::size_t>;

template <class Struct, class... Member>
Offsets offsets(Member Struct::*... members) {
  const Struct object{};
  const auto address = [](const auto& part) { return reinterpret_cast<std::uintptr_t>(&part); };
  return {(address(object.*members) - address(object))..., sizeof object};
}

TEST(CLayout, OfTheStructsIsFixed) {
  if (sizeof(void*) != 8) GTEST_SKIP() << "the offsets are those of 64-bit machines";
  using M = stipple_metadata;
  EXPECT_EQ(
      offsets(&M::icc_profile, &M::icc_profile_size, &M::present, &M::cicp, &M::srgb_intent,
              &M::gamma, &M::chromaticities, &M::no_data, &M::resolution, &M::resolution_unit,
              &M::palette_size, &M::palette, &M::mask, &M::mask_size, &M::tags, &M::tag_count),
      (Offsets{8, 16, 24, 28, 32, 36, 40, 72, 80, 88, 92, 96, 104, 112, 120, 128, 136}));
  EXPECT_EQ(offsets(&stipple_tag::value, &stipple_tag::size), (Offsets{8, 16, 24}));
  using T = stipple_encode_report;
  EXPECT_EQ(offsets(&T::rms_error, &T::largest_error, &T::unknown_samples, &T::content,
                    &T::exact_by_default, &T::no_data_count, &T::no_data, &T::warnings),
            (Offsets{8, 16, 24, 32, 36, 40, 48, 112, 1136}));
  using I = stipple_image;
  EXPECT_EQ(offsets(&I::height, &I::channels, &I::type, &I::max_value, &I::stride, &I::pixels,
                    &I::size, &I::metadata),
            (Offsets{4, 8, 12, 16, 24, 32, 40, 48, 56}));
  using E = stipple_encode_options;
  EXPECT_EQ(offsets(&E::importance, &E::no_data, &E::no_data_count, &E::target, &E::effort,
                    &E::mode, &E::samples, &E::edges, &E::strip, &E::value, &E::seed, &E::report,
                    &E::no_data_none, &E::keep_hidden),
            (Offsets{8, 16, 24, 32, 36, 40, 44, 48, 52, 56, 64, 72, 80, 84, 88}));
  EXPECT_EQ(offsets(&stipple_encoded::size, &stipple_encoded::psnr), (Offsets{8, 16, 24}));
  using P = stipple_inpaint_options;
  EXPECT_EQ(
      offsets(&P::mode, &P::invert_mask, &P::noisy, &P::solver, &P::spline_order,
              &P::wavelet_variant, &P::wavelet_levels, &P::max_iterations, &P::eed_lambda,
              &P::eed_sigma, &P::wavelet_threshold, &P::wavelet_diagonal_threshold,
              &P::wavelet_sigma, &P::wavelet_tau, &P::wavelet_alpha, &P::epsilon, &P::tolerance),
      (Offsets{8, 12, 16, 20, 24, 28, 32, 36, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112}));
  using O = stipple_optimise_options;
  EXPECT_EQ(offsets(&O::mask, &O::mode, &O::selection, &O::tonal, &O::candidates, &O::exchanges,
                    &O::density, &O::eed_lambda, &O::eed_sigma, &O::tonal_tolerance, &O::seed),
            (Offsets{8, 16, 20, 24, 28, 32, 40, 48, 56, 64, 72, 80}));
  using R = stipple_optimised;
  EXPECT_EQ(offsets(&R::values, &R::reconstruction, &R::points, &R::mse),
            (Offsets{56, 112, 168, 176, 184}));
  EXPECT_EQ(offsets(&stipple_frame::image), (Offsets{8, 64}));
  using S = stipple_selection;
  EXPECT_EQ(offsets(&S::first, &S::end, &S::partial), (Offsets{8, 16, 24, 32}));
  using N = stipple_stack_info;
  EXPECT_EQ(offsets(&N::frame, &N::frames, &N::all_frames, &N::packets, &N::key_frames, &N::damage),
            (Offsets{8, 64, 72, 80, 88, 96, 104}));
  using K = stipple_stack_options;
  EXPECT_EQ(offsets(&K::frames, &K::key_interval), (Offsets{8, 16, 24}));
}

void expect_counting_from(int first, std::initializer_list<int> constants) {
  for (const int constant : constants) EXPECT_EQ(constant, first++);
}

TEST(CLayout, OfTheConstantsIsFixed) {
  expect_counting_from(
      0, {STIPPLE_OK, STIPPLE_INVALID_ARGUMENT, STIPPLE_FOREIGN_FILE, STIPPLE_DAMAGED_FILE,
          STIPPLE_UNSUPPORTED, STIPPLE_LIMIT_EXCEEDED, STIPPLE_IMPOSSIBLE_TARGET,
          STIPPLE_IO_FAILURE, STIPPLE_CANCELLED, STIPPLE_OUT_OF_MEMORY, STIPPLE_INTERNAL_ERROR});
  expect_counting_from(0,
                       {STIPPLE_UINT8, STIPPLE_UINT16, STIPPLE_FLOAT32, STIPPLE_INT8, STIPPLE_INT16,
                        STIPPLE_INT32, STIPPLE_UINT32, STIPPLE_FLOAT16, STIPPLE_FLOAT64});
  expect_counting_from(
      -1, {STIPPLE_AUTO, STIPPLE_MODE_HOMOGENEOUS, STIPPLE_MODE_BIHARMONIC, STIPPLE_MODE_EED,
           STIPPLE_MODE_WAVELET, STIPPLE_MODE_SPLINE, STIPPLE_MODE_TV});
  expect_counting_from(
      0, {STIPPLE_TARGET_QUALITY, STIPPLE_TARGET_BYTES, STIPPLE_TARGET_BPP, STIPPLE_TARGET_PSNR,
          STIPPLE_TARGET_MAX_ERROR, STIPPLE_TARGET_MAX_ERROR_PERCENT});
  expect_counting_from(0, {STIPPLE_SAMPLES_POINTS, STIPPLE_SAMPLES_MEANS});
  expect_counting_from(1, {STIPPLE_SOLVER_MULTIGRID, STIPPLE_SOLVER_FED});
  expect_counting_from(0, {STIPPLE_SELECT_GRID, STIPPLE_SELECT_RANDOM, STIPPLE_SELECT_ANALYTIC,
                           STIPPLE_SELECT_SPARSIFY, STIPPLE_SELECT_DENSIFY});
  expect_counting_from(
      0, {STIPPLE_TONAL_NONE, STIPPLE_TONAL_DESCENT, STIPPLE_TONAL_FED, STIPPLE_TONAL_CG});
  EXPECT_EQ((std::array<int, 4>{STIPPLE_HAS_CICP, STIPPLE_HAS_SRGB, STIPPLE_HAS_GAMMA,
                                STIPPLE_HAS_CHROMATICITIES}),
            (std::array{1, 2, 4, 8}));
}

}  // namespace
}  // namespace stipple::testing
