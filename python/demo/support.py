"""What the pipeline's modules share."""

import time
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

Key = dict[str, Any]
Floats = NDArray[np.floating[Any]]

# Real analyses take minutes and these take milliseconds, too fast to watch. Seeding sets it to 0.
seconds_per_key = 0.3


def take_time() -> None:
    time.sleep(seconds_per_key)


def random_for(*names: object) -> np.random.Generator:
    """The same numbers for the same names, in any process and any order of work."""
    return np.random.default_rng(zlib.crc32("/".join(map(str, names)).encode()))


def smooth(values: Floats, width: int) -> Floats:
    """Moving average along the last axis, of the same length."""
    padding = [(0, 0)] * (values.ndim - 1) + [(width // 2 + 1, (width - 1) // 2)]
    sums = np.cumsum(np.pad(values, padding, mode="reflect"), axis=-1, dtype=np.float64)
    return (sums[..., width:] - sums[..., :-width]) / width
