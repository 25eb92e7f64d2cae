"""Castillo's normalised variables, which pool the lives of all stress levels into one Weibull."""

from fatiguelab.estimation.normalising.collapsing import Collapse, collapse
from fatiguelab.estimation.normalising.n_star import NStarEstimate, estimate_n_star
from fatiguelab.estimation.normalising.paper import plotting_positions, shape_from_paper
from fatiguelab.estimation.normalising.pooled import TwoSteps, two_steps
from fatiguelab.estimation.normalising.study import bias_and_spread, pooling_study
from fatiguelab.estimation.normalising.surfaces import likelihood_surface, q_surface
from fatiguelab.estimation.normalising.variables import (
    VARIABLES,
    constants,
    cycles_at,
    distribution,
    levels,
    location_and_scale,
    normalise,
)
from fatiguelab.estimation.normalising.weibull import Weibull, fit_weibull

__all__ = [
    "VARIABLES",
    "Collapse",
    "NStarEstimate",
    "TwoSteps",
    "Weibull",
    "bias_and_spread",
    "collapse",
    "constants",
    "cycles_at",
    "distribution",
    "estimate_n_star",
    "fit_weibull",
    "levels",
    "likelihood_surface",
    "location_and_scale",
    "normalise",
    "plotting_positions",
    "pooling_study",
    "q_surface",
    "shape_from_paper",
    "two_steps",
]
