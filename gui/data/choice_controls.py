"""Controls that each edit one field of a dataset's `Choices`."""

from collections.abc import Sequence

from PySide6.QtWidgets import QCheckBox, QSpinBox, QWidget

from core.i18n import tr
from gui.data.wording import OPTIONS, option_text
from gui.scale import scaled
from gui.state.datasets import Dataset
from gui.widgets.basic import STRETCH, combo, ignore_wheel, label, row, tooltip


class Guess(QWidget):
    """A list whose first entry leaves the choice to Brote, and says what it chose."""

    def __init__(self, dataset: Dataset, field: str, name: str) -> None:
        super().__init__()
        self._dataset, self._field = dataset, field
        self._options: list[object] = []
        self.box, title = combo(name), label(name, wrap=True)
        title.setFixedWidth(scaled(104))
        self.setLayout(row(title, self.box, grow=1))
        self.box.activated.connect(self._choose)

    def show_options(self, options: Sequence[object] | None = None) -> None:
        reading, chosen = self._dataset.reading, getattr(self._dataset.choices, self._field)
        guessed = getattr(reading.used, self._field) if reading and chosen is None else None
        self._options = [None, *(OPTIONS[self._field] if options is None else options)]
        if chosen not in self._options:
            self._options.append(chosen)
        automatic = tr("Automatic") if guessed is None else tr("Auto: {guess}", guess=option_text(self._field, guessed))
        self.box.clear()
        self.box.addItems([automatic, *(option_text(self._field, option) for option in self._options[1:])])
        self.box.setCurrentIndex(self._options.index(chosen))
        self.box.setToolTip(tooltip(self.box.currentText()))
        self.setVisible(len(self._options) > 1 or (self._dataset.is_detached and guessed is not None))

    def _choose(self, index: int) -> None:
        self._dataset.choose(**{self._field: self._options[index]})


class Switch(QCheckBox):
    def __init__(self, dataset: Dataset, field: str, name: str) -> None:
        super().__init__(name)
        self._dataset, self._field = dataset, field
        self.clicked.connect(self._choose)

    def show_choice(self) -> None:
        self.setChecked(getattr(self._dataset.choices, self._field))

    def _choose(self, on: bool) -> None:
        self._dataset.choose(**{self._field: on})


class OptionalCount(QWidget):
    """A whole number that applies only while its box is ticked. Changing the number ticks it."""

    def __init__(self, dataset: Dataset, field: str, name: str, limits: tuple[int, int], usual: int) -> None:
        super().__init__()
        self._dataset, self._field = dataset, field
        self.check = QCheckBox(name)
        self.count = QSpinBox(minimum=limits[0], maximum=limits[1], value=usual)
        self.count.setKeyboardTracking(False)
        self.count.setAccessibleName(name)
        self.count.setFixedWidth(scaled(72))
        ignore_wheel(self.count)
        self.setLayout(row(self.check, STRETCH, self.count))
        self.check.clicked.connect(self._switch)
        self.count.valueChanged.connect(self._choose)

    def show_choice(self) -> None:
        chosen, reading = getattr(self._dataset.choices, self._field), self._dataset.reading
        self.check.setChecked(chosen is not None)
        shown = chosen or (reading and not self._dataset.worker.busy and getattr(reading.used, self._field))
        if shown and shown != self.count.value():
            self.count.blockSignals(True)
            self.count.setValue(shown)
            self.count.blockSignals(False)

    def _switch(self, on: bool) -> None:
        self._choose(self.count.value() if on else None)

    def _choose(self, count: int | None) -> None:
        self._dataset.choose(**{self._field: count})
