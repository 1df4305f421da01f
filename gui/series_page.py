"""What the pages that estimate something from a series have in common."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from PySide6.QtWidgets import QLayout, QWidget

from core.data.result import Finding, Severity
from core.data.series import Series
from core.estimate.counts import left_out_notes
from core.i18n import tr
from gui.page import Page
from gui.plots.card import KeyedCard
from gui.plots.readout import Readout
from gui.scale import scaled
from gui.series_time import time_text
from gui.state.computation import Computation
from gui.state.estimate.incomplete import complete_series
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import SIDE_WIDTH, STRETCH, Part, column, holder, row, side_scroller
from gui.widgets.number_row import NumberRow
from gui.widgets.remarks import Remarks
from gui.widgets.series_picker import SeriesPicker


class SeriesPage(Page):
    """Choices at the side, under the series; results beside them, over their remarks."""

    def __init__(self, session: Session, theme: Theme, computation: Computation[Any]) -> None:
        super().__init__(session)
        self.theme, self.picker, self.remarks = theme, SeriesPicker(session), Remarks()
        self._computation = computation
        self.watch(session.datasets.changed, session.state.changed)

    def arrange(self, choices: Sequence[Part], foot: Sequence[Part], results: QLayout) -> None:
        side = holder(column(self.picker, side_scroller(column(*choices, STRETCH)), *foot, grow=1))
        side.setFixedWidth(scaled(SIDE_WIDTH))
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
    def whole_series(self) -> Series | None:
        return self.session.datasets.selected.series if self.session.datasets.selected else None

    @property
    def used_series(self) -> Series | None:
        return complete_series(self.session.datasets.selected)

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
        """A backlog or a gap changes every estimate, so they are repeated here."""
        series, part = self.whole_series, self.used_series
        notes = left_out_notes(series, part) if series and part else []
        return [*notes, *(finding.message for finding in self.data_findings())]

    def data_findings(self) -> list[Finding]:
        """The reader's warnings, but for those on values that are not used."""
        dataset, part = self.session.datasets.selected, self.used_series
        findings = dataset.reading.findings if dataset and dataset.reading else ()
        last = part.dates[-1].item() if part and part.dates is not None else date.max
        return [one for one in findings if one.severity is Severity.WARNING and min(one.dates, default=last) <= last]

    def _heading(self, day: float) -> str:
        result = self._computation.result
        return time_text(result.calendar, day) if result else ""
