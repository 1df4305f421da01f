"""What lets the user check a reading: the raw table, and the quality findings."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QFrame, QScrollArea, QTableView

from core.data.result import Finding, Preview, Severity
from core.i18n import tr
from gui.widgets.basic import STRETCH, clear, column, holder, label

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class _PreviewModel(QAbstractTableModel):
    preview = Preview()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return len(self.preview.rows)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return len(self.preview.header)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return self.preview.rows[index.row()][index.column()] if role == Qt.ItemDataRole.DisplayRole else None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_name = role == Qt.ItemDataRole.DisplayRole and orientation == Qt.Orientation.Horizontal
        return self.preview.header[section] if is_name else None


class RawTable(QTableView):
    def __init__(self) -> None:
        super().__init__()
        self._cells = _PreviewModel(self)
        self.setModel(self._cells)
        self.setAccessibleName(tr("The file's first rows"))
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(21)

    def show_preview(self, preview: Preview) -> None:
        if preview == self._cells.preview:
            return
        self._cells.beginResetModel()
        self._cells.preview = preview
        self._cells.endResetModel()
        for index, name in enumerate(preview.header[:40]):
            widest = max(name, *(cells[index] for cells in preview.rows[:20]), "", key=len)
            self.setColumnWidth(index, min(self.fontMetrics().horizontalAdvance(widest) + 24, 220))


class FindingsList(QScrollArea):
    def __init__(self) -> None:
        super().__init__(widgetResizable=True)
        self.setAccessibleName(tr("Findings"))
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list = column(spacing=3)
        self.setWidget(holder(column(self._list, STRETCH)))

    def show_findings(self, findings: tuple[Finding, ...], has_series: bool) -> None:
        clear(self._list)
        for finding in sorted(findings, key=lambda finding: finding.severity is not Severity.WARNING):
            is_warning = finding.severity is Severity.WARNING
            self._add(f"{'⚠' if is_warning else '•'} {finding.message}", "warning" if is_warning else "")
        if has_series and not findings:
            self._add(tr("Brote found nothing unusual, and skipped no rows."), "")

    def _add(self, text: str, role: str) -> None:
        line = label(text, role, wrap=True)
        line.setMargin(4)
        line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._list.addWidget(line)
