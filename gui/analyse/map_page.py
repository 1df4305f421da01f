"""R0, the peak or the final size over two parameters."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QPointF

from core.analysis import tables
from core.analysis.grids import Quantity, Varied
from core.errors import InputError
from core.i18n import tr
from core.model.scenario import Scenario
from core.progress import Progress
from gui.analyse.map_figure import flatness, map_figure, quantity_names
from gui.analyse.page import AnalysisPage
from gui.analyse.pickers import RangePicker, name_picker, varied_symbol
from gui.formatting import number_text
from gui.page import Tables
from gui.plots.card import KeyedCard
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import column, label, row, show_choices
from gui.widgets.notices import Notices
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.sentence import Sentence

if TYPE_CHECKING:
    from core.analysis.parameter_map import ParameterMap


def _map(scenario: Scenario, quantity: Quantity, across: Varied, up: Varied, progress: Progress) -> ParameterMap:
    from core.analysis.parameter_map import parameter_map

    return parameter_map(scenario, quantity, across, up, progress=progress)


class MapPage(AnalysisPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        problem = label(role="error", wrap=True)
        self.across = RangePicker(session.state, tr("Across"), partial(self._choose_range, "across", "up"), problem)
        self.up = RangePicker(session.state, tr("Up"), partial(self._choose_range, "up", "across"), problem)
        self.quantity = name_picker(tr("What the map shows"))
        self.chart = KeyedCard(tr("Map"), theme, self.quantity)
        self.reading, self.notices, self.progress = Sentence(), Notices(), ProgressStrip(self.analyses.map)
        self.cards = [self.chart]

        for picker in (self.across, self.up):
            picker.title.setFixedWidth(max(each.title.sizeHint().width() for each in (self.across, self.up)))
            self.watch(picker.refusals.changed)
        controls = row(column(self.across, self.up), self.progress, spacing=14, grow=1)
        self.setLayout(column(controls, problem, self.chart, self.reading, self.notices, grow=2))
        self.quantity.activated.connect(self._choose_quantity)
        self.chart.canvas.clicked.connect(self._load)
        self.chart.canvas.scene().sigMouseMoved.connect(self._read)
        self.depend_on(self.analyses.map)

    def request(self) -> None:
        choices, scenario = self.analyses.choices, self.session.state.scenario
        asked = (choices.quantity, choices.across, choices.up)
        # The sliders of the two axes only move a marker.
        others = {**scenario.parameters, **scenario.initial} | dict.fromkeys((choices.across.name, choices.up.name))
        self.analyses.map.request((others, scenario.days, scenario.changes, asked), partial(_map, scenario, *asked))

    def show_results(self) -> None:
        choices, scenario, chart = self.analyses.choices, self.session.state.scenario, self.analyses.map.result
        self.across.show_range(choices.across, with_initial=True)
        self.up.show_range(choices.up, with_initial=True)
        show_choices(self.quantity, quantity_names(scenario.model), choices.quantity)
        self.notices.show_notices([*chart.cautions, *flatness(scenario.model, chart)] if chart else [])
        self.reading.show_text(tr("Point at the map to read it. Click to take that pair of values."))
        if chart:
            self.chart.show_figure(map_figure(scenario, chart))
        self.veil(self.analyses.map, self.chart, refusal=self.across.refusals.reason() or self.up.refusals.reason())

    def tables(self) -> Tables:
        chart = self.analyses.map.current
        return {tr("Map"): tables.map_columns(chart)} if chart and self.chart.exportable() else {}

    def _choose_range(self, axis: str, other: str, varied: Varied) -> None:
        choices = self.analyses.choices
        if varied.name == getattr(choices, other).name:  # the axes change places
            varied, displaced = getattr(choices, other), getattr(choices, axis)
            setattr(choices, other, displaced)
        setattr(choices, axis, varied)
        self.refresh()
        self.chart.canvas.reset_zoom()

    def _choose_quantity(self) -> None:
        self.analyses.choices.quantity = Quantity(self.quantity.currentData())
        self.refresh()

    def _cell(self, x: float, y: float) -> tuple[dict[str, float], float] | None:
        chart = self.analyses.map.current
        if chart is None or not (chart.x[0] <= x <= chart.x[-1] and chart.y[0] <= y <= chart.y[-1]):
            return None
        across, up = abs(chart.x - x).argmin(), abs(chart.y - y).argmin()
        return {chart.across.name: float(chart.x[across]), chart.up.name: float(chart.y[up])}, float(
            chart.values[up, across]
        )

    def _read(self, position: QPointF) -> None:
        scenario = self.session.state.scenario
        if (place := self.chart.canvas.values_at(position)) and (cell := self._cell(*place)):
            values = "; ".join(
                f"{varied_symbol(scenario, name)} = {number_text(value)}" for name, value in cell[0].items()
            )
            self.reading.show_text(f"{values}  →  {self.quantity.currentText()}: {number_text(cell[1])}")

    def _load(self, x: float, y: float) -> None:
        if cell := self._cell(x, y):
            with suppress(InputError):  # a pair that no scenario may hold, which the map leaves blank
                self.session.state.edit(self.session.state.scenario.with_values(cell[0]))
