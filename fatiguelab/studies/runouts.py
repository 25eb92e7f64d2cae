"""What stopping a test early does to the data, and to three ways of fitting a line to it."""

import math

import numpy as np

from fatiguelab._types import Array
from fatiguelab.data.sndata import SNData
from fatiguelab.models.basquin import Basquin

__all__ = ["TREATMENTS", "lognormal_life", "shares_failed", "stopped_at", "treated"]

TREATMENTS = ("dropped", "as failures", "censored")


def stopped_at(data: SNData, cycles: float) -> SNData:
    """The same tests, had each been stopped after ``cycles``."""
    stopped = data.cycles > cycles
    return data.replace(cycles=np.minimum(data.cycles, cycles), runout=data.runout | stopped)


def treated(data: SNData, treatment: str) -> SNData:
    """The data as one of the `TREATMENTS` of run-outs hands it to a fit."""
    if treatment == "dropped":
        return data.select(data.failed)
    return {"as failures": data.replace(runout=None), "censored": data}[treatment]


def shares_failed(data: SNData, cycles: float, fewest: int = 3) -> tuple[Array, Array]:
    """Stress levels, and the share of each that had failed by ``cycles``.

    A level is left out if it has under ``fewest`` specimens, or if one was stopped sooner.
    """
    level = np.searchsorted(data.levels, data.stress)
    tested = np.bincount(level)
    failed = np.bincount(level, data.failed & (data.cycles <= cycles))
    unknown = np.bincount(level, data.runout & (data.cycles < cycles))
    known = (tested >= fewest) & (unknown == 0)
    return data.levels[known], (failed / tested)[known]


def lognormal_life(median: float, sigma: float, stress: float = 1.0) -> Basquin:
    """A model with this median life and scatter at ``stress``. Its slope is arbitrary."""
    return Basquin(a=math.log10(median * stress), m=-1, sigma=sigma)
