"""Bias and spread of level-by-level, two-step and maximum-likelihood estimates, on simulations.

Run it with ``python -m benchmarks.study_pooling``.
"""

import pandas as pd

from fatiguelab.estimation.normalising import bias_and_spread, pooling_study
from fatiguelab.estimation.normalising.study import QUANTITIES


def main() -> None:
    study = pooling_study(replicates=400, seed=1)
    summaries = {quantity: bias_and_spread(study, quantity) for quantity in QUANTITIES}
    print(pd.concat(summaries).dropna().round(3).to_string())


if __name__ == "__main__":
    main()
