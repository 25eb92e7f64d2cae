"""Type names shared across the package."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[np.float64]

# A float or an array of floats: scalars in give a scalar out, and arrays broadcast.
Numbers: TypeAlias = Any

Seed: TypeAlias = int | np.random.Generator

# Called with (done, total) as long work proceeds. Raising from it cancels the work.
Progress: TypeAlias = Callable[[int, int], None]
