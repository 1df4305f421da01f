"""What lets the user check a reading: the raw table, and the quality findings."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtWidgets import QAbstractItemView, QListWidget, QListWidgetItem, QStyle, QTableView

from core.data.result import Finding, Preview, Severity
from core.i18n import tr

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


class FindingsList(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(tr("Findings"))
        self.setWordWrap(True)
        self.setSpacing(2)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListWidget.ResizeMode.Adjust)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)

    def show_findings(self, findings: tuple[Finding, ...], has_series: bool) -> None:
        icons = QStyle.StandardPixmap
        self.clear()
        for finding in sorted(findings, key=lambda finding: finding.severity is not Severity.WARNING):
            is_warning = finding.severity is Severity.WARNING
            icon = self.style().standardIcon(
                icons.SP_MessageBoxWarning if is_warning else icons.SP_MessageBoxInformation
            )
            QListWidgetItem(icon, str(finding.message), self)
        if has_series and not findings:
            self.addItem(tr("Brote found nothing unusual, and skipped no rows."))
