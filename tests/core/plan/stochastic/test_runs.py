import csv
import io

import numpy as np
import pytest
from scipy import stats

from core import catalogue_ids
from core.errors import ComputationError, InputError
from core.plan.stochastic import limits
from core.plan.stochastic.outcomes import Share, fates_of, histogram_of
from core.plan.stochastic.settings import Method, Settings
from core.plan.stochastic.simulation import simulate_chance
from core.progress import Cancelled
from core.solve.curves import Measure
from tests.core.models import epidemic, model_text, scenario_of
from tests.core.plan.stochastic.known import outbreak

SMALL = ("stochastic", "sir_mass_action", "--runs", 50)


def rows_of(outcome):
    assert outcome.status == 0, outcome.err
    return list(csv.DictReader(io.StringIO(outcome.out)))


@pytest.mark.parametrize("model", [name for name in catalogue_ids() if not outbreak(name, 1).state_delays])
def test_every_model_moves_whole_people_and_never_goes_negative(model):
    ensemble = simulate_chance(outbreak(model, 1), Settings(10))
    paths = np.array([s.paths for curve, s in ensemble.curves.items() if curve.measure is Measure.COMPARTMENT])
    assert paths.min() >= 0
    assert not (paths % 1).any()
    assert (paths[:, :, -1] != paths[:, :, 0]).any()
    if all(flow.source and flow.target for flow in ensemble.scenario.model.flows):
        assert (paths.sum(axis=0) == sum(ensemble.scenario.initial.values())).all()


def test_the_command_prints_each_run_on_the_last_day(brote):
    rows = rows_of(brote(*SMALL))
    assert list(rows[0]) == ["run", "S", "I", "R"]
    assert [row["run"] for row in rows] == [str(run) for run in range(1, 51)]
    assert {int(row["S"]) + int(row["I"]) + int(row["R"]) for row in rows} == {100}


@pytest.mark.parametrize("method", ["exact", "leaps"])
def test_a_seed_repeats(brote, method):
    first, again, other = (
        brote(*SMALL, "--days", 5, "--method", method, *seed).out for seed in ((), (), ("--seed", 2))
    )
    assert first == again != other


def test_the_tables_agree(brote):
    sizes = np.array([100 - int(row["S"]) for row in rows_of(brote(*SMALL))])
    summary = {row["quantity"]: row for row in rows_of(brote(*SMALL, "--table", "summary", "--large", 10))}
    assert summary["method"]["value"] == "exact"
    assert float(summary["died_out"]["value"]) == (sizes < 10).mean() > 0
    for row in rows_of(brote(*SMALL, "--table", "histogram")):
        assert int(row["runs"]) == ((sizes >= int(row["from"])) & (sizes <= int(row["to"]))).sum()
    bands = {(row["curve"], row["t"]): row for row in rows_of(brote(*SMALL, "--table", "bands"))}
    assert float(bands["S", "30"]["mean"]) == pytest.approx(100 - sizes.mean())
    assert sum(float(bands["infections_daily", str(t)]["mean"]) for t in range(30)) == pytest.approx(sizes.mean() - 1)
    assert bands["S", "30"]["deterministic"] == rows_of(brote("run", "sir_mass_action"))[-1]["S"]
    paths = rows_of(brote(*SMALL, "--table", "paths"))
    assert [100 - int(row["S"]) for row in paths if row["t"] == "30"] == sizes[:20].tolist()


def test_the_command_takes_interventions(brote):
    assert {row["S"] for row in rows_of(brote(*SMALL, "--cut", "100%@0"))} == {"99"}


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("sir_delays", 2, "set the delays to 0"),
        ("sir --runs 0", 2, "from 1 to 100000"),
        ("sir --seed -1", 2, "seed must be"),
        ("sir --large 2.5", 2, "whole number of people"),
        ("sir --init S=0.99 --init I=0.01", 2, "seem to be shares"),
        ("sir --init S=1e20", 2, "at most 10¹⁵"),
        ("seiqvr --runs 100000", 2, "too much memory"),
        ("sir --method exact --init S=1e8", 1, "Choose binomial leaps"),
    ],
)
def test_refusals_name_a_remedy(brote, arguments, status, words):
    outcome = brote("stochastic", *arguments.split())
    assert (outcome.status, outcome.out) == (status, "")
    assert words in outcome.err


