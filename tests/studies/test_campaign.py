import numpy as np
import pytest
from scipy import stats

import fatiguelab as fl
from fatiguelab.studies.planning import Campaign


@pytest.fixture
def basquin():
    return fl.MODELS["basquin"](a=30, m=-10, sigma=0.2)


def test_the_verdict_is_the_closed_form(basquin):
    verdict = Campaign(truth=basquin).commit(220)
    strength = 10 ** ((30 + 0.2 * stats.norm.ppf(0.05) - np.log10(2e6)) / 10)
    assert verdict.true_strength == pytest.approx(strength)
    assert verdict.unused == pytest.approx(1 - 220 / strength)
    assert verdict.probability == pytest.approx(
        stats.norm.cdf(np.log10(2e6), 30 - 10 * np.log10(220), 0.2)
    )
    assert not verdict.safe
    assert Campaign(truth=basquin).commit(200).safe


def test_lives_follow_the_hidden_model(basquin):
    data = Campaign(1, 400, 1e6, truth=basquin).test(300, np.inf, 400)
    assert stats.kstest(basquin.cdf(data.cycles, 300), "uniform").pvalue > 0.01
    assert "simulated" in data.label


def test_the_last_hour_stops_the_specimen_and_keeps_the_rest(basquin):
    campaign = Campaign(specimens=5, hours=25, frequency=100, truth=basquin)
    data = campaign.test(100, 3.6e6, 5)
    assert data.cycles == pytest.approx([3.6e6, 3.6e6, 1.8e6])
    assert data.runout.all()
    assert (campaign.specimens_left, campaign.hours_left) == (2, 0)
    with pytest.raises(fl.ParameterError, match="hours are used up"):
        campaign.test(300, 1e6)


def test_an_order_over_the_budget_spends_nothing():
    campaign = Campaign(specimens=3)
    with pytest.raises(fl.ParameterError, match="3 specimens left"):
        campaign.test(400, 1e6, 4)
    assert campaign.data is None


def test_the_truth_ends_the_campaign():
    campaign = Campaign()
    campaign.commit(250)
    with pytest.raises(fl.ParameterError, match="testing is over"):
        campaign.test(400, 1e6)
    with pytest.raises(fl.ParameterError, match="already committed"):
        campaign.commit(260)


def test_results_depend_on_the_seed_and_not_on_the_batches():
    singly, together = Campaign(4), Campaign(4)
    for _ in range(3):
        singly.test(500, 1e7)
    assert singly.data.cycles == pytest.approx(together.test(500, 1e7, 3).cycles)
    assert Campaign(5).test(500, 1e7).cycles[0] != pytest.approx(singly.data.cycles[0])


def test_the_hint_always_holds_the_answer():
    for seed in range(100):
        campaign = Campaign(seed)
        assert campaign.hint[0] < campaign.commit(1).true_strength < campaign.hint[1]
