"""Chooses a region, or rows by any other column."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QLineEdit, QListWidget, QListWidgetItem, QWidget

from core.data.result import Filter
from core.i18n import tr
from core.names import fold
from gui.data.wording import option_text
from gui.scale import scaled
from gui.state.datasets import Dataset
from gui.widgets.basic import column, combo, label, pass_arrows, row

_VALUE = Qt.ItemDataRole.UserRole
_MOST_LISTED = 2000


class RowPicker(QWidget):
    def __init__(self, dataset: Dataset) -> None:
        super().__init__()
        self._dataset = dataset
        self._filters: tuple[Filter, ...] = ()
        self.by = combo(tr("Column to choose rows by"))
        self.search = QLineEdit(placeholderText=tr("Search"), clearButtonEnabled=True)
        self.search.setAccessibleName(tr("Search for a region"))
        self.values = QListWidget()
        self.values.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.values.setUniformItemSizes(True)
        self.values.setAccessibleName(tr("Regions"))
        self.values.setToolTip(tr("Hold Ctrl to add several together."))
        self.values.setFixedHeight(scaled(112))
        self.active = label(role="muted", wrap=True)
        heading = row(label(tr("Region or group"), "heading"), self.by, grow=1)
        self.setLayout(column(heading, self.search, self.values, self.active, spacing=4))

        self.by.activated.connect(self._change_column)
        self.search.textChanged.connect(self._list_values)
        self.search.returnPressed.connect(self._choose_first_match)
        pass_arrows(self.search, self.values)
        self.values.itemSelectionChanged.connect(self._choose)

    def show_dataset(self) -> None:
        dataset = self._dataset
        filters = dataset.reading.filters if dataset.reading else ()
        if filters != self._filters:
            self._filters, current = filters, self.by.currentText()
            self.by.clear()
            self.by.addItems([item.column for item in filters])
            self.by.setCurrentIndex(max(self.by.findText(current), 0))
            self._list_values()
        for control in (self.by, self.search, self.values):
            control.setVisible(bool(filters))
        self._mark_chosen()
        where = dataset.choices.where
        self.active.setText(tr("Rows in use: {rows}", rows=option_text("where", where) if where else tr("All")))

    def _change_column(self) -> None:
        self.search.clear()
        self._list_values()

    def _list_values(self) -> None:
        if not self._filters:
            return
        listed, typed = self._filters[self.by.currentIndex()], self.search.text().strip()
        sought = fold(typed)
        found = sorted((value for value in listed.values if sought in fold(value)), key=lambda v: fold(v) != sought)
        entries: list[tuple[str, str | None]] = [(value or tr("(empty)"), value) for value in found[:_MOST_LISTED]]
        if not typed:
            entries.insert(0, (tr("All"), None))
        elif not listed.complete and sought not in map(fold, found):
            entries.append((tr("Look for “{text}” in the whole file", text=typed), typed))
        self.values.blockSignals(True)
        self.values.clear()
        for text, value in entries:
            QListWidgetItem(text, self.values).setData(_VALUE, value)
        self.values.blockSignals(False)
        self._mark_chosen()

    def _mark_chosen(self) -> None:
        chosen = {value for name, value in self._dataset.choices.where if name == self.by.currentText()}
        self.values.blockSignals(True)
        for item in map(self.values.item, range(self.values.count())):
            item.setSelected(item.data(_VALUE) in (chosen or [None]))
        self.values.blockSignals(False)

    def _choose_first_match(self) -> None:
        if self.values.count() and not self.values.selectedItems():
            self.values.setCurrentRow(0)

    def _choose(self) -> None:
        name = self.by.currentText()
        others = [(other, value) for other, value in self._dataset.choices.where if other != name]
        picked = [(name, item.data(_VALUE)) for item in self.values.selectedItems() if item.data(_VALUE) is not None]
        self._dataset.choose(where=(*others, *picked))
