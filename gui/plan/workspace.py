"""The Plan workspace."""

from core.i18n import tr
from gui.page import MakePage, PagedWorkspace
from gui.plan.chance.page import ChancePage
from gui.plan.control.late_page import LatePage
from gui.plan.control.shortest_page import ShortestPage
from gui.plan.least_effort.page import LeastEffortPage
from gui.plan.scenarios.page import ScenariosPage
from gui.plan.uncertainty.page import UncertaintyPage
from gui.state.session import Session
from gui.theme import Theme


class PlanWorkspace(PagedWorkspace):
    def __init__(self, session: Session, theme: Theme) -> None:
        pages: list[tuple[str, MakePage]] = [
            (tr("Scenarios"), ScenariosPage),
            (tr("Least effort"), LeastEffortPage),
            (tr("Uncertainty"), UncertaintyPage),
            (tr("Chance"), ChancePage),
            (tr("Shortest intervention"), ShortestPage),
            (tr("Late information"), LatePage),
        ]
        super().__init__(session, theme, tr("Plan"), pages)