def test_a_model_without_infected_has_runs_but_no_final_size(brote, tmp_path):
    (file := tmp_path / "decay.toml").write_text(model_text({"X": 9}, [("X", None, "X")]))
    assert rows_of(brote("stochastic", file, "--runs", 1)) == [{"run": "1", "X": "0"}]
    assert "who is infected" in brote("stochastic", file, "--table", "histogram").err


def test_delays_of_zero_are_no_delays():
    delayed = simulate_chance(outbreak("sir_delays", 5, tau1=0, tau2=0), Settings(20))
    plain = simulate_chance(outbreak("sir", 5, beta=0.4, gamma=0.1), Settings(20))
    assert delayed.sizes.tolist() == plain.sizes.tolist()


def test_broken_initial_values_keep_their_mean_and_total():
    ensemble = simulate_chance(outbreak("sir", 1, S=99.7, I=0.3, beta=0, gamma=0), Settings(4000))
    susceptible, infected = (spread.last for spread in list(ensemble.curves.values())[:2])
    assert set(susceptible + infected) == {100}
    assert infected.mean() == pytest.approx(0.3, abs=0.03)
    assert "(S, I)" in str(ensemble.cautions[0])
    undecided, never = map(str, fates_of(ensemble).cautions)
    assert f"In {infected.sum():.0f} of 4000 runs the outbreak is still small" in undecided
    assert "nobody was ever infected" in never


def test_an_outbreak_that_burns_out_did_not_die_out_early():
    fates = fates_of(simulate_chance(outbreak("sir", 200, S=280, I=20), Settings(50)))
    assert (fates.threshold, fates.died_out.count, fates.over.count, fates.cautions) == (65, 0, 50, ())


def test_infections_are_counted_without_a_mark():
    scenario = epidemic({"S": 5, "I": 1}, ["I"], [("S", "I", "S * I")], {})
    assert set(simulate_chance(scenario, Settings(5)).sizes) == {6}


def test_a_population_that_dies_altogether_is_no_fault():
    flows = [("S", "I", "S * I / N"), ("S", None, "S"), ("I", None, "I")]
    ensemble = simulate_chance(scenario_of({"S": 5, "I": 1}, flows, days=40), Settings(20))
    assert not any(spread.last.any() for spread in ensemble.curves.values())


@pytest.mark.parametrize(
    ("rate", "words"), [("1 / (X - 2)^2", r"flow 1 \(→ X\) has no value"), ("X^2", "X grows without limit")]
)
def test_a_run_that_cannot_go_on_says_why(rate, words):
    with pytest.raises(ComputationError, match=words):
        simulate_chance(scenario_of({"X": 1}, [(None, "X", rate)]), Settings(2, method=Method.LEAPS))


def test_work_is_bounded_and_can_be_cancelled(monkeypatch):
    def cancel(fraction):
        if fraction > 0.05:
            raise Cancelled

    with pytest.raises(Cancelled):
        simulate_chance(outbreak("sir", 100), Settings(10), progress=cancel)
    monkeypatch.setattr(limits, "_MOST_WORK", 1e6)
    with pytest.raises(ComputationError, match="work budget on day"):
        simulate_chance(outbreak("sir", 100), Settings(10))
    with pytest.raises(InputError, match="Shorten the horizon"):
        simulate_chance(scenario_of({f"X{i}": 1 for i in range(40)}, [("X0", None, "X0")], days=36_000), Settings(1))


@pytest.mark.parametrize("count", [0, 3, 400, 1000])
def test_the_sampling_error_is_wilsons(count):
    assert Share(count, 1000).interval == pytest.approx(stats.binomtest(count, 1000).proportion_ci(method="wilson"))


def test_bins_hold_equally_many_whole_numbers():
    assert histogram_of(np.arange(700.0)).counts.tolist() == [20] * 35
    assert histogram_of(np.array([7.0, 7.0])).counts.tolist() == [2]
