"""Opens the dialog that saves a figure or a table, or copies a figure, and tells how it went."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from core.csv_output import Column
from core.errors import InputError
from core.i18n import tr
from gui.export.dialogs import FigureDialog, TableDialog
from gui.export.figure_files import PageSize, figure_image
from gui.export.folder import file_stem
from gui.plots.card import PlotCard
from gui.settings import Settings


class Exporter(QObject):
    reported = Signal(str)

    def __init__(self, window: QWidget, settings: Settings) -> None:
        super().__init__(window)
        self._window, self._settings = window, settings

    def save_figure(self, cards: list[PlotCard], first: PlotCard | None, name: str) -> None:
        figures = {card.title: figure for card in cards if (figure := card.exportable())}
        if figures and first:
            self._open(FigureDialog(self._window, self._settings, file_stem(f"brote {name}"), figures, first.title))
        else:
            self._refuse()

    def save_table(self, tables: Mapping[str, list[Column]], name: str) -> None:
        if tables:
            self._open(TableDialog(self._window, self._settings, file_stem(f"brote {name}"), tables))
        else:
            self._refuse()

    def copy_figure(self, card: PlotCard | None) -> None:
        if card is None or (figure := card.exportable()) is None:
            self._refuse()
            return
        try:
            QApplication.clipboard().setImage(figure_image(figure, PageSize(dpi=192)))
            self.reported.emit(tr("Copied to the clipboard: {title}", title=card.title))
        except InputError as error:
            self.reported.emit(str(error))

    def _open(self, dialog: FigureDialog | TableDialog) -> None:
        dialog.saved.connect(self._confirm)
        dialog.open()

    def _confirm(self, path: Path) -> None:
        self.reported.emit(tr("Saved: {path}", path=path))

    def _refuse(self) -> None:
        self.reported.emit(tr("There is no up-to-date result to export. Wait for it, or correct what is marked."))
