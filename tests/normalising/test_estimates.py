import numpy as np
import pandas as pd
import pytest
from scipy import stats
from scipy.optimize import least_squares

import fatiguelab as fl
from fatiguelab.estimation import normalising as nm
from fatiguelab.estimation.normalising.study import STEEL, STEEL_LEVELS
from tests.shared_files import validation_data

SERIES = ["laminate", "woehler452", "woehler30", "concrete", "inconel", "titanium"]


def two_step(data, **options):
    return fl.fit(data, "castillo", method="two-step", **options)


def simulated(per_level, stop=np.inf, seed=1, levels=STEEL_LEVELS):
    return STEEL.simulate(np.repeat(levels, per_level), stop, seed)


def general_least_squares(stress, lives, weights=1.0):
    def misses(p):
        return weights * (lives - p[0] - p[2] / (np.log(stress) - p[1]))

    return least_squares(misses, [9, 5.4, 1], xtol=1e-14, ftol=1e-14).x


def test_the_first_step_minimises_q():
    data = simulated(10)
    curve = nm.two_steps(data).curve
    expected = general_least_squares(data.stress, data.log_cycles)
    assert pytest.approx(expected, rel=1e-6) == (curve.B, curve.C, curve.K1)


def test_with_runouts_it_is_a_fixed_point_of_the_replacement():
    data = simulated(10, 3e6)
    steps = nm.two_steps(data)
    curve, weibull = steps.curve, steps.weibull
    v = stats.weibull_min(weibull.shape, weibull.location + curve.K1 - weibull.mean, weibull.scale)
    lives, heights = data.log_cycles.copy(), np.log(data.stress) - curve.C
    for row in np.flatnonzero(data.runout):
        reached = (lives[row] - curve.B) * heights[row]
        lives[row] = curve.B + v.expect(lb=reached, conditional=True) / heights[row]
    assert data.n_runouts >= 5
    expected = general_least_squares(data.stress, lives)
    assert pytest.approx(expected, rel=1e-4) == (curve.B, curve.C, curve.K1)


@pytest.mark.parametrize("stop", [np.inf, 5e6])
def test_a_large_series_gives_back_its_field(stop):
    data = simulated(1500, stop)
    # E varies by about 10% from one such series to the next.
    estimates = pd.DataFrame(
        [nm.two_steps(simulated(1500, stop, seed)).params for seed in range(6)]
    )
    assert dict(estimates.mean()) == pytest.approx(STEEL.params, rel=0.1)
    assert two_step(data).model.life(310, [0.05, 0.5]) == pytest.approx(
        STEEL.life(310, [0.05, 0.5]), rel=0.05
    )
    found = nm.estimate_n_star(data)
    assert found.converged
    assert (found.B, found.C, found.K1, found.K2, found.shape) == pytest.approx(
        (STEEL.B, STEEL.C, *nm.constants(STEEL), STEEL.A), rel=0.1
    )
    assert found.level_shape == pytest.approx(STEEL.A, rel=0.1)


def test_runouts_below_the_limit_change_nothing():
    data = simulated(10, 1e7)
    more = fl.SNData([*data.stress, 100, 200], [*data.cycles, 1e7, 1e7], [*data.runout, 1, 1])
    assert two_step(more).params == pytest.approx(two_step(data).params, rel=1e-4)
    assert np.isnan(nm.estimate_n_star(more).values[-2:]).all()


def test_n_star_has_mean_0_and_deviation_1_about_the_weighted_curve():
    data = simulated(10)
    found = nm.estimate_n_star(data)
    assert (found.values.mean(), found.values.std()) == pytest.approx((0, 1), abs=1e-5)
    expected = general_least_squares(data.stress, data.log_cycles, np.log(data.stress) - found.C)
    assert pytest.approx(expected, rel=1e-5) == (found.B, found.C, found.K1)


@pytest.mark.parametrize("name", SERIES)
def test_real_series_in_any_unit(name):
    data = validation_data(name)
    fit = two_step(data)
    assert nm.two_steps(data).converged
    assert -np.inf < fit.loglik <= fl.fit(data, "castillo").loglik
    # Given B and C, the second step is maximum likelihood.
    held = fl.fit(data, "castillo", fixed={key: fit.params[key] for key in "BC"})
    assert fit.loglik == pytest.approx(held.loglik, abs=1e-3)
    for per_stress, per_cycle in ((145.04, 1), (1e-3, 1e-3)):
        scaled = data.replace(stress=per_stress * data.stress, cycles=per_cycle * data.cycles)
        other = two_step(scaled)
        shifts = {"B": np.log(per_cycle), "C": np.log(per_stress)}
        expected = {key: value + shifts.get(key, 0) for key, value in fit.params.items()}
        assert other.params == pytest.approx(expected, rel=1e-5, abs=1e-5)
        assert other.loglik == pytest.approx(fit.loglik, abs=1e-4)


