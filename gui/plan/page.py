"""What the pages that judge plans against a capacity share."""

from PySide6.QtCore import SignalInstance

from gui.formatting import moment_text
from gui.page import Page
from gui.plan.baseline_card import BaselineCard
from gui.plan.watch_bar import WatchBar
from gui.state.estimate.fits import Fits
from gui.state.plan.baseline import shown_start
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.refusals import Refusals


class PlanPage(Page):
    def __init__(self, session: Session, theme: Theme, title: str) -> None:
        super().__init__(session)
        self._title = title
        self.baseline, self.watch_bar = BaselineCard(session, theme), WatchBar(session)

    def follow(self, changed: SignalInstance) -> None:
        """Once the fields are laid out: refreshes when the page's own state or the baseline changes."""
        session, self.refusals = self.session, Refusals(self)
        self.watch(changed, self.refusals.changed, session.state.changed, session.datasets.changed)
        self.watch(session.part(Fits).changed)

    def show_baseline(self) -> None:
        self.baseline.show_baseline()
        self.watch_bar.show_watch()

    def subject(self) -> str:
        return f"{super().subject()} {self._title}"

    def moment(self, day: float) -> str:
        return moment_text(day, shown_start(self.session))
