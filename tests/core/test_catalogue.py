"""The built-in model files: their fixed names, texts, values, and the figures that their notes quote."""

import csv
import json
from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from core import Change, Scenario, catalogue_ids, load_model, simulate
from core.resources import RESOURCES

# Scripts depend on these: compartments in order, parameters, and presets besides `default`.
FIXED = {
    "sir": (
        "S I R",
        "beta gamma",
        "quintana_roo tabasco yucatan mexico_winter mexico_spring boarding_school",
    ),
    "sir_mass_action": ("S I R", "beta gamma", ""),
    "sir_vital": ("S I R", "beta gamma mu N", "disease_free endemic mexico_constant mexico_phases"),
    "seir_vital": ("S E I R", "beta epsilon gamma mu N", "disease_free endemic"),
    "seir_newborn_vaccination": ("S E I R", "beta epsilon gamma mu N p", "below_threshold above_threshold"),
    "sir_mass_vaccination": ("S I R V", "beta gamma u", "campaign mexico"),
    "seiqvr": (
        "S E I Q V R",
        "Lambda beta alpha omega mu mu_i gamma sigma delta kappa lambda rho",
        "saudi_arabia saudi_arabia_measures saudi_arabia_vaccination peru",
    ),
    "sip": ("S I P", "beta gamma alpha", "example"),
    "sip_leaky": ("S I P", "beta gamma alpha1 alpha2", "example"),
    "sir_npi": ("S I R", "beta gamma u", "temporary_measures"),
    "sir_mortality": ("S I R", "beta gamma mu_i", ""),
    "seir_vaccination": ("S E I R", "beta sigma gamma v mu N", ""),
    "sir_beds": ("S I R", "A beta gamma0 gamma1 b mu mu_i", "oscillation"),
    "sir_fixed_period": ("S I R", "beta tau", ""),
    "sir_delays": ("S I R", "beta gamma tau1 tau2", "mexico_i mexico_ii mexico_spring"),
    "sir_delayed_control": ("S I R", "beta gamma tau1 tau2", "late_lockdown"),
    "sirs_delays": ("S I R", "beta gamma alpha tau1 tau2 tau3", "mexico_i mexico_ii mexico_spring"),
    "sis": ("S I", "beta gamma", ""),
    "seird": ("S E I R D", "beta sigma gamma f", ""),
    "seir": ("S E I R", "beta sigma gamma", ""),
    "seirs": ("S E I R", "beta sigma gamma omega a t_peak", "seasonal"),
    "seihrd": ("S E I H U R D", "beta sigma gamma p_H p_U T_H T_U f_H f_U B_H B_U", "measures"),
    "dengue": ("S_h E_h I_h R_h S_v E_v I_v", "m a p_h p_v sigma_h gamma sigma_v mu_v", "vector_control"),
}
PRESETS = [(model, preset) for model, row in FIXED.items() for preset in ("default", *row[2].split())]
TRANSLATED_UNITS = {"1/day", "days", "people", "people/day", "1/person", "1/(person·day)", "fraction"}

each_model = pytest.mark.parametrize("model_id", FIXED)


def scenario(model_id, preset=None):
    return Scenario.of(load_model(model_id), preset)


def reference(shared, name):
    return json.loads((shared / "reference" / f"{name}.json").read_text(encoding="utf-8"))


def test_the_catalogue_is_the_fixed_list():
    assert catalogue_ids() == sorted(FIXED)


@each_model
def test_names_are_fixed(model_id):
    model = load_model(model_id)
    compartments, parameters, presets = (names.split() for names in FIXED[model_id])
    assert list(model.compartments) == compartments
    assert set(model.parameters) == set(parameters)
    assert list(model.presets) == ["default", *presets]
    assert model.group
    assert model.infected
    assert any(flow.infection and flow.name == "infections" for flow in model.flows)


