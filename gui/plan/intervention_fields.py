"""The fields of one intervention: how much, from when and until when."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from PySide6.QtWidgets import QLabel, QWidget

from core.errors import InputError
from core.i18n import tr
from core.model.scenario import Scenario
from core.plan.interventions.days import read_day
from core.plan.interventions.plans import Intervention, Kind
from gui.captions import named
from gui.formatting import date_of, decimal_mark, unit_text
from gui.widgets.basic import STRETCH, column, combo, label, row, show_choices, tooltip
from gui.widgets.number_field import NumberField

_WIDTH = 94


class DayField(NumberField):
    """Takes a day or a date, and shows a date where the run has them."""

    def __init__(self, name: str, accept: Callable[[float | None], None], problem: QLabel) -> None:
        super().__init__(name, accept, problem, _WIDTH)
        self._take = accept
        self._day: float | None = None
        self._start: date | None = None

    def show_day(self, day: float | None, start: date | None) -> None:
        self._day, self._start = day, start
        self.show_value(day or 0.0)
        if day is None or (start and not day % 1):
            self.setText(date_of(day, start).isoformat() if start and day is not None else "")

    def commit(self) -> None:
        if self.isModified():
            self.setModified(False)
            try:
                self._take(read_day(self.text(), self._start, decimal_mark()) if self.text().strip() else None)
            except InputError as error:
                self._refuse(error)
            else:
                self.show_day(self._day, self._start)

    def _offer(self, value: float) -> None:
        """Only Escape comes here."""
        self.show_day(self._day, self._start)


class InterventionFields(QWidget):
    def __init__(self, accept: Callable[[Intervention], None], pick: Callable[[str], None]) -> None:
        """`accept` takes an edited intervention, or raises `InputError`. `pick` takes another parameter."""
        super().__init__()
        self._accept, self._one = accept, Intervention(Kind.CUT, 0.0)
        self._shown: object = None
        self.problem = label(role="error", wrap=True)
        self.parameter = combo(tr("Parameter"))
        self.amount = NumberField("", self._take_amount, self.problem, _WIDTH)
        self.start = DayField(tr("From"), self._take_start, self.problem)
        self.end = DayField(tr("Until"), self._take_end, self.problem)
        self.start.setToolTip(tooltip(tr("A day, or a date as year-month-day.")))
        self.end.setToolTip(tooltip(tr("The first day without it, as a day or a date. Leave it empty for no end.")))
        self._what, self._from, self._until = label(wrap=True), label(), label()
        when = row(self._from, self.start, STRETCH, self._until, self.end, spacing=4)
        self.setLayout(column(self.parameter, row(self._what, self.amount, grow=0), when, self.problem, spacing=4))
        self.parameter.activated.connect(partial(_pick, self.parameter.itemData, pick))

    def show_intervention(
        self, one: Intervention, baseline: Scenario, start: date | None, is_limit: bool = False
    ) -> None:
        # A result that arrives must not wipe a number that is being typed.
        if (shown := (one, baseline.model, start, is_limit)) == self._shown:
            return
        self._shown, self._one = shown, one
        parameters = baseline.model.parameters
        self.parameter.setVisible(one.kind is Kind.HOLD)
        show_choices(self.parameter, {name: named(name, q.label) for name, q in parameters.items()}, one.parameter)
        unit = unit_text(parameters[one.parameter].unit) if one.parameter in parameters else ""
        self._what.setText(_amount_name(one.kind, is_limit) + (f" ({unit})" if unit else ""))
        self.amount.setAccessibleName(self._what.text())
        self.amount.counts_people = one.kind is Kind.VACCINATE
        self.amount.show_value(one.amount * self._scale)
        self._from.setText(tr("From") if start else tr("From day"))
        self._until.setText(tr("Until"))
        self.end.setPlaceholderText("" if one.kind is Kind.COVER else tr("no end"))
        self.start.show_day(one.start, start)
        self.end.show_day(one.end, start)

    @property
    def _scale(self) -> float:
        return 100.0 if self._one.kind in (Kind.CUT, Kind.COVER) else 1.0

    def _take_amount(self, value: float) -> None:
        self._accept(replace(self._one, amount=value / self._scale))

    def _take_start(self, day: float | None) -> None:
        """A start that passes the end takes the end along, since the start is typed first."""
        one, day = self._one, day or 0.0
        end = one.end + day - one.start if one.end is not None and day >= one.end else one.end
        self._accept(replace(one, start=day, end=end))

    def _take_end(self, day: float | None) -> None:
        self._accept(replace(self._one, end=day))


def _pick(name_at: Callable[[int], str], pick: Callable[[str], None], index: int) -> None:
    pick(name_at(index))


def _amount_name(kind: Kind, is_limit: bool) -> str:
    names = {
        Kind.CUT: (tr("Reduction (%)"), tr("Largest possible cut (%)")),
        Kind.VACCINATE: (tr("People a day"), tr("Most people a day")),
        Kind.COVER: (tr("Coverage of the susceptible (%)"), tr("Largest possible coverage (%)")),
        Kind.HOLD: (tr("New value"), tr("Furthest possible value")),
    }
    return names[kind][is_limit]
