import joblib
import numpy as np
import pytest
from scipy import stats

import fatiguelab as fl
from fatiguelab.studies import planning
from fatiguelab.studies.sensitivity import Life, Strength


@pytest.fixture
def basquin():
    return fl.MODELS["basquin"](a=30, m=-10, sigma=0.2)


@pytest.fixture
def steel():
    return fl.MODELS["pascual-meeker"](a=30.7, m=-10, sigma=0.18, E=300, sigma_E=15)


def predicted_spread(truth, plan, output):
    return planning.predict_plans(truth, [plan], output)["spread"].item()


def leverage(stresses, at):
    x = np.log10(stresses)
    return 1 / len(x) + (np.log10(at) - x.mean()) ** 2 / ((x - x.mean()) ** 2).sum()


@pytest.mark.parametrize("build", [planning.even_levels, planning.two_extremes])
def test_spread_matches_regression_theory(basquin, build):
    plan = build(260, 400, 20, runout_at=np.inf)
    theory = 0.2 * np.sqrt(leverage(plan.stresses, 250))
    row = planning.simulate(basquin, plan, Life(250), 600, seed=1).summary()
    assert row["spread_error"] == pytest.approx(theory / np.sqrt(2 * 600), rel=0.2)
    assert row["spread"] == pytest.approx(theory, abs=3 * theory / np.sqrt(2 * 600))
    assert abs(row["bias"]) < 3 * row["bias_error"]
    assert (row["failed"], row["infinite"], row["runouts"]) == (0, 0, 0)
    assert predicted_spread(basquin, plan, Life(250)) == pytest.approx(theory, rel=2e-3)

    mean_cycles = basquin.life(plan.stresses).sum() * np.exp((0.2 * np.log(10)) ** 2 / 2)
    assert row["hours"] == pytest.approx(mean_cycles / 30 / 3600, rel=0.03)
    assert row["cost"] == pytest.approx(20 * 100 + 10 * row["hours"])


def test_a_low_quantile_has_the_bias_of_the_likelihood_deviation(basquin):
    plan = planning.two_extremes(260, 400, 8, runout_at=np.inf)
    row = planning.simulate(basquin, plan, Life(320, 0.05), 400, seed=1).summary()
    shortfall = stats.chi(6).mean() / np.sqrt(8) - 1
    expected = stats.norm.ppf(0.05) * 0.2 * shortfall
    assert row["bias"] == pytest.approx(expected, abs=3 * row["bias_error"])
    assert row["bias"] > 6 * row["bias_error"]


def test_refits_know_nothing_of_the_truth(steel):
    plan, goal = planning.even_levels(290, 420, 20), Strength(2e6, 0.05)
    study = planning.simulate(steel, plan, goal, 4, seed=3)
    series = [plan.run(steel, np.random.default_rng(s)) for s in np.random.SeedSequence(3).spawn(4)]
    assert study.estimates.tolist() == [goal(fl.fit(d, "pascual-meeker").model) for d in series]


def test_refits_share_the_form_of_the_truth():
    truth = fl.MODELS["random-limit"](
        beta0=30, beta1=-4, sigma=0.3, mu_limit=5.4, sigma_limit=0.03, limit_dist="sev"
    )
    plan = planning.even_levels(270, 380, 20)
    study = planning.simulate(truth, plan, lambda m: m.limit_dist == "sev", 2)
    assert study.estimates.tolist() == [1, 1]


def test_failed_fits_and_infinite_estimates_are_counted(steel):
    hopeless = planning.Plan([100, 110, 120, 130, 140, 150], name="too low")
    table = planning.compare_plans(
        steel, [hopeless, planning.even_levels(280, 420, 20)], Life(302), 20, seed=1
    )
    assert table.loc["too low", "failed"] == 20
    assert sum(table.loc["too low", "study"].failures.values()) == 20
    assert np.isnan(table.loc["too low", "spread"])
    row = table.loc["even levels"]
    assert row["infinite"] == np.isinf(row["study"].estimates).sum() > 1
    assert row["high"] == np.inf
    assert np.isfinite(row["spread"])


