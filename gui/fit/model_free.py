"""What to estimate: each value is either fixed, or free between two bounds."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QMenu, QPushButton, QSizePolicy, QWidget

from core.data.series import Series
from core.errors import InputError
from core.estimate.counts import Calendar
from core.estimate.fit.population import TOTAL, balanced, people_in
from core.estimate.fit.problem import Free
from core.estimate.fit.unknowns import Role, Unknown, check_reporting, unknown_for
from core.i18n import tr
from core.model.model import Change, Model
from core.model.symbols import symbol_text
from gui.captions import named
from gui.fit.model_series import DayField
from gui.state.estimate.fit_choices import FitChoices, Freedom
from gui.state.estimate.fits import Fits
from gui.state.session import Session
from gui.widgets.basic import clear, column, flat_button, holder, label, literal, row, tooltip
from gui.widgets.number_row import NumberRow


class FreeRow(QWidget):
    def __init__(self, session: Session, unknown: Unknown) -> None:
        super().__init__()
        self._fits = session.part(Fits)
        self._choices, self.free = self._fits.choices, unknown.free
        model, name = self._choices.model, unknown.free.name
        title, explanation = _described(model, unknown)
        self.tick = QCheckBox(literal(title))
        self.tick.setAccessibleName(tr("Estimate {name}", name=title))
        self.tick.setToolTip(tooltip(explanation or title))
        self.tick.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.value = NumberRow("=", self._fix, tr("It stays at this value unless it is ticked."), 96)
        self.low = NumberRow(tr("between"), partial(self._bound, "low"), tr("Lower bound of {name}", name=title), 84)
        self.high = NumberRow(tr("and"), partial(self._bound, "high"), tr("Upper bound of {name}", name=title), 96)
        self.value.field.setAccessibleName(title)
        self.low.field.setAccessibleName(tr("Lower bound of {name}", name=title))
        self.high.field.setAccessibleName(tr("Upper bound of {name}", name=title))
        for number in (self.value, self.low, self.high):
            number.field.counts_people = unknown.role is Role.INITIAL
        self._follows_population = name in (people_in(model)[0], TOTAL) and unknown.role is not Role.PIECE
        self._remark = label(tr("set by the population"), "muted")
        self._bounds = holder(row(self.low, self.high, grow=0))
        self._bounds.setContentsMargins(20, 0, 0, 0)
        top = row(self.tick, grow=0)
        self.day = DayField(tr("Date of the change")) if unknown.role is Role.PIECE else None
        if self.day:
            self.remove = flat_button("×", partial(self._change, None), tr("Remove this change"))
            top.addWidget(self.day)
            top.addWidget(self.remove)
            self.day.chosen.connect(self.move_to)
        self.setLayout(column(top, self._bounds, spacing=2))
        for fixed in (self.value, self._remark):
            (self.layout() if self.day else top).addWidget(fixed)  # type: ignore[union-attr]
        self.value.setContentsMargins(20 if self.day else 0, 0, 0, 0)
        self.tick.clicked.connect(self._set_free)

    def show_unknown(self, series: Series, unknown: Unknown, value: float) -> None:
        self.free, is_free = (
            Free(unknown.free.name, unknown.free.day),
            self._choices.freedom(series, unknown.free).is_free,
        )
        self.tick.setChecked(is_free)
        self._bounds.setVisible(is_free)
        self.value.setVisible(not is_free and not self._follows_population)
        self._remark.setVisible(not is_free and self._follows_population)
        # A hidden field is emptied, so that what it refused does not hold the page up.
        self.value.show_value(None if is_free else value)
        self.low.show_value(unknown.low if is_free else None)
        self.high.show_value(unknown.high if is_free else None)
        if self.day and self.free.day:
            zero, last = self._choices.day_zero(series), self._choices.span(series)[1]
            self.day.show_day(Calendar.of(series), zero + self.free.day, (zero + 1, last - 1))

    def move_to(self, day: float) -> None:
        """`day` is counted as the series counts them."""
        if series := self._choices.series:
            zero, last = self._choices.day_zero(series), self._choices.span(series)[1]
            moved = replace(self.free, day=min(max(round(day), zero + 1), last - 1) - zero)
            if moved not in self._choices.candidates(series):
                self._choices.set_freedom(series, moved, self._choices.freedom(series, self.free))
                self._change({"day": moved.day})
            self._fits.changed.emit()

    def _set_free(self, is_free: bool) -> None:
        if series := self._choices.series:
            self._choices.set_freedom(
                series, self.free, replace(self._choices.freedom(series, self.free), is_free=is_free)
            )
            self._fits.changed.emit()

    def _bound(self, end: str, value: float) -> None:
        if series := self._choices.series:
            freedom = replace(self._choices.freedom(series, self.free), **{end: value})  # type: ignore[arg-type]
            _unknown_maker(self._choices, series)(replace(self.free, low=freedom.low, high=freedom.high))
            self._choices.set_freedom(series, self.free, freedom)
            self._fits.changed.emit()

    def _fix(self, value: float) -> None:
        if dataset := self._choices.reporter(self.free.name):
            check_reporting(value)
            self._choices.of(dataset).reporting = value
            self._fits.changed.emit()
        elif self.free.day:
            self._change({"value": value})
        elif series := self._choices.series:
            scenario = self._choices.scenario(series)
            self._fits.edit(series, scenario.with_values(balanced(scenario, {self.free.name: value})))

    def _change(self, fields: dict[str, float | None] | None) -> None:
        """Edits this row's scheduled change, or removes it."""
        if series := self._choices.series:
            scenario, changes = self._choices.dated_scenario(series), []
            for change in scenario.changes:
                if Free(change.parameter, change.day) != self.free:
                    changes.append(change)
                elif fields:
                    changes.append(replace(change, **fields))  # type: ignore[arg-type]
            self._fits.edit(series, replace(scenario, changes=tuple(changes)))


