"""The controls of the pages on control: the cap, the strongest cut, and how late things are known."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtWidgets import QWidget

from core.errors import InputError
from core.i18n import msg, tr
from core.plan.control.choices import SMALLEST_CAP
from core.plan.control.structure import Structure
from core.solve.curves import Measure, ModelCurve
from gui.captions import compartment_unit
from gui.formatting import number_text
from gui.scale import scaled
from gui.state.plan.late import LateState
from gui.state.plan.plans import Plans
from gui.state.plan.shortest import ShortestState
from gui.state.session import Session
from gui.state.slider_ranges import SliderRange
from gui.widgets.basic import button, column, label, row, tooltip
from gui.widgets.number_field import NumberField
from gui.widgets.slider import ValueSlider


class ChoiceRow(QWidget):
    """A number with its unit, and a slider if it has a range."""

    def __init__(
        self, title: str, unit: str, hint: str, accept: Callable[[float], None], span: SliderRange | None = None
    ) -> None:
        super().__init__()
        self._shown: float | None = None
        self.problem, self.unit = label(role="error", wrap=True), label(unit, "muted")
        self.field = NumberField(title, accept, self.problem, 84)
        self.slider = ValueSlider(title, span) if span else None
        self.unit.setFixedWidth(scaled(60))
        heading = row(label(title, wrap=True), self.field, self.unit, grow=0)
        self.setLayout(column(heading, *([self.slider] if self.slider else []), self.problem, spacing=0))
        self.setToolTip(tooltip(hint))
        if self.slider:
            self.field.largest = self.slider.limits.high
            self.slider.moved.connect(accept)

    def show_value(self, value: float) -> None:
        """A refused text stays until the value changes."""
        if value != self._shown:
            self._shown = value
            self.field.show_value(value)
            if self.slider:
                self.slider.show_value(value)


def _share(value: float, whole: float = 100.0, least: float = 0.0) -> float:
    if not (whole and least <= value / whole <= 1):
        low, high = number_text(least * whole), number_text(whole)
        raise InputError(msg("Give a number from {low} to {high}.", low=low, high=high))
    return value / whole


def _percent(share: float) -> float:
    return round(100 * share, 12)


class LimitFields(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._state, self._shortest = session.state, session.part(ShortestState)
        self._plans, self._capacity = session.part(Plans), 0.0
        hint = tr("The most people who may be infectious at once: say, the beds divided by the share who need one.")
        self.cap = ChoiceRow(tr("Cap on the infectious"), "%", hint, self._accept_cap, SliderRange(0.01, 100, 0.01))
        self.people = ChoiceRow(tr("The same cap as a number"), "", hint, self._accept_people)
        self.people.field.counts_people = True
        hint = tr("The largest share of transmission that your measures can prevent.")
        self.cut = ChoiceRow(tr("Strongest possible cut"), "%", hint, self._accept_cut, SliderRange(0, 100))
        self.relation, self.use_capacity = label(role="muted", wrap=True), button(tr("Use it here"), self._use_capacity)
        relation = row(self.relation, self.use_capacity, grow=0)
        self.setLayout(
            column(label(tr("Your limits"), "heading"), self.cap, self.people, relation, self.cut, spacing=4)
        )

    @property
    def _population(self) -> float:
        return sum(self._state.scenario.initial.values())

    def show_choices(self, structure: Structure) -> None:
        limits = self._shortest.limits
        self.cap.show_value(_percent(limits.cap))
        self.people.show_value(limits.cap * self._population)
        self.people.unit.setText(compartment_unit(self._state.scenario.model, structure.infectious))
        self.cut.show_value(_percent(limits.max_reduction))
        self._show_relation(structure.infectious)

    def _show_relation(self, infectious: str) -> None:
        """Scenarios may watch any curve, so only a capacity for the infectious can serve as the cap."""
        self._capacity = capacity = self._plans.given_capacity(ModelCurve(Measure.COMPARTMENT, infectious)) or 0.0
        is_same = math.isclose(capacity, self._shortest.limits.cap * self._population)
        is_usable = 0 < SMALLEST_CAP * self._population <= capacity <= self._population
        self.use_capacity.setVisible(is_usable and not is_same)
        if not is_usable:
            self.relation.setText(tr("This cap is separate from the capacity in Scenarios."))
        elif is_same:
            self.relation.setText(tr("It equals the capacity in Scenarios."))
        else:
            self.relation.setText(tr("Scenarios has another capacity: {count}.", count=number_text(capacity)))

    def _use_capacity(self) -> None:
        self._accept_people(self._capacity)

    def _accept_cap(self, percent: float) -> None:
        self._shortest.choose(replace(self._shortest.limits, cap=_share(percent, least=SMALLEST_CAP)))

    def _accept_people(self, people: float) -> None:
        self._shortest.choose(replace(self._shortest.limits, cap=_share(people, self._population, SMALLEST_CAP)))

    def _accept_cut(self, percent: float) -> None:
        self._shortest.choose(replace(self._shortest.limits, max_reduction=_share(percent)))


class InformationFields(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._late = session.part(LateState)
        days, delays = tr("days"), SliderRange(0, 30)
        hint = tr("Days from a decision to its effect on transmission.")
        self.action = ChoiceRow(tr("Measures act after"), days, hint, partial(self._accept, "action_delay"), delays)
        hint = tr("A report shows the infectious of this many days ago.")
        self.report = ChoiceRow(tr("Reports are late by"), days, hint, partial(self._accept, "report_delay"), delays)
        self.own = label(tr("The model's own delays are among its parameters, below."), "muted", wrap=True)
        hint = tr("Each cut is kept until the next decision.")
        self.review = ChoiceRow(tr("Decide every"), days, hint, partial(self._accept, "review"))
        hint = tr("The prediction does not know how many are susceptible. It starts from this guess, and corrects it.")
        self.guess = ChoiceRow(tr("First guess of the susceptible"), "%", hint, self._accept_guess)
        rows = (self.action, self.report, self.review, self.guess, self.own)
        self.setLayout(column(label(tr("What is known, and when"), "heading"), *rows, spacing=4))

    def show_choices(self, structure: Structure) -> None:
        information = self._late.information
        self.action.setVisible(not structure.delayed_causes)
        self.report.setVisible(not structure.report)
        self.own.setVisible(bool(structure.delayed_causes or structure.report))
        self.action.show_value(information.action_delay or 0.0)
        self.report.show_value(information.report_delay or 0.0)
        self.review.show_value(information.review)
        self.guess.show_value(_percent(information.guess))

    def _accept(self, name: str, value: Any) -> None:
        self._late.choose(replace(self._late.information, **{name: value}))

    def _accept_guess(self, percent: float) -> None:
        self._accept("guess", _share(percent))
