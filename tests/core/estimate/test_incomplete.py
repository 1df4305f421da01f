from datetime import date, timedelta

import numpy as np
import pytest

from core import Scenario, load_model
from core.data.choices import Choices, Source
from core.data.incomplete import complete_part
from core.data.reading import read
from core.data.series import Kind
from core.estimate.fit.problem import holding_out
from core.estimate.forecast.forecasting import forecast
from core.estimate.forecast.result import Settings
from core.estimate.growth.phases import fit_growth
from core.estimate.rt.cori import estimate_rt
from tests.core.estimate.fit.problems import problem_of, series_of

LEVEL = [9000] * 12


@pytest.mark.parametrize(
    ("end", "dropped"),
    [([2200], 1), ([2200, 9], 2), ([2200, 600], 2), ([2200, 300, 9], 3), ([0, 0, 0], 3), ([6000, 2900, 1300, 600], 0)],
)
@pytest.mark.parametrize("kind", [Kind.INCIDENCE, Kind.CUMULATIVE])
def test_every_estimate_leaves_out_the_same_weeks(end, dropped, kind):
    series = series_of(np.cumsum(LEVEL + end) if kind is Kind.CUMULATIVE else LEVEL + end, kind, 7)
    result, rt = forecast(series, Settings()), estimate_rt(series, 21, 7)
    assert result.dropped == len(series) - len(complete_part(series)) == dropped
    assert rt.days[rt.latest] == series.ends[-1 - dropped] - 1
    assert [week.total for week in result.incomplete] == end[:dropped]
    if dropped:
        assert (result.weeks[0].median, rt.mean[rt.latest]) == pytest.approx((9000, 1), rel=0.01)
    else:
        assert any("fall steadily" in str(warning) for warning in result.warnings)


def warned_of(values, step, **choices):
    """What the reader says of the end, on how many values; and how many of them estimates leave out."""
    rows = (f"{date(2024, 1, 7) + timedelta(step * n)},{value}\n" for n, value in enumerate(values))
    reading = read(Source(text="date,cases\n" + "".join(rows)), Choices(**choices))
    said = {
        word: len(finding.dates)
        for finding in reading.findings
        for word in ("incomplete", "keep")
        if word in str(finding.message)
    }
    return said, len(reading.series) - len(complete_part(reading.series))


@pytest.mark.parametrize(
    ("values", "step", "choices", "said"),
    [
        ([*LEVEL, 2200, 9], 7, {}, {"incomplete": 2}),
        (np.cumsum([*LEVEL, 2200, 9]), 7, {}, {"incomplete": 2}),
        ([*LEVEL, 2200, 9], 7, {"to_date": date(2024, 3, 31)}, {"incomplete": 1}),
        ([*LEVEL, 2200, 9], 7, {"to_date": date(2024, 3, 24)}, {}),
        ([100, 150, 225, 340, 510, 300], 7, {}, {"incomplete": 1}),
        ([*LEVEL, 6000, 2900, 1300, 600], 7, {}, {"keep": 3}),
        ([*LEVEL, 2200, 9], 7, {"moving_mean": 5}, {"keep": 2}),
        ([90] * 26 + [9, 2], 1, {"weekly_totals": True}, {"keep": 2}),
        ([90] * 28 + [9, 2], 1, {"weekly_totals": True}, {}),
        ([*LEVEL, 2200], 3, {}, {"keep": 1}),
    ],
)
def test_the_reader_calls_incomplete_just_what_estimates_leave_out(values, step, choices, said):
    assert warned_of(values, step, **choices) == (said, said.get("incomplete", 0))


def test_a_chosen_end_is_kept_but_never_tests_a_projection():
    series = series_of([*LEVEL, 2200, 9], step=7)
    assert complete_part(series, date(2024, 4, 13)) is series
    assert len(complete_part(series, date(2024, 12, 31))) == 12
    problem = problem_of(Scenario.of(load_model("sir")), {"infections": series}, ["beta"])
    assert holding_out(problem, 14).last_day == series.days[9]


@pytest.mark.parametrize(
    ("file", "choices"),
    [
        ("brazil_tabnet_dengue_2025.csv", Choices()),
        ("chile_producto15_FechaInicioSintomas.csv", Choices(where=(("Comuna", "Santiago"),), year=2020)),
    ],
)
def test_the_weeks_that_the_reader_flags_are_dropped(shared, file, choices):
    reading = read(Source(shared / "data" / file), choices)
    (flagged,) = (finding.dates for finding in reading.findings if "incomplete" in str(finding.message))
    assert forecast(reading.series, Settings()).dropped == len(flagged) == 2


def test_the_commands_stop_before_an_incomplete_end(brote, shared):
    file = shared / "data/brazil_tabnet_dengue_2025.csv"
    assert brote("growth", file).out.splitlines()[-1].startswith("2025-08-03,2025-12-20,0.003")
    refused = brote("fit", "sir", file, "--observe", "infections", "--free", "beta")
    assert (refused.status, "1\u202f661\u202f038 people" in refused.err, "--population" in refused.err) == (
        2,
        True,
        True,
    )


@pytest.mark.parametrize(("last_rate", "is_warned"), [(-0.012, True), (0.04, False)])
def test_a_turn_too_recent_to_be_proposed_is_told(last_rate, is_warned):
    series = series_of(np.round(100 * np.exp(np.cumsum([0.04] * 60 + [last_rate] * 21))))
    assert any("against the trend" in str(warning) for warning in fit_growth(series, []).warnings) == is_warned
