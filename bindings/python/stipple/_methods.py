"""Inpainting, and the search for the best pixels to inpaint from."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._arrays import packed_mask, packed_picture, unpacked
from ._types import Diffusion, Optimised, Progress, Samples


def inpaint(
    image: ArrayLike,
    mask: ArrayLike,
    *,
    mode: Diffusion | Literal["wavelet", "spline", "tv"] = "homogeneous",
    invert_mask: bool = False,
    solver: Literal["auto", "multigrid", "fed"] = "auto",
    lambda_: float | None = None,
    sigma: float | None = None,
    variant: Literal["A", "B", "C", "D", "E"] | None = None,
    levels: int | None = None,
    threshold: float | None = None,
    diagonal_threshold: float | None = None,
    tau: float | None = None,
    alpha: float | None = None,
    order: int | None = None,
    noisy: bool = False,
    epsilon: float | None = None,
    tolerance: float | None = None,
    iterations: int | None = None,
    max_value: int | None = None,
    threads: int = 0,
    max_pixels: int | None = None,
    progress: Progress | None = None,
) -> Samples:
    """Keeps the pixels where `mask` is not zero, and fills in the rest.

    The result has the image's shape and scale. Integers are rounded and clamped; floats are
    neither, and come back as float32. The options are those of `stipple inpaint`.
    """
    filled = _native.inpaint(
        packed_picture(image),
        mask=packed_mask(mask),
        mode=mode,
        invert_mask=invert_mask,
        solver=solver,
        lambda_=lambda_,
        sigma=sigma,
        variant=variant,
        levels=levels,
        threshold=threshold,
        diagonal_threshold=diagonal_threshold,
        tau=tau,
        alpha=alpha,
        order=order,
        noisy=noisy,
        epsilon=epsilon,
        tolerance=tolerance,
        iterations=iterations,
        max_value=max_value,
        threads=threads,
        max_pixels=max_pixels,
        progress=progress,
    )
    return unpacked(filled).reshape(np.shape(image))


def optimise(
    image: ArrayLike,
    *,
    density: float | None = None,
    mode: Diffusion = "homogeneous",
    select: Literal["grid", "random", "analytic", "sparsify", "densify"] | None = None,
    mask: ArrayLike | None = None,
    exchanges: int | None = None,
    exchange: Literal["guided", "nonlocal"] = "guided",
    candidates: int | None = None,
    tonal: Literal["none", "descent", "fed", "cg"] = "cg",
    tonal_tolerance: float | None = None,
    lambda_: float | None = None,
    sigma: float | None = None,
    max_value: int | None = None,
    seed: int = 0,
    threads: int = 0,
    max_pixels: int | None = None,
    progress: Progress | None = None,
) -> Optimised:
    """Finds the pixels, and values for them, from which inpainting comes closest to the image.

    `density` is their share, by default 0.04. The options are those of `stipple optimise`.
    """
    best = _native.optimise(
        packed_picture(image),
        density=density,
        mode=mode,
        select=select,
        mask=None if mask is None else packed_mask(mask),
        exchanges=exchanges,
        exchange=exchange,
        candidates=candidates,
        tonal=tonal,
        tonal_tolerance=tonal_tolerance,
        lambda_=lambda_,
        sigma=sigma,
        max_value=max_value,
        seed=seed,
        threads=threads,
        max_pixels=max_pixels,
        progress=progress,
    )
    return Optimised(
        mask=unpacked(best["mask"]) != 0,
        values=unpacked(best["values"]).reshape(np.shape(image)),
        reconstruction=unpacked(best["reconstruction"]).reshape(np.shape(image)),
        mse=best["mse"],
    )
