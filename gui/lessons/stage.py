"""Puts a lesson's set-up into the session, and gives the user's own work back."""

from collections.abc import Collection, Mapping
from dataclasses import astuple, replace
from pathlib import Path

from core.data.choices import Source
from core.estimate.fit.problem import reporting_name, target_named
from core.i18n import Message
from core.lessons.lesson import FIRST_PAGE, Data, FitSetup, Setup, WantedFile
from core.lessons.situation import Situation
from core.lessons.vocabulary import Need
from core.solve.curves import curves_of
from gui.lessons.own_work import OwnWork
from gui.state.analyses import Analyses
from gui.state.datasets import Dataset
from gui.state.estimate.fit_choices import Freedom
from gui.state.estimate.fits import Fits
from gui.state.estimate.growth import GrowthState
from gui.state.estimate.populations import Populations
from gui.state.estimate.projection import Projections
from gui.state.places import PAGES
from gui.state.session import Session


class Stage:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._fits, self._projections = session.part(Fits), session.part(Projections)
        self._growth, self._populations = session.part(GrowthState), session.part(Populations)
        self._own_work = OwnWork(session)
        self._opened: dict[Data, Dataset] = {}
        self._wanted: tuple[Data, ...] = ()
        self._as_set: object = None

    @property
    def is_intact(self) -> bool:
        """Whether the user has left alone all that the step's numbers depend on."""
        return self._fingerprint() == self._as_set

    def set_up(self, setup: Setup, files: Mapping[WantedFile, Path]) -> None:
        session, model = self._session, setup.scenario.model
        self._open(setup, files)
        if setup.scenario != session.state.scenario:
            session.results.wanted_cursor = None  # so that it goes to the new peak
        session.state.edit(setup.scenario)
        session.views, session.log_axis, session.date_axis = {}, setup.log_scale, setup.scenario.start is not None
        view = session.view_of(model)
        view.toggled = {curve.key: curve in setup.curves for curve in curves_of(model) if setup.curves}
        view.equilibrium = setup.equilibrium and setup.equilibrium - 1
        analyses = session.part(Analyses)
        analyses.by_baseline = {}
        analyses.choices.bifurcating = setup.bifurcation or analyses.choices.bifurcating
        if setup.sweep:
            analyses.choices.swept, analyses.choices.values = setup.sweep
        self._choose_estimates(setup)
        session.workspace, place = PAGES[setup.page if self._has_all_data else FIRST_PAGE]
        session.open_pages[session.workspace] = place
        self._as_set = self._fingerprint()

    def give_back(self, keep_scenario: bool) -> None:
        self._close(list(self._opened))
        self._own_work.give_back(keep_scenario)

    def retitle(self) -> None:
        """After a change of language."""
        for data, dataset in self._opened.items():
            dataset.source = replace(dataset.source, name=str(data.name))

    def situation(self, needs: Collection[Need]) -> Situation:
        """Asks the pages for what is needed, and gathers what there is so far."""
        now = Situation(self._session.state.scenario)
        series = [(data, dataset.series) for data, dataset in self._opened.items() if dataset.series]
        if not (series and self._has_all_data and len(series) == len(self._wanted)):
            return now
        now = replace(now, series=tuple(series))
        if self._session.datasets.selected is not self._opened[self._wanted[0]]:
            return now
        if Need.PROJECTION in needs:
            self._projections.request()
            now = replace(now, projection=self._projections.ahead.current)
        if Need.FIT in needs:
            self._fits.request()
            now = replace(now, fit=self._fits.fitting.current)
        if Need.PHASES in needs:
            self._growth.request()
            now = replace(now, growth=self._growth.growth.current)
        return now

    def data_problem(self) -> Message | None:
        for dataset in self._opened.values():
            if not dataset.worker.busy and not dataset.series:
                question = dataset.reading.question if dataset.reading else None
                return dataset.problem or (question.message if question else None)
        return None

    def estimate_problem(self, needs: Collection[Need]) -> Message | None:
        problems = {
            Need.FIT: self._fits.fitting.problem,
            Need.PROJECTION: self._fits.fitting.problem or self._projections.ahead.problem,
            Need.PHASES: self._growth.growth.problem,
        }
        return next(filter(None, map(problems.get, needs)), None)

    @property
    def _has_all_data(self) -> bool:
        return all(self._opened.get(data) in self._session.datasets.items for data in self._wanted)

    def _open(self, setup: Setup, files: Mapping[WantedFile, Path]) -> None:
        """A series that is already open as wanted stays, and so does its fit."""
        datasets, self._wanted = self._session.datasets, setup.data
        sources = {data: source for data in setup.data if (source := _source_of(data, files))}
        self._close(
            [
                data
                for data, dataset in self._opened.items()
                if (dataset.source, dataset.choices) != (sources.get(data), data.choices)
                or dataset not in datasets.items
                or dataset.problem
            ]
        )
        for data, source in reversed(sources.items()):
            if data not in self._opened:
                self._opened[data] = datasets.include(Dataset(datasets, source, data.choices))
                self._opened[data].read()
            self._opened[data].shown = True
            self._opened[data].compare_with(data.curve and target_named(setup.scenario.model, data.curve).key)
            datasets.select(self._opened[data])

    def _close(self, unwanted: list[Data]) -> None:
        for dataset in map(self._opened.pop, unwanted):
            if dataset in self._session.datasets.items:
                self._session.datasets.remove(dataset)

    def _choose_estimates(self, setup: Setup) -> None:
        choices, growth = self._fits.choices, self._growth
        choices.loss, choices.profile, choices.by_dataset, choices.freedoms = None, False, {}, {}
        self._projections.chosen_days, self._populations.typed, growth.chosen_times = {}, {}, {}
        self._fits.shown_series, self._fits.shows_all_dates = 0, False
        if setup.fit and self._has_all_data:
            self._choose_fit(setup, setup.fit)
        else:
            self._fits.fitting.clear()
        if setup.phases and self._has_all_data:
            first = self._opened[setup.data[0]]
            growth.infectious_days, growth.is_period_chosen = setup.phases.infectious_days, True
            key = (first.origin, first.choices.sheet, first.choices.where, first.choices.value)
            growth.chosen_times[key] = setup.phases.starts

    def _choose_fit(self, setup: Setup, fit: FitSetup) -> None:
        choices, model = self._fits.choices, setup.scenario.model
        first, *others = (self._opened[data] for data in setup.data)
        choices.loss = fit.loss
        for name in (*model.parameters, *model.compartments):
            choices.freedoms[model, name, None] = Freedom(name in fit.free)
        choices.freedoms[first] = Freedom(reporting_name(model, 0) in fit.free)
        for dataset in others:
            choices.of(dataset).is_added = True
        if fit.until:
            start = setup.scenario.start
            choices.of(first).span = (start.toordinal() if start else 0, fit.until.toordinal())
        if fit.days_ahead:
            self._projections.chosen_days["ahead"] = fit.days_ahead

    def _fingerprint(self) -> object:
        choices, growth, datasets = self._fits.choices, self._growth, self._session.datasets
        series = [
            (dataset in datasets.items, dataset is datasets.selected, dataset.choices, astuple(choices.of(dataset)))
            for dataset in self._opened.values()
        ]
        tables = (choices.freedoms, self._projections.chosen_days, self._populations.typed, growth.chosen_times)
        return self._session.state.scenario, series, choices.loss, growth.infectious_days, [{**one} for one in tables]


def _source_of(data: Data, files: Mapping[WantedFile, Path]) -> Source | None:
    if isinstance(data.source, Source):
        return replace(data.source, name=str(data.name))
    return Source(files[data.source], name=str(data.name)) if data.source in files else None
