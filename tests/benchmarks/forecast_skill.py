"""The forecast's score against the flat baseline, and its coverage, on real files.

python -m tests.benchmarks.forecast_skill [states] [rivals] [others]
"""

import sys
from dataclasses import replace
from datetime import date
from pathlib import Path

import numpy as np

from core.data.choices import Choices, Source
from core.data.reading import read
from core.errors import InputError
from core.estimate.forecast.backtest import backtest
from core.estimate.forecast.result import ForecastWeek, Settings
from core.estimate.forecast.scoring import interval_score, skill_of
from tests.benchmarks import forecast_rivals
from tests.core.data.files import read_series

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"
CASES = DATA / "Casos_Diarios_Estado_Nacional_Confirmados_20220606.csv"
DEATHS = DATA / "Casos_Diarios_Estado_Nacional_Defunciones_20210121.csv"
LEADS = 1, 2, 4, 8
ORIGINS = date(2020, 6, 6), date(2021, 9, 18)
JHU_LATIN_AMERICA = (
    "Argentina,Bolivia,Brazil,Chile,Colombia,Costa Rica,Cuba,Dominican Republic,Ecuador,El Salvador,Guatemala,"
    "Honduras,Mexico,Nicaragua,Panama,Paraguay,Peru,Uruguay,Venezuela"
)


def labels(path, column, **choices):
    filters = read(Source(path), Choices(**choices)).filters
    values = next(item.values for item in filters if item.column == column)
    return sorted(value for value in values if value not in ("Nacional", "Total"))


def rows(path, column, names=None, **choices):
    names = names or labels(path, column, **choices)
    return [read_series(path, Choices(where=((column, name),), **choices)) for name in names]


def columns(path, names, **choices):
    return [read_series(path, Choices(value=name, **choices)) for name in names]


def trials_of(series, origins=(None, None), weeks=LEADS[-1]):
    try:
        return backtest(series, Settings(weeks), *origins).trials
    except InputError:
        return ()


def report(name, by_series):
    """The largest series rule the summed score, so the median one and the losers, over four weeks, are given too."""
    by_series = [trials for trials in by_series if trials]
    by_lead = ([t for trials in by_series for t in trials if t.weeks_ahead == ahead] for ahead in LEADS)
    weeks = [skill_of(trials) for trials in by_lead if trials]
    each = [skill_of([t for t in trials if t.weeks_ahead <= Settings.weeks]) for trials in by_series]
    print(
        f"{name:34} {len(each):3} series {weeks[0].forecasts:5} origins | score",
        *(f"{skill.relative_score:.3f}" for skill in weeks),
        "| 95% covers",
        *(f"{skill.coverage(95):.3f}" for skill in weeks),
        f"| 50% covers {np.mean([skill.coverage(50) for skill in weeks]):.2f}",
        f"| median series {np.median([skill.relative_score or 1 for skill in each]):.2f}",
        f"| worse than baseline {sum(skill.is_worse for skill in each)}",
        flush=True,
    )


def report_halves(name, by_state):
    """The tuning half is the first, third, fifth… states in alphabetical order."""
    for half, chosen in (("tuning half", by_state[::2]), ("other half", by_state[1::2]), ("all", by_state)):
        report(f"{name}, {half}", chosen)


def states():
    cases = rows(CASES, "nombre")
    report_halves("Mexico", [trials_of(series, ORIGINS) for series in cases])
    report("Mexico, other half, Omicron", [trials_of(s, (date(2021, 9, 25), date(2022, 4, 16))) for s in cases[1::2]])
    report("Mexico, other half, deaths", [trials_of(series) for series in rows(DEATHS, "nombre")[1::2]])


def rescored(method, series, trials):
    quantiles = {
        origin: forecast_rivals.quantiles_of(method, series.values[series.dates <= np.datetime64(origin)])
        for origin in {trial.origin for trial in trials}
    }
    chosen = ((trial, quantiles[trial.origin][trial.weeks_ahead - 1]) for trial in trials)
    return [
        replace(trial, forecast=ForecastWeek(trial.forecast.end, tuple(row)), score=interval_score(row, trial.reported))
        for trial, row in chosen
    ]


def rivals():
    cases = [(series, trials_of(series, ORIGINS, forecast_rivals.WEEKS)) for series in rows(CASES, "nombre")]
    for method in (forecast_rivals.damped_trend, forecast_rivals.renewal, forecast_rivals.blend):
        report_halves(method.__name__, [rescored(method, *case) for case in cases])


def other_files():
    jhu, latin = DATA / "time_series_covid19_confirmed_global.csv", JHU_LATIN_AMERICA.split(",")
    yield "JHU, Latin America", rows(jhu, "Country/Region", latin)
    rest = [name for name in labels(jhu, "Country/Region") if name not in latin]
    yield "JHU, every third other country", rows(jhu, "Country/Region", rest[1::3])
    who = DATA / "WHO-COVID-19-global-data_2021-02_MX-PE-SA.csv"
    yield "WHO", rows(who, "Country", date="Date_reported", value="New_cases")
    yield "Chile, regions", rows(DATA / "chile_producto3_CasosTotalesCumulativo.csv", "Region")
    yield "Spain, regions", rows(DATA / "spain_isciii_agregados.csv", "CCAA", date="FECHA", value="PCR+")
    yield "Italy", columns(DATA / "italy_dpc_andamento_nazionale.csv", ["nuovi_positivi", "deceduti"], date="data")
    yield "Dengue, Fortaleza", columns(DATA / "brazil_infodengue_fortaleza.csv", ["casos"], date="SE")
    yield "Dengue, Brazil", columns(DATA / "brazil_tabnet_dengue_2025.csv", ["Casos_Prováveis"])
    yield "Dengue, Argentina", columns(DATA / "argentina_dengue_zika_2020.xlsx", ["cantidad_casos"])
    countries = [f"Cases_{name}" for name in ("Guinea", "Liberia", "SierraLeone")]
    yield "Ebola", columns(DATA / "ebola2014_country_timeseries.csv", countries, date="Date")
    yield "Zika, Girardot", columns(DATA / "zika_girardot_2015.csv", ["cases"])


def others():
    for name, group in other_files():
        report(name, [trials_of(series) for series in group])


if __name__ == "__main__":
    print("Scores and coverage are for these weeks ahead:", *LEADS)
    parts = {"states": states, "rivals": rivals, "others": others}
    for part in sys.argv[1:] or parts:
        parts[part]()
