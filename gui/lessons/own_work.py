"""The user's work, set aside while a lesson uses the session."""

from core.lessons.lesson import FIRST_PAGE
from gui.project.keeping import put, taken
from gui.state.analyses import Analyses
from gui.state.estimate.fits import Fits
from gui.state.estimate.growth import GrowthState
from gui.state.estimate.populations import Populations
from gui.state.estimate.projection import Projections
from gui.state.paths import OtherPaths
from gui.state.session import Session


class OwnWork:
    """It holds the very objects, so a lesson must replace each of these choices, and never alter one."""

    def __init__(self, session: Session) -> None:
        self._session, fits = session, session.part(Fits)
        borrowed = (
            (session, ("views", "log_axis", "date_axis", "workspace", "open_pages", "models_used")),
            (session.part(Analyses), ("by_baseline",)),
            (session.part(OtherPaths), ("starts",)),
            (fits, ("latest", "kept_fits", "shown_series", "shows_all_dates")),
            (fits.choices, ("loss", "profile", "by_dataset", "freedoms")),
            (session.part(Projections), ("chosen_days",)),
            (session.part(GrowthState), ("chosen_times", "infectious_days", "is_period_chosen")),
            (session.part(Populations), ("typed",)),
        )
        self._choices = [(owner, taken(owner, names)) for owner, names in borrowed]
        self._scenario, self._cursor = session.state.scenario, session.results.wanted_cursor
        self._selected, self._fit = session.datasets.selected, fits.fitting.current
        self._shown = [dataset for dataset in session.datasets.items if dataset.shown]
        session.open_pages, session.models_used = dict(session.open_pages), dict(session.models_used)
        put(fits, {"kept_fits": {}}, ["kept_fits"])  # a lesson's fits are not to be ranked or saved with the user's
        for dataset in self._shown:
            dataset.set_shown(False)

    def give_back(self, keep_scenario: bool) -> None:
        """With `keep_scenario`, the user's own stays in the history of Undo."""
        session, datasets, fits = self._session, self._session.datasets, self._session.part(Fits)
        fits.fitting.clear()
        if not keep_scenario:
            session.state.edit(self._scenario)
        for owner, choices in self._choices:
            put(owner, choices, list(choices))
        for dataset in self._shown:
            if dataset in datasets.items:
                dataset.set_shown(True)
        if self._selected and self._selected in datasets.items:
            datasets.select(self._selected)
        if keep_scenario:
            model = session.state.scenario.model
            session.workspace, session.models_used[model.id], session.part(OtherPaths).starts = FIRST_PAGE, model, ()
            return
        if self._cursor is not None:
            session.results.move_cursor(self._cursor)
        if self._fit:
            fits.adopt(self._fit)
