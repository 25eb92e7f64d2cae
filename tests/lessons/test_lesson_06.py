"""What lesson 6 says in words, and does not compute in a cell."""

import numpy as np
import pytest

import fatiguelab as fl
from tests.damage.fields import worked_example


def test_the_median_lives_in_the_exercises():
    field = worked_example()
    assert field.life([400, 300]) == pytest.approx([148e3, 5.11e6], rel=3e-3)
    assert fl.normalising.distribution(field, 300).quantile(0.5) == pytest.approx(3.462, abs=1e-5)


def test_half_the_median_life_is_riskier_near_the_limit():
    field, stress = worked_example(), np.array([500, 400, 300, 260])
    risk = field.cdf(field.life(stress) / 2, stress)
    assert (np.diff(risk) > 0).all()
    assert risk[0] < 0.06
    assert risk[-1] > 0.3


@pytest.mark.parametrize("name", ["basquin", "strohmeyer"])
def test_order_does_not_matter_with_one_scatter(name):
    lab = fl.labs.BlocksLab(name)
    first, repeated = lab.damage.probability, lab.damage.miner_life
    lab.programme.reverse.press()
    assert 0.05 < first < 0.95
    assert lab.damage.probability == pytest.approx(first)
    assert lab.damage.miner_life != pytest.approx(repeated, rel=0.05)


def test_the_random_lab_opens_on_the_history_of_the_text():
    lab = fl.labs.RandomLoadLab()
    assert lab.history == pytest.approx(fl.damage.narrow_band(1000, 60, seed=1))
    assert lab.damage.model == worked_example()
    assert np.sort(lab.damage.miner_shares)[-10:].sum() > 0.5 * lab.damage.miner
    assert lab.damage.miner_life == pytest.approx(lab.damage.life(), rel=0.06)
    median = lab.damage.life()
    lab.measure.value = "amplitude"
    assert lab.damage.life() > 1e6 * median
