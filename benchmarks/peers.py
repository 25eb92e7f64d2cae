"""Our fits beside other packages' nearest ones. Needs ``pip install ".[benchmark]"``."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

import fatiguelab as fl
from benchmarks.fits import fit_all_nine, fit_with_warnings
from benchmarks.timing import Row, duration, median_seconds


def measure() -> list[Row]:
    from lcf.rfl import fit_rfl
    from lcf.stats import fit_log_life_censored
    from lifelines import LogNormalAFTFitter
    from pylife.materialdata.woehler import MaxLikeFull

    warnings.simplefilter("ignore")  # the peers' notices would break up the table
    laminate, steel = fl.datasets.load("laminate"), fl.datasets.load("woehler452")
    columns = (laminate.stress, laminate.cycles, laminate.runout)
    survival = pd.DataFrame({"x": np.log(columns[0]), "n": columns[1], "failed": ~columns[2]})
    tests = pd.DataFrame({"load": steel.stress, "cycles": steel.cycles, "fracture": steel.failed})

    lcf_limit = median_seconds(partial(fit_rfl, *columns), 3)
    pylife = median_seconds(lambda: MaxLikeFull(tests.copy().fatigue_data).analyze(), 5)
    lcf_line = median_seconds(partial(fit_log_life_censored, *columns), 21)
    lifelines = median_seconds(lambda: LogNormalAFTFitter().fit(survival, "n", "failed"), 5)

    def beside(work: str, ours: Callable[[], object], peer: str, theirs: float, goal: float) -> Row:
        seconds = median_seconds(ours, 21 if goal > 1 else 5)
        result = f"{theirs / seconds:.3g}×: {duration(seconds)} against {duration(theirs)}"
        if goal == 1:
            return Row(f"{work}, beside {peer}", result)
        return Row(f"{work}, beside {peer}", result, f"≥ {goal:g}×", theirs / seconds >= goal)

    limit = partial(fit_with_warnings, laminate, "random-limit")
    product = partial(fit_with_warnings, steel, "pascual-meeker")
    line = partial(fit_with_warnings, laminate, "basquin")
    return [
        beside("`random-limit`, laminate", limit, "lcf `fit_rfl`", lcf_limit, 150),
        beside("`pascual-meeker`, woehler452", product, "pyLife `MaxLikeFull`", pylife, 20),
        beside("`basquin`, laminate", line, "lcf `fit_log_life_censored`", lcf_line, 10),
        beside("`basquin`, laminate", line, "lifelines `LogNormalAFTFitter`", lifelines, 10),
        beside(
            "all nine, laminate", partial(fit_all_nine, laminate), "that one pyLife fit", pylife, 1
        ),
    ]
