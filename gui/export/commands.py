"""The export commands of the page on view."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QApplication

from gui.export.exporter import Exporter
from gui.page import Page
from gui.plots.card import PlotCard
from gui.widgets.number_field import NumberField


def commit_typing() -> None:
    """A shortcut may come straight after typing."""
    if isinstance(field := QApplication.focusWidget(), NumberField):
        field.commit()


class ExportCommands(QObject):
    """An export is held back until the result matches the fields."""

    def __init__(self, exporter: Exporter, page_on_view: Callable[[], Page]) -> None:
        super().__init__(exporter)
        self._exporter, self._page = exporter, page_on_view
        self._waiting: tuple[Page, Callable[[Page], None]] | None = None
        self._timer = QTimer(self, singleShot=True, interval=30)
        self._timer.timeout.connect(self._resume)

    @property
    def is_waiting(self) -> bool:
        return self._waiting is not None

    def adopt(self, page: Page) -> None:
        for card in page.cards:
            card.export_requested.connect(self._save_card)
            card.copy_requested.connect(self._copy_card)

    def save_figure(self) -> None:
        self._save_card(None)

    def copy_figure(self) -> None:
        self._copy_card(None)

    def save_table(self) -> None:
        self._when_ready(lambda page: self._exporter.save_table(page.tables(), page.subject()))

    def forget(self) -> None:
        self._waiting = None

    def _save_card(self, card: PlotCard | None) -> None:
        self._when_ready(lambda page: self._exporter.save_figure(page.cards, card or _main_card(page), page.subject()))

    def _copy_card(self, card: PlotCard | None) -> None:
        self._when_ready(lambda page: self._exporter.copy_figure(card or _main_card(page)))

    def _when_ready(self, export: Callable[[Page], None]) -> None:
        commit_typing()
        self._waiting = (self._page(), export)
        self._resume()

    def _resume(self) -> None:
        waiting, self._waiting = self._waiting, None
        if waiting and waiting[0] is self._page():
            if waiting[0].is_catching_up():
                self._waiting = waiting
                self._timer.start()
            else:
                waiting[1](waiting[0])


def _main_card(page: Page) -> PlotCard | None:
    return page.cards[0] if page.cards else None
