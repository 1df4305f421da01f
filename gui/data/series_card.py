"""The curve that the present choices give."""

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox

from core.analysis.comparison import first_date
from core.data.result import Finding, Severity
from core.data.series import Period, Series
from core.i18n import tr
from gui.data.wording import option_text
from gui.formatting import date_of, date_text, number_text
from gui.plots.card import PlotCard
from gui.plots.colors import BLUE, VERMILION
from gui.plots.figure import Axis, Figure, Shape, Style, Trace, padded, vertical_axis
from gui.plots.readout import Readout
from gui.plots.rulers import Calendar, Linear, Logarithmic
from gui.state.datasets import Datasets
from gui.theme import Theme

_STEP = {Period.DAY: 1, Period.WEEK: 7, Period.MONTH: 31}


def series_figure(series: Series, findings: tuple[Finding, ...], log_axis: bool) -> Figure:
    start, values = first_date(series), series.values
    x = series.days if series.numbers is None else series.numbers
    # The line breaks at a gap, so that a missing report is not drawn as if it were known.
    gaps = np.flatnonzero(np.diff(series.days) > _STEP.get(series.period, np.inf)) + 1
    traces = [
        Trace(np.insert(x, gaps, np.nan), np.insert(values, gaps, np.nan), Style(BLUE, size=1.0)),
        Trace(x, values, Style(BLUE, Shape.DOTS, 3.5 if len(x) > 150 else 6), series.name),
    ]
    if series.dates is not None:
        doubted = [day for finding in findings if finding.severity is Severity.WARNING for day in finding.dates]
        marked = np.isin(series.dates, np.array(doubted, dtype="datetime64[D]"))
        traces.append(Trace(x[marked], values[marked], Style(VERMILION, Shape.RINGS, 10), tr("See the findings")))
    span = padded(float(x[0]), float(x[-1]), 0.015)
    if start:
        across = Axis(tr("Date"), span, Calendar(start=start))
    else:
        across = Axis(tr("Week number") if series.period is Period.WEEK else tr("Day number"), span)
    title = tr("Per 100 000 people") if series.per_100k else option_text("kind", series.kind)
    up = vertical_axis(title, [values], Logarithmic() if log_axis else Linear())
    return Figure(tr("Reported series"), across, up, tuple(traces))


class SeriesCard(PlotCard):
    def __init__(self, datasets: Datasets, theme: Theme) -> None:
        log_axis = QCheckBox(tr("Log scale"))
        super().__init__(tr("Reported series"), theme, log_axis)
        self._datasets, self.log_axis = datasets, log_axis
        self._series: Series | None = None
        self.readout = Readout(self.canvas, theme, self._moment)
        self._patience = QTimer(self, singleShot=True, interval=150)
        self._patience.timeout.connect(self._veil_while_reading)
        log_axis.setChecked(datasets.log_axis)
        log_axis.clicked.connect(self._choose_log_axis)
        datasets.changed.connect(self.redraw)
        self.redraw()

    def redraw(self) -> None:
        dataset = self._datasets.selected
        self._patience.stop()
        if dataset and dataset.worker.busy:
            self._patience.start()
            if dataset.reading is None:
                self.canvas.figure = None
                self._veil_while_reading()
        elif dataset and dataset.reading and dataset.series:
            self._series = dataset.series
            self.canvas.draw(series_figure(dataset.series, dataset.reading.findings, self._datasets.log_axis))
            self.canvas.reset_zoom()
            self.set_veil(None)
        else:
            self.canvas.figure = None
            self.set_veil(tr("No curve yet: see the message above."))

    def exportable(self) -> Figure | None:
        dataset = self._datasets.selected
        return super().exportable() if dataset and dataset.series else None

    def _choose_log_axis(self, is_on: bool) -> None:
        self._datasets.log_axis = is_on
        self.redraw()

    def _veil_while_reading(self) -> None:
        self.set_veil(tr("Reading…"))

    def _moment(self, x: float) -> str:
        start = first_date(self._series) if self._series else None
        return date_text(date_of(x, start)) if start else number_text(x)
