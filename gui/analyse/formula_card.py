"""Typeset formulas, with their matrices in numbers."""

from collections.abc import Sequence

from PySide6.QtWidgets import QApplication, QFrame, QSizePolicy

from core.analysis.dynamics import Array
from core.i18n import tr
from core.model.symbols import symbol_text
from gui.formatting import number_text
from gui.state.computation import Computation
from gui.state.formulas import Typeset
from gui.state.session import Session
from gui.widgets.basic import STRETCH, column, flat_button, holder, label, row, scrolling, show_text
from gui.widgets.equations import Formulas
from gui.widgets.result_table import ResultTable

_MOST_ROWS = 60  # more would stall the window; the CSV has them all


class FormulaCard(QFrame):
    def __init__(self, session: Session, title: str, side_by_side: bool = False) -> None:
        super().__init__()
        self._session, self._latex = session, ""
        self.formulas, self.notes = Formulas(title), label(role="muted", wrap=True)
        self.notes.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.numbers = ResultTable(tr("{title}, in numbers", title=title))
        self.copy = flat_button(tr("Copy LaTeX"), self._copy)
        beside = row(column(self.numbers, STRETCH), self.formulas, STRETCH, spacing=24) if side_by_side else None
        content = holder(beside or column(self.formulas, self.numbers, STRETCH))
        area = scrolling(content)
        content.setAutoFillBackground(False)
        area.viewport().setAutoFillBackground(False)
        layout = column(row(label(title, "heading"), STRETCH, self.copy), area, self.notes, spacing=2, grow=1)
        layout.setContentsMargins(10, 4, 6, 4)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)

    def show_formulas(self, computation: Computation[Typeset], explanation: str) -> None:
        result = computation.result if not computation.problem else None
        self._latex = result.latex if result else ""
        self.formulas.show_images(result.images if result else [])
        self.formulas.setAccessibleDescription(result.text if result else "")
        self.copy.setEnabled(bool(self._latex))
        notes = [explanation, *(result.notes if result else [computation.staleness or ""])]
        show_text(self.notes, " ".join(map(str, notes)).strip())

    def show_numbers(self, names: Sequence[str], matrices: dict[str, Array]) -> None:
        symbols = [symbol_text(name) for name in names]
        rows = [
            [title if index == 0 else "", symbol, *map(number_text, cells)]
            for title, matrix in (matrices.items() if len(names) * len(matrices) <= _MOST_ROWS else ())
            for index, (symbol, cells) in enumerate(zip(symbols, matrix.tolist(), strict=True))
        ]
        self.numbers.show_rows(["", "", *symbols], rows, words=(0, 1))
        self.numbers.resizeColumnsToContents()
        self.numbers.setFixedSize(self.numbers.horizontalHeader().length() + 4, self.numbers.height_for(len(rows)))
        self.numbers.setVisible(bool(rows))

    def _copy(self) -> None:
        QApplication.clipboard().setText(self._latex)
        self._session.announced.emit(tr("Copied to the clipboard: {title}", title="LaTeX"))
