"""The Explore workspace."""

from PySide6.QtGui import QResizeEvent

from core.i18n import tr
from gui.explore.eigenvalue_map import EigenvalueCard
from gui.explore.phase_portrait import PhasePortraitCard
from gui.explore.side_panel import SidePanel
from gui.explore.summary import Summary
from gui.explore.time_bar import TimeBar
from gui.explore.time_series import TimeSeriesCard
from gui.export.results_table import results_columns
from gui.page import Page, Tables
from gui.scale import scaled
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import column, row

_TALL_ENOUGH = 620


class ExploreWorkspace(Page):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self.panel = SidePanel(session, theme)
        self.summary = Summary(session)
        self.time_series = TimeSeriesCard(session, theme)
        self.phase_portrait = PhasePortraitCard(session, theme)
        self.eigenvalues = EigenvalueCard(session, theme)
        self.time_bar = TimeBar(session, theme)
        self.cards = [self.time_series, self.phase_portrait, self.eigenvalues]

        lower = row(self.phase_portrait, self.eigenvalues, spacing=8, grow=0)
        lower.setStretch(1, 1)
        self._plots = column(self.summary, self.time_series, lower, self.time_bar, spacing=8)
        self._plots.setStretch(2, 3)
        self.setLayout(row(self.panel, self._plots, spacing=8, margin=8, grow=1))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """Where room is short, the time series comes first."""
        self._plots.setStretch(1, 4 if self.height() < scaled(_TALL_ENOUGH) else 3)

    def tables(self) -> Tables:
        return {tr("Time series"): results_columns(self.session)} if self.session.results.is_current else {}

    def is_catching_up(self) -> bool:
        return self.session.results.busy