def test_progress_runs_once_through_all_plans_and_can_cancel(basquin):
    plans, calls = [planning.even_levels(260, 400, 10)] * 2, []
    table = planning.compare_plans(
        basquin, plans, Life(300), 10, progress=lambda *a: calls.append(a)
    )
    assert calls == sorted(set(calls))
    assert calls[-1] == (20, 20)
    assert list(table.index) == ["even levels", "even levels (2)"]

    def cancel(done, total):
        raise InterruptedError

    with pytest.raises(InterruptedError):
        planning.compare_plans(basquin, plans, Life(300), 10, progress=cancel)


def replicates(steel, **settings):
    plan = planning.staircase_and_levels(300, 420, 20)
    return planning.simulate(steel, plan, Strength(2e6, 0.05), 12, seed=5, **settings).replicates


def test_the_number_of_workers_changes_nothing(steel):
    assert replicates(steel, n_jobs=2).equals(replicates(steel, n_jobs=1))


def test_a_dask_cluster_gives_the_same_study(steel):
    distributed = pytest.importorskip("distributed")
    with (
        distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=2,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        distributed.Client(cluster) as client,
        distributed.get_task_stream(client) as stream,
        joblib.parallel_config(backend="dask", n_jobs=-1),
    ):
        on_dask = replicates(steel)
        assert cluster.scheduler_address.startswith("tcp://127.0.0.1:")
    assert stream.data
    assert on_dask.equals(replicates(steel))


def test_standard_plans_place_their_specimens():
    assert planning.even_levels(300, 400, 7, 3).stresses == (300,) * 3 + (350,) * 2 + (400,) * 2
    assert planning.two_extremes(300, 400, 4).stresses == (300, 300, 400, 400)
    mixed = planning.staircase_and_levels(300, 420, 12)
    assert mixed.stresses == (340, 340, 380, 380, 420, 420)
    assert mixed.stairs == planning.Stairs(300, 12, 6)
    assert planning.parse_plan("2 x 300; 340,\n1×3.8e2,").stresses == (300, 300, 340, 380)


def test_a_staircase_steps_by_its_outcomes_and_finds_the_median(steel):
    data = planning.Plan([], stairs=planning.Stairs(360, 10, 400)).run(steel, 1)
    assert np.diff(data.stress) == pytest.approx(np.where(data.runout[:-1], 10, -10))
    assert data.stress[20:].mean() == pytest.approx(300, abs=3)
    assert data.simulated


def test_predicted_use_of_a_staircase_matches_simulation(steel):
    plan = planning.staircase_and_levels(330, 420, 16)
    series = [plan.run(steel, seed) for seed in range(400)]
    levels, counts = plan.allocation(steel)
    simulated = [np.mean([np.sum(data.stress == level) for data in series]) for level in levels]
    assert counts == pytest.approx(simulated, abs=0.15)
    row = planning.predict_plans(steel, [plan], Strength(2e6)).iloc[0]
    assert row["runouts"] == pytest.approx(np.mean([d.n_runouts for d in series]), abs=0.15)
    cycles = np.mean([data.cycles.sum() for data in series])
    assert row["hours"] == pytest.approx(cycles / 108_000, rel=0.04)


def test_a_staircase_never_reaches_zero_stress(basquin):
    data = planning.Plan([], 1e30, stairs=planning.Stairs(200, 100, 5)).run(basquin, 1)
    assert data.stress.tolist() == [200, 100, 100, 100, 100]


@pytest.mark.parametrize("score", [np.inf, 1.0, -1.5])
def test_information_matches_the_censored_normal(basquin, score):
    found = planning.information(basquin, [100], 10 ** (10 + 0.2 * score))[0]
    z = min(score, 8.0)
    density, share, hazard = (
        stats.norm.pdf(z),
        stats.norm.cdf(z),
        stats.norm.pdf(z) / stats.norm.sf(z),
    )
    location = share - density * (z - hazard)
    mixed = -density * (1 + z * (z - hazard))
    scale = 2 * share + z * mixed
    exact = np.array([[location, 2 * location, mixed], [0, 4 * location, 2 * mixed], [0, 0, scale]])
    assert np.triu(found) * 0.2**2 == pytest.approx(exact, rel=3e-3, abs=1e-4)


