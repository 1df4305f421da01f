import csv
import io
import json
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats
from scipy.optimize import brentq

from core import Change, InputError, simulate
from core.errors import ComputationError
from core.plan.comparison.compare import compare_plans
from core.plan.comparison.result import Toll
from core.plan.interventions.plans import Intervention, Kind, Plan
from core.plan.interventions.watch import Watch
from core.plan.random_runs import LEVELS
from core.plan.uncertainty.ranking import partial_rank_correlations
from core.plan.uncertainty.runs import run_members
from core.plan.uncertainty.sample import sample_ranges
from core.plan.uncertainty.settings import Range, Sampling
from core.plan.uncertainty.study import study_plans
from core.progress import ignore_progress
from core.resources import RESOURCES
from core.solve.batch_members import Members
from core.solve.curves import Measure, ModelCurve, curves_of
from tests.core.models import catalogue_scenario, scenario_of


def watch(name, capacity=None):
    return Watch(ModelCurve(Measure.COMPARTMENT, name), capacity)


def study_of(baseline, ranges, watched, plans=(), draws=200):
    return study_plans(baseline, plans, watched, sample_ranges(baseline, ranges, Sampling(draws)))


def test_draws_fill_every_stratum_follow_the_seed_and_keep_the_population():
    baseline, ranges = catalogue_scenario("sir"), [Range("beta", 0.3, 0.7), Range("I", 1, 101)]
    first, again, other = (sample_ranges(baseline, ranges, Sampling(100, seed)).columns for seed in (1, 1, 2))
    assert np.floor(np.sort(first["I"])).tolist() == list(range(1, 101))
    assert first["S"] + first["I"] == pytest.approx(sum(baseline.initial.values()))
    assert first["beta"].tolist() == again["beta"].tolist() != other["beta"].tolist()


def test_bands_are_the_exact_quantiles_of_a_decay():
    study = study_of(scenario_of({"X": 1}, [("X", None, "k * X")], {"k": 1}, 10), [Range("k", 0.1, 0.3)], watch("X"))
    exact = np.exp(-np.outer(0.3 - 0.2 * np.array(LEVELS), study.times))
    assert study.spreads[0].bands == pytest.approx(exact, rel=10 * 0.2 / 200)  # one stratum, over ten days


def test_the_chance_of_exceeding_capacity_matches_the_formula_for_the_peak():
    baseline = catalogue_scenario("sir")
    s, i = baseline.initial["S"], baseline.initial["I"]

    def peak(beta):
        threshold = (s + i) * 0.2 / beta
        return s + i - threshold * (1 + np.log(s / threshold))

    study = study_of(baseline, [Range("beta", 0.4, 0.8)], watch("I", 30_000))
    assert study.spreads[0].tolls[Toll.PEAK] == pytest.approx(peak(study.sample.inputs[0].values), rel=1e-3)
    chance = (0.8 - brentq(lambda beta: peak(beta) - 30_000, 0.4, 0.8)) / 0.4
    assert study.spreads[0].chance_over == pytest.approx((chance, chance), abs=1 / 200)


def test_each_draw_agrees_with_the_comparison_of_scenarios_even_with_uncertain_beds():
    baseline = replace(catalogue_scenario("seihrd"), days=110)
    name, beds = next(iter(baseline.model.capacities.items()))
    plans = [
        Plan("both", (Intervention(Kind.CUT, 0.3, 20.5, 90), Intervention(Kind.VACCINATE, 2000, 10))),
        Plan("beds", (Intervention(Kind.HOLD, 3000, 70, parameter=beds),)),
    ]
    study = study_of(baseline, [Range("beta", 0.45, 0.6), Range(beds, 500, 1500)], watch(name), plans, 40)
    for draw in (0, 39):
        comparison = compare_plans(Members(baseline, study.sample.columns).single(draw), plans, watch(name))
        for spread, row in zip(study.spreads, comparison.rows, strict=True):
            for toll in Toll:
                assert spread.tolls[toll][draw] == pytest.approx(row.outcome.toll(toll), rel=2e-3)
            assert study.averted(spread, Toll.DEATHS)[draw] == pytest.approx(comparison.averted(row, Toll.DEATHS), 1e-5)


@pytest.mark.parametrize("delay", ["", "(t - tau)"])
def test_every_kind_of_curve_equals_a_single_run(delay):
    flows, tail = [("X", "Y", "k * X", 'name = "moved"')], f'[outputs]\nseen = "k * Y{delay} / N + t"'
    baseline = scenario_of({"X": 9, "Y": 1}, flows, {"k": 0.1, "tau": 2}, 10, tail=tail)
    baseline = replace(baseline, changes=(Change("k", 4, 0.3),))
    ranges = [Range("k", 0.1, 0.2), Range("k", 0.3, 0.5, 4), Range("tau", 1, 3)]
    members, times = Members(baseline, sample_ranges(baseline, ranges, Sampling(40)).columns), np.arange(0, 9.1, 0.5)
    for curve in curves_of(baseline.model)[1:]:
        expected = curve.values(simulate(members.single(7), times))
        assert run_members(members, curve, times, ignore_progress).curves[7] == pytest.approx(expected, rel=1e-6)