def _described(model: Model, unknown: Unknown) -> tuple[str, object]:
    name = unknown.free.name
    if unknown.role is Role.REPORTING:
        return str(unknown.label), tr("The share of the model's curve that the series counts.")
    if unknown.role is Role.PIECE:
        return tr("{name} from", name=symbol_text(name)), tr("Its value from this date on.")
    quantity = model.parameters.get(name) or model.compartments[name]
    title = " · ".join(str(part) for part in (unknown.label, quantity.label) if part)
    return title, f"{title}. {quantity.help}" if quantity.help else ""


def _unknown_maker(choices: FitChoices, series: Series) -> Callable[[Free], Unknown]:
    try:
        scenario = choices.scenario(series)
    except InputError:  # too small a population: the page says so
        scenario = choices.dated_scenario(series)
    return partial(unknown_for, scenario, reporting=[choices.of(dataset).reporting for dataset in choices.datasets])


class FreeValues(QWidget):
    validity_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._fits = session, session.part(Fits)
        self._built: object = None
        self.rows: list[FreeRow] = []
        self._list = column(spacing=4)
        self.add = QPushButton(tr("Let a parameter change on a date"), autoDefault=False)
        self._menu = QMenu(self.add)
        self.add.setMenu(self._menu)
        self.setLayout(column(self._list, self.add))

    def show_values(self, series: Series) -> None:
        choices = self._fits.choices
        candidates, unknown_of = choices.candidates(series), _unknown_maker(choices, series)
        plain = [unknown_of(free) for free in candidates]
        if (subject := (choices.model, [(free.name, free.day is None) for free in candidates])) != self._built:
            self._built = subject
            self._build(plain)
        for line, unknown in zip(self.rows, plain, strict=True):
            freedom, bounded = choices.freedom(series, unknown.free), unknown
            with suppress(InputError):  # a default bound has moved past a typed one: the page says so
                bounded = unknown_of(replace(unknown.free, low=freedom.low, high=freedom.high))
            line.show_unknown(series, bounded, unknown.guess)

    def _build(self, unknowns: list[Unknown]) -> None:
        for number in self.findChildren(NumberRow):
            number.is_rejected = False  # it is deleted only later
        clear(self._list)
        self.rows = [FreeRow(self._session, unknown) for unknown in unknowns]
        for line in self.rows:
            self._list.addWidget(line)
            for number in line.findChildren(NumberRow):
                number.validity_changed.connect(self.validity_changed)
        self._menu.clear()
        model = self._fits.choices.model
        for name, quantity in model.parameters.items():
            if name not in model.delay_parameters:
                self._menu.addAction(literal(named(name, quantity.label)), partial(self._add_change, name))
        self.add.setVisible(not self._menu.isEmpty())

    def _add_change(self, name: str) -> None:
        """In the middle of the longest stretch without one."""
        choices = self._fits.choices
        if series := choices.series:
            scenario, (first, last) = choices.dated_scenario(series), choices.span(series)
            days = [free.day for free in choices.candidates(series) if free.name == name and free.day]
            edges = sorted([choices.lead(series), *days, last - first + choices.lead(series)])
            start, end = max(pairwise(edges), key=lambda pair: pair[1] - pair[0])
            if start < (day := float(round((start + end) / 2))) < end:
                choices.set_freedom(series, Free(name, day), Freedom(True))
                change = Change(name, day, float(scenario.parameter_at(name, day)))
                self._fits.edit(series, replace(scenario, changes=(*scenario.changes, change)))
