import numpy as np
import pytest
from scipy import stats
from scipy.integrate import quad

import fatiguelab as fl
from fatiguelab.studies.damage import accumulate, count_cycles, narrow_band
from tests.damage.fields import EVERY_MODEL, fitted, stepped_life, worked_example


@pytest.mark.parametrize(
    "blocks",
    [
        [(400, 5e4), (300, 2e6)],
        [(300, 2e6), (400, 5e4)],
        [(400, 50), (150, 1e4), (300, 2000)],
        [(500, 30), (230, 1e6), (280, 5000)],
        [(210, 1e7), (450, 100)],
        [(400, 1e9), (600, 1)],
    ],
)
@pytest.mark.parametrize("p", [0.001, 0.5, 0.95])
def test_life_agrees_with_stepping_through(blocks, p):
    model = worked_example()
    assert accumulate(model, blocks).life(p) == pytest.approx(stepped_life(model, blocks, p), 5e-4)


@pytest.mark.parametrize("rms", [130, 350])
def test_life_under_a_counted_history_agrees_with_stepping_through(rms):
    blocks = count_cycles(narrow_band(20_000, rms, seed=1), repeated=True).blocks("amplitude")
    model = worked_example()
    life = accumulate(model, blocks).life(0.1)
    stepped = accumulate(model, np.tile(blocks, (int(life / 19_000) + 1, 1)))
    crossing = np.cumsum(stepped.cycles)[np.searchsorted(stepped.probabilities, 0.1)]
    assert life == pytest.approx(crossing, rel=3e-3)


def test_a_life_of_billions_of_cycles_against_the_limit_of_fine_mixing():
    model, stress, cycles = worked_example(), np.array([270, 240, 100]), np.array([1, 30, 69])
    heights = np.log(stress[:2] / 200)

    def passes_per_v(v):
        return 1 / np.sum(cycles[:2] * heights * np.exp(-model.B - v / heights))

    passes = quad(passes_per_v, 0, 1.2 * (np.log(2) ** (1 / 3) + 2))[0]
    assert 100 * passes > 1e9
    life = accumulate(model, np.column_stack([stress, cycles])).life()
    assert life == pytest.approx(100 * passes, rel=1e-3)


def test_basquin_fails_at_a_lognormal_miner_sum():
    damage = accumulate(fl.MODELS["basquin"](a=30, m=-10, sigma=0.2), [(400, 30), (200, 1e4)])
    lives = damage.lives()
    expected = 10 ** (0.2 * stats.norm.ppf([0.05, 0.5, 0.95]))
    assert lives["miner"].to_numpy() == pytest.approx(expected)
    assert lives["passes"].to_numpy() == pytest.approx(lives["cycles"] / 10030)
    assert damage.miner_life == pytest.approx(damage.life(0.5))
    assert damage.miner_after(damage.miner_life % 10030) == pytest.approx(1 % damage.miner)


@pytest.mark.parametrize("name", EVERY_MODEL)
def test_every_model_reaches_p_at_its_life(name):
    model = fitted(name)
    assert accumulate(model, [(340, 7)]).life([0.1, 0.9]) == pytest.approx(
        model.life(340, [0.1, 0.9])
    )
    blocks = [(stress, 0.04 * model.life(stress)) for stress in (380, 290)]
    life = accumulate(model, blocks).life(0.3)
    assert accumulate(model, blocks * 20).probability_after(life) == pytest.approx(0.3, abs=5e-4)


def test_a_share_that_never_fails_has_no_life():
    model = fl.MODELS["pascual-meeker"](a=30, m=-10, sigma=0.2, E=300, sigma_E=20)
    lives = accumulate(model, [(300, 100), (280, 1e4)]).lives([0.4, 0.6])
    assert np.isfinite(lives.loc[0.4]).all()
    assert lives.loc[0.6, "cycles"] == np.inf
    assert accumulate(worked_example(), [(200, 100)]).life() == np.inf
    with pytest.raises(fl.ParameterError, match="between 0 and 1"):
        accumulate(model, [(300, 100)]).life(50)
