"""A page that shows what is computed in the background from the scenario, and veils it while it is stale."""

from datetime import date
from typing import Any

from PySide6.QtGui import QHideEvent

from gui.formatting import moment_text
from gui.page import Page
from gui.plots.card import PlotCard
from gui.state.computation import Computation
from gui.state.session import Session


class ComputedPage(Page):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._computations: tuple[Computation[Any], ...] = ()
        self._is_refreshing = False
        self.watch(session.state.changed, session.state.rejection_changed, session.state.drag_ended)

    @property
    def first_date(self) -> date | None:
        """The date of day 0, if time axes show dates."""
        return self.session.start_of(self.session.state.scenario) if self.session.date_axis else None

    def moment(self, day: float) -> str:
        return moment_text(day, self.first_date)

    def depend_on(self, *computations: Computation[Any]) -> None:
        self._computations = computations
        self.watch(*(computation.changed for computation in computations))

    def request(self) -> None:
        """Asks for what the page shows."""

    def show_results(self) -> None:
        raise NotImplementedError

    def refresh(self) -> None:
        if not self._is_refreshing:  # a request signals a change of its own
            self._is_refreshing = True
            try:
                self.request()
                self.show_results()
            finally:
                self._is_refreshing = False

    def is_catching_up(self) -> bool:
        return self.session.results.busy or any(computation.busy for computation in self._computations)

    def hideEvent(self, event: QHideEvent) -> None:
        """Work for a page that was left would slow the sliders of the next."""
        for computation in self._computations:
            if computation.busy and not event.spontaneous():
                computation.clear()

    def veil(self, computation: Computation[Any], *cards: PlotCard, refusal: object = None) -> None:
        reason = refusal or (self.session.results.staleness if self.session.state.rejected else computation.staleness)
        for card in cards:
            card.set_veil(reason, opaque=computation.result is None)
