"""The baseline that plans are compared with, and the curve and capacity by which they are judged."""

from dataclasses import replace
from datetime import date

import numpy as np
from PySide6.QtWidgets import QFrame, QWidget

from core.i18n import tr
from core.model.curves import curves_of
from core.model.scenario import Scenario
from core.plan.interventions.plans import Plan
from gui.explore.captions import curve_label, is_modified
from gui.explore.model_chooser import ModelChooser
from gui.scale import scaled
from gui.state.estimate.fits import Fits
from gui.state.plan.baseline import fit_behind, shown_start
from gui.state.plan.plans import Plans
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, button, column, combo, flat_button, label, row, show_choices, show_text, tooltip
from gui.widgets.date_field import OptionalDate
from gui.widgets.number_field import NumberField

_DAYS_AHEAD = 180


class BaselineCard(QFrame):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._session, self._state = session, session.state
        self._shown: object = None
        self.chooser, problem = ModelChooser(session, theme), label(role="error", wrap=True)
        self.origin = label(role="muted", wrap=True)
        self.use_fit = button(tr("Start from the latest fit"), self._take_fit)
        self.horizon = NumberField(tr("Horizon (days)"), self._take_horizon, problem, 112)
        self.start = OptionalDate(tr("Start date"))
        edit = flat_button(tr("Edit its values…"), self._explore)
        layout = column(
            row(label(tr("Baseline"), "heading"), STRETCH, edit),
            *(self.chooser, self.origin, self.use_fit),
            *(row(label(tr("Horizon (days)")), STRETCH, self.horizon), problem, self.start),
            spacing=4,
        )
        layout.setContentsMargins(10, 4, 10, 6)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.start.chosen.connect(self._take_start)

    def show_baseline(self) -> None:
        baseline, latest = self._state.scenario, self._session.part(Fits).latest
        if (shown := (baseline, id(latest), shown_start(self._session))) == self._shown:
            return
        self._shown, fit = shown, fit_behind(self._session)
        show_text(self.origin, tr("With the values of the latest fit.") if fit else _edits(baseline))
        self.use_fit.setVisible(latest is not None and fit is None)
        self.horizon.show_value(baseline.days)
        self.start.show_date(baseline.start, shown_start(self._session))

    def _take_fit(self) -> None:
        if fit := self._session.part(Fits).latest:
            self._state.edit(replace(fit.scenario, days=fit.scenario.days + _DAYS_AHEAD))

    def _take_horizon(self, days: float) -> None:
        self._state.edit(replace(self._state.scenario, days=days))

    def _take_start(self, start: date | None) -> None:
        self._state.edit(replace(self._state.scenario, start=start))

    def _explore(self) -> None:
        self._session.workspace_requested.emit("explore")


def _edits(baseline: Scenario) -> str:
    original = Scenario.of(baseline.model, baseline.preset)
    is_edited = is_modified(replace(baseline, days=original.days, start=original.start))
    return tr("With the values that you changed.") if is_edited else ""


class WatchBar(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._state, self._plans = session.state, session.part(Plans)
        self._shown: object = None
        self.curve, self.problem = combo(tr("Curve to watch")), label(role="error", wrap=True)
        self.curve.setMaximumWidth(scaled(300))
        self.capacity = NumberField(tr("Capacity"), self._plans.set_capacity, self.problem)
        self.capacity.counts_people = True
        self.capacity.setToolTip(tooltip(tr("The level that the curve should stay under, such as the number of beds.")))
        self.origin = label(role="muted")
        self.own = flat_button(tr("Use the model's"), self._take_own)
        parts: tuple[QWidget, ...] = (label(tr("Keep")), self.curve, label(tr("under")), self.capacity, self.origin)
        line = row(*parts, self.own, STRETCH)
        line.setStretch(1, 9)
        layout = column(line, self.problem, spacing=2)
        layout.setContentsMargins(10, 4, 10, 4)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.curve.activated.connect(self._take_curve)

    def show_watch(self) -> None:
        baseline, watch, is_example = self._state.scenario, self._plans.watch, self._plans.capacity_is_example
        if (shown := (baseline, watch, is_example)) == self._shown:
            return
        self._shown, model = shown, baseline.model
        show_choices(self.curve, {curve.key: curve_label(model, curve) for curve in curves_of(model)}, watch.curve.key)
        levels = watch.capacities(baseline, Plan(""), np.zeros(1))
        self.capacity.show_value(0.0 if levels is None else float(levels[0]))
        if levels is None:
            self.capacity.clear()
        is_own = watch.capacity_parameter(model) is not None
        origin = tr("the model's capacity") if is_own else tr("an example: type your capacity") if is_example else ""
        show_text(self.origin, origin)
        self.own.setVisible(not is_own and replace(watch, capacity=None).capacity_parameter(model) is not None)

    def _take_curve(self, index: int) -> None:
        self._plans.choose_curve(curves_of(self._state.scenario.model)[index])

    def _take_own(self) -> None:
        self._plans.set_capacity(None)
