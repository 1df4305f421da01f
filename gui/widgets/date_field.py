"""A date that may be left out."""

from datetime import date

from PySide6.QtCore import QDate, Signal
from PySide6.QtWidgets import QCheckBox, QDateEdit, QWidget

from core.i18n import tr
from core.model.scenario import EARLIEST_START, LATEST_START
from gui.formatting import calendar_locale
from gui.widgets.basic import STRETCH, ignore_wheel, row


class OptionalDate(QWidget):
    chosen = Signal(object)  # a date, or None

    def __init__(self, name: str) -> None:
        super().__init__()
        self.check = QCheckBox(name)
        self.field = QDateEdit()
        self.field.setCalendarPopup(True)
        self.field.setLocale(calendar_locale())
        self.field.setDisplayFormat("yyyy-MM-dd")
        self.field.setKeyboardTracking(False)
        self.field.setDateRange(_qt_date(EARLIEST_START), _qt_date(LATEST_START))
        self.field.setAccessibleName(name)
        self.field.setToolTip(tr("Year-month-day"))
        ignore_wheel(self.field)
        self.setLayout(row(self.check, STRETCH, self.field))
        self.check.clicked.connect(self._announce)
        self.field.dateChanged.connect(self._announce)

    def show_date(self, day: date | None, suggestion: date | None = None) -> None:
        self.check.setChecked(day is not None)
        self.field.setEnabled(day is not None)
        shown = _qt_date(day or suggestion or date.today())
        if shown != self.field.date():
            self.field.blockSignals(True)
            self.field.setDate(shown)
            self.field.blockSignals(False)

    def _announce(self) -> None:
        self.chosen.emit(self.field.date().toPython() if self.check.isChecked() else None)


def _qt_date(day: date) -> QDate:
    return QDate(day.year, day.month, day.day)
