import numpy as np
import pytest
from scipy import stats

import fatiguelab as fl
from fatiguelab.studies import sensitivity as sa
from fatiguelab.studies.sensitivity import evaluation

LN10 = np.log(10)
Z05 = stats.norm.ppf(0.05)


class Three(fl.Model):
    """Three bare numbers, for test functions whose indices are published."""

    x = fl.Parameter("x", "First.", default=0.0)
    y = fl.Parameter("y", "Second.", default=0.0)
    z = fl.Parameter("z", "Third.", default=0.0)


@pytest.fixture
def basquin():
    return fl.MODELS["basquin"](a=30, m=-10, sigma=0.2)


@pytest.fixture
def strohmeyer():
    return fl.MODELS["strohmeyer"](a=10, m=-2.5, E=250, sigma=0.2)


def test_life_elasticities_match_the_derivatives(strohmeyer):
    expected = [10 * LN10, -2.5 * np.log(50), 2.5 * 250 / 50, 0.2 * Z05 * LN10]
    found = sa.elasticities(strohmeyer, sa.Life(300, 0.05))
    assert found[["a", "m", "E", "sigma"]].tolist() == pytest.approx(expected, rel=1e-6)


def test_elasticities_of_a_solved_strength_match_the_derivatives(basquin):
    log_strength = (6 - 30 - 0.2 * Z05) / -10
    expected = [3 * LN10, -log_strength * LN10, 0.02 * Z05 * LN10]
    assert sa.elasticities(basquin, sa.Strength(1e6, 0.05)).tolist() == pytest.approx(
        expected, rel=1e-4
    )


def test_probability_elasticity_matches_the_derivative(basquin):
    z = (5 - 30 + 10 * np.log10(300)) / 0.2
    found = sa.elasticities(basquin, sa.Probability(1e5, 300))
    assert found["sigma"] == pytest.approx(-z * stats.norm.pdf(z) / stats.norm.cdf(z), rel=1e-6)


def test_elasticity_is_one_sided_at_a_bound_and_beside_a_jump():
    class Bounded(fl.Model):
        x = fl.Parameter("x", "At most 2.", upper=2.0)

    assert sa.elasticities(Bounded(x=2), lambda m: m.x**3)["x"] == pytest.approx(3, rel=1e-5)
    stepped = sa.elasticities(Three(x=2), lambda m: m.x**3 + (m.x > 2))
    assert stepped["x"] == pytest.approx(3, rel=1e-5)


def test_an_infinite_life_has_no_elasticity(strohmeyer):
    assert sa.elasticities(strohmeyer, sa.Life(200)).isna().all()


def test_tornado_swings_are_in_decades_and_sorted(basquin):
    table = sa.tornado(basquin, sa.Life(100, 0.5), {"a": (29, 31), "m": (-11, -9)})
    assert table["swing"].to_dict() == pytest.approx({"m": 4, "a": 2})
    assert list(table.index) == ["m", "a"]
    assert table.loc["a", ["at_low", "base", "at_high"]].tolist() == pytest.approx(
        [1e9, 1e10, 1e11]
    )


def test_tornado_names_infinite_and_impossible_ends(strohmeyer):
    table = sa.tornado(strohmeyer, sa.Life(300, 0.1), {"sigma": (-0.1, 0.3), "E": (200, 310)})
    assert table.loc["E", "swing"] == np.inf
    assert table.loc["E", "note"] == "High end infinite."
    assert "Low end impossible: sigma must be" in table.loc["sigma", "note"]
    assert table.loc["sigma", "swing"] == pytest.approx(0.1 * stats.norm.ppf(0.9))


def test_usual_ranges_stop_at_bounds_and_need_a_standard_error():
    fit = fl.fit(fl.datasets.load("laminate"), "bastenaire")
    ranges = sa.percent_ranges(fit.model, 10)
    assert ranges["C"] == pytest.approx((0.02, 0.022))
    assert "s_ref" not in ranges
    with pytest.raises(fl.FitError, match="no standard error for C"):
        sa.error_ranges(fit)


