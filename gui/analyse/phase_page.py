"""The phase portrait at full size."""

from core.analysis import tables
from core.csv_output import Column
from core.i18n import tr
from gui.analyse.page import AnalysisPage
from gui.explore.phase_portrait import PhasePortraitCard
from gui.explore.time_bar import TimeBar
from gui.page import Tables
from gui.state.paths import OtherPaths
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import button, column, label, row

_SPREAD = ((0.15, 0.8), (0.4, 0.55), (0.65, 0.3), (0.9, 0.8), (0.55, 0.1), (0.3, 0.2))  # shares of the view


class PhasePage(AnalysisPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self._paths = session.part(OtherPaths)
        self.portrait = PhasePortraitCard(session, theme, roomy=True)
        self.hint = label(role="muted", wrap=True)
        self.more = button(tr("Add several paths"), self._add_several)
        self.cards = [self.portrait]
        self.setLayout(
            column(row(self.hint, self.more, grow=0), self.portrait, TimeBar(session, theme), spacing=8, grow=1)
        )
        self.watch(session.results.updated, session.results.spectrum_updated)

    def show_results(self) -> None:
        hint = tr("Click to start another path there. Drag the ring to move the initial values.")
        if self.session.state.scenario.state_delays:
            hint += " " + tr("No arrows: with delays, the direction depends on the past.")
        self.hint.setText(hint)
        self.more.setEnabled(self.portrait.plane is not None)

    def is_catching_up(self) -> bool:
        return self.session.results.busy or self._paths.runs.busy

    def tables(self) -> Tables:
        results = self.session.results
        if results.exploration is None or not results.is_current or not (found := results.search.complete):
            return {}
        runs = [results.exploration.trajectory, *(self._paths.runs.current or [])]
        offered: dict[str, list[Column]] = {tr("Paths"): tables.path_columns(runs)}
        if field := self.portrait.field:
            axes = self.session.view_of(self.session.state.scenario.model).phase_axes
            offered |= {
                tr("Direction field"): tables.field_columns(field, *axes),
                tr("Nullclines"): tables.nullcline_columns(field, *axes),
            }
        return offered | {tr("Equilibria"): tables.equilibrium_columns(found)}

    def _add_several(self) -> None:
        if plane := self.portrait.plane:
            (left, right), (bottom, top) = self.portrait.canvas.spans()
            self._paths.add(*((plane, left + x * (right - left), bottom + y * (top - bottom)) for x, y in _SPREAD))
