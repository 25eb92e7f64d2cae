import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import fatiguelab as fl
from fatiguelab.studies.damage import accumulate, equivalent_cycles, rules
from tests.damage.fields import EVERY_MODEL, Fanning, HiddenThreshold, fitted, worked_example

HIGH_LOW = [(400, 5e4), (300, 2e6)]
BASQUIN = fl.MODELS["basquin"](a=30, m=-10, sigma=0.2)


@pytest.fixture(autouse=True)
def no_numerical_warnings():
    with warnings.catch_warnings():
        warnings.simplefilter("error", RuntimeWarning)
        yield


@pytest.mark.parametrize(
    ("blocks", "v", "probability"),
    [(HIGH_LOW, 3.21868, 0.27206), (HIGH_LOW[::-1], 3.40165, 0.44098)],
)
def test_the_worked_example(blocks, v, probability):
    damage = accumulate(worked_example(), blocks)
    assert (damage.v, damage.probability) == pytest.approx((v, probability), abs=5e-6)
    assert damage.miner == pytest.approx(0.73035, abs=5e-6)
    assert damage.survival == pytest.approx(1 - probability, abs=5e-6)


def test_the_path_across_the_field():
    model = worked_example()
    damage = accumulate(model, [(400, 5e4), (150, 1e9), (300, 2e6)])
    table = damage.table()
    converted = 1000 * 50 ** (np.log(2) / np.log(1.5))
    assert table["enters_at"].tolist() == pytest.approx([0, np.inf, converted])
    assert table["v"].tolist() == pytest.approx([np.log(50) * np.log(2)] * 2 + [damage.v])
    along = [0, 4e4, 5e8, 1e9 + 5e4 + 1e6]
    expected = model.cdf([0, 4e4, 5e4, converted + 1e6], [400, 400, 400, 300])
    assert damage.probability_after(along) == pytest.approx(expected)
    assert damage.miner_after(along)[-1] == pytest.approx(5e4 / 147615 + 1e6 / 5106828, rel=1e-5)
    with pytest.raises(fl.ParameterError, match="ends after"):
        damage.probability_after(2e9)


def test_cycles_at_or_below_the_limit_change_nothing():
    plain = accumulate(worked_example(), HIGH_LOW).probability
    padded = [(200, 1e12), HIGH_LOW[0], (0, 5), (199, 1e12), (500, 0), HIGH_LOW[1], (200, 1e12)]
    assert accumulate(worked_example(), padded).probability == plain


@pytest.mark.parametrize("excess", [1e-15, 1e-12, 1e-6, 1e-3])
@pytest.mark.parametrize("before", [0, 1, 500, 5e4])
def test_a_cycle_just_above_the_limit_causes_no_overflow_and_no_jump(excess, before):
    model = worked_example()
    damage = accumulate(model, [(400, before), (200 * (1 + excess), 1), (400, 6e4)])
    assert model.cdf(before + 6e4, 400) - 1e-12 <= damage.probability
    assert damage.probability <= model.cdf(before + 6e4 + 1, 400) + 1e-12
    assert not damage.table().isna().any().any()


def test_the_first_cycles_count_one_for_one():
    damage = accumulate(worked_example(), [(210, 600), (500, 300), (400, 1e5)])
    assert damage.table()["v"].tolist()[:2] == [0, 0]
    assert damage.probability == pytest.approx(worked_example().cdf(1e5 + 900, 400))


def test_basquin_is_miners_rule_with_scatter():
    blocks = [(400, 3e3), (250, 2e5), (320, 4e4)]
    miner = sum(cycles / 10 ** (30 - 10 * np.log10(stress)) for stress, cycles in blocks)
    for order in (blocks, blocks[::-1]):
        damage = accumulate(BASQUIN, order)
        assert (damage.miner, damage.v) == (pytest.approx(miner), None)
        assert damage.probability == pytest.approx(stats.norm.cdf(np.log10(miner) / 0.2))


class PlainBasquin(fl.Model):
    """Basquin with no closed forms, so that it takes the general route."""

    def log_cdf(self, log_cycles, stress):
        return BASQUIN.log_cdf(log_cycles, stress)

    def log_sf(self, log_cycles, stress):
        return BASQUIN.log_sf(log_cycles, stress)


@pytest.mark.parametrize("model", [BASQUIN, PlainBasquin()])
@pytest.mark.parametrize("miner", [1e-12, 1e-5, 1e2, 1e6])
def test_both_tails_keep_their_digits(model, miner):
    blocks = [(stress, miner / 3 * BASQUIN.life(stress)) for stress in (400, 250, 320)]
    damage, score = accumulate(model, blocks), np.log10(miner) / 0.2
    assert damage.log_probability == pytest.approx(stats.norm.logcdf(score), rel=1e-7, abs=0)
    assert damage.survival == pytest.approx(stats.norm.sf(score), rel=1e-7, abs=0)


def test_a_students_model_against_its_standard_score():
    model, score = Fanning(sigma=0.4), -np.inf
    blocks = [(400, 3e4), (300, 5e5), (350, 1e5)]
    for stress, cycles in blocks:
        mean, deviation = model.shape_at(stress)
        score = (np.log(np.exp(mean + deviation * score) + cycles) - mean) / deviation
    assert accumulate(model, blocks).probability == pytest.approx(stats.norm.cdf(score))


