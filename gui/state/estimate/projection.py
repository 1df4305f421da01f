"""The projection of the present fit, and its check on dates that are held out."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal

from core.errors import InputError
from core.estimate.fit.outlook import Projection, check_days
from core.estimate.fit.problem import holding_out, last_data_day
from core.estimate.fit.result import Fit
from core.i18n import msg
from core.progress import Progress
from gui.state.computation import Computation
from gui.state.estimate.fits import Fits, fit_job
from gui.state.session import Session

_USUAL_DAYS = 60
_HELD_SHARE = 0.25


def _project(fit: Fit, days: float, progress: Progress) -> Projection:
    from core.estimate.fit.projection import project  # SciPy loads on the worker

    return project(fit, days, progress)


def _check(fit: Fit, days: float, progress: Progress) -> Projection:
    try:
        problem = replace(holding_out(fit.prepared.problem, days), profile=False)
        shorter = fit_job(problem, None, lambda done: progress(done / 2))
    except InputError as error:
        raise InputError(
            msg("{problem} {remedy}", problem=error.message, remedy=msg("Or hold out fewer days."))
        ) from None
    return _project(shorter, fit.last_day - shorter.last_day, lambda done: progress((1 + done) / 2))


def has_later_values(fit: Fit) -> bool:
    return last_data_day(fit.prepared.problem) > fit.last_day


class Projections(QObject):
    changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.fits = session.part(Fits)
        self.ahead: Computation[Projection] = Computation(self)
        self.check: Computation[Projection] = Computation(self)  # of a second fit, without the last days
        self.chosen_days: dict[str, float] = {}
        for source in (self.fits, self.ahead, self.check):
            source.changed.connect(self.changed)

    def days_ahead(self, fit: Fit) -> float:
        return self.chosen_days.get("ahead", _share_of(fit, 1.0))

    def days_held(self, fit: Fit) -> float:
        return self.chosen_days.get("held", _share_of(fit, _HELD_SHARE))

    def choose(self, which: str, days: float) -> None:
        check_days(days)
        self.chosen_days[which] = days
        self.changed.emit()

    def request(self) -> None:
        self.fits.request()
        fit = self.fits.fitting.current
        if fit is None:
            self.ahead.clear()
        else:
            self.ahead.request((fit, self.days_ahead(fit)), partial(_project, fit, self.days_ahead(fit)))
        if fit is None or has_later_values(fit):
            self.check.clear()
        else:
            self.check.request((fit, self.days_held(fit)), partial(_check, fit, self.days_held(fit)))


def _share_of(fit: Fit, share: float) -> float:
    """Of the fitted days, up to the usual number, and no less than a reporting period."""
    period = max(points.step for points in fit.prepared.points)
    return float(round(max(period + 0.49, min(_USUAL_DAYS, share * (fit.last_day - fit.first_day + period)))))
