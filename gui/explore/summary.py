"""The key figures, and under them whatever the user must know about the run."""

from __future__ import annotations

from dataclasses import replace
from datetime import date
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QSizePolicy, QWidget

from core.analysis.comparison import first_date
from core.i18n import tr
from core.model.scenario import LONGEST_HORIZON
from core.model.symbols import symbol_text
from gui.explore.outlook import OutlookFigures
from gui.formatting import date_of, date_text, number_text, percent_text
from gui.state.session import Session
from gui.widgets.basic import button, card, column, label, row
from gui.widgets.key_figure import KeyFigure

if TYPE_CHECKING:
    from core.analysis.exploration import Exploration

_LONGEST_NAME = 30


class Summary(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._remedy: tuple[date, float] | None = None
        self.peak, self.peak_day, self.total = self._figures = (KeyFigure(), KeyFigure(), KeyFigure())
        self.outlook = OutlookFigures(self, session)
        self.notice = label(wrap=True)
        self.notice.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.align = button(tr("Use the data's dates"), self._align_with_data)
        self._box = card(row(self.notice, self.align, grow=0), "warning")
        figures = row(self.outlook.r0, self.outlook.herd_immunity, *self._figures, spacing=8)
        self.setLayout(column(figures, self.outlook.sentence, self._box, spacing=4))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.setAutoFillBackground(True)  # so that a new sentence repaints none of the widgets behind it
        session.results.updated.connect(self._show_figures)
        session.results.staleness_changed.connect(self._show_notice)
        session.datasets.changed.connect(self._show_figures)
        session.datasets.changed.connect(self._show_notice)
        self._show_figures()
        self._show_notice()

    def _show_figures(self) -> None:
        if exploration := self._session.results.exploration:
            self._show_peak(exploration)
            figures, stop = exploration.figures, exploration.trajectory.stop
            detail = tr("by day {day}", day=number_text(exploration.trajectory.times[-1]))
            if figures.share_infected is not None and not stop:
                detail = tr("{share} of the population", share=percent_text(figures.share_infected))
            if figures.total_infected is None:
                self.total.show_figure(tr("Total infected"), detail=tr("no flow is an infection"))
            else:
                heading = tr("Total infections") if figures.share_infected is None else tr("Total infected")
                self.total.show_figure(heading, number_text(figures.total_infected, 3), detail)

    def _show_peak(self, exploration: Exploration) -> None:
        peak, trajectory = exploration.figures.peak, exploration.trajectory
        if peak is None:
            self.peak.show_figure(tr("Peak"), detail=tr("no infected are named"))
            self.peak_day.show_figure(tr("Day of the peak"))
            return
        names, value = " + ".join(map(symbol_text, peak.compartments)), number_text(peak.value, 3)
        if peak.still_rising:
            self.peak.show_figure(tr("Highest {name} so far", name=names), value, tr("at the end of the run"))
            self.peak_day.show_figure(
                tr("Day of the peak"), detail=tr("it levels off") if peak.levels_off else tr("not reached in this run")
            )
            return
        detail = tr("before the run stopped") if trajectory.stop else tr("at the same time")
        self.peak.show_figure(tr("Peak of {name}", name=names), value, detail)
        start = self._session.start_of(trajectory.scenario)
        when = date_text(date_of(peak.rounded_day, start)) if start else "" if peak.day else tr("it never rises higher")
        self.peak_day.show_figure(tr("Day of the peak"), number_text(peak.rounded_day, 6), when)

    def _show_notice(self) -> None:
        results = self._session.results
        for figure in self._figures:
            figure.setEnabled(results.staleness is None)
        self._remedy = None
        stop = results.exploration.trajectory.stop if results.exploration and not results.staleness else None
        warning = results.problem or stop or self._data_warning()
        self.notice.setText(str(warning))
        self._box.setVisible(bool(warning))
        self.align.setVisible(self._remedy is not None)

    def _data_warning(self) -> str:
        session = self._session
        if session.results.exploration is None:
            return ""
        days, compared = session.results.exploration.trajectory.scenario.days, dict(session.comparisons())
        for dataset in sorted(session.datasets.items, key=lambda item: item is not session.datasets.selected):
            if not dataset.shown or dataset.worker.busy:
                continue
            name = dataset.name if len(dataset.name) <= _LONGEST_NAME else f"{dataset.name[:_LONGEST_NAME]}…"
            if dataset.series is None:
                return tr("“{name}” is not drawn: it needs your attention in the Data tab.", name=name)
            if dataset not in compared:
                return tr(
                    "“{name}” is not drawn: no curve of this model seems to measure it. "
                    "Choose another model, or a curve in the Data tab.",
                    name=name,
                )
            if not compared[dataset].within(days).any():
                if first := first_date(dataset.series):
                    self._remedy = (first, min(float(dataset.series.ends[-1]), LONGEST_HORIZON))
                return tr("“{name}” lies outside the simulated dates.", name=name)
        return ""

    def _align_with_data(self) -> None:
        if self._remedy:
            start, days = self._remedy
            self._session.state.edit(replace(self._session.state.scenario, start=start, days=days))
