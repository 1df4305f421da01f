"""The Explore workspace."""

from PySide6.QtWidgets import QWidget

from gui.explore.eigenvalue_map import EigenvalueCard
from gui.explore.phase_portrait import PhasePortraitCard
from gui.explore.side_panel import SidePanel
from gui.explore.summary import Summary
from gui.explore.time_bar import TimeBar
from gui.explore.time_series import TimeSeriesCard
from gui.plots.card import PlotCard
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import column, row


class ExploreWorkspace(QWidget):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self.panel = SidePanel(session, theme)
        self.summary = Summary(session)
        self.time_series = TimeSeriesCard(session, theme)
        self.phase_portrait = PhasePortraitCard(session, theme)
        self.eigenvalues = EigenvalueCard(session, theme)
        self.time_bar = TimeBar(session, theme)
        self.cards: list[PlotCard] = [self.time_series, self.phase_portrait, self.eigenvalues]

        lower = row(self.phase_portrait, self.eigenvalues, spacing=8, grow=0)
        lower.setStretch(1, 1)
        plots = column(self.summary, self.time_series, lower, self.time_bar, spacing=8)
        plots.setStretch(1, 4)
        plots.setStretch(2, 3)
        self.setLayout(row(self.panel, plots, spacing=8, margin=8, grow=1))
