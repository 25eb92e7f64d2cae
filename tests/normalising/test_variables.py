import numpy as np
import pytest
from scipy import stats
from scipy.special import gamma

import fatiguelab as fl
from fatiguelab.estimation import normalising as nm
from fatiguelab.estimation.normalising.study import STEEL, STEEL_LEVELS
from tests.damage.fields import worked_example

MODEL = worked_example()
STRESS = np.array([250.0, 300.0, 400.0])
HEIGHT = np.log(STRESS / 200)


def test_the_worked_example():
    assert nm.constants(MODEL) == pytest.approx((3.47158, 0.38946), abs=5e-6)
    assert MODEL.life([300, 400]) == pytest.approx([5_106_828, 147_615], abs=0.5)


def test_each_level_against_equations_3_to_7_and_against_sampling():
    table, (k1, k2) = nm.levels(MODEL, STRESS), nm.constants(MODEL)
    expected = [MODEL.B + 2.4 / HEIGHT, 1.2 / HEIGHT, [3] * 3, MODEL.B + k1 / HEIGHT, k2 / HEIGHT]
    assert pytest.approx(np.array(expected)) == table.to_numpy().T
    lives = np.log(MODEL.sample(np.full(100_000, 300), 1))
    assert (lives.mean(), lives.std()) == pytest.approx(table.loc[300, "mu":].tolist(), abs=0.01)


def test_table_2():
    k1, _ = nm.constants(MODEL)
    root, below = np.sqrt(gamma(5 / 3) - gamma(4 / 3) ** 2), k1 + MODEL.B * HEIGHT
    expected = {
        "V": (2.4, 1.2),
        "N*": (-gamma(4 / 3) / root, 1 / root),
        "N*-weibull": (0, 1),
        "D_M": ((2.4 + MODEL.B * HEIGHT) / below, 1.2 / below),
    }
    for variable, (location, scale) in expected.items():
        weibull = nm.distribution(MODEL, STRESS, variable)
        assert weibull.location == pytest.approx(location)
        assert weibull.scale == pytest.approx(scale)
        assert weibull.shape == 3


@pytest.mark.parametrize("variable", nm.VARIABLES)
def test_each_variable_carries_the_probability_of_failure(variable):
    cycles = MODEL.life(STRESS, 0.2)
    values = nm.normalise(MODEL, cycles, STRESS, variable)
    assert nm.distribution(MODEL, STRESS, variable).cdf(values) == pytest.approx(0.2)
    assert nm.cycles_at(MODEL, values, STRESS, variable) == pytest.approx(cycles)
    assert (np.ptp(values) > 1e-3) == (variable == "D_M")


def test_the_relations_of_equations_11_to_13():
    k1, k2 = nm.constants(MODEL)
    v, n_star, d_m = (nm.normalise(MODEL, 1e6, STRESS, name) for name in ("V", "N*", "D_M"))
    assert v == pytest.approx(np.log(1000) * HEIGHT)
    assert v == pytest.approx(k2 * n_star + k1)
    assert v == pytest.approx(k1 * d_m + MODEL.B * HEIGHT * (d_m - 1))
    for name, values in (("V", v), ("D_M", d_m)):
        weibull = nm.distribution(MODEL, STRESS, name)
        assert (values - weibull.mean) / weibull.sd == pytest.approx(n_star)
    assert nm.distribution(MODEL, STRESS, "D_M").mean == pytest.approx(1)


@pytest.mark.parametrize("variable", nm.VARIABLES)
def test_v_and_both_forms_of_n_star_convert_alike_and_d_m_does_not(variable):
    converted = nm.cycles_at(MODEL, nm.normalise(MODEL, 5e4, 400, variable), 300, variable)
    by_damage = fl.damage.equivalent_cycles(MODEL, 5e4, 400, 300)
    assert (converted == pytest.approx(by_damage, rel=1e-12)) == (variable != "D_M")


def test_bad_arguments_name_the_cause():
    with pytest.raises(fl.ParameterError, match="limit of 200"):
        nm.levels(MODEL, [300, 150])
    with pytest.raises(fl.ParameterError, match="not 'W'"):
        nm.normalise(MODEL, 1e5, 300, "W")
    with pytest.raises(fl.ParameterError, match="castillo"):
        nm.constants(fl.MODELS["basquin"](a=30, m=-10, sigma=0.2))


def test_only_v_and_n_star_collapse_and_only_with_the_right_asymptotes():
    data = STEEL.simulate(np.repeat(STEEL_LEVELS, 400), 1e7, 1)
    pooled = {name: nm.collapse(data, STEEL.B, STEEL.C, name) for name in (*nm.VARIABLES, "ln N")}
    chance = pooled["V"].chance_gap
    assert pooled["V"].gap < 1.3 * chance
    assert pooled["N*"].gap == pytest.approx(pooled["V"].gap)
    assert pooled["ln N"].gap > pooled["D_M"].gap > 2.5 * chance
    assert nm.collapse(data, STEEL.B, STEEL.C - 0.2).gap > 5 * chance
    assert stats.ks_2samp(*pooled["V"].values[-2:]).pvalue > 0.01
