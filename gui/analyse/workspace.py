"""The Analyse workspace."""

from PySide6.QtWidgets import QWidget

from core.i18n import tr
from gui.analyse.bifurcation_page import BifurcationPage
from gui.analyse.equilibria_page import EquilibriaPage
from gui.analyse.map_page import MapPage
from gui.analyse.phase_page import PhasePage
from gui.analyse.r0_page import R0Page
from gui.analyse.sweep_page import SweepPage
from gui.explore.side_panel import SidePanel
from gui.page import MakePage, PagedWorkspace
from gui.state.session import Session
from gui.theme import Theme


class AnalyseWorkspace(PagedWorkspace):
    def __init__(self, session: Session, theme: Theme) -> None:
        pages: list[tuple[str, MakePage]] = [
            ("R₀", R0Page),
            (tr("Equilibria"), EquilibriaPage),
            (tr("Phase portrait"), PhasePage),
            (tr("Bifurcations"), BifurcationPage),
            (tr("Map"), MapPage),
            (tr("Sweep"), SweepPage),
        ]
        super().__init__(session, theme, tr("Analyse"), pages)

    def side_panel(self) -> QWidget:
        self.panel = SidePanel(self.session, self.theme)
        return self.panel
