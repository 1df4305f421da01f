"""The Forecast workspace."""

from core.i18n import tr
from gui.forecast.assimilation_page import AssimilationPage
from gui.forecast.forecast_page import ForecastPage
from gui.forecast.projection_page import ProjectionPage
from gui.forecast.rt_page import RtPage
from gui.page import MakePage, PagedWorkspace
from gui.state.session import Session
from gui.theme import Theme


class ForecastWorkspace(PagedWorkspace):
    def __init__(self, session: Session, theme: Theme) -> None:
        pages: list[tuple[str, MakePage]] = [
            (tr("The coming weeks"), ForecastPage),
            (tr("R(t) from cases"), RtPage),
            (tr("Project a fit"), ProjectionPage),
            (tr("Track transmission"), AssimilationPage),
        ]
        super().__init__(session, theme, tr("Forecast"), pages)
