import numpy as np
import pytest

import fatiguelab as fl
from tests.labs.driving import Driver, widgets_in

LAMINATE = fl.datasets.load("laminate")


def drag(lab, mark, index, cycles, stress):
    point = {"x": float(lab.chart.x.position(cycles)), "y": float(lab.chart.y.position(stress))}
    mark.drawn._handle_custom_msg({"event": "drag_end", "index": index, "point": point}, [])


@pytest.mark.parametrize("name", fl.MODELS)
def test_every_model_can_be_steered_and_fitted(name):
    lab = fl.labs.ModelLab(model=name)
    rough = lab.model.loglik(LAMINATE)
    assert np.isfinite(rough)
    driver = Driver(lab)
    for widget in list(widgets_in(lab.parameters.widget)):
        driver.move(widget)
    lab.reset()
    driver.do("Fit", lab.fit_button.press)
    assert lab.fit.loglik > rough + 10
    assert lab.model == lab.fit.model


def test_the_slope_turns_the_line_about_the_data_unless_it_is_typed():
    lab = fl.labs.ModelLab(fitted=True)
    before, slope = lab.model, lab.parameters["m"]
    slope.handle.value = slope.handle.max
    assert lab.fit is None
    assert lab.model.life(380) > 2 * before.life(380)
    assert lab.model.life(270) < before.life(270) / 2
    intercept = lab.model.a
    slope.box.value = "-10"
    assert (lab.model.a, lab.model.m) == (intercept, -10)


def test_the_fit_follows_a_drag_a_switch_and_a_removal():
    lab = fl.labs.ModelLab(fitted=True)
    axes = (lab.chart.x, lab.chart.y)
    first = np.flatnonzero(LAMINATE.failed)[0]
    drag(lab, lab.chart.failures, 0, 2e6, LAMINATE.stress[first] + 1)
    lab.specimens.edit(60, outcome="run-out")
    lab.specimens.number.value = 30
    lab.specimens.outcome.value = "left out"

    cycles, runout = LAMINATE.cycles.copy(), LAMINATE.runout.copy()
    cycles[first], runout[59] = 2e6, True
    expected = fl.SNData(LAMINATE.stress, cycles, runout).select(np.arange(125) != 29)
    assert lab.fit.params == pytest.approx(fl.fit(expected).params, rel=1e-4)
    assert (lab.chart.x, lab.chart.y, lab.bugs) == (*axes, [])

    again = fl.labs.ModelLab().load(lab.state())
    assert (again.fit.loglik, again.state()) == (lab.fit.loglik, lab.state())
    lab.reset()
    assert lab.data is LAMINATE
    assert lab.fit.loglik == pytest.approx(fl.fit(LAMINATE).loglik)


def test_an_option_refits():
    lab = fl.labs.ModelLab(model="random-limit", fitted=True)
    lab.parameters["life_dist"].value = "sev"
    assert lab.fit.loglik == pytest.approx(-87.292, abs=0.01)  # Pascual and Meeker (1999)


def test_a_forbidden_combination_says_why_and_keeps_the_curve():
    lab = fl.labs.ModelLab(model="kohout-vechet")
    curve = lab.chart.median.x
    lab.parameters["B"].value = 1e12
    assert "B" in lab.error
    assert lab.chart.median.x is curve


@pytest.mark.parametrize(
    "data",
    [
        fl.SNData([300] * 5, [1e5, 2e5, 3e5, 4e5, 5e5]),
        fl.SNData([300, 320, 340], [1e7] * 3, [1, 1, 1]),
        fl.SNData([300], [1e5]),
    ],
    ids=["one level", "no failures", "one specimen"],
)
@pytest.mark.parametrize("name", ["ModelLab", "RunoutLab", "LimitLab"])
def test_data_that_cannot_be_fitted_is_drawn_with_a_sentence(name, data):
    lab = getattr(fl.labs, name)()
    lab.source.value = data
    assert (lab.error, lab.bugs) == ("", [])
    assert lab.cautions.messages
    assert len(lab.chart.failures.x) + len(lab.chart.runouts.x) == len(data)
    assert not lab.chart.median.x.size


@pytest.mark.parametrize("scale", [1 / 400, 145])
def test_any_unit_of_stress_will_do(scale):
    lab = fl.labs.ModelLab(LAMINATE.replace(stress=scale * LAMINATE.stress), "random-limit")
    lab.fit_button.press()
    assert lab.fit.loglik == pytest.approx(-86.221, abs=0.01)
    assert lab.chart.y.low < lab.stress.value < lab.chart.y.high


def test_a_students_own_model_gets_sliders_and_a_fit():
    class Semilog(fl.LognormalCurve):
        a = fl.Parameter("a", "Log life at zero stress.")
        b = fl.Parameter("b", "Decades lost for each unit of stress.", positive=True)
        sigma = fl.Parameter("σ", "Scatter.", positive=True)

        def log10_median(self, stress):
            return self.a - self.b * stress

        @classmethod
        def starts(cls, data, given):
            return [{"a": 12, "b": 0.02, "sigma": 0.3}]

    data = LAMINATE.select(LAMINATE.failed)
    lab = fl.labs.ModelLab(data, Semilog)
    lab.fit_button.press()
    slope, intercept = np.polyfit(data.stress, np.log10(data.cycles), 1)
    assert (lab.wait().model.a, -lab.model.b) == pytest.approx((intercept, slope), rel=1e-4)
    lab.kind.value = "basquin"
    lab.kind.value = "Semilog"
    assert isinstance(lab.wait().fit.model, Semilog)
