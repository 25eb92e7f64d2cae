"""How well do 60 specimens recover Table 1? Run as ``python -m benchmarks.study_paris``."""

import sys
from typing import Any

import numpy as np
import pandas as pd

import fatiguelab as fl
from fatiguelab.estimation.replicates import run_replicates
from fatiguelab.estimation.snpl import TABLE_1, estimate, simulated_series
from fatiguelab.models.paris import Paris

SERIES = 50


def one_series(rng: np.random.Generator) -> dict[str, Any]:
    data = simulated_series(60, rng)
    posterior = fl.posterior(data, Paris, seed=int(rng.integers(2**32)))
    held = estimate(data, fixed={"a0_mean": TABLE_1["a0_mean"]}).fit
    return {
        # With no priors given, the posterior's mode is the maximum-likelihood fit.
        "maximum likelihood, all six free": posterior.mode.params,
        "maximum likelihood, a0_mean held at the truth": held.params,
        "posterior median, default priors": posterior.medians,
        "intervals": {name: posterior.interval(name, 0.9) for name in TABLE_1},
        "converged": posterior.converged,
    }


def bias_and_spread(estimates: list[dict[str, float]]) -> pd.DataFrame:
    frame, truth = pd.DataFrame(estimates), pd.Series(TABLE_1)
    columns = {"truth": truth, "bias": frame.mean() - truth, "sd": frame.std()}
    return pd.DataFrame(columns | {f"{p:.0%}": frame.quantile(p) for p in (0.05, 0.5, 0.95)})


def main() -> None:
    def progress(done: int, total: int) -> None:
        print(f"{done} of {total} series", file=sys.stderr, flush=True)

    results = run_replicates(one_series, SERIES, seed=7, progress=progress)
    for method in list(results[0])[:3]:
        table = bias_and_spread([result[method] for result in results])
        print(f"\n{method}\n{table.to_string(float_format='{:.3g}'.format)}")
    print(f"\nChains converged for {sum(r['converged'] for r in results)} of {SERIES} series.")
    for name, truth in TABLE_1.items():
        low, high = np.array([result["intervals"][name] for result in results]).T
        held = int(((low <= truth) & (truth <= high)).sum())
        print(
            f"The 90% interval for {name} held the truth in {held} of {SERIES} series "
            f"(median width {np.median(high - low):.3g})."
        )


if __name__ == "__main__":
    main()
