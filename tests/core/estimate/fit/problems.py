"""Fitting problems, real and simulated, for tests and benchmarks."""

from dataclasses import replace
from datetime import date

import numpy as np

from core import Scenario, load_model, simulate
from core.data.choices import Choices
from core.data.series import Kind, Period, Series
from core.estimate.fit.population import with_population
from core.estimate.fit.problem import FitProblem, Free, Loss, Observed, target_named
from core.estimate.fit.search import Effort
from core.resources import RESOURCES
from tests.core.data.files import read_series

STATES_FILE = "data/Casos_Diarios_Estado_Nacional_Confirmados_20220606.csv"
WHO_FILE = "data/WHO-COVID-19-global-data_2021-02_MX-PE-SA.csv"
SCHOOL_FILE = RESOURCES / "examples" / "boarding_school_1978.csv"
# First and last date, population, best sum of squares, R0
STATES = {
    "QUINTANA ROO": (date(2020, 3, 13), date(2020, 11, 11), 1857985, 1_838_449, 1.0253),
    "TABASCO": (date(2020, 3, 18), date(2020, 11, 3), 2402598, 6_295_898, 1.0377),
    "YUCATAN": (date(2020, 3, 18), date(2020, 11, 19), 2320898, 4_621_979, 1.0274),
}
PUBLISHED = {
    "sir": ["mexico_winter"],
    "sir_delays": ["mexico_i", "mexico_ii"],
    "sirs_delays": ["mexico_i", "mexico_ii"],
}


def use_few_draws(monkeypatch):
    monkeypatch.setattr("core.estimate.fit.projection._DRAWS", 40)


def use_few_starts(monkeypatch):
    """For tests of what follows the search, on problems with one optimum."""
    for name in ("_USUAL", "_WITH_DELAYS"):
        monkeypatch.setattr(f"core.estimate.fit.search.{name}", Effort(6, ((2, 4), (1, 25))))


def problem_of(scenario, series, free, loss=None, offset=0.0, **others):
    """`series` is by the name of what each measures, and `free` holds names or `Free`s."""
    observed = tuple(Observed(one, target_named(scenario.model, name), offset) for name, one in series.items())
    return FitProblem(scenario, observed, tuple(Free(f) if isinstance(f, str) else f for f in free), loss, **others)


def state_problem(shared, state, first, last, population=None, loss=Loss.SQUARES):
    choices = Choices(where=(("nombre", state),), window=5, from_date=first, to_date=last)
    series = read_series(shared / STATES_FILE, choices)
    guess = Scenario.of(load_model("sir")).with_values({"beta": 0.5, "gamma": 0.2, "I": 10})
    return problem_of(
        with_population(guess, population or series.population), {"I": series}, ["beta", "gamma", "I"], loss
    )


def who_problem(shared, model_id):
    """Every parameter is free, and starts from the model's own value and not the paper's."""
    model = load_model(model_id)
    choices = Choices(where=(("Country", "Mexico"),), from_date=date(2020, 12, 1), to_date=date(2021, 2, 16))
    columns = {"I": "New_cases", "R": "Cumulative_deaths"}
    series = {name: read_series(shared / WHO_FILE, replace(choices, value=column)) for name, column in columns.items()}
    scenario = replace(Scenario.of(model, PUBLISHED[model_id][0]), parameters={})
    return problem_of(scenario, series, model.parameters, Loss.SQUARES)


def published_sse(problem):
    """The least among the paper's values for that model."""
    model = problem.scenario.model
    runs = [simulate(Scenario.of(model, preset)).compartments for preset in PUBLISHED[model.id]]
    return min(
        sum(((run[one.target.name][: len(one.series)] - one.series.values) ** 2).sum() for one in problem.observed)
        for run in runs
    )


def school_problem(loss=Loss.SQUARES, **others):
    scenario = replace(Scenario.of(load_model("sir"), "boarding_school"), parameters={})
    return problem_of(scenario, {"I": read_series(SCHOOL_FILE, Choices())}, ["beta", "gamma"], loss, 1.0, **others)


def series_of(values, kind=Kind.INCIDENCE, step=1, name="cases"):
    days = np.arange(len(values)) * float(step)
    dates = np.datetime64("2024-01-07") + days.astype(int)
    period = Period.WEEK if step == 7 else Period.DAY
    return Series(name, dates, days, np.array(values, dtype=float), days, days + step, kind, period)


def new_cases(scenario, step=1, flow="infections"):
    return np.diff(simulate(scenario).cumulative[flow][::step])


def counted(means, random, size=None):
    """Poisson counts, or negative binomial ones of that size."""
    means = np.clip(means, 0, None)
    return random.poisson(means if size is None else random.gamma(size, means / size))