@each_model
def test_texts_are_in_both_languages_and_fit_the_panel(model_id):
    model = load_model(model_id)
    parameters, presets = model.parameters.values(), model.presets.values()
    labels = [item.label for item in (*model.compartments.values(), *parameters, *model.outputs.values())]
    labels += [label for name, label in model.totals.items() if name != "infections"]
    texts_by_longest = {
        25: labels,
        34: [preset.name for preset in presets],
        38: [model.name],
        600: [
            model.description,
            model.source,
            *(parameter.help for parameter in parameters),
            *(parameter.unit for parameter in parameters if parameter.unit.en not in TRANSLATED_UNITS),
            *(text for preset in presets for text in (preset.note, preset.source)),
        ],
    }
    for longest, texts in texts_by_longest.items():
        for text in texts:
            assert 0 < len(text.en) <= longest, text
            assert 0 < len(text.es) <= longest, text


@each_model
def test_ranges_hold_every_preset(model_id):
    model = load_model(model_id)
    for preset in model.presets:
        chosen = Scenario.of(model, preset)
        scheduled = [(change.parameter, change.value) for change in chosen.changes]
        for name, value in (*chosen.parameters.items(), *scheduled):
            assert 0 <= model.parameters[name].low <= value <= model.parameters[name].high, (preset, name)


@each_model
def test_default_is_the_models_own_values_and_shows_an_outbreak(model_id):
    assert replace(scenario(model_id, "default"), preset=None) == scenario(model_id)
    run = simulate(scenario(model_id))
    infectious = run.compartments["I_h" if model_id == "dengue" else "I"]
    assert infectious.max() > 10 * infectious[0]


@pytest.mark.parametrize(("model_id", "preset"), PRESETS)
def test_preset_runs_to_its_horizon(model_id, preset):
    chosen = scenario(model_id, preset)
    run = simulate(chosen)
    total = sum(chosen.initial.values())
    assert run.stop is None
    assert run.times[-1] == chosen.days
    assert min(values.min() for values in run.compartments.values()) >= -1e-9 * total
    assert chosen.parameters.get("N", total) == total


@each_model
def test_the_docs_list_every_model_and_preset(model_id):
    page = (RESOURCES.parent / "docs" / "models.md").read_text(encoding="utf-8")
    for name in (model_id, *load_model(model_id).presets):
        assert f"`{name}`" in page


@pytest.mark.parametrize("name", ["trajectories", "equilibria", "delay_roots"])
def test_presets_equal_the_reference(shared, name):
    rows = [row for row in reference(shared, name) if row["preset"]]
    assert rows
    for row in rows:
        chosen = scenario(row["model"], row["preset"])
        assert chosen.parameters == row["parameters"], row["preset"]
        assert chosen.initial == row["initial"], row["preset"]
        if name == "trajectories":
            assert chosen.days == row["days"], row["preset"]
            assert chosen.changes == tuple(Change(*change) for change in row["changes"]), row["preset"]


def test_the_opening_example():
    opening = scenario("sir", "default")
    assert opening.parameters == {"beta": 0.5, "gamma": 0.2}
    assert opening.initial == {"S": 99990, "I": 10, "R": 0}
    assert opening.days == 100


@pytest.mark.parametrize(
    ("model_id", "winter"),
    [("sir", "mexico_winter"), ("sir_delays", "mexico_i"), ("sirs_delays", "mexico_i")],
)
def test_spring_keeps_the_winter_parameters(model_id, winter):
    spring = scenario(model_id, "mexico_spring")
    assert spring.parameters == scenario(model_id, winter).parameters
    assert spring.initial == {"S": 57497, "I": 7246, "R": 185257}
    assert (spring.start, spring.days) == (date(2021, 3, 1), 60)


def test_variants_differ_only_in_what_they_vary():
    phases = scenario("sir_vital", "mexico_phases")
    assert scenario("sir_vital", "mexico_constant") == replace(phases, changes=(), preset="mexico_constant")

    vaccinating = scenario("seiqvr", "saudi_arabia").with_values({"omega": 3.5e-4})
    assert replace(scenario("seiqvr", "saudi_arabia_vaccination"), preset="saudi_arabia") == vaccinating

    campaign = scenario("sir_mass_vaccination", "mexico")
    assert tuple(change for change in campaign.changes if change.parameter == "beta") == phases.changes
    assert campaign.parameters == {"beta": phases.parameters["beta"], "gamma": 1 / 15, "u": 0}
    assert campaign.initial == {**phases.initial, "V": 0}


