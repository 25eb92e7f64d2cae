"""Models for the damage tests, and a slow, plain way to step through blocks."""

from functools import cache

import numpy as np
from scipy import stats

import fatiguelab as fl


def worked_example():
    return fl.MODELS["castillo"](A=3, B=np.log(1000), C=np.log(200), D=1.2, E=-2)


class Fanning(fl.Model):
    """A student's model, written with no care for the tails. Scatter grows as stress falls."""

    sigma = fl.Parameter("σ", "Scatter of ln N at 400.", positive=True)

    def log_cdf(self, log_cycles, stress):
        return np.log(stats.norm.cdf(log_cycles, *self.shape_at(stress)))

    def shape_at(self, stress):
        return np.log(1e5) - 10 * np.log(stress / 400), self.sigma * (400 / stress) ** 2


class HiddenThreshold(fl.Model):
    """Nothing fails in the first half of the life scale, and nothing at or below 250."""

    shape = fl.Parameter("k", "Weibull shape.", positive=True)

    def log_cdf(self, log_cycles, stress):
        excess = np.maximum(np.exp(log_cycles) / self.scale_at(stress) - 0.5, 0)
        return np.where(stress > 250, np.log(-np.expm1(-(excess**self.shape))), -np.inf)

    def scale_at(self, stress):
        return 1e5 * (400 / stress) ** 10


@cache
def fitted(name):
    if name == "fanning":
        return Fanning(sigma=0.4)
    if name == "hidden-threshold":
        return HiddenThreshold(shape=2)
    return fl.fit(fl.datasets.load("laminate"), name).model


EVERY_MODEL = [*fl.MODELS, "fanning", "hidden-threshold"]


def stepped_life(model, blocks, p):
    """Castillo's field, in cycles and one block at a time."""
    onset, height = np.exp(model.B), lambda stress: np.log(stress) - model.C
    elapsed, cycles, at = 0.0, 0.0, None
    lives = {stress: model.life(stress, p) for stress, _ in blocks}
    while True:
        for stress, count in blocks:
            if height(stress) > 0:
                if cycles > onset:
                    cycles = onset * (cycles / onset) ** (height(at) / height(stress))
                if cycles + count >= lives[stress]:
                    return elapsed + lives[stress] - cycles
                cycles, at = cycles + count, stress
            elapsed += count
