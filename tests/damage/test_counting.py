import numpy as np
import pytest
import rainflow
from scipy import signal, stats

import fatiguelab as fl
from fatiguelab.studies.damage import broad_band, count_cycles, narrow_band

STANDARD_EXAMPLE = [-2, 1, -3, 5, -1, 3, -4, 4, -2]


def test_the_example_of_the_standard():
    assert count_cycles(STANDARD_EXAMPLE).by_range() == {3: 0.5, 4: 1.5, 6: 0.5, 8: 1, 9: 0.5}


def test_cycles_come_in_the_order_of_the_history():
    counted = count_cycles(STANDARD_EXAMPLE)
    assert counted.ranges.tolist() == [3, 4, 8, 4, 9, 8, 6]
    assert counted.ends.tolist() == [1, 2, 3, 5, 6, 7, 8]
    assert counted.to_frame()["mean"].tolist() == [-0.5, -1, 1, 1, 0.5, 0, 1]


def test_a_repeated_history_closes_every_range():
    assert count_cycles(STANDARD_EXAMPLE, repeated=True).by_range() == {3: 1, 4: 1, 7: 1, 9: 1}


def test_a_repeated_count_is_what_one_more_pass_adds():
    history = np.random.default_rng(1).integers(-9, 10, 60)
    two, three = (count_cycles(np.tile(history, passes)).by_range() for passes in (2, 3))
    added = {size: three[size] - two.get(size, 0) for size in three if three[size] != two.get(size)}
    assert count_cycles(history, repeated=True).by_range() == added


@pytest.mark.parametrize(
    ("history", "once", "repeated"),
    [
        ([], {}, {}),
        ([5], {}, {}),
        ([5, 5, 5], {}, {}),
        ([1, 4], {3: 0.5}, {3: 1}),
        ([1, 2, 2, 7], {6: 0.5}, {6: 1}),
        ([7, 7, 3, 1, 1], {6: 0.5}, {6: 1}),
    ],
)
def test_empty_constant_and_monotone_histories(history, once, repeated):
    assert count_cycles(history).by_range() == once
    assert count_cycles(history, repeated=True).by_range() == repeated
    assert count_cycles(history).blocks("range", goodman_strength=99).shape == (len(once), 2)


def test_passing_only_turning_points_changes_no_count():
    history = np.random.default_rng(2).integers(-5, 6, 2000).astype(float)
    assert count_cycles(history).by_range() == dict(rainflow.count_cycles(history))


def test_scaling_a_count_is_counting_the_scaled_history():
    recounted = count_cycles(-2.5 * np.array(STANDARD_EXAMPLE) + 7)
    assert count_cycles(STANDARD_EXAMPLE).scaled(-2.5, 7).to_frame().equals(recounted.to_frame())


def test_the_measure_must_be_named():
    counted = count_cycles([0, 100, 0])
    assert counted.blocks("range").tolist() == [[100, 0.5], [100, 0.5]]
    assert counted.blocks("amplitude").tolist() == [[50, 0.5], [50, 0.5]]
    for measure in (None, "maximum"):
        with pytest.raises(fl.ParameterError, match="'amplitude' or a 'range'"):
            counted.blocks(measure)
    with pytest.raises(fl.DataError, match="amplitude"):
        fl.damage.accumulate(fl.MODELS["basquin"](a=30, m=-10, sigma=0.2), counted)


def test_goodman_raises_tensile_means_only():
    assert count_cycles([100, 300]).blocks("amplitude", goodman_strength=1000)[0, 0] == 125
    assert count_cycles([-100, -300]).blocks("amplitude", goodman_strength=1000)[0, 0] == 100
    with pytest.raises(fl.ParameterError, match="mean stress of 200"):
        count_cycles([100, 300]).blocks("amplitude", goodman_strength=200)
    with pytest.raises(fl.ParameterError, match="goodman_strength must be above zero"):
        count_cycles([100, 300]).blocks("amplitude", goodman_strength=0)


@pytest.mark.parametrize(
    ("history", "cause"),
    [
        ([1, np.nan, 2], "Sample 2 .* missing"),
        ([1, 2, np.inf], "Sample 3 .* infinite"),
        ([[1, 2], [3, 4]], "one column"),
        (["a"], "numbers"),
    ],
)
def test_bad_histories_name_the_cause(history, cause):
    with pytest.raises(fl.DataError, match=cause):
        count_cycles(history)


@pytest.mark.parametrize(
    ("simulate", "crossings"), [(narrow_band, 0.993), (broad_band, 5**0.5 / 3)]
)
def test_simulated_histories_follow_rices_formulas(simulate, crossings):
    history = simulate(5000, 80, mean=30, seed=1)
    assert (history.mean(), history.std()) == pytest.approx((30, 80))
    peaks = count_cycles(history).total
    assert peaks == pytest.approx(5000, rel=0.02)
    upward = np.sum((history[:-1] < 30) & (history[1:] >= 30))
    assert upward / peaks == pytest.approx(crossings, abs=0.015)
    assert np.array_equal(history, simulate(5000, 80, mean=30, seed=1))
    assert not np.array_equal(history, simulate(5000, 80, mean=30, seed=2))


def test_narrow_band_peaks_follow_rices_distribution():
    # Neighbouring peaks are alike, so it takes many to pin the distribution down.
    history = narrow_band(100_000, 1, seed=3)
    m0, m2, m4 = ((1.1**k - 0.9**k) / k for k in (1, 3, 5))
    alpha = m2 / np.sqrt(m0 * m4)
    width = np.sqrt(1 - alpha**2)

    def rice(x):
        normal = stats.norm.cdf
        return normal(x / width) - alpha * np.exp(-(x**2) / 2) * normal(alpha * x / width)

    assert stats.kstest(history[signal.argrelmax(history)], rice).statistic < 0.01
