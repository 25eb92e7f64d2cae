"""Models made of a median S-N curve with lognormal scatter about it."""

import numpy as np
from scipy.special import log_ndtr, ndtri_exp

from fatiguelab._types import Numbers
from fatiguelab.models.base import Model
from fatiguelab.models.numerics import LN10, normal_log_pdf
from fatiguelab.models.parameter import Parameter


def scatter() -> Parameter:
    """The declaration of ``sigma`` that these models share."""
    return Parameter(
        "σ", "Scatter: the standard deviation of log₁₀ life.", unit="decades", positive=True
    )


class LognormalCurve(Model):
    """log₁₀ N is normal about `log10_median`. A subclass declares its deviation as ``sigma``."""

    sigma: Numbers

    def log10_median(self, stress: Numbers) -> Numbers:
        """log₁₀ of the median life: inf where nothing fails."""
        raise NotImplementedError(f"The {self.name} model must define log10_median.")

    def standard_score(self, log_cycles: Numbers, stress: Numbers) -> Numbers:
        median = self.log10_median(stress)
        score = (log_cycles / LN10 - median) / self.sigma
        return np.where(np.isinf(median), -median, score)

    def log_cdf(self, log_cycles: Numbers, stress: Numbers) -> Numbers:
        return log_ndtr(self.standard_score(log_cycles, stress))

    def log_sf(self, log_cycles: Numbers, stress: Numbers) -> Numbers:
        return log_ndtr(-self.standard_score(log_cycles, stress))

    def log_pdf(self, log_cycles: Numbers, stress: Numbers) -> Numbers:
        return normal_log_pdf(self.standard_score(log_cycles, stress)) - np.log(LN10 * self.sigma)

    def log_life(self, stress: Numbers, log_p: Numbers) -> Numbers:
        return LN10 * (self.log10_median(stress) + self.sigma * ndtri_exp(log_p))

    def log_threshold_life(self, stress: Numbers) -> Numbers:
        return np.where(self.log10_median(stress) == np.inf, np.inf, -np.inf)
