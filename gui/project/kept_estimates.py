"""The choices of the Analyse, Fit and Forecast pages, into a project and out of it."""

from core.model.scenario import Scenario
from core.project.project import Section
from gui.project.keeping import Keeper, by_file, given, is_in_use, put, taken
from gui.state import analyses
from gui.state.datasets import Dataset
from gui.state.estimate import fit_choices, forecasts
from gui.state.estimate.assimilation import AssimilationState
from gui.state.estimate.fits import Fits
from gui.state.estimate.growth import GrowthState
from gui.state.estimate.populations import Populations
from gui.state.estimate.projection import Projections
from gui.state.estimate.rt import RtChoices, RtState
from gui.state.session import Session

_ANALYSIS = ("bifurcating", "drawn", "branch", "across", "up", "quantity", "swept", "values", "curve")
_GROWTH = ("infectious_days", "is_period_chosen", "allow_for_depletion", "applied")
_GROWTH_KEY = ("file", "sheet", "where", "value_column")
_POPULATION_KEY = ("file", "where", "imported")
_FIT, _FIT_SHOWN = ("loss", "profile"), ("shown_series", "shows_all_dates")
_FIT_SERIES, _FREEDOM = ("is_added", "target", "reporting", "span"), ("is_free", "low", "high")
_FREE_KEY = ("model", "name", "day")
_RT, _RT_SHOWN = ("si_mean", "si_sd", "window", "skip_negative"), ("is_interval_chosen", "shows_model")
_ASSIMILATION = ("reported", "skip_negative", "shows_reproduction")
_FORECAST, _FORECAST_KEY = ("weeks", "log_axis", "shown_lead"), ("file", "name", "period", "is_undated")
_FORECAST_SERIES = ("origin", "from_saturday", "drop_last", "population", "is_tested")


def _named(names: tuple[str, ...], key: tuple[object, ...]) -> dict[str, object]:
    return dict(zip(names, key, strict=True))


def _key(names: tuple[str, ...], one: Section) -> tuple[object, ...]:
    return tuple(one[name] for name in names)


def _capture_analyses(session: Session) -> Section:
    baselines, present = [], session.state.scenario
    for (model, preset), one in session.part(analyses.Analyses).by_baseline.items():
        scenario = present if (model, preset) == (present.model, present.preset) else Scenario.of(model, preset)
        if is_in_use(session, model) and one != analyses.Choices.of(scenario):
            baselines.append({"model": model, "preset": preset, **taken(one, _ANALYSIS)})
    return {"baselines": baselines}


def _restore_analyses(session: Session, section: Section) -> None:
    session.part(analyses.Analyses).by_baseline = {
        (one["model"], one["preset"]): analyses.Choices(**given(one, _ANALYSIS)) for one in section["baselines"]
    }


def _capture_populations(session: Session) -> Section:
    typed = by_file(session, session.part(Populations).typed)
    return {"typed": [{**_named(_POPULATION_KEY, key), "population": people} for key, people in typed]}


def _restore_populations(session: Session, section: Section) -> None:
    session.part(Populations).typed = {_key(_POPULATION_KEY, one): one["population"] for one in section["typed"]}


def _capture_growth(session: Session) -> Section:
    state = session.part(GrowthState)
    points = [{**_named(_GROWTH_KEY, key), "times": times} for key, times in by_file(session, state.chosen_times)]
    return {**taken(state, _GROWTH), "turning_points": points}


def _restore_growth(session: Session, section: Section) -> None:
    state = session.part(GrowthState)
    put(state, section, _GROWTH)
    state.chosen_times = {_key(_GROWTH_KEY, one): one["times"] for one in section["turning_points"]}


def _capture_fit(session: Session) -> Section:
    fits, usual = session.part(Fits), fit_choices.SeriesChoices()
    series, values, reporting = [], [], []
    for place, dataset in enumerate(session.datasets.items):
        if (one := fits.choices.by_dataset.get(dataset, usual)) != usual:
            leads = [{"preset": preset, "days": days} for preset, days in one.leads.items()]
            series.append({"dataset": place, **taken(one, _FIT_SERIES), "leads": leads})
        if freedom := fits.choices.freedoms.get(dataset):
            reporting.append({"dataset": place, **taken(freedom, _FREEDOM)})
    for key, freedom in fits.choices.freedoms.items():
        if not isinstance(key, Dataset) and is_in_use(session, key[0]):
            values.append({**_named(_FREE_KEY, key), **taken(freedom, _FREEDOM)})
    lists = {"series": series, "free_values": values, "free_reporting": reporting}
    return {**taken(fits.choices, _FIT), **taken(fits, _FIT_SHOWN), **lists}


def _restore_fit(session: Session, section: Section) -> None:
    fits, datasets = session.part(Fits), session.datasets.items
    put(fits, section, _FIT_SHOWN)
    put(choices := fits.choices, section, _FIT)
    for one in section["series"]:
        leads = {lead["preset"]: lead["days"] for lead in one["leads"]}
        choices.by_dataset[datasets[one["dataset"]]] = fit_choices.SeriesChoices(**given(one, _FIT_SERIES), leads=leads)
    for one in (*section["free_values"], *section["free_reporting"]):
        key = datasets[one["dataset"]] if "dataset" in one else _key(_FREE_KEY, one)
        choices.freedoms[key] = fit_choices.Freedom(**given(one, _FREEDOM))


def _capture_projection(session: Session) -> Section:
    return {which: session.part(Projections).chosen_days.get(which) for which in ("ahead", "held")}


def _restore_projection(session: Session, section: Section) -> None:
    session.part(Projections).chosen_days = {which: days for which, days in section.items() if days is not None}


def _capture_rt(session: Session) -> Section:
    state = session.part(RtState)
    return taken(state.choices, _RT) | taken(state, _RT_SHOWN)


def _restore_rt(session: Session, section: Section) -> None:
    put(state := session.part(RtState), section, _RT_SHOWN)
    state.choices = RtChoices(**given(section, _RT))


def _capture_forecast(session: Session) -> Section:
    state = session.part(forecasts.Forecasts)
    chosen = by_file(session, state.by_series)
    series = [_named(_FORECAST_KEY, key) | taken(one, _FORECAST_SERIES) for key, one in chosen]
    return {**taken(state, _FORECAST), "series": series}


def _restore_forecast(session: Session, section: Section) -> None:
    put(state := session.part(forecasts.Forecasts), section, _FORECAST)
    for one in section["series"]:
        state.by_series[_key(_FORECAST_KEY, one)] = forecasts.SeriesChoices(**given(one, _FORECAST_SERIES))


ESTIMATE_KEEPERS = {
    "analyse": Keeper(_capture_analyses, _restore_analyses),
    "populations": Keeper(_capture_populations, _restore_populations),
    "growth": Keeper(_capture_growth, _restore_growth),
    "fit": Keeper(_capture_fit, _restore_fit),
    "projection": Keeper(_capture_projection, _restore_projection),
    "rt": Keeper(_capture_rt, _restore_rt),
    "assimilation": Keeper(
        lambda session: taken(session.part(AssimilationState), _ASSIMILATION),
        lambda session, section: put(session.part(AssimilationState), section, _ASSIMILATION),
    ),
    "forecast": Keeper(_capture_forecast, _restore_forecast),
}