def test_draws_that_stop_are_counted_and_leave_the_chance_open():
    baseline = scenario_of({"X": 100, "Y": 0}, [("X", "Y", "k")], {"k": 0.5})
    study = study_of(baseline, [Range("k", 0.25, 1.25)], watch("Y", 150), draws=40)
    assert (study.spreads[0].stopped, study.spreads[0].chance_over) == (10, (0, 0.25))
    assert "10 of the 40 draws stop early" in str(study.cautions[0])
    assert study_of(baseline, [Range("k", 0.25, 1.25)], watch("Y", 75), draws=40).spreads[0].chance_over == (0.5, 0.5)
    with pytest.raises(ComputationError, match="No draw reaches"):
        study_of(baseline, [Range("k", 2, 3)], watch("Y"), draws=40)


def test_ranges_that_mislead_are_pointed_out():
    baseline = replace(catalogue_scenario("sir"), changes=(Change("beta", 30, 0.2),))
    outside, until = map(str, sample_ranges(baseline, [Range("beta", 0.6, 0.7)], Sampling()).cautions)
    assert "outside its range" in outside
    assert "until its change on day 30" in until


def test_partial_rank_correlation_equals_the_inverse_of_spearmans_matrix():
    random = np.random.default_rng(0)
    inputs = random.random((300, 3)) + random.random((300, 1))
    outcome = np.exp(3 * inputs[:, 0] - inputs[:, 1] + random.random(300)).round()
    inverse = np.linalg.inv(stats.spearmanr(inputs, outcome).statistic)
    expected = -inverse[3, :3] / np.sqrt(inverse[3, 3] * inverse.diagonal()[:3])
    assert partial_rank_correlations(inputs, outcome) == pytest.approx(expected)
    assert partial_rank_correlations(inputs, -inputs[:, 1]) == pytest.approx([0, -1, 0])
    assert np.isnan(partial_rank_correlations(inputs, 5 + 1e-9 * inputs[:, 0])).all()


@pytest.mark.parametrize(("draws", "seed"), [(39, 1), (100.5, 1), (20_001, 1), (100, -1)])
def test_bad_counts_are_refused(draws, seed):
    with pytest.raises(InputError):
        Sampling(draws, seed)


def test_the_command_pairs_draws_and_repeats(brote):
    command = ("uncertainty", "sir", "--range", "beta=0.3:0.7", "--draws", 40, "--scenario", "=none", "--cut", "0@10")
    command += ("--days", 15)
    outcome = brote(*command)
    rows = {(row["scenario"], row["figure"]): row for row in csv.DictReader(io.StringIO(outcome.out))}
    assert [rows["'=none", "infections_averted"][f"q{level}"] for level in LEVELS] == ["0"] * 5
    assert outcome == brote(*command) != brote(*command, "--seed", 2)
    baseline = json.loads(brote(*command, "--json").out)["scenarios"][0]
    assert baseline["figures"]["peak"]["q0.5"] == pytest.approx(float(rows["baseline", "peak"]["q0.5"]))
    assert baseline["prcc"]["infections"] == {"beta": 1}
    for table, count in (("bands", 121), ("ranking", 2), ("draws", 40)):
        assert len(brote(*command, "--table", table).out.splitlines()) == 1 + 2 * count


def test_draws_from_a_fit_keep_its_correlation(brote):
    school = RESOURCES / "examples" / "boarding_school_1978.csv"
    fit = ("--fit", school, "--observe", "I", "--free", "beta,gamma,I", "--population", 763, "--kind", "prevalence")
    rows = csv.DictReader(io.StringIO(brote("uncertainty", "sir", "--draws", 40, "--table", "draws", *fit).out))
    columns = ("input:beta", "input:gamma", "input:I", "peak")
    betas, gammas, first_cases, peaks = np.array([[row[name] for name in columns] for row in rows], dtype=float).T
    assert np.corrcoef(betas, np.log(first_cases))[0, 1] < -0.6
    threshold = 763 * gammas / betas
    assert peaks == pytest.approx(763 - threshold * (1 + np.log((763 - first_cases) / threshold)), rel=1e-3)
    assert np.quantile(peaks, 0.1) < 298 < np.quantile(peaks, 0.9)  # 298 boys were in bed at the worst


@pytest.mark.parametrize(
    ("options", "remedy"),
    [
        ("--range beta=0.5", "Write it like"),
        ("--range bta=1:2", "beta"),
        ("--range beta=2:1", "first number"),
        ("--range beta=-1:1", "negative"),
        ("--range beta@9=1:2", "Schedule"),
        ("--range beta=1:2 --range beta=1:3", "two ranges"),
        ("--range I=1:1e9", "more people"),
        ("--range beta=1:2 --fit", "not allowed"),
        ("--fit", "required"),
    ],
)
def test_bad_options_name_a_remedy(brote, options, remedy):
    outcome = brote("uncertainty", "sir", *options.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert remedy in outcome.err
