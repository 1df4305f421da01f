"""The time series, with its switches, cursor and read-out."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox

from core.analysis.comparison import Comparison
from core.i18n import tr
from core.model.model import INFECTIONS, Model
from core.solve.curves import Measure, ModelCurve, curves_of
from gui.captions import curve_label
from gui.explore import time_series_figure as figures
from gui.explore.cards import ResultCard
from gui.explore.legend import Chip, Legend
from gui.formatting import moment_text
from gui.plots.canvas import held
from gui.plots.handles import Upright
from gui.plots.readout import Readout
from gui.state.datasets import Dataset
from gui.state.session import Session
from gui.theme import Theme

if TYPE_CHECKING:
    from core.analysis.exploration import Exploration

_SLIVER = 20


class TimeSeriesCard(ResultCard):
    def __init__(self, session: Session, theme: Theme) -> None:
        log_axis, date_axis = QCheckBox(tr("Log scale")), QCheckBox(tr("Dates"))
        legend = Legend(theme)
        super().__init__(tr("Time series"), session, theme, legend.more, log_axis, date_axis)
        self.log_axis, self.date_axis = log_axis, date_axis
        self.legend = legend
        self.body.insertWidget(1, self.legend)
        self.readout = Readout(self.canvas, theme, self._moment)
        self._split = figures.Split()

        self.cursor_line = Upright(self.canvas, theme.muted, 1, theme)

        log_axis.setChecked(session.log_axis)
        log_axis.clicked.connect(self._choose_log_axis)
        date_axis.clicked.connect(self._choose_date_axis)
        self.cursor_line.sigDragged.connect(self._follow_line)
        self.canvas.clicked.connect(self._follow_click)
        session.results.cursor_moved.connect(self._show_cursor)
        session.datasets.changed.connect(self.redraw)
        self.redraw()

    def draw(self, exploration: Exploration, hold: bool) -> None:
        session, trajectory = self.session, exploration.trajectory
        model, compared = trajectory.scenario.model, session.comparisons()
        measured = [comparison for dataset, comparison in compared if dataset.shown]
        curves = figures.shown_curves(model, session.view_of(model).toggled, measured)
        entries = figures.model_entries(trajectory, curves)
        for index, (dataset, comparison) in enumerate(compared):
            if dataset.shown:
                entries += figures.data_entries(trajectory, index, dataset, comparison)
        start = session.start_of(trajectory.scenario)
        if not hold:
            self.date_axis.setEnabled(start is not None)
            self.date_axis.setChecked(start is not None and session.date_axis)
            self.date_axis.setToolTip("" if start else tr("Set a start date to see dates."))
        describe = partial(
            figures.time_series_figure,
            trajectory,
            log_axis=session.log_axis,
            start=start if session.date_axis else None,
        )
        split = figures.Split() if session.log_axis else figures.choose_split(model, entries)
        # A drag keeps the right axis too, until the left one must move or the infected have become a sliver.
        keeps_split = hold and split.factor < _SLIVER * self._split.factor
        if keeps_split:
            figure, shown = describe(figures.with_split(entries, self._split), self._split), self.canvas.spans()[1]
            keeps_split = held(shown, figure.y.span) == shown
        if not keeps_split:
            self._split = split
            entries = figures.with_split(entries, self._split)
            figure = describe(entries, self._split)
            self.legend.show_chips(self._chips(model, entries, compared))
        self.canvas.draw(figure, hold)
        self.readout.hide()
        self._show_cursor()

    def _chips(
        self, model: Model, entries: list[figures.Entry], compared: list[tuple[Dataset, Comparison]]
    ) -> list[Chip]:
        def chips_of(found: list[figures.Entry], absent: Chip) -> list[Chip]:
            traces = [entry.trace for entry in found]
            return [Chip(t.label, t.style, True, t.on_right, True, absent.switch) for t in traces] or [absent]

        chips = []
        for index, (dataset, _) in enumerate(compared):
            absent = Chip(dataset.name, figures.data_style(index, model), False, False, True, dataset.set_shown)
            chips += chips_of([entry for entry in entries if entry.dataset is dataset], absent)
        for curve in curves_of(model):
            pinned = curve.measure in (Measure.COMPARTMENT, Measure.OUTPUT) or curve == ModelCurve(
                Measure.DAILY, INFECTIONS
            )
            switch = partial(self._toggle, model, curve)
            absent = Chip(curve_label(model, curve), figures.curve_style(model, curve), False, False, pinned, switch)
            chips += chips_of([entry for entry in entries if entry.curve == curve and not entry.dataset], absent)
        return chips

    def _toggle(self, model: Model, curve: ModelCurve, on: bool) -> None:
        self.session.view_of(model).toggled[curve.key] = on
        self.redraw()

    def _choose_log_axis(self, on: bool) -> None:
        self.session.log_axis = on
        self.redraw()

    def _choose_date_axis(self, on: bool) -> None:
        self.session.date_axis = on
        self.redraw()

    def _moment(self, day: float) -> str:
        return moment_text(day, self.session.start_of(self.session.state.scenario))

    def _show_cursor(self) -> None:
        self.cursor_line.setValue(self.session.results.cursor)

    def _follow_line(self) -> None:
        self.session.results.move_cursor(self.cursor_line.value())

    def _follow_click(self, day: float, _: float) -> None:
        self.session.results.move_cursor(day)
