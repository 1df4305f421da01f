"""The dialogs that save a figure or a table. Each stays open, with the reason, if saving fails."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QFormLayout, QLabel, QLayout, QRadioButton, QSpinBox, QWidget

from core.csv_output import Column, CsvForm, columns_csv
from core.errors import InputError
from core.files import write_file
from core.i18n import tr
from gui.export.figure_files import FORMATS, PageSize, figure_bytes, figure_image
from gui.file_dialogs import ask_where_to_save
from gui.formatting import decimal_mark
from gui.plots.figure import Figure
from gui.settings import Settings
from gui.widgets.basic import STRETCH, button, column, combo, holder, label, row, show_text

_PREVIEW = (560, 340)


def preferred_csv_form(settings: Settings) -> CsvForm:
    usual = CsvForm.EXCEL_COMMA if decimal_mark() == "," else CsvForm.EXCEL_POINT
    return CsvForm[settings.choice("csv_form", CsvForm.__members__, usual.name)]


class _SaveDialog(QDialog):
    saved = Signal(Path)

    def __init__(self, parent: QWidget, title: str, settings: Settings, stem: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._settings, self._stem = settings, stem
        self.problem = label(role="error", wrap=True)
        self.problem.hide()
        self.save = button(tr("Save…"), self._save, "primary")
        self.save.setDefault(True)

    def lay_out(self, body: QLayout) -> None:
        buttons = row(STRETCH, button(tr("Cancel"), self.reject), self.save)
        self.setLayout(column(body, self.problem, buttons, margin=12, spacing=10))

    def content(self) -> tuple[bytes, str]:
        """The file and its suffix."""
        raise NotImplementedError

    def _save(self) -> None:
        try:
            content, suffix = self.content()
            if path := ask_where_to_save(self, self._settings, self._stem, suffix):
                write_file(path, content)
                self.saved.emit(path)
                self.accept()
        except InputError as error:
            show_text(self.problem, error)


class FigureDialog(_SaveDialog):
    def __init__(
        self, parent: QWidget, settings: Settings, stem: str, figures: Mapping[str, Figure], first: str
    ) -> None:
        super().__init__(parent, tr("Export a figure"), settings, stem)
        self._figures, usual = figures, PageSize()
        self.plot, self.file_format = combo(tr("Plot")), combo(tr("Format"))
        self.plot.addItems(list(figures))
        self.plot.setCurrentText(first)
        self.plot.setMinimumContentsLength(20)
        for name, text in zip(FORMATS, (tr("PNG (image)"), tr("SVG (vector)"), tr("PDF (vector)")), strict=True):
            self.file_format.addItem(text, name)
        form = QFormLayout()
        form.addRow(tr("Plot"), self.plot)
        form.addRow(tr("Format"), self.file_format)
        self.width_cm = self._add_number(form, tr("Width (cm)"), 8, 120, round(usual.width_cm))
        self.height_cm = self._add_number(form, tr("Height (cm)"), 6, 120, round(usual.height_cm))
        self.dpi = self._add_number(form, tr("Resolution (DPI)"), 50, 1200, usual.dpi)
        self.pixels = label(role="muted")
        form.addRow("", self.pixels)
        self.preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self.preview.setAccessibleName(tr("Preview"))
        self.preview.setFixedSize(*_PREVIEW)
        self.lay_out(row(form, self.preview, spacing=16))
        self.plot.currentIndexChanged.connect(self._show)
        self.file_format.currentIndexChanged.connect(self._show)
        self._show()

    def content(self) -> tuple[bytes, str]:
        file_format = self.file_format.currentData()
        return figure_bytes(
            self._figures[self.plot.currentText()], self._page(self.dpi.value()), file_format
        ), file_format

    def _add_number(self, form: QFormLayout, name: str, low: int, high: int, value: int) -> QSpinBox:
        field = QSpinBox(minimum=low, maximum=high, value=value)
        field.setAccessibleName(name)
        field.valueChanged.connect(self._show)
        form.addRow(name, field)
        return field

    def _page(self, dpi: int) -> PageSize:
        return PageSize(self.width_cm.value(), self.height_cm.value(), dpi)

    def _show(self) -> None:
        is_image, page = self.file_format.currentData() == "png", self._page(self.dpi.value())
        size, at_100 = page.pixels(page.dpi), page.pixels(100)
        self.dpi.setEnabled(is_image)
        self.pixels.setText(
            tr("{width} × {height} pixels", width=size.width(), height=size.height()) if is_image else ""
        )
        fit = min(_PREVIEW[0] / at_100.width(), _PREVIEW[1] / at_100.height()) * self.devicePixelRatioF()
        try:
            picture = QPixmap.fromImage(
                figure_image(self._figures[self.plot.currentText()], self._page(int(100 * fit)))
            )
            picture.setDevicePixelRatio(self.devicePixelRatioF())
            self.preview.setPixmap(picture)
            self.problem.hide()
        except InputError as error:
            self.preview.clear()
            show_text(self.problem, error)


class TableDialog(_SaveDialog):
    def __init__(self, parent: QWidget, settings: Settings, stem: str, tables: Mapping[str, list[Column]]) -> None:
        super().__init__(parent, tr("Save as CSV"), settings, stem)
        self._tables = tables
        self.table = combo(tr("Table"))
        self.table.addItems(list(tables))
        self.options = {
            CsvForm.EXCEL_COMMA: QRadioButton(tr("Excel with a decimal comma: 1234,5 (Spain, most of South America)")),
            CsvForm.EXCEL_POINT: QRadioButton(tr("Excel with a decimal point: 1234.5 (Mexico, Central America, USA)")),
            CsvForm.STANDARD: QRadioButton(tr("Plain CSV, for R, Python and other programs")),
        }
        chosen = self.options[preferred_csv_form(settings)]
        chosen.setChecked(True)
        self.contents = label(role="muted", wrap=True)
        which = holder(row(label(tr("Table"), "heading"), self.table, grow=1))
        question = label(tr("Which program will open the file?"), "heading")
        self.lay_out(column(which, question, *self.options.values(), self.contents))
        which.setVisible(len(tables) > 1)
        self.table.currentIndexChanged.connect(self._describe)
        self._describe()
        chosen.setFocus()

    def content(self) -> tuple[bytes, str]:
        form = next(form for form, option in self.options.items() if option.isChecked())
        self._settings.set("csv_form", form.name)
        return columns_csv(self._tables[self.table.currentText()], form), "csv"

    def _describe(self) -> None:
        columns = self._tables[self.table.currentText()]
        names = ", ".join(name for name, _ in columns[:30]) + (", …" if len(columns) > 30 else "")
        self.contents.setText(tr("{count} rows, with the columns {names}.", count=len(columns[0][1]), names=names))
