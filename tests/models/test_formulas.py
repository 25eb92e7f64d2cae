"""Each S-N model against its published formula, written out independently."""

import numpy as np
import pytest
from scipy import stats

import fatiguelab as fl
from tests.model_examples import examples

S, N = np.array([270.0, 300.0, 420.0]), np.array([4e6, 9e5, 1.2e5])


def example(key):
    return examples()[key].model


def test_basquin_and_strohmeyer():
    assert example("basquin").cdf(N, S) == pytest.approx(
        stats.norm.cdf(np.log10(N), 30 - 9.5 * np.log10(S), 0.2)
    )
    assert example("strohmeyer").life(S) == pytest.approx(1e12 * (S - 230) ** -3)
    assert example("strohmeyer").life(230) == np.inf


def test_bastenaire_gives_the_papers_a_and_b():
    model = example("bastenaire")
    a, b = np.exp([model.derived()["ln A"], model.derived()["ln B"]])
    assert model.life(S) == pytest.approx(a / (S - 240) * np.exp(-(((S - 240) / b) ** 2)))


def test_kohout_vechet_median_solves_its_equation():
    life = example("kohout-vechet").life(S)
    assert 250 * ((life + 2e4) / (life + 2e6)) ** -0.15 == pytest.approx(S)


def test_castillo_meets_the_worked_example():
    model = example("castillo")
    assert model.life([300, 400]) == pytest.approx([5_106_828, 147_615], rel=1e-5)
    assert model.no_failure_life(400) == pytest.approx(1000 * np.exp(2.4 / np.log(2)))
    assert model.cdf(1e30, 200) == 0


def test_product_models():
    x, y = np.log10(S), np.log10(N)
    normal = stats.norm.cdf(y, 26 - 8 * x, 0.2) * stats.norm.cdf(S, 275, 18)
    assert example("pascual-meeker").cdf(N, S) == pytest.approx(normal)
    life = stats.weibull_min.cdf(y, 2.5, loc=23 - 7 * x, scale=5.7 - 2 * x)
    weibull = life * stats.weibull_min.cdf(S, 15, scale=285)
    assert example("modified-pascual-meeker").cdf(N, S) == pytest.approx(weibull)
    assert example("pascual-meeker").life(275, 0.51) == np.inf


def test_the_modified_scale_is_held_where_its_line_goes_negative():
    model = example("modified-pascual-meeker")
    beyond = np.log10(model.life(900, 1 - np.exp(-1)) / model.no_failure_life(900))
    assert beyond == pytest.approx(0.06)


@pytest.mark.parametrize("key", ["leonetti", "random-limit/sev/normal", "random-limit/normal/sev"])
def test_random_limits_against_direct_simulation(key):
    model, rng, count = example(key), np.random.default_rng(0), 400_000
    draw = {"normal": rng.standard_normal, "sev": lambda n: np.log(rng.exponential(size=n))}
    noise = draw[model.settings.get("life_dist", "normal")](count)
    limit = np.exp(5.5 + 0.04 * draw[model.settings.get("limit_dist", "normal")](count))
    fails = limit < 255
    if key == "leonetti":
        centre = 41 - 5 * np.log(255) - 1.5 * np.log(1 - limit[fails] / 255)
    else:
        centre = 25 - 2.6 * np.log(255 - limit[fails])
    probes = np.array([3e7, 1e8, 1e9, np.inf])
    shares = (np.exp(centre + 0.3 * noise[fails])[:, None] <= probes).sum(axis=0) / count
    assert model.cdf(probes, 255) == pytest.approx(shares, abs=0.003)


@pytest.mark.parametrize("name", ["bastenaire", "kohout-vechet"])
def test_a_tensile_strength_puts_the_median_there_at_a_quarter_cycle(name):
    data = fl.datasets.load("laminate")
    free, tied = fl.fit(data, name), fl.fit(data, name, tensile_strength=700)
    assert tied.model.life(700) == pytest.approx(0.25, rel=1e-5)
    assert len(tied.free) == len(free.free) - 1
    assert free.loglik - 10 < tied.loglik <= free.loglik + 1e-6
    with pytest.raises(fl.FitError, match="above the highest tested stress"):
        fl.fit(data, name, tensile_strength=350)


def test_the_two_parameter_field_is_the_field_with_lambda_held_at_zero():
    data = fl.datasets.load("laminate")
    two = fl.fit(data, "castillo", two_parameter=True)
    assert two.params["E"] == 0
    assert two.free == ("A", "B", "C", "D")
    assert two.loglik == pytest.approx(fl.fit(data, "castillo", fixed={"E": 0}).loglik, abs=1e-4)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: example("basquin").replace(sigma=0), "sigma must be above zero"),
        (lambda: example("basquin").replace(slope=1), "has no 'slope'"),
        (lambda: fl.MODELS["basquin"](a=30, m=-10), "needs a value for sigma"),
        (lambda: example("kohout-vechet").replace(B=3e6), "must be below C"),
        (lambda: example("random-limit/sev/sev").replace(life_dist="t"), "'normal', 'sev'"),
        (lambda: example("basquin").life(300, 5), "between 0 and 1"),
        (lambda: example("basquin").life(-3, 0.5), "above zero"),
        (lambda: example("basquin").cdf(np.nan, 300), "Cycles must be"),
    ],
)
def test_bad_values_name_their_cause(call, cause):
    with pytest.raises(fl.ParameterError, match=cause):
        call()
