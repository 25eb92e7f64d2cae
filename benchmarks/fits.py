"""The S-N fits on their own: cold, warm, resampled and at ten times the specimens."""

import subprocess
import sys
import time
from functools import partial

import numpy as np

import fatiguelab as fl
from benchmarks.timing import Row, duration, median_seconds, within


def fit_with_warnings(data: fl.SNData, name: str) -> list[str]:
    """A fit as a user gets it. Its warnings are worked out on demand, so they are asked for."""
    return fl.fit(data, name).warnings


def fit_all_nine(data: fl.SNData) -> None:
    for name in fl.SN_MODELS:
        fit_with_warnings(data, name)


def measure() -> list[Row]:
    laminate = fl.datasets.load("laminate")
    random_limit = median_seconds(partial(fit_with_warnings, laminate, "random-limit"))
    return [
        within("`random-limit`, laminate", random_limit, 0.1),
        within("all nine models, laminate", median_seconds(partial(fit_all_nine, laminate), 5), 2),
        Row(
            "`compare`, laminate, with 5-fold cross-validation",
            duration(median_seconds(partial(fl.compare, laminate), 3)),
        ),
        _dragged(laminate),
        _bootstrap(laminate),
        _growth(laminate),
        *_imports(),
    ]


def _dragged(data: fl.SNData) -> Row:
    moves = [(30, 0.3), (70, 3.0), (100, 0.2)]
    dragged = [
        data.replace(cycles=data.cycles * np.where(np.arange(len(data)) == row, factor, 1))
        for row, factor in moves
    ]

    def refits(fit: fl.Fit) -> list[list[str]]:
        return [fit.refit(moved).warnings for moved in dragged]

    fits = {name: fl.fit(data, name) for name in fl.SN_MODELS}
    times = {name: median_seconds(partial(refits, fit)) / len(moves) for name, fit in fits.items()}
    slowest = max(times, key=times.__getitem__)
    work = f"refit after a specimen is dragged, laminate, slowest of the nine (`{slowest}`)"
    return within(work, times[slowest], 0.1)


def _bootstrap(data: fl.SNData) -> Row:
    fit = fl.fit(data, "random-limit")
    began = time.perf_counter()
    fit.bootstrap(200, seed=1, n_jobs=2)
    work = "200 bootstrap refits, `random-limit`, laminate, two workers, their start included"
    return within(work, time.perf_counter() - began, 5)


def _growth(data: fl.SNData) -> Row:
    ratios = {}
    for name in fl.SN_MODELS:
        truth = fl.fit(data, name).model
        series = (truth.simulate(np.repeat(data.levels, n), 2e7, rng=1) for n in (100, 1000))
        small, large = (median_seconds(partial(fit_with_warnings, s, name), 3) for s in series)
        ratios[name] = large / small
    worst = max(ratios, key=ratios.__getitem__)
    work = f"5,000 simulated specimens against 500, worst of the nine (`{worst}`)"
    return Row(work, f"{ratios[worst]:.1f}× the time", "≤ 12×", ratios[worst] <= 12)


def _imports() -> list[Row]:
    def seconds(code: str) -> float:
        return median_seconds(partial(subprocess.run, [sys.executable, "-c", code], check=True), 5)

    ours, theirs = seconds("import fatiguelab"), seconds("import scipy.stats")
    first_fit = seconds("import fatiguelab as fl; fl.fit(fl.datasets.load('laminate'))")
    return [
        Row(
            "start Python and `import fatiguelab`, whose names load on first use",
            duration(ours),
            f"≤ `import scipy.stats`, {duration(theirs)}",
            ours <= theirs,
        ),
        Row("start Python, import, load the laminate and fit `basquin`", duration(first_fit)),
    ]
