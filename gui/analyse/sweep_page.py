"""A family of curves, one for each of several values."""

from __future__ import annotations

import re
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QLineEdit

from core.analysis import tables
from core.errors import InputError
from core.i18n import msg, tr
from core.model.scenario import Scenario
from core.numbers import parse_number
from core.progress import Progress
from core.solve.curves import ModelCurve, curves_of
from gui.analyse.map_figure import peak_name
from gui.analyse.page import AnalysisPage
from gui.analyse.pickers import name_picker, varied_names, varied_symbol
from gui.captions import curve_label, curve_unit, scenario_caption
from gui.explore.outlook import differs_from_r0, r_text
from gui.explore.time_series_figure import time_axis
from gui.formatting import decimal_mark, editable_number, number_text
from gui.page import Tables
from gui.plots.card import KeyedCard
from gui.plots.colors import ordered_colors
from gui.plots.figure import Figure, Style, Trace, vertical_axis
from gui.plots.readout import Readout
from gui.plots.rulers import Linear
from gui.state.analyses import usual_values
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import card, column, label, row, set_role, show_choices, show_text, tooltip
from gui.widgets.notices import Notices
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.result_table import ResultTable

if TYPE_CHECKING:
    from core.analysis.sweep import Sweep, SweptRun


def _sweep(scenario: Scenario, name: str, values: tuple[float, ...], progress: Progress) -> Sweep:
    from core.analysis.sweep import sweep

    return sweep(scenario, name, values, progress)


def parse_values(text: str) -> tuple[float, ...]:
    """A comma parts two values only before a space, since it may be a decimal mark."""
    try:
        return tuple(
            dict.fromkeys(parse_number(part, decimal_mark()) for part in re.split(r";|,\s", text) if part.strip())
        )
    except InputError as error:
        raise InputError(msg("{problem} Put a semicolon between two values.", problem=error.message)) from None


def _starts_apart_from_r0(run: SweptRun) -> bool:
    return run.r_start is not None and differs_from_r0(run.r_start, run.r0 or 0)


def _cells(run: SweptRun, with_start: bool) -> list[str]:
    peak, total = run.figures.peak, run.figures.total_infected
    day = "–" if peak is None else tr("not reached") if peak.still_rising else number_text(peak.rounded_day, 6)
    figures = (number_text(peak.value, 3) if peak else "–", day, "–" if total is None else number_text(total, 3))
    numbers = (run.r0, run.r_start) if with_start else (run.r0,)
    return [number_text(run.value, 6), *("–" if r is None else r_text(r) for r in numbers), *figures]


class SweepPage(AnalysisPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self.name, self.curve, self.values = name_picker(tr("Vary")), name_picker(tr("Curve")), QLineEdit()
        self.problem, self.notices, self.table = label(role="error", wrap=True), Notices(), ResultTable(tr("Sweep"))
        self.chart, self.progress = KeyedCard(tr("Sweep"), theme, self.curve), ProgressStrip(self.analyses.sweep)
        self.cards = [self.chart]
        self._shown: object = None

        self.values.setAccessibleName(tr("Values"))
        self.values.setToolTip(tooltip(tr("Up to twelve values, with a semicolon between each two")))
        Readout(self.chart.canvas, theme, self.moment)
        controls = row(label(tr("Vary")), self.name, label(tr("Values")), self.values, self.progress)
        for index, stretch in ((1, 3), (3, 3), (4, 2)):
            controls.setStretch(index, stretch)
        self.setLayout(column(controls, self.problem, self.chart, self.notices, card(column(self.table)), grow=2))
        self.name.activated.connect(self._choose_name)
        self.curve.activated.connect(self._choose_curve)
        self.values.editingFinished.connect(self._accept_values)
        self.depend_on(self.analyses.sweep)

    def request(self) -> None:
        choices, scenario = self.analyses.choices, self.session.state.scenario
        self.analyses.sweep.request(
            (scenario, choices.swept, choices.values), partial(_sweep, scenario, choices.swept, choices.values)
        )

    def show_results(self) -> None:
        choices, scenario, family = self.analyses.choices, self.session.state.scenario, self.analyses.sweep.result
        show_choices(self.name, varied_names(scenario), choices.swept)
        show_choices(
            self.curve,
            {each.key: curve_label(scenario.model, each) for each in curves_of(scenario.model)},
            choices.curve.key,
        )
        if (shown := (id(choices), choices.swept, choices.values)) != self._shown:
            self._shown = shown
            self.values.setText("; ".join(map(editable_number, choices.values)))
            self._show_problem(None)
        self.notices.show_notices(family.cautions if family else [])
        if family:
            self.chart.show_figure(self._figure(family, choices.curve), self.session.state.dragging)
            with_start = any(map(_starts_apart_from_r0, family.runs))
            header = [
                varied_symbol(scenario, family.name),
                "R₀",
                *([tr("R on day 0")] if with_start else []),
                peak_name(scenario.model),
                tr("Day of the peak"),
                tr("Total infections"),
            ]
            self.table.show_rows(header, [_cells(run, with_start) for run in family.runs], words=())
            self.table.setFixedHeight(self.table.height_for(min(len(family.runs), 5)))
        refusal = tr("Out of date: correct the value marked in red") if self.problem.text() else None
        self.veil(self.analyses.sweep, self.chart, refusal=refusal)
        self.table.setEnabled(self.chart.exportable() is not None)

    def _figure(self, family: Sweep, curve: ModelCurve) -> Figure:
        scenario, symbol = family.scenario, varied_symbol(family.scenario, family.name)
        traces = tuple(
            Trace(
                run.trajectory.times,
                curve.values(run.trajectory),
                Style(color),
                f"{symbol} = {number_text(run.value, 6)}",
            )
            for run, color in zip(family.runs, ordered_colors(len(family.runs), for_lines=True), strict=True)
        )
        y = vertical_axis(curve_unit(scenario.model, curve).capitalize(), [trace.y for trace in traces], Linear())
        x = time_axis(scenario.days, self.first_date)
        caption = "\n".join([scenario_caption(scenario), *map(str, family.cautions)])
        return Figure(curve_label(scenario.model, curve), x, y, traces, caption=caption)

    def tables(self) -> Tables:
        family = self.analyses.sweep.current
        if family is None or not self.chart.exportable():
            return {}
        return {tr("Curves"): tables.sweep_columns(family), tr("Key figures"): tables.sweep_summary_columns(family)}

    def _choose_name(self) -> None:
        choices = self.analyses.choices
        choices.swept = self.name.currentData()
        choices.values = usual_values(self.session.state.scenario, choices.swept)
        self.refresh()

    def _choose_curve(self) -> None:
        self.analyses.choices.curve = curves_of(self.session.state.scenario.model)[self.curve.currentIndex()]
        self.refresh()
        self.chart.canvas.reset_zoom()

    def _accept_values(self) -> None:
        if self.values.isModified():
            try:
                self.analyses.choices.values = parse_values(self.values.text())
                self._show_problem(None)
            except InputError as error:
                self._show_problem(error)
            self.refresh()

    def _show_problem(self, problem: object) -> None:
        show_text(self.problem, problem)
        set_role(self.values, "invalid" if problem else "")
