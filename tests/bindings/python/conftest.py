"""tests/packaging/run runs these tests, with the package's files on the search paths."""

import numpy as np
import pytest


@pytest.fixture
def colour():
    """A disc on a ramp, 22 wide and 15 high, so that rows need padding."""
    y, x = np.indices((15, 22))
    disc = (x - 9) ** 2 + (y - 7) ** 2 < 30
    return np.dstack([np.where(disc, 230, 5 * x), 9 * y, 200 - x * y // 2]).astype(np.uint8)


@pytest.fixture
def grey(colour):
    return colour[:, :, 0].copy()


@pytest.fixture
def depth():
    """Nine frames of a noisy slope that comes nearer, with a hole."""
    t, y, x = np.indices((9, 12, 17))
    noise = np.random.default_rng(0).integers(0, 9, t.shape)
    hole = (abs(x - t - 3) < 3) & (abs(y - 5) < 2)
    return np.where(hole, 0, 2000 - 11 * t + 7 * x + 3 * y + noise).astype(np.uint16)
