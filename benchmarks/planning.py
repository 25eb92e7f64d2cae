"""The speed of sensitivity analysis and of the planner, on one worker."""

from functools import partial

import fatiguelab as fl
from benchmarks.timing import Row, duration, median_seconds, within
from fatiguelab.studies import planning, sensitivity


def measure() -> list[Row]:
    laminate = fl.datasets.load("laminate")
    fits = {name: fl.fit(laminate, name) for name in fl.MODELS}
    strength = sensitivity.Strength(2e6, 0.05)
    outputs = {
        "life": sensitivity.Life(300, 0.05),
        "strength": strength,
        "probability": sensitivity.Probability(2e6, 300),
        "damage": sensitivity.Damage([(380, 1e4), (300, 1e6)]),
    }
    tornadoes = {
        f"`{name}`, {kind}": median_seconds(partial(sensitivity.tornado, fit.model, output), 3)
        for name, fit in fits.items()
        for kind, output in outputs.items()
    }
    slowest = max(tornadoes, key=tornadoes.__getitem__)

    steel = fl.fit(fl.datasets.load("woehler452"), "pascual-meeker").model
    plan = planning.even_levels(290, 380, 30)
    replicates = median_seconds(partial(planning.simulate, steel, plan, strength, 200), 2)
    fit = fits["random-limit"]
    ranges = sensitivity.error_ranges(fit)
    sobol = median_seconds(partial(sensitivity.sobol, fit.model, strength, ranges, n=1024), 1)
    advice = median_seconds(partial(planning.next_specimen, fit, strength, 2e7), 3)
    return [
        within("Tornado, `random-limit`, strength", tornadoes["`random-limit`, strength"], 0.1),
        within(f"Tornado, slowest of all models and outputs ({slowest})", tornadoes[slowest], 0.1),
        within("200 replicates of a 30-specimen `pascual-meeker` plan", replicates, 5.0),
        Row("Sobol' indices of a strength, `random-limit`, n = 1024", duration(sobol)),
        Row("The next specimen's stress, `random-limit`, laminate", duration(advice)),
    ]
