import math

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

import fatiguelab as fl
from fatiguelab.mechanics.crack import CentreCrack, ConstantY, CustomY, EdgeCrack, metres, mm

crack = fl.crack
STEEL = {"c": 3.96e-12, "m": 2.97}
GEOMETRIES = {
    "constant": ConstantY(),
    "edge": EdgeCrack(mm(10)),
    "edge, nearly through": EdgeCrack(mm(5.2)),
    "centre": CentreCrack(mm(12)),
    "notch": CustomY(lambda a: 1.12 + 2 * np.exp(-a.mm / 0.3)),
}
every_geometry = pytest.mark.parametrize("geometry", GEOMETRIES.values(), ids=GEOMETRIES)


def test_life_of_40h_steel():
    life = crack.life(300, **STEEL, initial=mm(0.118), critical=mm(5))
    assert life == pytest.approx(200_996, abs=1)


def test_either_unit_gives_the_same_life():
    in_mm = crack.life(300, **STEEL, initial=mm(0.118), critical=mm(5))
    assert crack.life(300, **STEEL, initial=metres(1.18e-4), critical=mm(5)) == pytest.approx(in_mm)


@pytest.mark.parametrize("m", [2.0, 2 - 1e-10, 2 + 1e-10])
def test_the_integral_is_a_logarithm_at_m_two(m):
    expected = math.log(50) / (1e-10 * math.pi * (1.12 * 200) ** 2)
    life = crack.life(200, c=1e-10, m=m, initial=mm(0.1), critical=mm(5))
    assert life == pytest.approx(expected, rel=1e-8)


@every_geometry
@pytest.mark.parametrize("m", [1.0, 2.0, 3.05, 8.0])
@pytest.mark.parametrize("initial", [1e-6, 1e-4, 4e-3])
def test_life_matches_adaptive_quadrature(geometry, m, initial):
    def per_log_length(x):
        a = math.exp(x)
        return a / (4e-12 * (250 * geometry(metres(a)) * math.sqrt(math.pi * a)) ** m)

    expected, _ = quad(per_log_length, math.log(initial), math.log(5e-3), epsabs=0, epsrel=1e-11)
    life = crack.life(250, c=4e-12, m=m, initial=metres(initial), critical=mm(5), geometry=geometry)
    assert life == pytest.approx(expected, rel=1e-7)


@every_geometry
def test_length_follows_the_differential_equation(geometry):
    span = {"initial": mm(0.2), "critical": mm(5), "geometry": geometry}
    cycles = np.linspace(0, 0.9, 6) * crack.life(300, **STEEL, **span)

    def rate(_, a):
        return crack.growth_rate(300, metres(a), **STEEL, geometry=geometry).metres

    solved = solve_ivp(rate, (0, cycles[-1]), [2e-4], t_eval=cycles, rtol=1e-10, atol=1e-15)
    assert crack.length_after(cycles, 300, **STEEL, **span).metres == pytest.approx(solved.y[0])


@every_geometry
def test_the_drawn_curve_lies_on_the_length_after_each_cycle_count(geometry):
    span = {"initial": mm(0.2), "critical": mm(5), "geometry": geometry}
    cycles, lengths = crack.growth_curve(300, **STEEL, **span, points=5)
    assert (cycles[0], lengths.mm[0], lengths.mm[-1]) == pytest.approx((0, 0.2, 5))
    assert crack.length_after(cycles, 300, **STEEL, **span).mm == pytest.approx(lengths.mm, 1e-4)


def test_a_broken_part_keeps_the_critical_length():
    length = crack.length_after([1e7, np.inf], 300, **STEEL, initial=mm(0.118), critical=mm(5))
    assert length.mm == pytest.approx([5, 5])


def test_geometry_factors_match_other_published_fits():
    share = np.array([1e-6, 0.1, 0.3, 0.5, 0.6])
    gross_and_brown = np.polyval([30.39, -21.72, 10.55, -0.231, 1.12], share)
    assert EdgeCrack(mm(20))(mm(20 * share)) == pytest.approx(gross_and_brown, rel=0.015)
    koiter = (1 - 0.5 * share + 0.326 * share**2) / np.sqrt(1 - share)
    assert CentreCrack(mm(20))(mm(10 * share)) == pytest.approx(koiter, rel=0.015)


@pytest.mark.parametrize("name", ["constant", "edge", "centre", "notch"])
def test_at_the_critical_length_peak_intensity_is_the_toughness(name):
    geometry, stress = GEOMETRIES[name], np.array([100.0, 300.0, 900.0])
    critical = crack.critical_length(stress, 60, geometry, stress_ratio=0.2)
    assert crack.stress_intensity(stress, critical, geometry) / 0.8 == pytest.approx(60)
    common = {**STEEL, "initial": mm(0.01), "geometry": geometry}
    by_toughness = crack.life(stress, **common, toughness=60, stress_ratio=0.2)
    assert by_toughness == pytest.approx(crack.life(stress, **common, critical=critical))


def test_a_converted_c_predicts_the_same_growth():
    in_newtons_and_mm = 5.21e-13 * (300 * 1.12 * math.sqrt(math.pi * 2.0)) ** 3
    c = crack.convert_c(5.21e-13, 3, growth_in="mm", root_of="mm")
    assert crack.growth_rate(300, mm(2), c=c, m=3).mm == pytest.approx(in_newtons_and_mm)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"initial": 0.118}, r"initial length needs its unit.*mm\(0.118\)"),
        ({"critical": 0.005}, "critical length needs its unit"),
        ({"initial": mm(6)}, r"initial crack \(6 mm\) must be shorter than the critical one \(5"),
        ({"initial": mm(5)}, "must be shorter"),
        ({"geometry": EdgeCrack(mm(4))}, "critical crack of 5 mm is as wide as the plate"),
        ({"geometry": CentreCrack(mm(10))}, "half-length.*as wide as the plate"),
        ({"geometry": CustomY(lambda a: 1.0, limit=mm(3))}, "geometry ends at 3 mm"),
        ({"geometry": CustomY(lambda a: 1 + a)}, "read a.mm or a.metres"),
        ({"geometry": CustomY(lambda a: 1 - a.mm)}, r"Y\(a\) must be finite and above zero"),
        ({"geometry": "edge"}, "geometry must be"),
        ({"toughness": 50}, "not both"),
        ({"critical": None}, "either the critical length or the toughness"),
        ({"critical": None, "toughness": 2}, "breaks at once"),
        ({"critical": None, "toughness": 50, "stress_ratio": 1}, "below 1"),
        ({"c": -1}, "C must be finite and above zero"),
    ],
)
def test_bad_input_is_named(changes, message):
    arguments = {**STEEL, "initial": mm(0.118), "critical": mm(5), **changes}
    with pytest.raises(fl.ParameterError, match=message):
        crack.life(300, **arguments)


def test_a_geometry_that_never_breaks_has_no_critical_length():
    with pytest.raises(fl.ParameterError, match="stays below the toughness"):
        crack.critical_length(100, 50, CustomY(lambda a: 1 / (1 + a.mm)))
