"""What to run by chance, and how."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QWidget

from core.i18n import tr
from core.model.scenario import Scenario
from core.plan.stochastic.outcomes import usual_threshold
from core.plan.stochastic.settings import Method
from core.solve.curves import ModelCurve
from gui.captions import curve_label
from gui.plan.chance.wording import method_name
from gui.state.plan.chance import ChanceState
from gui.widgets.basic import card, column, combo, flat_button, label, row, show_choices, tooltip
from gui.widgets.number_row import NumberRow


class ChanceControls(QWidget):
    validity_changed = Signal()

    def __init__(self, state: ChanceState) -> None:
        super().__init__()
        self._state = state
        self._curves: list[ModelCurve] = []
        self.plan, self.curve, self.method = combo(tr("Scenario")), combo(tr("Curve")), combo(tr("Method"))
        self.method.setToolTip(
            tooltip(tr("Exact draws every event. Leaps draw many at once, and turn exact where people are few."))
        )
        self.runs = NumberRow(
            tr("Runs"), partial(state.set_count, "runs"), tr("Four times the runs give half the sampling error.")
        )
        self.seed = NumberRow(
            tr("Seed"), partial(state.set_count, "seed"), tr("The same seed gives the same runs. Change it for others.")
        )
        self.threshold = NumberRow(
            tr("Large outbreak: infected, at least"),
            state.set_threshold,
            tr("A run that ends with fewer people ever infected counts as dying out early."),
        )
        self.usual = flat_button(
            "↺", partial(state.set_threshold, None), tr("Go back to the size that suits the population")
        )
        self.runs.field.counts_people = self.threshold.field.counts_people = True
        self._numbers = (self.runs, self.seed, self.threshold)

        grid = QGridLayout()
        grid.setSpacing(4)
        grid.setColumnStretch(1, 1)
        for place, box in enumerate((self.plan, self.curve, self.method)):
            grid.addWidget(label(box.accessibleName()), place, 0)
            grid.addWidget(box, place, 1)
        counts = row(self.runs, self.seed, spacing=16)
        self.setLayout(column(card(column(grid, counts, row(self.threshold, self.usual, grow=0), spacing=4))))
        self.plan.activated.connect(self._choose_plan)
        self.curve.activated.connect(self._choose_curve)
        self.method.activated.connect(self._choose_method)
        for number in self._numbers:
            number.validity_changed.connect(self.validity_changed)

    @property
    def is_rejected(self) -> bool:
        return any(number.is_rejected for number in self._numbers)

    def show_state(self, baseline: Scenario, curves: list[ModelCurve], curve: ModelCurve) -> None:
        choices, model, self._curves = self._state.choices, baseline.model, curves
        if not self._state.is_waiting:
            plans = {plan.name: plan.name for plan in self._state.plans.plans}
            show_choices(self.plan, {None: tr("Baseline"), **plans}, choices.plan)
        show_choices(self.curve, {one.key: curve_label(model, one) for one in curves}, curve.key)
        show_choices(self.method, {method.value: method_name(method) for method in Method}, choices.settings.method)
        self.runs.show_value(choices.settings.runs)
        self.seed.show_value(choices.settings.seed)
        self.threshold.show_value(choices.threshold or usual_threshold(baseline))
        self.threshold.setVisible(bool(model.infected))
        self.usual.setVisible(choices.threshold is not None)

    def _choose_plan(self) -> None:
        self._state.choose_plan(self.plan.currentData())

    def _choose_curve(self, index: int) -> None:
        self._state.plans.choose_curve(self._curves[index])

    def _choose_method(self) -> None:
        self._state.choose_method(Method(self.method.currentData()))