def test_a_threshold_life_is_used_up_in_shares_even_if_undeclared():
    model = HiddenThreshold(shape=2)
    blocks = [(240, 1e9), *((s, 0.2 * model.scale_at(s)) for s in (400, 300, 350, 280)), (240, 1e9)]
    expected = [0, 0, 0, *(1 - np.exp(-(np.array([0.1, 0.3, 0.3]) ** 2)))]
    assert accumulate(model, blocks).probabilities == pytest.approx(expected)


def test_a_block_that_levels_off_below_the_damage_changes_nothing():
    model = fl.MODELS["pascual-meeker"](a=30, m=-10, sigma=0.2, E=300, sigma_E=20)
    blocks = [(400, model.life(400, 0.4)), (280, 1e12), (400, 1000)]
    expected = [0.4, 0.4, model.cdf(blocks[0][1] + 1000, 400)]
    assert accumulate(model, blocks).probabilities == pytest.approx(expected)
    assert equivalent_cycles(model, blocks[0][1], 400, 280) == np.inf


@pytest.mark.parametrize("name", EVERY_MODEL)
def test_one_block_is_the_models_own_probability(name):
    model = fitted(name)
    cycles = model.life(340, 0.3)
    assert accumulate(model, [(340, cycles)]).probability == pytest.approx(model.cdf(cycles, 340))


@pytest.mark.parametrize("name", EVERY_MODEL)
@pytest.mark.parametrize("share", [0.01, 0.3, 3])
def test_splitting_a_block_changes_nothing(name, share):
    model = fitted(name)
    blocks = [(stress, share * model.life(stress)) for stress in (380, 290, 340)]
    whole = accumulate(model, blocks)
    # Nudging the stress forces a real conversion at each cut.
    for nudge, tolerance in ((0, 1e-9), (1e-13, 1e-6)):
        split = [
            (stress * (1 + nudge * piece), part)
            for stress, cycles in blocks
            for piece, part in enumerate([1, 1, 0.4 * cycles - 2, 0.6 * cycles])
        ]
        damage = accumulate(model, split)
        assert damage.probability == pytest.approx(whole.probability, rel=tolerance, abs=0)
        assert damage.survival == pytest.approx(whole.survival, rel=tolerance, abs=1e-15)


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(
    st.lists(st.tuples(st.floats(150, 600), st.floats(0, 1e6)), max_size=6), st.floats(0.01, 0.99)
)
def test_any_split_of_any_programme_on_castillos_field(blocks, cut):
    split = [(stress, cycles * part) for stress, cycles in blocks for part in (cut, 1 - cut)]
    whole, pieces = accumulate(worked_example(), blocks), accumulate(worked_example(), split)
    assert pieces.v == pytest.approx(whole.v, abs=1e-9)
    assert (np.diff(pieces.probabilities) >= 0).all()


@pytest.mark.parametrize(
    "name", ["pascual-meeker", "modified-pascual-meeker", "random-limit", "fanning"]
)
@pytest.mark.parametrize("levels", [3, 400])
def test_a_long_history_in_stages_agrees_with_every_step(name, levels, monkeypatch):
    model, rng = fitted(name), np.random.default_rng(1)
    stress = rng.permutation(np.resize(np.linspace(270, 380, levels), 600 if levels == 3 else 400))
    blocks = np.column_stack([stress, np.full(len(stress), 1.0)])
    blocks[:, 1] /= accumulate(model, blocks).miner
    staged = accumulate(model, blocks).probabilities
    monkeypatch.setattr(rules, "_MOST_CONVERSIONS", 1000)
    exact = accumulate(model, blocks).probabilities
    assert 0.2 < exact[-1] < 0.8
    assert not np.array_equal(staged, exact)
    assert staged == pytest.approx(exact, abs=1e-5 if levels == 3 else 2e-3)


@pytest.mark.parametrize("name", EVERY_MODEL)
@pytest.mark.parametrize("blocks", [[], [(300, 0)], [(0, 100)]])
def test_no_loading_does_no_damage(name, blocks):
    damage = accumulate(fitted(name), blocks)
    assert (damage.probability, damage.survival, damage.miner) == (0, 1, 0)
    assert (damage.life(), damage.miner_life, damage.probability_after(0)) == (np.inf, np.inf, 0)
    assert len(damage.table()) == len(blocks)
    assert np.isinf(damage.lives()["cycles"]).all()


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ([(300, 10), (-1, 10)], "stress of block 2 is -1"),
        ([(300, np.nan)], "cycles of block 1 is nan"),
        ([(300, np.inf)], "cycles of block 1 is inf"),
        ([300, 400], "pairs"),
        ([(300, "many")], "pairs"),
        ([(300, 1), (300,)], "pairs"),
    ],
)
def test_bad_blocks_name_the_cause(blocks, cause):
    with pytest.raises(fl.DataError, match=cause):
        accumulate(BASQUIN, blocks)


def test_a_bad_model_is_named():
    class Careless(fl.Model):
        def log_cdf(self, log_cycles, stress):
            return BASQUIN.log_cdf(log_cycles, stress - 250)

    with pytest.raises(fl.ParameterError, match=r"fit\.model"):
        accumulate("basquin", HIGH_LOW)
    with pytest.raises(fl.ParameterError, match=r"NaN.*200"):
        _ = accumulate(Careless(), [(200, 10)]).probability
