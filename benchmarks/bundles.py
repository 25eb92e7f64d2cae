"""Daniels' sequence, its Markov chain and their fits."""

import numpy as np

import fatiguelab as fl
from benchmarks.timing import Row, duration, median_seconds, within


def measure() -> list[Row]:
    bundle, laminate = fl.bundle, fl.datasets.load("laminate")
    hair_above = bundle.fatigue_limit() * (1 + 1e-14)
    model = fl.MODELS["daniels-markov"]()

    def trials() -> None:
        bundles = bundle.RandomBundles(1000, 1000, seed=1)
        bundle.energy_curve(bundles, [270, 280, 290.1, 309.7, 323.7], form="stepwise")

    untargeted = {
        "median life of the chain, 10⁻¹⁴ above the fatigue limit": lambda: bundle.Chain(
            hair_above, k_s=1
        ).quantile(0.5),
        "three quantile curves of `daniels-markov`, 200 stresses": lambda: model.life(
            np.linspace(270, 500, 200), [[0.05], [0.5], [0.95]]
        ),
        "`daniels-markov` by maximum likelihood, laminate": lambda: fl.fit(laminate, model.name),
        "`daniels-markov` by least squares, laminate": lambda: fl.fit(
            laminate, model.name, method="least-squares"
        ),
    }
    return [
        within("1000 trials of 1000 strands at five stresses", median_seconds(trials), 0.3),
        *(Row(work, duration(median_seconds(task, 3))) for work, task in untargeted.items()),
    ]
