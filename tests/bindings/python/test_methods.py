import json
import subprocess

import numpy as np
import pytest
import stipple
from numpy.testing import assert_allclose, assert_array_equal
from PIL import Image


def run_command(folder, words, options):
    for name, value in options.items():
        words += f" --{name.strip('_').replace('_', '-')} {'' if value is True else value}"
    command = ["stipple", *words.split(), "--json"]
    return json.loads(subprocess.run(command, cwd=folder, capture_output=True, check=True).stdout)


def test_inpainting_keeps_the_scale_and_type():
    ends = np.array([[True, False, False, False, True]])
    assert_array_equal(stipple.inpaint(np.uint16([[0, 9, 9, 9, 400]]), ends), [np.arange(5) * 100])
    floats = stipple.inpaint([[-2.0, np.nan, 0, 0, 2]], ends)
    assert floats.dtype == np.float32
    assert_allclose(floats, [[-2, -1, 0, 1, 2]], atol=1e-3)
    with pytest.raises(stipple.Error, match="the mask is 1x5"):
        stipple.inpaint(floats, ends.T)


@pytest.mark.parametrize(
    "options",
    [
        {"invert_mask": True},
        {"mode": "eed", "lambda_": 9, "sigma": 2},
        {"mode": "wavelet", "variant": "C", "threshold": 9, "diagonal_threshold": 2, "levels": 1},
        {"mode": "wavelet", "sigma": 3, "tau": 0.3, "alpha": 20, "iterations": 4},
        {"mode": "spline", "order": 2, "noisy": True, "epsilon": 5, "tolerance": 0.01},
    ],
)
def test_inpaints_as_the_command_does(grey, tmp_path, options):
    mask = np.random.default_rng(1).random(grey.shape) < 0.3
    Image.fromarray(grey).save(tmp_path / "in.png")
    Image.fromarray(mask).save(tmp_path / "mask.png")
    run_command(tmp_path, "inpaint in.png out.png --mask mask.png", options)
    expected = np.asarray(Image.open(tmp_path / "out.png"))
    assert_array_equal(stipple.inpaint(np.asfortranarray(grey), mask, **options), expected)


@pytest.mark.parametrize(
    "options",
    [
        {"density": 0.1, "select": "random", "exchanges": 30, "seed": 2, "tonal": "none"},
        {"mode": "biharmonic", "exchange": "nonlocal", "exchanges": 9, "candidates": 3},
    ],
)
def test_optimises_as_the_command_does(colour, tmp_path, options):
    Image.fromarray(colour).save(tmp_path / "in.png")
    report = run_command(tmp_path, "optimise in.png", options)
    best = stipple.optimise(colour, **options)
    assert best.mask.sum() == report["points"]
    assert best.mse == pytest.approx(report["mse"])
    assert np.mean((255 * best.reconstruction - colour) ** 2) == pytest.approx(best.mse, rel=1e-4)
    rebuilt = stipple.inpaint(best.values, best.mask, mode=options.get("mode", "homogeneous"))
    assert_allclose(rebuilt, best.reconstruction, atol=1e-3)


def test_optimising_starts_from_a_mask(grey):
    mask = np.indices(grey.shape).sum(axis=0) % 7 == 0
    assert_array_equal(stipple.optimise(grey, mask=mask).mask, mask)
