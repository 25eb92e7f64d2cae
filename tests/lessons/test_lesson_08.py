"""The claims that lesson 8 makes in fixed prose."""

import numpy as np
import pytest

import fatiguelab as fl

bundle = fl.bundle


@pytest.fixture(scope="module")
def laminate():
    return fl.datasets.load("laminate")


@pytest.fixture(scope="module")
def bundles():
    return bundle.RandomBundles(1000, 1000, seed=1)


def test_the_sequence():
    assert bundle.life([323.7, 309.7, 290.1, 270]).tolist() == [3, 4, 7, np.inf]
    assert np.isinf(bundle.life(323.7, k_s=1))
    assert (round(bundle.Lognormal().mean), round(bundle.sequence(290.1)[0])) == (637, 464)
    assert bundle.fatigue_limit(theta1=0.1) > bundle.fatigue_limit()
    assert bundle.fatigue_limit(strands=[500, 300, 900, 600]) == 375


def test_the_random_limit(bundles):
    normal, small = bundle.normal_limit(1000), bundle.RandomBundles(30, 1000, seed=1)
    assert (bundles.limits.mean() - normal.mean) / normal.sd == pytest.approx(0.5, abs=0.05)
    assert small.limits.mean() > bundles.limits.mean() + 10
    assert small.limits.std() > 3 * bundles.limits.std()


def test_the_chain_lab():
    sound, lower = bundle.Chain(290.1), bundle.Chain(281)
    assert lower.states > sound.states
    assert (lower.leaving[: sound.states] < sound.leaving).all()
    flawed = bundle.Chain(290.1, initial=[0.8, 0, 0, 0, 0.2])
    assert flawed.mean > 0.8 * sound.mean
    assert flawed.quantile(0.05) < 0.2 * sound.quantile(0.05)


def test_two_of_the_bars_of_figure_3_reach_negative_lives():
    mean, sd = fl.MODELS["daniels-markov"]().life_moments([323.7, 309.7, 290.1])
    assert (mean < 2 * sd).tolist() == [True, True, False]


def test_both_fits_find_the_concentration_and_miss_the_step():
    lab = fl.labs.ChainCurveLab("paper")
    for button in (lab.by_squares, lab.by_likelihood):
        button.press()
        assert 0.99 < lab.wait().k_s.value / 1.6 < 1
        assert lab.k_m.value < 0.9 * 12.2847


def test_the_verdict_and_the_promise(laminate):
    worst_regression = max(fl.fit(laminate, name).aic for name in fl.SN_MODELS)
    held, freed = (fl.fit(laminate, "daniels-markov", free=free) for free in ([], ["theta1"]))
    assert round(freed.loglik) == -131
    assert min(held.aic, freed.aic) > worst_regression + 10
    assert held.model.chain(380).states == 1
    assert held.model.life(380, 0.05) < laminate.cycles.min() / 2
    gain = held.model.replace(theta1=0.15).fatigue_limit / held.model.fatigue_limit - 1
    assert 0.035 < gain < 0.05


def test_the_printed_energy_life_hardly_falls(laminate):
    lab = fl.labs.EnergyLab()
    low, high = lab.fit.curve([270, 380], 0.5)
    assert low < 2 * high
    medians = [np.median(laminate.cycles[laminate.stress == stress]) for stress in (270, 380)]
    assert medians[0] > 100 * medians[1]
    low, high = bundle.energy_curve(lab.bundles, [290.1, 323.7], form="printed", p=0.5)
    assert low < high


def test_the_energy_band_is_too_narrow_at_high_stress(laminate, bundles):
    early, median, late = bundle.fit_energy(laminate, bundles, form="stepwise").curve(380)
    lives = laminate.cycles[laminate.stress == 380]
    assert late / early < 0.5 * lives.max() / lives.min()
    assert median / np.median(lives) == pytest.approx(2, abs=0.3)
