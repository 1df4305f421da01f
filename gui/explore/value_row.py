"""The controls for one parameter or initial value."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget

from core.errors import InputError
from core.i18n import tr
from core.model import roles
from core.model.scenario import Scenario
from core.model.symbols import symbol_html, symbol_text
from gui.captions import compartment_unit, named
from gui.formatting import duration_text, unit_text
from gui.plots.colors import colors_of
from gui.scale import scaled
from gui.state.scenario import ScenarioState
from gui.state.slider_ranges import donor_of, dragged, slider_range
from gui.widgets.basic import column, label, row, show_text, tooltip
from gui.widgets.number_field import NumberField
from gui.widgets.slider import ValueSlider

_FIELD_WIDTH = 112


class ValueRow(QWidget):
    def __init__(self, state: ScenarioState, name: str) -> None:
        super().__init__()
        model = state.scenario.model
        quantity = model.parameters.get(name) or model.compartments[name]
        is_parameter = name in model.parameters
        self._state, self._name = state, name
        self._unit = unit_text(quantity.unit) if is_parameter else compartment_unit(model, name)
        self._has_duration = is_parameter and roles.has_duration(model, name)

        dot = "" if is_parameter else f'<span style="color: {colors_of(model)[name]}">●</span> '
        title = QLabel(
            f"{dot}<b>{symbol_html(name)}</b>&nbsp; {html.escape(str(quantity.label))}",
            textFormat=Qt.TextFormat.RichText,
        )
        title.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        spoken = named(name, quantity.label)
        self.problem = label(role="error", wrap=True)
        self.field = NumberField(spoken, self._accept, self.problem, _FIELD_WIDTH)
        self.slider = ValueSlider(spoken, slider_range(Scenario.of(model, state.scenario.preset), name))
        self.unit = label(role="muted")
        self.unit.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.unit.setFixedSize(scaled(_FIELD_WIDTH + 14), scaled(18))
        self.setLayout(
            column(row(title, self.field, grow=0), row(self.slider, self.unit, grow=0), self.problem, spacing=0)
        )
        self.setToolTip(tooltip(quantity.help or spoken))
        scale = tr("This slider is logarithmic.") if self.slider.limits.smallest else ""
        donor = donor_of(model, name)
        source = tr("Dragging takes people from {name}, so the total stays.", name=symbol_text(donor)) if donor else ""
        hints = (source, tr("For fine steps, hold Shift or use the arrow keys."), scale)
        self.slider.setToolTip(tooltip(" ".join(filter(None, hints))))

        self.field.largest = self.slider.limits.high
        self.field.counts_people = not is_parameter or quantity.unit.en.startswith("people")
        self.field.rejected.connect(state.reject)
        self.slider.moved.connect(self._slide)
        self.slider.sliderPressed.connect(lambda: state.set_dragging(True))
        self.slider.sliderReleased.connect(lambda: state.set_dragging(False))

    def show_value(self, value: float) -> None:
        self.field.show_value(value)
        self.slider.show_value(value)
        self.problem.hide()
        duration = duration_text(1 / value) if self._has_duration and value > 1e-9 else ""
        self.unit.setText(" · ".join(filter(None, (self._unit, duration))))

    def _accept(self, value: float) -> None:
        self._state.edit(self._state.scenario.with_values({self._name: value}))

    def _slide(self, value: float) -> None:
        try:
            self._state.edit(dragged(self._state.scenario, self._name, value), gesture=self._name)
        except InputError as error:  # a file's own range may allow, say, a negative delay
            show_text(self.problem, error)
            self._state.reject()
