import numpy as np
import pytest
from scipy.optimize import curve_fit

import fatiguelab as fl


@pytest.fixture(scope="module")
def upper_levels():
    data = fl.datasets.load("laminate")
    return data.select(data.stress >= 300)


def test_basquin_is_the_ordinary_regression_line(upper_levels):
    fit = fl.fit(upper_levels, "basquin", method="least-squares")
    assert fit.params == pytest.approx({"a": 40.9356, "m": -14.0045, "sigma": 0.18107}, abs=1e-4)
    assert fit.warnings == []


def test_strohmeyer_agrees_with_scipys_curve_fit():
    data = fl.datasets.load("laminate")
    stress, lives = data.stress[data.failed], np.log10(data.cycles[data.failed])
    expected, _ = curve_fit(
        lambda s, a, m, e: a + m * np.log10(s - e), stress, lives, (19, -6, 190)
    )
    params = fl.fit(data, "strohmeyer", method="least-squares").params
    assert [params[name] for name in ("a", "m", "E")] == pytest.approx(expected, rel=1e-4)


def test_held_parameters_stay_held(upper_levels):
    fit = fl.fit(upper_levels, "basquin", method="least-squares", fixed={"m": -10, "sigma": 0.3})
    intercept = np.mean(np.log10(upper_levels.cycles) + 10 * np.log10(upper_levels.stress))
    assert fit.params == pytest.approx({"a": intercept, "m": -10, "sigma": 0.3})


def test_too_few_levels_for_the_curve_are_named(upper_levels):
    fit = fl.fit(upper_levels, "kohout-vechet", method="least-squares")
    assert any("Failures at 3 stresses cannot determine" in text for text in fit.warnings)


def test_a_model_whose_median_leaves_its_scatter_open_is_refused(upper_levels):
    with pytest.raises(fl.FitError, match="Use maximum likelihood"):
        fl.fit(upper_levels, "random-limit", method="least-squares")
