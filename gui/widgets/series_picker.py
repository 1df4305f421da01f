"""Chooses among the open series, on the pages that work on one."""

from PySide6.QtWidgets import QWidget

from core.i18n import tr
from gui.state.session import Session
from gui.widgets.basic import button, column, combo, label, row, show_text, tooltip


class SeriesPicker(QWidget):
    """It shows and sets `session.datasets.selected`, so every page works on the same series."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._datasets = session.datasets
        self.box = combo(tr("Series"))
        self.to_data = button("", lambda: session.workspace_requested.emit("data"))
        self.problem = label(role="muted", wrap=True)
        self.setLayout(column(row(self.box, self.to_data, grow=0), self.problem, spacing=2))
        self.box.activated.connect(self._choose)
        self._datasets.changed.connect(self._show)
        self._show()

    def _show(self) -> None:
        items, selected = self._datasets.items, self._datasets.selected
        names = [dataset.name for dataset in items] or [tr("No series is open")]
        if names != [self.box.itemText(index) for index in range(self.box.count())]:
            self.box.clear()
            self.box.addItems(names)
        self.box.setCurrentIndex(items.index(selected) if selected else 0)
        self.box.setEnabled(bool(items))
        self.box.setToolTip(tooltip(self.box.currentText()))
        self.to_data.setText(tr("Adjust…") if items else tr("Open…"))
        self.to_data.setToolTip(tooltip(tr("Go to the Data tab")))
        show_text(self.problem, self._datasets.lack if items else "")

    def _choose(self, index: int) -> None:
        self._datasets.select(self._datasets.items[index])