@pytest.mark.parametrize("seed", range(12))
def test_thin_series_give_a_finite_likelihood(seed):
    assert np.isfinite(two_step(simulated(3, 5e6, seed)).loglik)


def test_a_level_of_runouts_that_drags_the_limit_up_is_flagged():
    fit = two_step(simulated(3, 5e6, seed=4))
    assert np.exp(fit.params["C"]) == pytest.approx(290, rel=1e-3)
    assert "stress 290" in " ".join(fit.warnings)


def test_held_parameters():
    data = simulated(10, 1e7)
    for held in ({"A": 2.5}, {"B": 9.0}, {"C": 5.5}, {"B": 9.0, "C": 5.5}, {"E": 0.0}):
        fit = two_step(data, fixed=held)
        assert fit.fixed == held
        assert fit.loglik > STEEL.loglik(data) - 8
    assert two_step(data, two_parameter=True).params == two_step(data, fixed={"E": 0}).params


def test_lives_that_do_not_bend_are_flagged():
    stress = np.repeat([200, 250, 300, 350], 5)
    lives = np.exp(20 - (stress / 120) ** 2 + np.random.default_rng(1).normal(0, 0.2, 20))
    assert "neither B nor C" in " ".join(two_step(fl.SNData(stress, lives)).warnings)


def test_what_cannot_be_estimated_says_why():
    data = simulated(10)
    with pytest.raises(fl.FitError, match="3 or more stress levels"):
        two_step(simulated(10, levels=[300, 400]))
    with pytest.raises(fl.FitError, match="shortest life"):
        two_step(data, fixed={"B": 20})
    with pytest.raises(fl.FitError, match="lowest stress"):
        two_step(data, fixed={"C": 6})
    with pytest.raises(fl.FitError, match="does not fall"):
        nm.two_steps(data.replace(stress=data.stress[::-1]))
    with pytest.raises(fl.ParameterError, match="hold D"):
        two_step(data, fixed={"D": 1})
    with pytest.raises(fl.ParameterError, match="not for basquin"):
        fl.fit(data, "basquin", method="two-step")


def test_the_surface_of_q_is_least_at_the_estimate():
    data = simulated(10, 3e6)
    curve = nm.two_steps(data).curve
    surface = nm.q_surface(data, curve.B + np.array([-0.1, 0, 0.1]), [curve.C - 0.01, curve.C, 7])
    assert np.nanargmin(surface) == 4
    assert surface[1, 1] == pytest.approx(nm.two_steps(data).Q, rel=1e-6)
    assert np.isnan(surface[:, 2]).all()


def test_the_likelihood_surface_against_the_general_search():
    data, shapes, limits = simulated(6, 3e6), [1, 2.5, 20], [4.5, 5.4, 5.6]
    expected = [
        [fl.fit(data, "castillo", fixed={"A": A, "C": C}).loglik for C in limits] for A in shapes
    ]
    assert nm.likelihood_surface(data, shapes, limits) == pytest.approx(
        np.array(expected), abs=0.02
    )


def test_the_study_is_seeded_and_pooling_narrows_the_spread():
    options = {"per_level": (10,), "methods": ("level by level", "two-step"), "seed": 1}
    study = nm.pooling_study(replicates=150, **options)
    assert study.head(10).equals(nm.pooling_study(replicates=5, **options))
    summary = nm.bias_and_spread(study, "median life").loc[10]
    # One level's mean has a deviation of σ/√n, and its fitted median a little more.
    one_level = nm.levels(STEEL, 340)["sigma"].item() / np.sqrt(10)
    assert 1 < summary.loc["level by level", "spread"] / one_level < 1.4
    assert summary.loc["two-step", "spread"] < one_level
    assert nm.bias_and_spread(study, "limit")["estimates"].tolist() == [0, 150]
    with pytest.raises(fl.ParameterError, match="3 or more a level"):
        nm.pooling_study(per_level=(2,), seed=1)