def test_sweep_keeps_a_row_for_every_value(basquin):
    table = sa.sweep(basquin, sa.Life(100, stats.norm.cdf(1)), "sigma", [-1, 1, 2])
    assert table["output"].tolist() == pytest.approx([np.nan, 1e11, 1e12], nan_ok=True)
    assert table["model"].tolist() == [None, basquin.replace(sigma=1), basquin.replace(sigma=2)]
    assert "sigma must be" in table["note"].iloc[0]


def test_grid_has_x_across_and_counts_what_is_not_finite(strohmeyer):
    grid = sa.grid(strohmeyer, sa.Life(300), {"E": (200, 320), "sigma": (-0.1, 0.5)}, points=4)
    assert grid.values[1, :3] == pytest.approx(1e10 * np.array([100.0, 60, 20]) ** -2.5)
    assert (grid.infinite, grid.impossible) == (3, 4)
    assert "3 gave an infinite result and 4 were impossible" in grid.tally


@pytest.mark.parametrize("name", fl.SN_MODELS)
@pytest.mark.parametrize(
    "output", [sa.Life(290, 0.3), sa.Strength(2e6, 0.05), sa.Probability(2e6, 300)]
)
def test_many_models_at_once_give_what_each_gives_alone(name, output, monkeypatch):
    model = fl.fit(fl.datasets.load("laminate"), name).model
    rng = np.random.default_rng(0)
    values = {key: value * rng.uniform(0.97, 1.03, 40) for key, value in model.params.items()}
    alone = sa.evaluate(model, lambda m: output(m), values).values
    monkeypatch.setattr(evaluation, "one_number", lambda *_: pytest.fail("Done one by one."))
    assert sa.evaluate(model, output, values).values == pytest.approx(alone, rel=1e-6, nan_ok=True)


@pytest.mark.parametrize("seed", range(3))
def test_sobol_matches_the_ishigami_function(seed):
    def ishigami(m):
        return np.sin(m.x) * (1 + 0.1 * m.z**4) + 7 * np.sin(m.y) ** 2

    table = sa.sobol(Three(), ishigami, dict.fromkeys("xyz", (-np.pi, np.pi)), seed=seed)
    for column, exact in {"first": [0.3139, 0.4424, 0], "total": [0.5576, 0.4424, 0.2437]}.items():
        assert table[column].tolist() == pytest.approx(exact, abs=0.02)
        assert (abs(table[column] - exact) < 3 * table[f"{column}_error"] + 1e-4).all()
        assert (table[f"{column}_error"] < 0.03).all()


def test_sobol_of_log_life_shares_the_variance_of_a_sum(basquin):
    ranges = {"a": stats.norm(30, 0.5), "m": (-10.5, -9.5), "sigma": (0.1, 0.3)}
    table = sa.sobol(basquin, sa.Life(100), ranges, seed=1)
    parts = np.array([0.25, 4 / 12, 0])
    assert table["first"].tolist() == pytest.approx(parts / parts.sum(), abs=0.005)
    assert table["total"].tolist() == pytest.approx(parts / parts.sum(), abs=0.005)
    assert set(table["scale"]) == {"log10"}


def test_sobol_of_life_itself_finds_the_interaction_of_a_product(basquin):
    def relative_variance(decades):
        half = decades * LN10 / 2
        return half / np.tanh(half) - 1

    a, m = relative_variance(2), relative_variance(np.log10(300))
    whole = a + m + a * m
    ranges = {"a": (29, 31), "m": (-10.5, -9.5)}
    table = sa.sobol(basquin, lambda model: model.life(300, 0.5), ranges, seed=1)
    assert table["first"].tolist() == pytest.approx([a / whole, m / whole], abs=0.02)
    assert table["total"].tolist() == pytest.approx([1 - m / whole, 1 - a / whole], abs=0.02)


def test_a_single_parameter_explains_everything(basquin):
    table = fl.sensitivity.sobol(basquin, lambda m: m.life(300, 0.5), {"a": (29, 31)}, seed=1)
    assert table.loc["a", ["first", "total"]].tolist() == pytest.approx([1, 1], abs=0.005)


