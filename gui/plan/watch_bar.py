"""The curve by which plans are judged, and its capacity."""

from dataclasses import replace

from PySide6.QtWidgets import QFrame, QWidget

from core.i18n import tr
from core.solve.curves import curves_of
from gui.captions import curve_label
from gui.scale import scaled
from gui.state.plan.plans import Plans
from gui.state.session import Session
from gui.widgets.basic import STRETCH, column, combo, flat_button, label, row, show_choices, show_text, tooltip
from gui.widgets.number_field import NumberField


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
        capacity = watch.first_capacity(baseline)
        self.capacity.show_value(capacity or 0.0)
        if capacity is None:
            self.capacity.clear()
        is_own = watch.capacity_parameter(model) is not None
        origin = tr("the model's capacity") if is_own else tr("an example: type your capacity") if is_example else ""
        show_text(self.origin, origin)
        self.own.setVisible(not is_own and replace(watch, capacity=None).capacity_parameter(model) is not None)

    def _take_curve(self, index: int) -> None:
        self._plans.choose_curve(curves_of(self._state.scenario.model)[index])

    def _take_own(self) -> None:
        self._plans.set_capacity(None)