def test_information_is_the_variance_of_simulated_scores(steel):
    data = steel.simulate(np.full(40_000, 305.0), 2e6, 1)

    def score(name):
        up, down = (steel.replace(**{name: steel.params[name] + h}) for h in (1e-6, -1e-6))
        return (up.loglik_terms(data) - down.loglik_terms(data)) / 2e-6

    with np.errstate(all="ignore"):
        simulated = [score(name).var() for name in steel.params]
    assert np.diag(planning.information(steel, [305], 2e6)[0]) == pytest.approx(simulated, rel=0.06)


def test_a_plan_that_cannot_determine_the_output_has_infinite_spread(basquin):
    one_level = planning.Plan([300] * 16, np.inf)
    assert predicted_spread(basquin, one_level, Life(250)) == np.inf
    assert predicted_spread(basquin, one_level, Life(300)) == pytest.approx(0.05, rel=2e-3)


def test_the_next_specimen_follows_regression_theory(basquin):
    plan = planning.even_levels(280, 400, 10, runout_at=np.inf)
    fit, candidates = fl.fit(plan.run(basquin, 1), "basquin"), [260, 300, 340, 400]
    advice = planning.next_specimen(fit, Life(250), 1e12, candidates)
    sigma = fit.params["sigma"]
    theory = [sigma * np.sqrt(leverage([*plan.stresses, each], 250)) for each in candidates]
    assert advice.table["spread"].tolist() == pytest.approx(theory, rel=2e-3)
    assert advice.before == pytest.approx(sigma * np.sqrt(leverage(plan.stresses, 250)), rel=2e-3)
    assert (advice.stress, advice.after) == (260, advice.table["spread"].min())
    mean_life = fit.model.life(candidates) * np.exp((sigma * np.log(10)) ** 2 / 2)
    assert advice.table["hours"].tolist() == pytest.approx(mean_life / 108_000, rel=2e-3)

    dear_hours = planning.Costs(per_specimen=0)
    thrifty = planning.next_specimen(
        fit, Life(250), 1e12, candidates, costs=dear_hours, per_cost=True
    )
    assert thrifty.stress > 260


def test_a_sure_runout_teaches_nothing_and_a_prior_counts(basquin):
    data = planning.even_levels(280, 400, 10).run(basquin, 1)
    plain = planning.next_specimen(fl.fit(data, "basquin"), Life(250), 1e7, [100, 260])
    assert plain.table.loc[100, ["gain", "runout"]].tolist() == pytest.approx([0, 1], abs=1e-9)
    informed = fl.fit(data, "basquin", priors={"m": stats.norm(-10, 1e-3)})
    assert planning.next_specimen(informed, Life(250), 1e7).before == pytest.approx(
        informed.params["sigma"] / np.sqrt(10), rel=5e-3
    )


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m: planning.Plan([]), "no specimens"),
        (lambda m: planning.Plan([300, -1]), "above zero"),
        (lambda m: planning.Plan([300], 0), "run-out limit"),
        (lambda m: planning.even_levels(400, 300, 10), "below the highest"),
        (lambda m: planning.even_levels(300, 400, 3), "for 5 levels"),
        (lambda m: planning.parse_plan("ten at 300"), "Cannot read 'ten at 300'"),
        (lambda m: planning.parse_plan("2.5 x 300"), "whole number"),
        (lambda m: planning.parse_plan("10 x 1,200"), "one number or two"),
        (lambda m: planning.parse_plan("1e9 x 300"), "at most"),
        (lambda m: planning.Costs(frequency=0), "frequency"),
        (lambda m: planning.Plan([100], np.inf).run(m, 1), "never fails"),
        (lambda m: planning.simulate(m, planning.Plan([300]), Life(250)), "design value is inf"),
        (lambda m: planning.compare_plans(m, [], Life(350)), "no plans"),
    ],
)
def test_bad_input_names_its_cause(steel, call, message):
    with pytest.raises(fl.ParameterError, match=message):
        call(steel)
