"""The coming weeks: a forecast of the selected series, with its back-test beside it."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QBoxLayout, QCheckBox

from core.data.choices import Source
from core.estimate.forecast.result import Backtest
from core.estimate.forecast.tables import forecast_columns, skill_columns, trial_columns
from core.i18n import tr
from core.resources import RESOURCES
from gui.forecast import forecast_wording as wording
from gui.forecast.backtest_panel import BacktestPanel
from gui.forecast.forecast_controls import ForecastControls
from gui.forecast.forecast_figures import backtest_figure, fan_figure, place_text
from gui.formatting import number_text
from gui.page import Page, Tables
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.scale import scaled
from gui.state.estimate.forecasts import Forecasts, SeriesForecast
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import (
    SIDE_WIDTH,
    STRETCH,
    button,
    card,
    column,
    combo,
    holder,
    label,
    row,
    scrolling,
    show_text,
    side_scroller,
)
from gui.widgets.key_figure import KeyFigure
from gui.widgets.notices import Notices
from gui.widgets.series_picker import SeriesPicker
from gui.widgets.snug_table import SnugTable

_WIDE = 1280  # enough for the table and the past forecasts side by side


class ForecastPage(Page):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self.state = session.part(Forecasts)
        self._drawn: object = None
        self.example = button(tr("Try an example"), self._open_example)
        self.controls, self.backtest = ForecastControls(self.state), BacktestPanel(self.state)
        choices = side_scroller(column(self.controls, self.backtest, STRETCH))
        side = holder(column(SeriesPicker(session), self.example, choices, grow=2))
        side.setFixedWidth(scaled(SIDE_WIDTH))

        self.first, self.last, self.score, self.coverage = (KeyFigure() for _ in range(4))
        self.notices = Notices()
        self.log_axis, self.lead = QCheckBox(tr("Log scale")), combo(tr("Weeks ahead of the past forecasts"))
        self.lead.setMinimumContentsLength(11)
        self.fan = KeyedCard(tr("Forecast of weekly totals"), theme, self.log_axis)
        self.past = KeyedCard(tr("Past forecasts"), theme, self.lead)
        self.cards = [self.fan, self.past]
        for plot, height in ((self.fan, 230), (self.past, 200)):
            plot.setMinimumHeight(height)
            Readout(plot.canvas, theme, self._place_text)
        self.table, self.method = SnugTable(tr("Forecast of weekly totals")), label(role="muted", wrap=True)
        self.numbers = card(column(self.table, self.method, STRETCH, spacing=2))
        self._lower = row(self.numbers, self.past)
        figures = row(self.first, self.last, self.score, self.coverage)
        self._results = results = column(figures, self.notices, self.fan, self._lower)
        results.setStretch(2, 5)
        self.setLayout(row(side, scrolling(holder(results)), spacing=8, grow=1))

        self.log_axis.clicked.connect(self.state.set_log_axis)
        self.lead.activated.connect(self._take_lead)
        self.watch(self.state.changed)

    def refresh(self) -> None:
        self.state.compute()
        computation, backtest = self.state.outlook, self.state.backtest.current
        # While the next result is a moment away, the last one stays, so that nothing flickers.
        outlook = None if computation.staleness else computation.result
        self.example.setVisible(not self.session.datasets.items)
        self.controls.show_choices()
        self.backtest.show_backtest()
        self.log_axis.setChecked(self.state.log_axis)
        self._show_figures(outlook, backtest)
        self._show_words(outlook, backtest)
        self._draw(outlook, backtest)
        self.fan.set_veil(self.session.datasets.lack or computation.staleness, opaque=True)
        self.past.setVisible(outlook is not None and self.state.backtest.result is not None)
        self._results.setStretch(3, 0 if self.past.isHidden() else 4)
        self.past.set_veil(self.state.backtest.staleness)
        self.cards = [self.fan, self.past] if outlook and backtest else [self.fan]

    def resizeEvent(self, event: QResizeEvent) -> None:
        is_wide, directions = self.width() >= scaled(_WIDE), QBoxLayout.Direction
        self._lower.setDirection(directions.LeftToRight if is_wide else directions.TopToBottom)
        for place in (0, 1):
            self._lower.setStretch(place, int(is_wide or place))

    def tables(self) -> Tables:
        outlook, backtest = self.state.latest
        tables = {tr("Forecast of weekly totals"): forecast_columns(outlook.forecast)} if outlook else {}
        if backtest:
            tables |= {tr("Back-test scores"): skill_columns(backtest), tr("Past forecasts"): trial_columns(backtest)}
        return tables

    def subject(self) -> str:
        outlook = self.state.outlook.current
        return f"{tr('Forecast')} {outlook.name} {outlook.forecast.origin}" if outlook else tr("Forecast")

    def is_catching_up(self) -> bool:
        return self.state.outlook.busy

    def _show_figures(self, outlook: SeriesForecast | None, backtest: Backtest | None) -> None:
        weeks = outlook.forecast.weeks if outlook else ()
        self.last.setVisible(len(weeks) != 1)
        for figure, place, heading in ((self.first, 0, tr("First week")), (self.last, -1, tr("Last week forecast"))):
            if outlook:
                week = weeks[place]
                figure.show_figure(
                    f"{tr('Week ending')} {wording.time_text(week.end, outlook.series)}",
                    number_text(week.median, 3),
                    f"{wording.interval_name(95)}: {wording.interval_text(week, 95)}",
                )
            else:
                figure.show_figure(heading)
        score, coverage = tr("Back-test score"), tr("Inside the 95% interval")
        if backtest:
            skill = backtest.overall
            self.score.show_figure(score, wording.score_text(skill), tr("under 1 is better"))
            checks = tr("of {count} past forecasts", count=skill.forecasts)
            self.coverage.show_figure(coverage, wording.coverage_text(skill, 95), checks)
        else:
            self.score.show_figure(score, detail=tr("not tested yet"))
            self.coverage.show_figure(coverage, detail=tr("not tested yet"))

    def _show_words(self, outlook: SeriesForecast | None, backtest: Backtest | None) -> None:
        warnings = list(outlook.warnings) if outlook else []
        if outlook and backtest:
            warnings = [*([backtest.verdict] if backtest.overall.is_worse else []), *warnings, *backtest.warnings]
        self.notices.show_notices(warnings)
        self.numbers.setVisible(outlook is not None)
        if outlook:
            forecast = outlook.forecast
            self.table.show_rows(*wording.forecast_rows(outlook))
            show_text(self.method, wording.method_text(forecast))

    def _draw(self, outlook: SeriesForecast | None, backtest: Backtest | None) -> None:
        drawn = (outlook, backtest, self.state.log_axis, self.state.shown_lead)
        if outlook is None or drawn == self._drawn:
            return
        self._drawn = drawn
        self.fan.show_figure(fan_figure(outlook, backtest, self.state.log_axis))
        if backtest:
            leads = [ahead for ahead, _ in backtest.by_week]
            shown = min(leads, key=lambda ahead: abs(ahead - self.state.shown_lead))
            self.lead.clear()
            for ahead in leads:
                self.lead.addItem(tr("{weeks} ahead", weeks=wording.weeks_text(ahead)), ahead)
            self.lead.setCurrentIndex(leads.index(shown))
            self.past.show_figure(backtest_figure(outlook, backtest, shown, self.state.log_axis))

    def _take_lead(self, index: int) -> None:
        self.state.show_lead(self.lead.itemData(index))

    def _place_text(self, place: float) -> str:
        outlook = self.state.outlook.result
        return place_text(place, outlook.series) if outlook else ""

    def _open_example(self) -> None:
        name = tr("Synthetic weekly cases (invented)")
        self.session.datasets.add(Source(RESOURCES / "examples" / "synthetic_weekly.csv", name=name))
