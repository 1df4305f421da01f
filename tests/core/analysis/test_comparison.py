from datetime import date, timedelta

import numpy as np
import pytest

from core import Scenario, load_model, simulate
from core.analysis.comparison import compare, likely_target
from core.data.choices import Choices, Source
from core.data.reading import read
from core.data.series import Kind

RUN = simulate(Scenario.of(load_model("seihrd")))
START = date(2021, 1, 3)


def series_of(values, name="cases", first=0, step=1, **choices):
    rows = (f"{START + timedelta(first + step * index)},{value:.9f}" for index, value in enumerate(values))
    return read(Source(text="\n".join([f"date,{name}", *rows]), name="file"), Choices(**choices)).series


@pytest.mark.parametrize(
    "choices", [{}, {"weekly_totals": True}, {"moving_mean": 7}, {"per_100k": True, "population": 3e6}]
)
def test_the_models_own_cases_fall_exactly_on_its_curve(choices):
    daily = RUN.daily["infections"]
    comparison = compare(series_of(daily[14:84], first=14, kind=Kind.INCIDENCE, **choices), RUN, START)
    expected = daily[comparison.days.astype(int)] if comparison.expected is None else comparison.expected
    assert comparison.target.key == "daily:infections"
    assert comparison.observed == pytest.approx(expected)


def test_a_running_total_keeps_the_cases_from_before_day_0():
    totals = 500 + np.append([0, 0], RUN.cumulative["infections"][1:60])
    comparison = compare(series_of(totals, first=-2, kind=Kind.CUMULATIVE), RUN, START)
    assert np.isnan(comparison.expected[0])
    assert comparison.observed[1:] == pytest.approx(comparison.expected[1:])


@pytest.mark.parametrize(
    ("name", "kind", "key"),
    [
        ("activos", Kind.PREVALENCE, "compartments:I"),
        ("pacientes_uti", Kind.PREVALENCE, "compartments:U"),
        ("Hospitalizados", Kind.PREVALENCE, "compartments:H"),
        ("Óbitos", Kind.INCIDENCE, "daily:deaths"),
        ("Fallecidos", Kind.CUMULATIVE, "cumulative:deaths"),
        ("internacoes", Kind.INCIDENCE, "daily:admissions"),
        ("total_vaccinations", Kind.CUMULATIVE, None),
    ],
)
def test_what_a_series_is_compared_with(name, kind, key):
    target = likely_target(series_of([1, 2, 3], name, kind=kind), RUN.scenario.model)
    assert (target and target.key) == key


def test_new_cases_are_never_put_on_a_compartment():
    assert (
        compare(series_of([3, 1, 2], kind=Kind.INCIDENCE), RUN, START, "compartments:I").target.key
        == "daily:infections"
    )
