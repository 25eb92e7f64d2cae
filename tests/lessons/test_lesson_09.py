"""What the prose of lesson 9 claims, where no cell computes it."""

import numpy as np
import pytest

import fatiguelab as fl
from benchmarks.study_planning import routine_campaign
from fatiguelab.studies import sensitivity as sa


@pytest.fixture(scope="module")
def fit():
    return fl.fit(fl.datasets.load("laminate"), "strohmeyer")


def test_the_limit_overtakes_the_rest_close_to_it(fit):
    largest = [sa.elasticities(fit.model, sa.Life(s, 0.05)).abs().idxmax() for s in (300, 230)]
    assert largest == ["a", "E"]
    assert fit.params["E"] < 215 < sa.percent_ranges(fit.model)["E"][1]


def test_log_life_has_no_interaction_and_the_probability_has(fit):
    ranges = sa.percent_ranges(fit.model)
    life, probability = (
        sa.sobol(fit.model, output, ranges, n=1024).eval("total - first")
        for output in (sa.Life(300, 0.05), sa.Probability(1e6, 300))
    )
    assert life.abs().max() < 0.01
    assert probability[["a", "m"]].min() > 0.1


def test_the_joint_interval_widens_below_the_tests(fit):
    near, below = (sa.spread(fit, sa.Life(stress, 0.05), 600) for stress in (300, 250))
    assert fit.data.stress.min() > 250
    assert below.table().loc["joint", "width"] > 2 * near.table().loc["joint", "width"]
    assert abs(near.draws.corr().loc["a", "sigma"]) < 0.1


def test_two_extremes_wins_on_a_line_and_loses_on_a_bend(fit):
    lab = fl.labs.PlannerLab("basquin", "laminate", output=sa.Life(280, 0.5))
    even, extremes = lab.predicted.loc["even levels"], lab.predicted.loc["two extremes"]
    assert extremes["spread"] < even["spread"]
    assert extremes["cost"] > even["cost"]

    lab = fl.labs.PlannerLab(fit, output=sa.Life(320, 0.5), refit="basquin")
    lab.simulate.press()
    bias = lab.wait().results["bias"]
    assert 10 ** bias["two extremes"] == pytest.approx(1.5, abs=0.05)
    assert bias["two extremes"] / bias["even levels"] == pytest.approx(2, abs=0.2)
    assert lab.predicted.loc["two extremes", "spread"] == np.inf


def test_a_routine_campaign_signs_for_too_much():
    estimate, bound, truth = np.transpose([routine_campaign(seed) for seed in range(40)])
    # One binomial standard error of 40 is 0.07. The full study is in benchmarks.
    assert np.mean(estimate > truth) == pytest.approx(0.75, abs=0.1)
    assert np.mean(bound > truth) == pytest.approx(0.2, abs=0.1)


def test_the_own_plan_has_the_least_spread_and_the_staircase_costs_most():
    lab = fl.labs.PlannerLab("basquin", "laminate", output=sa.Life(280, 0.5))
    lab.own.value = "20 x 280, 10 x 380"
    plans = lab.predicted
    assert plans["spread"].idxmin() == "own plan"
    assert plans["cost"].idxmax() == "staircase and levels"
    assert plans["spread"].iloc[2] == pytest.approx(plans["spread"].iloc[1], rel=0.05)

    lab.own.value = ""
    lab.replicates.value = 500
    lab.simulate.press()
    assert list(lab.wait().results["spread"]) == pytest.approx(list(plans["spread"][:3]), rel=0.05)


def test_three_specimens_at_each_of_two_stresses_give_a_fit():
    lab = fl.labs.VirtualTestLab()
    lab.count.value = 3
    lab.run.press()
    lab.stress.value -= 40
    lab.run.press()
    assert len(lab.fit.free) == 5