def test_mexico_vaccinates_at_the_published_mean_pace(shared):
    with (shared / "data" / "owid_vaccinations_Mexico.csv").open(encoding="utf-8", newline="") as file:
        first, *_, last = (row for row in csv.DictReader(file) if row["people_fully_vaccinated"])
    rise = float(last["people_fully_vaccinated"]) - float(first["people_fully_vaccinated"])
    days = (date.fromisoformat(last["date"]) - date.fromisoformat(first["date"])).days
    assert Change("u", 325, round(rise / days)) in scenario("sir_mass_vaccination", "mexico").changes


def test_fixed_period_stays_exact_after_a_change_of_beta():
    run = simulate(replace(scenario("sir_fixed_period"), changes=(Change("beta", 20, 1e-5),)))
    infections = run.cumulative["infections"]
    assert run.stop is None
    assert run.compartments["I"][7:] == pytest.approx(infections[7:] - infections[:-7], abs=0.01)


def test_vaccine_failures_are_cases_but_not_transmission():
    model = load_model("sip_leaky")
    assert [flow.infection for flow in model.flows if flow.name == "infections"] == [True, False]


@pytest.mark.parametrize("model_id", ["seird", "seihrd", "sir_mortality", "sir_beds", "seiqvr"])
def test_deaths_are_those_of_the_disease(model_id):
    model = load_model(model_id)
    harmless = {name: 0 for name in ("f", "f_H", "f_U", "mu_i", "kappa") if name in model.parameters}
    assert simulate(scenario(model_id)).cumulative["deaths"][-1] > 0
    assert simulate(scenario(model_id).with_values(harmless)).cumulative["deaths"][-1] == 0


def test_measures_keep_hospital_demand_within_capacity():
    for preset, low, high in [("default", 2.5, 3), ("measures", 0.8, 1)]:
        run = simulate(scenario("seihrd", preset))
        for name, beds in run.scenario.model.capacities.items():
            assert low < run.compartments[name].max() / run.scenario.parameters[beds] < high
    assert list(load_model("seihrd").capacities) == ["H", "U"]


def test_a_late_lockdown_acts_and_is_seen_late():
    run = simulate(scenario("sir_delayed_control", "late_lockdown"))
    reported = run.outputs["y"]
    assert (np.argmax(run.compartments["I"]), np.argmax(reported)) == (23, 30)
    assert reported.max() > 15 * reported[20]


@pytest.mark.parametrize(
    ("model_id", "preset", "total", "quoted"),
    [
        ("sir", "default", "infections", 89_000),
        ("seir", "default", "infections", 89_000),
        ("seird", "default", "deaths", 18_000),
        ("seiqvr", "peru", "deaths", 12_000_000),
        ("dengue", "default", "infections", 93_000),
        ("dengue", "vector_control", "infections", 22_000),
    ],
)
def test_totals_quoted_in_notes(model_id, preset, total, quoted):
    assert simulate(scenario(model_id, preset)).cumulative[total][-1] == pytest.approx(quoted, rel=0.01)


@pytest.mark.parametrize(
    ("model_id", "preset"),
    [
        ("sir_delays", "mexico_i"),
        ("sir_delays", "mexico_ii"),
        ("sirs_delays", "mexico_i"),
        ("sirs_delays", "mexico_spring"),
    ],
)
def test_notes_give_the_day_on_which_a_longer_run_stops(model_id, preset):
    stop = simulate(replace(scenario(model_id, preset), days=200)).stop
    note = load_model(model_id).presets[preset].note
    assert f"day {stop.day:.0f}," in note.en
    assert f"día {stop.day:.0f}," in note.es
