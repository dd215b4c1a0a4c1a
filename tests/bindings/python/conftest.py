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
