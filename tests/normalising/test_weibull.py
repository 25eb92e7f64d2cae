import numpy as np
import pytest
from scipy import stats
from scipy.optimize import differential_evolution

import fatiguelab as fl
from fatiguelab.estimation.normalising import (
    Weibull,
    fit_weibull,
    plotting_positions,
    shape_from_paper,
)


def loglik(values, runout, shape, location, scale):
    failures = stats.weibull_min.logpdf(values[~runout], shape, location, scale)
    return failures.sum() + stats.weibull_min.logsf(values[runout], shape, location, scale).sum()


def test_the_distribution_against_scipy():
    ours, theirs = Weibull(2.0, 1.5, 3.2), stats.weibull_min(3.2, 2.0, 1.5)
    assert (ours.mean, ours.sd, ours.cdf(3), ours.cdf(1), ours.quantile(0.1)) == pytest.approx(
        (theirs.mean(), theirs.std(), theirs.cdf(3), 0, theirs.ppf(0.1))
    )
    rebuilt = Weibull.with_moments(ours.mean, ours.sd, 3.2)
    assert (rebuilt.location, rebuilt.scale) == pytest.approx((2.0, 1.5))
    for above in (0.0, 3.0, 5.0):
        mean = theirs.expect(lb=above, ub=12, conditional=True)
        square = theirs.expect(np.square, lb=above, ub=12, conditional=True)
        assert ours.moments_above(above) == pytest.approx((mean, square - mean**2), rel=1e-4)
    assert ours.moments_above(1e3)[0] == 1e3


@pytest.mark.parametrize(("shape", "count", "stop"), [(3, 80, 9), (2, 60, 3), (1.1, 8, 9)])
def test_no_global_search_finds_a_higher_likelihood(shape, count, stop):
    values = np.minimum(2 + np.random.default_rng(count).weibull(shape, count), stop)
    runout = values == stop
    found = fit_weibull(values, runout)
    searched = differential_evolution(
        lambda p: -loglik(values, runout, *p),
        [(1, 20), (0, values.min() - 1e-9), (0.1, 5)],
        seed=1,
        popsize=8,
        tol=1e-4,
    )
    ours = loglik(values, runout, found.shape, found.location, found.scale)
    assert ours == pytest.approx(-searched.fun, abs=0.02)
    assert ours >= -searched.fun - 1e-6


def test_held_values():
    values = 3 * np.random.default_rng(1).weibull(4, 50)
    shape, _, scale = stats.weibull_min.fit(values, floc=0)
    found = fit_weibull(values, location=0)
    assert (found.location, found.shape, found.scale) == pytest.approx((0, shape, scale), rel=1e-4)
    rayleigh = fit_weibull(values, shape=2, location=0)
    assert rayleigh.scale == pytest.approx(np.sqrt(np.mean(values**2)))


@pytest.mark.parametrize(
    ("values", "cause"),
    [([], "two failures"), ([2, 2], "different"), ([-1, 2], "above 0"), ([1, np.nan], "Value 2")],
)
def test_bad_samples_name_the_cause(values, cause):
    with pytest.raises(fl.FatigueLabError, match=cause):
        fit_weibull(values)


def test_ranks_are_adjusted_for_runouts():
    # After the run-out, each rank rises by (5 + 1 − 1)/(1 + 3).
    values, shares = plotting_positions([50, 20, 10, 30, 40], [0, 1, 0, 0, 0])
    assert values.tolist() == [10, 30, 40, 50]
    assert shares == pytest.approx((np.array([1, 2.25, 3.5, 4.75]) - 0.3) / 5.4)


@pytest.mark.parametrize("shape", [1.3, 3, 8])
def test_points_on_a_line_of_the_paper_give_its_shape(shape):
    line = stats.weibull_min(shape)
    n_star = (line.ppf((np.arange(1, 31) - 0.3) / 30.4) - line.mean()) / line.std()
    assert shape_from_paper(n_star) == pytest.approx(shape, rel=1e-5)
