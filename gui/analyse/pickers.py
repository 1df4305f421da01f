"""Choosing what to vary, and how far."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtWidgets import QComboBox, QLabel, QWidget

from core.analysis.grids import Varied
from core.i18n import tr
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from gui.captions import compartment_unit, named
from gui.formatting import unit_text
from gui.plots.figure import Axis
from gui.plots.rulers import Linear, Logarithmic
from gui.scale import scaled
from gui.state.analyses import usually_varied
from gui.state.scenario import ScenarioState
from gui.widgets.basic import combo, label, row, show_choices
from gui.widgets.number_field import NumberField
from gui.widgets.refusals import Refusals


def varied_symbol(scenario: Scenario, name: str) -> str:
    return symbol_text(name) if name in scenario.parameters else f"{symbol_text(name)}(0)"


def varied_names(scenario: Scenario, with_initial: bool = True) -> dict[str, str]:
    model = scenario.model
    names = {name: named(name, quantity.label) for name, quantity in model.parameters.items()}
    initial = {name: tr("{name} on day 0", name=symbol_text(name)) for name in model.compartments}
    return names | initial if with_initial else names


def varied_axis(scenario: Scenario, varied: Varied) -> Axis:
    model, name = scenario.model, varied.name
    unit = unit_text(model.parameters[name].unit) if name in model.parameters else compartment_unit(model, name)
    ruler = Logarithmic() if varied.is_wide else Linear()
    low, high = ruler.place([varied.low, varied.high]).tolist()
    title = varied_names(scenario)[name]
    return Axis(f"{title} ({unit})" if unit else title, (low, high), ruler)


def name_picker(purpose: str) -> QComboBox:
    box = combo(purpose)
    box.setMinimumContentsLength(24)
    box.setMinimumWidth(scaled(90))
    box.view().setMinimumWidth(scaled(330))
    return box


class RangePicker(QWidget):
    def __init__(self, state: ScenarioState, purpose: str, choose: Callable[[Varied], None], problem: QLabel) -> None:
        super().__init__()
        self._state, self._choose = state, choose
        self._varied: Varied | None = None
        self.title, self.name = label(purpose), name_picker(purpose)
        self.low = NumberField(f"{purpose}: {tr('from')}", self._accept_low, problem, 80)
        self.high = NumberField(f"{purpose}: {tr('to')}", self._accept_high, problem, 80)
        self.setLayout(row(self.title, self.name, label(tr("from")), self.low, label(tr("to")), self.high, grow=1))
        self.refusals = Refusals(self)
        self.name.activated.connect(self._accept_name)

    def show_range(self, varied: Varied, with_initial: bool) -> None:
        show_choices(self.name, varied_names(self._state.scenario, with_initial), varied.name)
        if varied != self._varied:
            self._varied = varied
            self.low.show_value(varied.low)
            self.high.show_value(varied.high)

    def _accept_name(self) -> None:
        self._choose(usually_varied(self._state.scenario, self.name.currentData()))

    def _accept_low(self, value: float) -> None:
        self._accept("low", value)

    def _accept_high(self, value: float) -> None:
        self._accept("high", value)

    def _accept(self, end: str, value: float) -> None:
        """Ends in the wrong order are let through, since the other may be typed next. The plot says what is wrong."""
        if self._varied:
            self._state.scenario.with_values({self._varied.name: value})
            self._choose(replace(self._varied, low=value) if end == "low" else replace(self._varied, high=value))
