"""The session's fits. Other workspaces read `session.part(Fits).latest`, and follow `changed`."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.data.series import Series
from core.errors import InputError
from core.estimate.fit.population import people_in, total_of
from core.estimate.fit.problem import FitProblem
from core.estimate.fit.result import Fit, Sketch, ranked
from core.estimate.fit.tables import Ranking
from core.model.scenario import Scenario
from core.plan.uncertainty.settings import is_fitted
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.estimate.fit_choices import FitChoices
from gui.state.estimate.populations import Populations
from gui.state.session import Session

_MOST_KEPT = 40


def fit_job(problem: FitProblem, show: Callable[[Sketch], None] | None, progress: Progress) -> Fit:
    from core.estimate.fit.fitting import fit_model  # SciPy loads on the worker

    return fit_model(problem, progress, show)


def _refuse(error: InputError, progress: Progress) -> Fit:
    raise error


class Fits(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.choices = FitChoices(session)
        self.fitting: Computation[Fit] = Computation(self)
        self.latest: Fit | None = None  # the last that finished, whatever was chosen since
        self.shown_series = 0  # 0 for all, else its number
        self.shows_all_dates = False
        self._session = session
        self.kept_fits: dict[object, Fit] = {}
        self.fitting.changed.connect(self._keep)
        session.part(Populations).changed.connect(self.changed)

    def request(self) -> None:
        if (series := self.choices.series) is None:
            self.fitting.clear()
            return
        try:
            problem = self.choices.problem(series)
        except InputError as error:
            self.fitting.request(error.message, partial(_refuse, error))
        else:
            key = _essentials(problem)
            self.fitting.request(key, partial(fit_job, problem, self.fitting.publisher(key)))

    @property
    def kept(self) -> tuple[Fit, ...]:
        """The latest is last."""
        return tuple(self.kept_fits.values())

    def adopt(self, fit: Fit) -> None:
        """One from a project, which is not fitted again while it answers what is chosen."""
        self.fitting.adopt(_essentials(fit.prepared.problem), fit)

    def ranking(self, fit: Fit) -> Ranking:
        return ranked(self.kept_fits.values(), fit)

    @property
    def is_applied(self) -> bool:
        fit = self.fitting.current
        return fit is not None and fit.scenario == self._session.state.scenario

    def apply(self) -> None:
        """Makes the fitted values the scenario, and has Explore compare each series as the fit did."""
        fit, series = self.fitting.current, self.choices.series
        if fit and series:
            self.edit(series, fit.scenario)
            for dataset, curve in zip(self.choices.datasets, fit.curves, strict=True):
                dataset.compare_with(curve.observed.target.key)

    def edit(self, series: Series, scenario: Scenario) -> None:
        """`scenario` starts on the fit's day 0."""
        self.choices.pin_dates(series, scenario.preset)
        self._session.state.edit(scenario)

    def _keep(self) -> None:
        if (fit := self.fitting.current) and fit is not self.latest:
            self.latest = fit
            row = (fit.data, fit.scenario.model, tuple(one.key for one in fit.estimates), fit.loss)
            self.kept_fits.pop(row, None)
            self.kept_fits = dict([*self.kept_fits.items(), (row, fit)][-_MOST_KEPT:])
        self.changed.emit()


def _essentials(problem: FitProblem) -> object:
    """All but the starting values of what is free, so that taking up a fit's values does not start another."""
    scenario, free = problem.scenario, {(one.name, one.day) for one in problem.free}
    first = people_in(scenario.model)[0]
    values = {**scenario.parameters, **scenario.initial, first: total_of(scenario)}
    fixed = {name: f"{value:.12g}" for name, value in values.items() if (name, None) not in free}
    changes = {change for change in scenario.changes if (change.parameter, change.day) not in free}
    return {**vars(problem), "scenario": (scenario.model, scenario.start, fixed, changes)}


def fit_behind(session: Session) -> Fit | None:
    """The fit from which the baseline has its values."""
    fit = session.part(Fits).latest
    return fit if fit and is_fitted(session.state.scenario, fit) else None
