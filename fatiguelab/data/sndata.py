"""One validated, immutable series of constant-amplitude fatigue tests."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from fatiguelab._types import Array
from fatiguelab.errors import DataError

if TYPE_CHECKING:
    import pandas as pd

STRESS_MEASURES = {
    "amplitude": "Stress amplitude",
    "range": "Stress range",
    "maximum": "Maximum stress",
}


@dataclass(frozen=True, init=False, eq=False, repr=False)
class SNData:
    """Stress, cycles and outcome of each specimen. A run-out was stopped unbroken.

    ``measure`` is "amplitude", "range" or "maximum", or None where the source does not say.
    ``notes`` holds whatever a file reader inferred, as sentences.
    """

    stress: Array
    cycles: Array
    runout: NDArray[np.bool_]
    unit: str
    measure: str | None
    name: str
    source: str
    simulated: bool
    notes: tuple[str, ...]

    def __init__(
        self,
        stress: ArrayLike,
        cycles: ArrayLike,
        runout: ArrayLike | None = None,
        unit: str = "",
        measure: str | None = None,
        *,
        name: str = "",
        source: str = "",
        simulated: bool = False,
        notes: tuple[str, ...] = (),
    ) -> None:
        stresses = _positive_column(stress, "stress")
        lives = _positive_column(cycles, "number of cycles")
        flags = _flag_column(np.zeros(len(lives)) if runout is None else runout)
        if not len(stresses) == len(lives) == len(flags):
            raise DataError(
                f"There are {len(stresses)} stresses, {len(lives)} lives and {len(flags)} "
                "run-out flags, but each specimen needs one of each."
            )
        if len(stresses) == 0:
            raise DataError("There are no specimens.")
        if measure is not None and measure not in STRESS_MEASURES:
            raise DataError(f"The stress measure is amplitude, range or maximum, not {measure!r}.")
        for column in (stresses, lives, flags):
            column.flags.writeable = False
        vars(self).update(stress=stresses, cycles=lives, runout=flags, unit=unit, measure=measure)
        vars(self).update(name=name, source=source, simulated=simulated, notes=tuple(notes))

    def __len__(self) -> int:
        return len(self.stress)

    def __repr__(self) -> str:
        name = f" {self.label}" if self.label else ""
        span = f"{self.stress.min():g} to {self.stress.max():g} {self.unit}".rstrip()
        return f"<SNData{name}: {len(self)} specimens, {self.n_runouts} run-outs, {span}>"

    @cached_property
    def failed(self) -> NDArray[np.bool_]:
        return ~self.runout

    @cached_property
    def log_cycles(self) -> Array:
        """Natural logarithm of the cycles."""
        return np.log(self.cycles)

    @cached_property
    def levels(self) -> Array:
        """The distinct stresses, lowest first."""
        return np.unique(self.stress)

    @property
    def n_runouts(self) -> int:
        return int(self.runout.sum())

    @property
    def n_failures(self) -> int:
        return len(self) - self.n_runouts

    @property
    def label(self) -> str:
        """The name to show, which always says when the data is simulated."""
        if self.simulated and "simulated" not in self.name.lower():
            return f"{self.name} (simulated)" if self.name else "simulated data"
        return self.name

    @property
    def stress_label(self) -> str:
        """An axis label such as "Stress amplitude (MPa)"."""
        quantity = STRESS_MEASURES.get(self.measure or "", "Stress")
        return f"{quantity} ({self.unit})" if self.unit else quantity

    def replace(self, **changes: Any) -> SNData:
        """A copy with some of the constructor's arguments changed."""
        return dataclasses.replace(self, **changes)

    def select(self, rows: Any) -> SNData:
        """The specimens picked by a mask, a slice or a list of positions."""
        return self.replace(
            stress=self.stress[rows], cycles=self.cycles[rows], runout=self.runout[rows]
        )

    def spread_sample(self, count: int, seed: int) -> SNData:
        """``count`` specimens at random, spread over the stresses as the whole series is."""
        rng = np.random.default_rng(seed)
        order = np.lexsort((rng.random(len(self)), self.stress))
        count = min(int(count), len(self))
        places = (np.arange(count) + rng.random()) * len(self) / max(count, 1)
        return self.select(np.sort(order[places.astype(int)]))

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame({"stress": self.stress, "cycles": self.cycles, "runout": self.runout})


def _numbers(values: ArrayLike, what: str) -> Array:
    try:
        column = np.array(values, dtype=float, ndmin=1)
    except (TypeError, ValueError):
        for position, value in enumerate(np.array(values, dtype=object, ndmin=1), start=1):
            try:
                float(value)
            except (TypeError, ValueError):
                problem = f"{value!r}, which is not a number" if isinstance(value, str) else ""
                raise DataError(
                    f"The {what} of specimen {position} is {problem or 'missing'}."
                ) from None
        raise DataError(f"The {what} must be a list of numbers.") from None
    if column.ndim != 1:
        raise DataError(f"The {what} must be one column, not an array of shape {column.shape}.")
    if np.isnan(column).any():
        raise DataError(f"The {what} of specimen {np.isnan(column).argmax() + 1} is missing.")
    return column


def _positive_column(values: ArrayLike, what: str) -> Array:
    column = _numbers(values, what)
    bad = (column <= 0) | np.isinf(column)
    if bad.any():
        value = column[bad.argmax()]
        problem = "zero" if value == 0 else f"negative ({value:g})" if value < 0 else "infinite"
        raise DataError(
            f"The {what} of specimen {bad.argmax() + 1} is {problem}, "
            "but it must be a finite number above zero."
        )
    return column


def _flag_column(values: ArrayLike) -> NDArray[np.bool_]:
    column = _numbers(values, "run-out flag")
    bad = (column != 0) & (column != 1)
    if bad.any():
        raise DataError(
            f"The run-out flag of specimen {bad.argmax() + 1} is {column[bad.argmax()]:g}. "
            "Use 1 or True for a run-out, and 0 or False for a failure."
        )
    return column == 1
