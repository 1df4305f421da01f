"""Where the draws come from: a range for each uncertain value, or the fit."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QCheckBox, QFrame, QSizePolicy, QWidget

from core.i18n import tr
from core.model.scenario import Scenario
from core.plan.uncertainty.settings import Range, place_label, places_of, range_around
from gui.formatting import editable_number, unit_text
from gui.state.estimate.fits import Fits, fit_behind
from gui.state.plan.uncertainty import Uncertainties
from gui.state.session import Session
from gui.widgets.basic import (
    STRETCH,
    clear,
    column,
    combo,
    holder,
    label,
    literal,
    row,
    show_choices,
    show_text,
    tooltip,
)
from gui.widgets.number_field import NumberField
from gui.widgets.number_row import NumberRow

Place = tuple[str, float | None]


class RangeRow(QWidget):
    def __init__(self, state: Uncertainties, baseline: Scenario, place: Place) -> None:
        super().__init__()
        self._state, self._baseline, self._place = state, baseline, place
        self._shown: Range | None = None
        quantity = baseline.model.parameters.get(place[0]) or baseline.model.compartments[place[0]]
        symbol, self._unit = place_label(baseline, *place), unit_text(quantity.unit)
        name = f"{symbol} · {quantity.label}" if quantity.label else str(symbol)
        self.box, problem = QCheckBox(literal(name)), label(role="error", wrap=True)
        self.box.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.box.setAccessibleName(tr("{name} is uncertain", name=name))
        self.box.setToolTip(tooltip(f"{name}. {quantity.help}"))
        self.low = NumberField(tr("Lowest {name}", name=name), partial(self._take, "low"), problem, 76)
        self.high = NumberField(tr("Highest {name}", name=name), partial(self._take, "high"), problem, 76)
        self.present = label(role="muted")
        self.present.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        ends = row(self.low, label("–"), self.high, self.present, spacing=4, grow=3)
        ends.setContentsMargins(20, 0, 0, 0)
        self._fields = holder(column(ends, problem, spacing=2))
        self.setLayout(column(self.box, self._fields, spacing=1))
        self.box.clicked.connect(self._toggle)
        for field in (self.low, self.high):
            field.counts_people = place[0] in baseline.initial

    def show_range(self, baseline: Scenario, one: Range | None) -> None:
        self._baseline = baseline
        value = editable_number(places_of(baseline)[self._place]) + (f" ({self._unit})" if self._unit else "")
        self.present.setText(tr("now {value}", value=value))
        self.box.setChecked(one is not None)
        self._fields.setVisible(one is not None)
        if one and one != self._shown:  # or a result that arrives would wipe out what is being typed
            self.low.show_value(one.low)
            self.high.show_value(one.high)
        self._shown = one

    def _toggle(self, is_uncertain: bool) -> None:
        self._state.put(self._place, range_around(self._baseline, *self._place) if is_uncertain else None)

    def _take(self, field_name: str, value: float) -> None:
        """A higher range is typed from left to right, so the upper end makes way for the lower."""
        if (one := self._shown) is None:
            return
        if field_name == "high":
            one = replace(one, high=value)
        else:
            above = range_around(self._baseline.with_values({one.name: value}), one.name).high
            one = replace(one, low=value, high=one.high if value < one.high else above)
        self._state.put(self._place, one)


class SourceCard(QFrame):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._state = session, session.part(Uncertainties)
        self._built: object = None
        self.rows: dict[Place, RangeRow] = {}
        self.source, self.note = combo(tr("Where the draws come from")), label(role="muted", wrap=True)
        self._list = column(spacing=4)
        self._ranges = holder(self._list)
        draws = tr("Each draw is one set of values. More draws give steadier figures, and take longer.")
        self.draws = NumberRow(tr("Draws"), partial(self._state.sample_with, "draws"), draws)
        seed = tr("The same seed gives the same runs. Change it for others.")
        self.seed = NumberRow(tr("Seed"), partial(self._state.sample_with, "seed"), seed)
        heading = row(label(tr("What is uncertain"), "heading"), STRETCH)
        layout = column(heading, self.source, self.note, self._ranges, row(self.draws, self.seed, spacing=16))
        layout.setContentsMargins(10, 6, 10, 6)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.source.activated.connect(self._take_source)

    def show_choices(self) -> None:
        state, baseline = self._state, self._session.state.scenario
        sources = {"fit": tr("The estimates of the fit"), "ranges": tr("Ranges that I give")}
        show_choices(self.source, sources, "fit" if state.fit else "ranges")
        self.source.setVisible(fit_behind(self._session) is not None)
        show_text(self.note, self._note())
        self._ranges.setVisible(state.fit is None)
        if (built := (baseline.model, list(places_of(baseline)))) != self._built:
            self._built = built
            self._build(baseline)
        ranges = {one.place: one for one in state.ranges}
        for place, line in self.rows.items():
            line.show_range(baseline, ranges.get(place))
        self.draws.show_value(state.choices.sampling.count(baseline))
        self.seed.show_value(state.choices.sampling.seed)

    def _build(self, baseline: Scenario) -> None:
        clear(self._list)
        self.rows = {place: RangeRow(self._state, baseline, place) for place in places_of(baseline)}
        previous: QWidget = self.source
        for line in self.rows.values():
            self._list.addWidget(line)
            for control in (line.box, line.low, line.high):
                QWidget.setTabOrder(previous, control)
                previous = control

    def _note(self) -> str:
        if self._state.fit:
            return tr(
                "The draws are sets of values that fit the data about as well as the estimates. Whatever was not "
                "estimated is taken as certain, and so is the model itself."
            )
        notes = [tr("Tick the values that you are unsure of. Anything within a range is taken as equally likely.")]
        if self._state.choices.ranges is None:
            notes.append(tr("These ranges are only an example: type your own."))
        if self._session.part(Fits).latest and not fit_behind(self._session):
            notes.append(tr("To draw from the latest fit, start from it above: the baseline has other values."))
        return " ".join(notes)

    def _take_source(self, index: int) -> None:
        self._state.choose(prefers_fit=self.source.itemData(index) == "fit")
