"""Rainflow counting of a load history (ASTM E1049), and its conversion to blocks."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Literal

import numpy as np
import rainflow
from numpy.typing import ArrayLike, NDArray

from fatiguelab._types import Array
from fatiguelab.errors import DataError, ParameterError
from fatiguelab.studies.damage.checks import checked_number

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False, repr=False)
class CountedCycles:
    """The cycles of a history, in the order of the samples at which they end.

    A count is 1 or ½. ``starts`` and ``ends`` are the positions of a cycle's two turning points.
    """

    ranges: Array
    means: Array
    counts: Array
    starts: NDArray[np.intp]
    ends: NDArray[np.intp]

    def __len__(self) -> int:
        return len(self.counts)

    def __repr__(self) -> str:
        return f"<CountedCycles: {self.total:g}, largest range {self.ranges.max(initial=0):g}>"

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    def by_range(self) -> dict[float, float]:
        """The number of cycles of each distinct range, smallest first."""
        ranges, which = np.unique(self.ranges, return_inverse=True)
        return dict(zip(ranges.tolist(), np.bincount(which, self.counts).tolist(), strict=True))

    def scaled(self, factor: float, offset: float = 0.0) -> CountedCycles:
        """The count of ``factor`` × history + ``offset``, such as stress from a force."""
        factor, offset = checked_number("factor", factor), checked_number("offset", offset)
        return replace(self, ranges=abs(factor) * self.ranges, means=factor * self.means + offset)

    def blocks(
        self, measure: Literal["amplitude", "range"] | str, *, goodman_strength: float | None = None
    ) -> Array:
        """Rows of (stress, cycles) for `accumulate`, in the ``measure`` of the S-N curve.

        With ``goodman_strength``, the tensile strength Su, each stress is divided by
        1 − mean/Su to suit a curve measured at zero mean. A compressive mean earns no credit.
        """
        if measure not in ("amplitude", "range"):
            raise ParameterError(
                f"Say whether the S-N curve's stress is an 'amplitude' or a 'range', not "
                f"{measure!r}. Convert a curve in maximum stress with its stress ratio first."
            )
        stress = self.ranges / 2 if measure == "amplitude" else self.ranges
        if goodman_strength is not None:
            strength = checked_number("goodman_strength", goodman_strength, positive=True)
            if (self.means >= strength).any():
                raise ParameterError(
                    f"A cycle has a mean stress of {self.means.max():g}. Goodman's correction "
                    f"needs every mean below the tensile strength, {strength:g}."
                )
            stress = stress / (1 - np.maximum(self.means, 0.0) / strength)
        return np.column_stack([stress, self.counts])

    def to_frame(self) -> pd.DataFrame:
        import pandas as pd

        columns = {"range": self.ranges, "mean": self.means, "count": self.counts}
        return pd.DataFrame({**columns, "start": self.starts, "end": self.ends})


def count_cycles(history: ArrayLike, *, repeated: bool = False) -> CountedCycles:
    """Count a series of stresses. Ranges that never close count as half cycles.

    With ``repeated`` the history is one pass of a loading that goes on, so its end joins its
    start and every range closes.
    """
    values = checked_history(history)
    positions = np.arange(len(values))
    if repeated and values.size:
        positions = np.append(np.roll(positions, -values.argmax()), values.argmax())
    # The package walks sample by sample in Python, so it is given only the turning points.
    positions = positions[_turning_points(values[positions])]
    found = np.array(list(rainflow.extract_cycles(values[positions].tolist()))).reshape(-1, 5)
    starts, ends = positions[found[:, 3:].astype(np.intp)].T
    order = np.argsort(ends, kind="stable")
    ranges, means, counts = found[order, :3].T
    return CountedCycles(ranges, means, counts, starts[order], ends[order])


def _turning_points(values: Array) -> NDArray[np.intp]:
    moved = np.flatnonzero(np.diff(values, prepend=np.nan) != 0)
    if len(moved) < 2:
        return moved
    rising = np.diff(values[moved]) > 0
    return moved[np.concatenate([[True], rising[1:] != rising[:-1], [True]])]


def checked_history(history: ArrayLike) -> Array:
    try:
        values = np.asarray(history, dtype=float)
    except (TypeError, ValueError):
        raise DataError("A load history must be a list of numbers.") from None
    if values.ndim != 1:
        raise DataError(f"A load history is one column, not an array of shape {values.shape}.")
    if not np.isfinite(values).all():
        sample = np.isfinite(values).argmin()
        problem = "missing" if np.isnan(values[sample]) else "infinite"
        raise DataError(f"Sample {sample + 1} of the load history is {problem}.")
    return values
