"""The Fit workspace."""

from core.i18n import tr
from gui.fit.growth_page import GrowthPage
from gui.fit.model_fit_page import ModelFitPage
from gui.page import MakePage, PagedWorkspace
from gui.state.session import Session
from gui.theme import Theme


class FitWorkspace(PagedWorkspace):
    def __init__(self, session: Session, theme: Theme) -> None:
        pages: list[tuple[str, MakePage]] = [(tr("Fit a model"), ModelFitPage), (tr("Growth by phases"), GrowthPage)]
        super().__init__(session, theme, tr("Fit"), pages)
