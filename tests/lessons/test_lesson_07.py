"""What the prose of lesson 7 claims. Its labs' claims are in tests/labs/test_paris_labs.py."""

import numpy as np
import pytest

import fatiguelab as fl

STEEL = fl.MODELS["paris"](**fl.snpl.TABLE_1)
DATA = fl.snpl.simulated_series()


def test_the_series_is_ten_at_each_of_six_stresses_stopped_at_two_million():
    assert list(np.unique(DATA.stress, return_counts=True)[1]) == [10] * 6
    assert set(DATA.cycles[DATA.runout]) == {2e6}


def test_the_initial_crack_causes_most_of_the_scatter():
    def variance(model):
        return np.log(model.sample(np.full(50_000, 310.0), 1)).var()

    assert variance(STEEL.replace(c_cov=0, m_cov=0)) > 0.8 * variance(STEEL)


def test_the_straight_line_is_too_shallow():
    assert -fl.straight_line(DATA.select(DATA.failed)).m < STEEL.m_mean - 0.3


def test_with_six_free_m_comes_back_and_the_rest_is_off_the_way_the_text_says():
    six = fl.snpl.estimate(DATA, points=6).fit
    ratios = {name: value / STEEL.params[name] for name, value in six.params.items()}
    assert ratios["m_mean"] == pytest.approx(1, abs=0.03)
    assert min(ratios["c_mean"], 1 / ratios["a0_mean"], ratios["m_cov"]) > 2
    assert six.loglik > STEEL.loglik(DATA)


def test_on_real_data_the_paris_model_is_believable_and_wrong():
    real = fl.datasets.load("woehler452")
    held = {**fl.snpl.SCATTER, "a0_mean": STEEL.a0_mean}
    paris, limit = fl.snpl.estimate(real, fixed=held, points=6).fit, fl.fit(real, "pascual-meeker")
    assert (len(real), real.measure) == (452, "amplitude")
    assert 2 < paris.params["m_mean"] < 5
    assert -limit.params["m"] > 10
    assert paris.loglik < limit.loglik - 200


def test_a_larger_m_magnifies_the_scatter_from_the_initial_crack():
    fixed = STEEL.replace(c_cov=0, m_cov=0)
    ratios = [np.divide(*fixed.replace(m_mean=m).life(300, [0.95, 0.05])) for m in (3, 5, 12)]
    assert ratios == sorted(ratios)
    assert ratios[-1] > 1e6
