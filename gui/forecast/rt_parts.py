"""What the pages that estimate transmission from a series have in common."""

from collections.abc import Callable, Sequence
from datetime import date
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QLayout, QScrollArea, QWidget

from core.data.result import Finding, Severity
from core.estimate.rt.counts import Calendar
from core.i18n import tr
from gui.formatting import date_text, decimal_mark, number_text
from gui.page import Page
from gui.plots import rulers
from gui.plots.card import KeyedCard
from gui.plots.figure import Axis, padded
from gui.plots.readout import Readout
from gui.state.computation import Computation
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import SIDE_WIDTH, STRETCH, Part, column, holder, label, row, show_text, side_scroller, tooltip
from gui.widgets.notices import Notices
from gui.widgets.number_field import NumberField
from gui.widgets.series_picker import SeriesPicker


def time_axis(calendar: Calendar, first: float, last: float) -> Axis:
    if calendar.start:
        return Axis(tr("Date"), padded(first, last, 0.015), rulers.Calendar(start=calendar.start))
    return Axis(tr("Days since the first value"), padded(first, last, 0.015), rulers.Linear(abridged=False))


def period_title(days: float | None) -> str:
    if days is None:
        return tr("People")
    titles = {1.0: tr("Per day"), 7.0: tr("Per week")}
    return titles.get(days, tr("Per {days} days", days=number_text(days, 3)))


def time_text(calendar: Calendar, day: float) -> str:
    time = calendar.time_of(day)
    return date_text(time) if isinstance(time, date) else number_text(time)


def interval_text(low: float, high: float, write: Callable[[float], str]) -> str:
    return tr("{low} to {high}", low=write(low), high=write(high))


def decimals_text(value: float, places: int = 2) -> str:
    """With trailing zeros, so that a column lines up and an R of 1.00 does not pass for a round figure."""
    if abs(value) >= 1000:
        return number_text(round(value))
    return f"{round(value, places) + 0.0:.{places}f}".replace(".", decimal_mark()).replace("-", "−")


class NumberRow(QWidget):
    """A named number, with room below for the reason of a refusal."""

    validity_changed = Signal()

    def __init__(self, name: str, accept: Callable[[float], None], explanation: str, width: int = 70) -> None:
        super().__init__()
        self._accept, self._shown = accept, object()
        self.is_rejected = False
        problem = label(role="error", wrap=True)
        self.field = NumberField(name, self._take, problem, width)
        self.field.rejected.connect(self._reject)
        self.setToolTip(tooltip(explanation))
        self.setLayout(column(row(label(name, wrap=True), self.field, grow=0), problem, spacing=2))

    def show_value(self, value: float | None) -> None:
        """Only if it is new, or a result that arrives would wipe out what is being typed."""
        if value != self._shown:
            self._shown, self.is_rejected = value, False
            self.field.show_value(value or 0.0)
            if value is None:
                self.field.clear()

    def _take(self, value: float) -> None:
        self._accept(value)
        if self.is_rejected:
            self.is_rejected = False
            self.validity_changed.emit()

    def _reject(self) -> None:
        self.is_rejected = True
        self.validity_changed.emit()


def population_row(accept: Callable[[float], None], explanation: str) -> NumberRow:
    population = NumberRow(tr("Population"), accept, explanation, 120)
    population.field.counts_people = True
    population.field.setPlaceholderText(tr("not given"))
    return population


class Remarks(QScrollArea):
    """Warnings, then assumptions. As tall as they need, up to a share of the page; the rest scrolls."""

    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.warnings, self.assumptions = Notices(), label(role="muted", wrap=True)
        self.setAccessibleName(tr("Warnings and assumptions"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._content = holder(column(self.warnings, self.assumptions, STRETCH, spacing=4))
        self.setWidget(self._content)

    def show_remarks(self, warnings: Sequence[object], assumptions: Sequence[object]) -> None:
        self.warnings.show_notices(warnings)
        show_text(self.assumptions, "\n".join(map(str, assumptions)).strip())
        self.setVisible(bool(warnings or assumptions))
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def _fit(self) -> None:
        needed = self._content.heightForWidth(self.width() - self.verticalScrollBar().sizeHint().width())
        self.setFixedHeight(max(0, min(needed, round(0.17 * self.window().height()))))


class SeriesPage(Page):
    """Choices at the side, under the series; results beside them, over their remarks."""

    def __init__(self, session: Session, theme: Theme, computation: Computation[Any]) -> None:
        super().__init__(session)
        self.theme, self.picker, self.remarks = theme, SeriesPicker(session), Remarks()
        self._computation = computation
        self.watch(session.datasets.changed, session.state.changed)

    def arrange(self, choices: Sequence[Part], foot: Sequence[Part], results: QLayout) -> None:
        side = holder(column(self.picker, side_scroller(column(*choices, STRETCH)), *foot, grow=1))
        side.setFixedWidth(SIDE_WIDTH)
        self.setLayout(row(side, column(results, self.remarks, grow=0), spacing=8, grow=1))
        self.watch(*(number.validity_changed for number in self.findChildren(NumberRow)))

    def add_card(self, title: str, *controls: QWidget) -> KeyedCard:
        card = KeyedCard(title, self.theme, *controls)
        Readout(card.canvas, self.theme, self._heading)
        self.cards.append(card)
        return card

    def subject(self) -> str:
        return self.series_name

    def is_catching_up(self) -> bool:
        return self._computation.busy

    @property
    def series_name(self) -> str:
        """With the rows chosen, since one file may hold many regions."""
        dataset = self.session.datasets.selected
        return dataset.name if dataset else ""

    @property
    def is_rejected(self) -> bool:
        return any(number.is_rejected for number in self.findChildren(NumberRow))

    def veil_cards(self) -> None:
        """A failure hides the old result: it may be that of another series."""
        hindrance = self.session.datasets.lack or self._computation.problem
        rejection = self.is_rejected and tr("Out of date: correct the value marked in red")
        for place, card in enumerate(self.cards):
            text = hindrance or rejection or self._computation.staleness
            card.set_veil(text and (" " if place else text), opaque=bool(hindrance))
            if place:
                card.setVisible(not hindrance)
            elif isinstance(card, KeyedCard):
                card.key.setVisible(not hindrance)

    def data_warnings(self) -> list[object]:
        """Incomplete last days or a backlog change every estimate, so they are repeated here."""
        return [finding.message for finding in self.data_findings()]

    def data_findings(self) -> list[Finding]:
        dataset = self.session.datasets.selected
        findings = dataset.reading.findings if dataset and dataset.reading else ()
        return [finding for finding in findings if finding.severity is Severity.WARNING]

    def _heading(self, day: float) -> str:
        result = self._computation.result
        return time_text(result.calendar, day) if result else ""
