"""The figures and claims in the prose of lesson 10."""

import numpy as np
import pytest
from scipy.stats import norm

import fatiguelab as fl
from fatiguelab.data.example_files import EXAMPLES

DATA = fl.read_sn(EXAMPLES["German spreadsheet"])


def test_the_series():
    assert (len(DATA), DATA.n_failures, DATA.cycles[3]) == (15, 12, 151_300)
    assert "412,5;61.200" in EXAMPLES["German spreadsheet"]
    assert norm.ppf(0.9) == pytest.approx(1.28, abs=0.005)


def test_only_the_swap_is_warned_of():
    right = fl.fit(DATA)
    for wrong in (DATA.replace(cycles=DATA.cycles / 1000), DATA.replace(stress=DATA.stress / 0.45)):
        fit = fl.fit(wrong)
        assert fit.warnings == right.warnings == []
        for name in ("m", "sigma"):
            assert fit.params[name] == pytest.approx(right.params[name], rel=1e-4)
    assert fl.fit(DATA.replace(runout=DATA.failed)).warnings


def test_the_examples_behave_as_described():
    with pytest.raises(fl.DataError, match="Several columns"):
        fl.read_sn(EXAMPLES["Two stress columns"])
    with pytest.raises(fl.DataError, match="Line 7"):
        fl.read_sn(EXAMPLES["A typing error"])
    corrected = EXAMPLES["A typing error"].replace("OO", "00")
    assert [fl.read_sn(corrected, runout_at=at).n_runouts for at in (None, "none")] == [3, 0]


def test_more_specimens_move_the_design_curve_towards_the_quantile():
    few, many = (
        fl.design_curve(fl.fit(DATA.select(np.tile(np.arange(15), copies))), cycles=1e6)
        for copies in (1, 10)
    )
    assert few.stress < many.stress < many.estimate
    assert many.estimate == pytest.approx(few.estimate, rel=1e-5)


def test_a_rival_that_ranks_far_higher_gives_the_same_design_stress():
    line, rival = (fl.fit(DATA, name) for name in ("basquin", "pascual-meeker"))
    ours, theirs = (fl.design_curve(each, 0.9, 0.95, cycles=1e6).stress for each in (line, rival))
    assert line.aic > rival.aic + 5
    assert theirs == pytest.approx(ours, rel=0.01)
