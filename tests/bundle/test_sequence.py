import numpy as np
import pytest
from scipy import stats

import fatiguelab as fl
from fatiguelab.mechanics.bundle.climb import Slope

bundle = fl.bundle
LIMIT = bundle.fatigue_limit(6.44, 0.1816)
LAWS = {
    "lognormal": lambda theta1: stats.lognorm(theta1, scale=np.exp(6.44)),
    "weibull": lambda theta1: stats.weibull_min(1 / theta1, scale=np.exp(6.44)),
}


def test_the_papers_limit_and_critical_stress():
    assert pytest.approx(446.85, abs=0.005) == LIMIT
    assert bundle.Lognormal().tangent_stress() == pytest.approx(492.07, abs=0.005)
    assert bundle.critical_stress() == pytest.approx(790.55, abs=0.005)
    assert round(bundle.critical_stress() / 1.6) == 494


@pytest.mark.parametrize(
    ("stress", "terms"),
    [
        (323.7, [517.9, 607.5, 913.6]),
        (309.7, [495.5, 549.6, 648.3, 1166.1]),
        (290.1, [464.2, 488.3, 507.3, 529.1, 563.6, 644.8, 1063.2]),
    ],
)
def test_the_sequences_of_figure_1(stress, terms):
    found = bundle.sequence(stress, theta0=6.44, theta1=0.1816, k_s=1.6, p_c=0.1)
    assert found == pytest.approx(terms, abs=0.05)


def test_both_ways_of_counting_life():
    stresses = [323.7, 309.7, 290.1, 270]
    assert bundle.life(stresses).tolist() == [3, 4, 7, np.inf]
    assert bundle.life(stresses, count="index").tolist() == [1, 2, 5, np.inf]
    assert bundle.life(323.7, k_m=10) == 30
    assert np.isinf(bundle.life(stresses, k_s=1)).all()


def test_below_the_limit_the_sequence_settles():
    terms = bundle.sequence(270)
    assert terms[[0, -1]] == pytest.approx([432, 445.48], abs=0.005)
    assert (np.diff(terms) > 0).all()
    assert bundle.sequence(1e-3).tolist() == [1.6e-3]


def test_a_first_term_past_critical_is_the_whole_sequence():
    assert bundle.sequence(600).tolist() == [960]
    assert bundle.life(600) == 1


@pytest.mark.parametrize("family", LAWS)
@pytest.mark.parametrize("theta1", [0.02, 0.1816, 1.2])
def test_limit_and_sequence_follow_their_definitions(family, theta1):
    law = LAWS[family](theta1)
    grid = law.ppf(np.linspace(1e-6, 0.999, 50_001))
    limit = bundle.fatigue_limit(6.44, theta1, strands=family)
    assert limit == pytest.approx(np.max(grid * law.sf(grid)), rel=1e-7)
    terms = bundle.sequence(1.01 * limit, 6.44, theta1, k_s=1, strands=family)
    assert terms[1:] == pytest.approx(terms[0] / law.sf(terms[:-1]), rel=1e-10)
    assert terms[-2] < law.isf(0.1) < terms[-1]
    assert {"lognormal": bundle.Lognormal, "weibull": bundle.Weibull}[family](
        6.44, theta1
    ).mean == pytest.approx(law.mean())


def test_a_critical_stress_before_the_tangent_lowers_the_limit():
    limit = bundle.fatigue_limit(p_c=0.97)
    assert limit == pytest.approx(0.97 * bundle.critical_stress(p_c=0.97))
    lives = bundle.life(limit * np.array([1 - 1e-12, 1 + 1e-12]), k_s=1, p_c=0.97)
    assert np.isfinite(lives).tolist() == [False, True]


@pytest.mark.parametrize("p_c", [0.1, 0.907, 0.9085])
@pytest.mark.parametrize("excess", [3e-6, 1e-7, 1e-9])
def test_the_integrated_crawl_agrees_with_walking_every_term(excess, p_c):
    slope = Slope(bundle.Lognormal(), p_c)
    quick, walked = slope.climb(excess), slope.climb(excess, walked=10**6)
    assert walked.repeats is None
    assert quick.states == walked.states
    repeats = 1 if quick.repeats is None else quick.repeats
    assert np.sum(repeats / quick.rises) == pytest.approx(np.sum(1 / walked.rises), rel=3e-3)


def test_a_hair_either_side_of_the_limit():
    assert len(bundle.sequence(LIMIT * (1 + 1e-9), k_s=1)) == 48_709
    for stress in (LIMIT * (1 + 1e-13), np.nextafter(LIMIT, np.inf)):
        with pytest.warns(UserWarning, match="so near the fatigue limit"):
            terms = bundle.sequence(stress, k_s=1)
        assert len(terms) < 2000
        assert terms[-2] < bundle.critical_stress() < terms[-1]
        assert 1e6 < bundle.life(stress, k_s=1) < 1e9
    for stress in (LIMIT, LIMIT * (1 - 1e-15), LIMIT * (1 - 1e-9)):
        assert bundle.sequence(stress, k_s=1)[-1] == pytest.approx(492.07, abs=0.02)
        assert bundle.life(stress, k_s=1) == np.inf


def test_measured_strands_worked_on_paper():
    strengths = [500, 300, 900, 600]  # they carry 300, 375, 300 and 225
    assert bundle.fatigue_limit(strands=strengths) == 375
    assert bundle.sequence(375, k_s=1, strands=strengths) == pytest.approx([375, 500])
    assert bundle.life(375, k_s=1, strands=strengths) == np.inf
    terms = bundle.sequence(390, k_s=1, strands=strengths)
    assert terms == pytest.approx([390, 520, 780, 1560])


def test_a_bundle_of_one_strand():
    assert bundle.fatigue_limit(strands=[500]) == 500
    assert bundle.life([499, 500, 501], k_s=1, strands=[500]).tolist() == [np.inf, np.inf, 1]


def test_a_measured_bundle_holds_at_exactly_its_limit():
    for seed in range(200):
        strengths = bundle.Lognormal().sample(37, seed)
        limit = bundle.fatigue_limit(strands=strengths)
        lives = bundle.life([limit, limit * (1 + 1e-12)], k_s=1, strands=strengths)
        assert np.isfinite(lives).tolist() == [False, True]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"stress": -1}, "stress must be above zero"),
        ({"stress": np.nan}, "finite"),
        ({"stress": [1, 2]}, "one number"),
        ({"theta0": 626}, "logarithm of a strength"),
        ({"theta1": 0}, "theta1 must be above zero"),
        ({"k_s": 0}, "k_s"),
        ({"p_c": 1}, "p_c"),
        ({"strands": "normal"}, "'lognormal', 'weibull'"),
        ({"strands": []}, "at least one"),
        ({"strands": [500, -2]}, "strand 2"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(fl.FatigueLabError, match=message):
        bundle.sequence(**{"stress": 300, **arguments})
