"""Which series are fitted, what each measures, and over which dates."""

from datetime import date
from functools import partial

from PySide6.QtCore import QDate, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QSizePolicy, QSpinBox, QWidget

from core.data.series import Series
from core.errors import InputError
from core.estimate.counts import Calendar
from core.estimate.fit.problem import is_flow, targets_of
from core.i18n import msg, tr
from gui.captions import curve_label, flow_label
from gui.formatting import calendar_locale
from gui.state.datasets import Dataset
from gui.state.estimate.fits import Fits
from gui.state.session import Session
from gui.widgets.basic import clear, column, combo, holder, ignore_wheel, label, literal, row, tooltip
from gui.widgets.number_row import NumberRow

_LONGEST_LEAD = 3650


class Measures(QWidget):
    """The model's curve for the selected series, and a tick for each other one."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._datasets, self._fits = session.datasets, session.part(Fits)
        self._built: object = None
        self.boxes: dict[Dataset, QComboBox] = {}
        self.ticks: dict[Dataset, QCheckBox] = {}
        self._rows = column(spacing=4)
        self.setLayout(self._rows)

    def show_choices(self) -> None:
        choices, selected = self._fits.choices, self._datasets.selected
        datasets = sorted(self._datasets.items, key=lambda dataset: dataset is not selected)
        if (subject := (choices.model, [(one, one.name) for one in datasets])) != self._built:
            self._built, self.boxes, self.ticks = subject, {}, {}
            clear(self._rows)
            for dataset in datasets:
                self._add(dataset, dataset is selected)
        for dataset, box in self.boxes.items():
            target = choices.target(dataset)
            box.setCurrentIndex(box.findData(target.name) if target else -1)
        for dataset, tick in self.ticks.items():
            tick.setChecked(choices.of(dataset).is_added)
            if line := self.boxes[dataset].parentWidget():
                line.setVisible(tick.isChecked())

    def _add(self, dataset: Dataset, is_selected: bool) -> None:
        model = self._fits.choices.model
        if not is_selected:
            tick = self.ticks[dataset] = QCheckBox(literal(tr("Also fit: {name}", name=dataset.name)))
            tick.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            tick.setToolTip(tooltip(dataset.name))
            tick.clicked.connect(partial(self._tick, dataset))
            self._rows.addWidget(tick)
        box = self.boxes[dataset] = combo(tr("What “{name}” measures", name=dataset.name))
        box.setPlaceholderText(tr("Choose a curve…"))
        for name, target in targets_of(model).items():
            text = tr("{name} in each period", name=flow_label(model, name)) if is_flow(target) else ""
            box.addItem(text or curve_label(model, target), name)
        box.activated.connect(partial(self._choose, dataset))
        self._rows.addWidget(holder(row(label(tr("It measures")), box, grow=1)))

    def _tick(self, dataset: Dataset, *_: object) -> None:
        self._fits.choices.of(dataset).is_added = self.ticks[dataset].isChecked()
        self._fits.changed.emit()

    def _choose(self, dataset: Dataset, index: int) -> None:
        self._fits.choices.of(dataset).target = self.boxes[dataset].itemData(index)
        self._fits.changed.emit()


class DayField(QWidget):
    """A day, as a date or as the series' own number. It holds nothing outside its limits."""

    chosen = Signal(float)

    def __init__(self, name: str) -> None:
        super().__init__()
        self._calendar, self._shown = Calendar(0.0), object()
        self.date, self.number = QDateEdit(), QSpinBox()
        self.date.setCalendarPopup(True)
        self.date.setLocale(calendar_locale())
        self.date.setDisplayFormat("yyyy-MM-dd")
        self.date.setToolTip(tr("Year-month-day"))
        for field in (self.date, self.number):
            field.setAccessibleName(name)
            field.setKeyboardTracking(False)
            ignore_wheel(field)
        self.setLayout(row(self.date, self.number))
        self.date.hide()
        self.date.dateChanged.connect(self._announce)
        self.number.valueChanged.connect(self._announce)

    def show_day(self, calendar: Calendar, day: float, limits: tuple[float, float]) -> None:
        if (calendar, day, limits) == self._shown:  # or a result that arrives would undo what is being typed
            return
        self._calendar, self._shown = calendar, (calendar, day, limits)
        low, high, time = map(calendar.time_of, (*limits, day))
        self.blockSignals(True)
        if isinstance(low, date) and isinstance(high, date) and isinstance(time, date):
            first, last, now = (QDate(one.year, one.month, one.day) for one in (low, high, time))
            self.date.setDateRange(first, last)
            self.date.setDate(now)
        elif not (isinstance(low, date) or isinstance(high, date) or isinstance(time, date)):
            self.number.setRange(round(low), round(high))
            self.number.setValue(round(time))
        self.blockSignals(False)
        self.date.setVisible(calendar.start is not None)
        self.number.setVisible(calendar.start is None)

    def _announce(self) -> None:
        picked = self.date.date()
        time = date(picked.year(), picked.month(), picked.day()) if self._calendar.start else self.number.value()
        self.chosen.emit(self._calendar.day_of(time))


class Dates(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._fits = session, session.part(Fits)
        self.first, self.last = DayField(tr("First fitted date")), DayField(tr("Last fitted date"))
        self.lead = NumberRow(
            tr("Days that the model starts earlier"),
            self._choose_lead,
            tr("The initial values are those of day 0, which is this many days before the first fitted date."),
        )
        ends = row(label(tr("Dates")), self.first, label("–"), self.last)
        ends.setStretch(1, 1)
        ends.setStretch(3, 1)
        self.setLayout(
            column(ends, label(tr("Or drag the upright lines on the plot."), "muted", wrap=True), self.lead, spacing=4)
        )
        self.first.chosen.connect(partial(self.move_end, 0))
        self.last.chosen.connect(partial(self.move_end, 1))

    def show_dates(self, series: Series) -> None:
        calendar, (first, last) = Calendar.of(series), self._fits.choices.span(series)
        for field, day in ((self.first, first), (self.last, last)):
            field.show_day(calendar, day, (0.0, float(series.days[-1])))
        self.lead.show_value(self._fits.choices.lead(series))

    def move_end(self, end: int, day: float) -> None:
        """An end that passes the other takes its place."""
        choices = self._fits.choices
        if series := choices.series:
            if day != (other := choices.span(series)[1 - end]):
                choices.choose_span(series, *sorted((day, other)))
            self._fits.changed.emit()

    def _choose_lead(self, days: float) -> None:
        if not (0 <= days <= _LONGEST_LEAD and days == round(days)):
            raise InputError(msg("Give a whole number of days from 0 to {most}.", most=_LONGEST_LEAD))
        choices = self._fits.choices
        if choices.datasets:
            choices.of(choices.datasets[0]).leads[self._session.state.scenario.preset] = days
            self._fits.changed.emit()
