"""Which parameter matters to an output, for any model."""

from fatiguelab.studies.sensitivity.evaluation import Outcomes, evaluate
from fatiguelab.studies.sensitivity.joint import Spread, spread
from fatiguelab.studies.sensitivity.one_at_a_time import elasticities, sweep, tornado
from fatiguelab.studies.sensitivity.outputs import Damage, Life, Probability, Strength
from fatiguelab.studies.sensitivity.pairs import Grid, grid
from fatiguelab.studies.sensitivity.ranges import error_ranges, percent_ranges
from fatiguelab.studies.sensitivity.variance_shares import sobol

__all__ = [
    "Damage",
    "Grid",
    "Life",
    "Outcomes",
    "Probability",
    "Spread",
    "Strength",
    "elasticities",
    "error_ranges",
    "evaluate",
    "grid",
    "percent_ranges",
    "sobol",
    "spread",
    "sweep",
    "tornado",
]
