import numpy as np
import pytest
from scipy import stats

import fatiguelab as fl

Chain = fl.bundle.Chain
LIMIT = fl.bundle.fatigue_limit()


def by_matrix_powers(chain, steps):
    return np.array([chain.initial @ np.linalg.matrix_power(chain.matrix, t) for t in steps])


@pytest.mark.parametrize(
    ("stress", "states", "mean", "sd"),
    [(323.7, 2, 119.96, 82.51), (309.7, 3, 233.19, 141.41), (290.1, 6, 1203.82, 542.16)],
)
def test_the_lives_of_figure_3(stress, states, mean, sd):
    chain = Chain(stress, k_m=12.2847)
    assert chain.states == states
    assert (chain.mean, chain.sd) == pytest.approx((mean, sd), abs=0.006)


def test_the_matrix_is_the_papers():
    chain = Chain(290.1)
    broken = np.append(0, stats.lognorm.cdf(chain.stresses, 0.1816, scale=np.exp(6.44)))
    assert chain.leaving == pytest.approx(np.diff(broken) / (1 - broken[:-1]))
    assert chain.matrix.sum(axis=1) == pytest.approx(1)
    assert np.diag(chain.matrix, 1) == pytest.approx(chain.leaving)


def test_mean_life_drops_where_a_state_is_lost():
    before, after = Chain(318.76), Chain(318.77)
    assert (before.states, after.states) == (3, 2)
    assert 1 - after.mean / before.mean == pytest.approx(0.09, abs=0.005)


@pytest.mark.parametrize("strands", ["lognormal", "weibull"])
@pytest.mark.parametrize("theta1", [0.03, 0.1816, 0.6])
@pytest.mark.parametrize("excess", [2, 0.8, 0.3, 0.05, 0.003])
def test_distribution_agrees_with_matrix_powers_far_into_both_tails(strands, theta1, excess):
    limit = fl.bundle.fatigue_limit(6.44, theta1, strands=strands)
    chain = Chain(limit * (1 + excess * theta1), 6.44, theta1, k_s=1, strands=strands)
    steps = np.unique(np.r_[chain.states + np.arange(-1, 3), chain.mean * np.geomspace(0.05, 6, 9)])
    steps = steps.astype(int)
    shares = by_matrix_powers(chain, steps)
    assert chain.cdf(steps) == pytest.approx(shares[:, -1], rel=1e-8, abs=0)
    assert chain.pmf(steps + 1) == pytest.approx(shares[:, -2] * chain.leaving[-1], rel=1e-6, abs=0)
    assert chain.state_probabilities(steps) == pytest.approx(shares, abs=1e-10)


def test_a_long_chain_with_pooled_states_agrees_with_matrix_powers():
    chain = Chain(LIMIT * (1 + 1e-4), k_s=1)
    steps = (chain.mean + chain.sd * np.arange(-3, 4)).astype(int)
    assert chain.states > 150
    assert chain.cdf(steps) == pytest.approx(by_matrix_powers(chain, steps)[:, -1], abs=2e-6)


@pytest.mark.parametrize("initial", [None, [0.7, 0, 0.2, 0, 0, 0, 0.04, 0.06]])
def test_moments_quantiles_generating_function_and_samples_agree(initial):
    chain = Chain(290.1, k_m=10, initial=initial)
    steps = np.arange(1500)
    cdf = by_matrix_powers(chain, steps)[:, -1]
    pmf = np.diff(cdf, prepend=0)
    assert chain.cdf(10 * steps + 9) == pytest.approx(cdf, abs=1e-10)
    assert chain.mean == pytest.approx(10 * pmf @ steps)
    assert chain.variance == pytest.approx(100 * pmf @ steps**2 - chain.mean**2)
    z = np.array([0.5, 0.99, 1, 0.9 * np.exp(0.1j)])
    assert chain.generating_function(z) == pytest.approx(z[:, None] ** steps @ pmf)
    shares = np.array([1e-6, 0.05, 0.5, 0.999])
    assert chain.quantile(shares).tolist() == (10 * np.searchsorted(cdf, shares)).tolist()
    lives = np.sort(chain.sample(40_000, 1))
    assert np.searchsorted(lives, 10 * steps, "right") / 40_000 == pytest.approx(cdf, abs=0.008)


def test_a_hair_above_the_limit_needs_no_matrix():
    chain = Chain(LIMIT * (1 + 1e-14), k_s=1)
    assert chain.states > 1e7
    # So many states make life all but normal.
    assert chain.cdf(chain.mean + chain.sd) == pytest.approx(stats.norm.cdf(1), abs=1e-4)
    assert chain.quantile(0.5) == pytest.approx(chain.mean, rel=1e-6)
    assert chain.sample(5, 1) == pytest.approx(chain.mean, rel=5 * chain.sd / chain.mean)
    with pytest.raises(fl.ParameterError, match="limited to 500 states"):
        _ = chain.matrix


def test_at_the_limit_nothing_fails():
    chain = Chain(LIMIT, k_s=1)
    assert (chain.mean, chain.quantile(0.01), chain.cdf(np.inf)) == (np.inf, np.inf, 0)
    with pytest.raises(fl.ParameterError, match="above the fatigue limit"):
        _ = chain.matrix


def test_past_the_critical_stress_failure_takes_one_step():
    chain = Chain(600, k_m=7)
    assert (chain.mean, chain.sd, chain.quantile(0.3)) == (7, 0, 7)
    assert chain.cdf([6.9, 7, 100]).tolist() == [0, 1, 1]
    assert chain.matrix.tolist() == [[0, 1], [0, 1]]


def test_measured_strands_make_a_chain():
    chain = Chain(390, k_s=1, strands=[500, 300, 900, 600])
    assert chain.leaving == pytest.approx([1 / 4, 1 / 3, 1 / 2])
    assert chain.mean == pytest.approx(9)


@pytest.mark.parametrize("initial", [[0.5, 0.4], [1.5, -0.5], [], "a"])
def test_a_bad_initial_distribution_is_refused(initial):
    with pytest.raises(fl.ParameterError, match="initial"):
        Chain(300, initial=initial)