def test_sobol_ranks_an_output_that_can_be_infinite(strohmeyer):
    table = sa.sobol(strohmeyer, sa.Life(300), {"E": (270, 310), "sigma": (0.1, 0.3)}, n=512)
    assert set(table["scale"]) == {"rank"}
    assert (table["infinite"] / table["evaluations"]).tolist() == pytest.approx([0.25] * 2)
    assert table["total"].tolist() == pytest.approx([1, 0], abs=0.02)


def test_sobol_counts_impossible_sets_and_describes_the_rest(basquin):
    ranges = {"a": (29.7, 30.3), "sigma": (-0.1, 0.3)}
    table = sa.sobol(basquin, sa.Life(100, stats.norm.cdf(1)), ranges)
    assert (table["impossible"] / table["evaluations"]).tolist() == pytest.approx([0.25] * 2)
    assert table["first"].tolist() == pytest.approx([0.8, 0.2], abs=0.02)


def test_sobol_of_a_constant_is_zero_and_a_seed_repeats(basquin):
    assert sa.sobol(basquin, sa.Life(300), {"sigma": (0.1, 0.2)}, n=32)["total"].item() == 0
    first, again, other = (
        sa.sobol(basquin, sa.Life(300), sa.percent_ranges(basquin), n=32, seed=seed)
        for seed in (1, 1, 2)
    )
    assert first.equals(again)
    assert not first.equals(other)


def test_joint_and_independent_spread_match_regression_theory():
    laminate = fl.datasets.load("laminate")
    data = laminate.select(laminate.stress >= 300)
    fit = fl.fit(data, "basquin")
    x, at = np.log10(data.stress), np.log10(320)
    design = np.column_stack([np.ones_like(x), x])
    covariance = fit.params["sigma"] ** 2 * np.linalg.inv(design.T @ design)
    point, width = np.array([1, at]), 2 * stats.norm.ppf(0.95)
    joint = width * np.sqrt(point @ covariance @ point)
    independent = width * np.sqrt(point**2 @ np.diag(covariance))

    result = sa.spread(fit, sa.Life(320), n=4000, seed=1)
    assert result.table()["width"].tolist() == pytest.approx([joint, independent], rel=0.05)
    assert result.ratio == pytest.approx(independent / joint, rel=0.07)
    reach = np.sqrt(covariance[1, 1])
    assert np.diff(sa.error_ranges(fit)["m"]) == pytest.approx(2 * reach, rel=1e-3)


def test_spread_keeps_infinite_lives_in_its_quantiles():
    fit = fl.fit(fl.datasets.load("laminate"), "strohmeyer")
    table = sa.spread(fit, sa.Life(fit.params["E"]), n=400).table()
    assert table.loc["joint", "high"] == np.inf
    assert table.loc["joint", "infinite"] == pytest.approx(200, abs=40)


def test_damage_is_the_published_example():
    model = fl.MODELS["castillo"](A=3, B=np.log(1000), C=np.log(200), D=1.2, E=-2)
    assert sa.Damage([(400, 5e4), (300, 2e6)])(model) == pytest.approx(0.27206, abs=1e-5)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: sa.sobol(m, sa.Life(300), {"b": (0, 1)}), "no parameter 'b'"),
        (lambda m: sa.sobol(m, sa.Life(300), {}), "at least one"),
        (lambda m: sa.sobol(m, sa.Life(300), {"a": (31, 29)}), "from low to high"),
        (lambda m: sa.sobol(m, sa.Life(300), {"a": 3}), r"must be \(low, high\)"),
        (lambda m: sa.sobol(m, sa.Life(300), {"a": (29, 31)}, n=100), "power of two"),
        (lambda m: sa.sobol(m, sa.Life(300), {"sigma": (-2, -1)}, n=32), "were impossible"),
        (lambda m: sa.tornado(m, lambda m: m.life([300, 310])), "one number"),
        (lambda m: sa.tornado(m, "life"), "function of the model"),
        (lambda m: sa.grid(m, sa.Life(300), {"a": (29, 31)}), "two different"),
        (lambda m: sa.percent_ranges(m, 0), "above zero"),
        (lambda m: sa.Life(300, 5), "between 0 and 1"),
        (lambda m: sa.Damage([400, 5e4]), "pair of numbers"),
    ],
)
def test_bad_input_names_its_cause(basquin, call, message):
    with pytest.raises(fl.ParameterError, match=message):
        call(basquin)
