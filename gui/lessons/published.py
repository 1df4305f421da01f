"""A paper's numbers beside Brote's."""

import csv
from decimal import Decimal

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QGridLayout

from core.csv_output import csv_bytes
from core.i18n import tr
from core.lessons.lesson import Published
from core.lessons.situation import Outcome
from gui.formatting import number_text
from gui.lessons.prose import NO_VALUE, flowing, paragraph, value_text
from gui.lessons.running import Lessons, Run
from gui.lessons.tasks import Task
from gui.scale import scaled
from gui.widgets.basic import button, column, label, set_role, show_text

_FEWEST_DIGITS, _MOST_DIGITS = 3, 7


def _digits(row: Published) -> int:
    """One more than the paper prints, so that its rounding shows."""
    printed = len(Decimal(repr(row.value or 0.0)).normalize().as_tuple().digits)
    return min(max(printed + 1, _FEWEST_DIGITS), _MOST_DIGITS)


def _printed(row: Published) -> str:
    return tr("not given") if row.value is None else number_text(row.value, _MOST_DIGITS)


class PublishedTable(Task):
    def __init__(self, lessons: Lessons, run: Run) -> None:
        super().__init__(lessons, run)
        self._stage, self._rows = run.stage, run.step.published
        self.computed = [label(role="heading") for _ in self._rows]
        self.marks = [label() for _ in self._rows]
        self.reasons = [paragraph(role="muted") for _ in self._rows]
        grid, right = QGridLayout(), Qt.AlignmentFlag.AlignRight
        grid.setVerticalSpacing(2)
        grid.addWidget(label(tr("Published"), "muted"), 0, 0)
        grid.addWidget(label("Brote", "muted"), 0, 1)
        for place, row in enumerate(self._rows):
            top = 1 + 4 * place
            grid.setRowMinimumHeight(top, scaled(6))
            grid.addWidget(paragraph(f"{row.label} ({row.place})" if row.place else row.label), top + 1, 0, 1, 3)
            grid.addWidget(label(_printed(row), "muted" if row.value is None else "heading"), top + 2, 0)
            grid.addWidget(self.computed[place], top + 2, 1)
            grid.addWidget(self.marks[place], top + 2, 2, right)
            grid.addWidget(self.reasons[place], top + 3, 0, 1, 3)
        for place in range(3):
            grid.setColumnStretch(place, 1)
        self.copy = button(tr("Copy these numbers"), self._copy)
        self.setLayout(column(grid, self.verdict, self.copy, margin=scaled(8)))

    def show_outcome(self, outcome: Outcome | None) -> bool:
        """The reasons are about the paper's values, so they go when the user tries others."""
        is_intact = self._stage.is_intact
        for row, computed, mark, reason in zip(self._rows, self.computed, self.marks, self.reasons, strict=True):
            value = outcome.values.get(row.formula) if outcome else None
            agrees = value is not None and row.agrees(value)
            computed.setText(value_text(outcome, row.formula, _digits(row)))
            set_role(mark, "right" if agrees else "wrong")
            is_compared = value is not None and row.value is not None
            show_text(mark, is_compared and (f"✓ {tr('agrees')}" if agrees else f"≠ {tr('differs')}"))
            show_text(reason, is_intact and value is not None and not agrees and flowing(row.reason))
        set_role(self.verdict, "wrong")
        show_text(self.verdict, not is_intact and tr("Brote's column follows your changes, not the paper's values."))
        self.copy.setEnabled(any(computed.text() != NO_VALUE for computed in self.computed))
        return is_intact

    def _copy(self) -> None:
        cells = [
            (row.label, row.place, _printed(row), computed.text(), reason.text())
            for row, computed, reason in zip(self._rows, self.computed, self.reasons, strict=True)
        ]
        rows = [[" ".join(str(cell).split()) for cell in line] for line in cells]
        # By way of CSV, which keeps a spreadsheet from taking a text for a formula.
        lines = csv.reader(csv_bytes(["", "", tr("Published"), "Brote", ""], rows).decode().splitlines())
        QApplication.clipboard().setText("\n".join(map("\t".join, lines)))
