"""What the pages that show a fitted model have in common."""

import math

from PySide6.QtWidgets import QCheckBox

from core.data.result import Severity
from core.estimate.counts import Calendar, left_out_notes
from core.estimate.fit.population import total_of
from core.estimate.transmission import people_text
from core.i18n import tr
from core.model.scenario import Scenario
from gui.fit.model_figures import Drawing
from gui.series_page import SeriesPage
from gui.series_time import time_text
from gui.state.estimate.fits import Fits
from gui.state.estimate.populations import Populations
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import combo
from gui.widgets.number_row import population_row


class FittedPage(SeriesPage):
    """Has the controls of a plot of the fitted series."""

    def __init__(self, session: Session, theme: Theme) -> None:
        self.fits = session.part(Fits)
        super().__init__(session, theme, self.fits.fitting)
        self.log_axis, self.shown_series = QCheckBox(tr("Log scale")), combo(tr("Series to show"))
        self.shown_series.setMinimumContentsLength(18)
        self.population = population_row(session.part(Populations).set, tr("The model is given this many people."))
        self.log_axis.clicked.connect(self._set_log_axis)
        self.shown_series.activated.connect(self._show_series)

    def new_drawing(self, may_be_log: bool = True) -> Drawing:
        return Drawing(len(self.fits.choices.datasets), self.fits.shown_series, may_be_log and self.session.log_axis)

    def show_plot_controls(self) -> None:
        names = [tr("All the series"), *(dataset.name for dataset in self.fits.choices.datasets)]
        if names != [self.shown_series.itemText(index) for index in range(self.shown_series.count())]:
            self.shown_series.clear()
            self.shown_series.addItems(names)
        self.shown_series.setCurrentIndex(self.fits.shown_series if self.fits.shown_series < len(names) else 0)
        self.shown_series.setVisible(len(names) > 2)
        self.log_axis.setChecked(self.session.log_axis)

    def data_warnings(self) -> list[object]:
        """Those of every fitted series that may concern the fitted dates."""
        choices = self.fits.choices
        if (series := choices.series) is None:
            return []
        calendar, (first, last) = Calendar.of(series), choices.span(series)
        part = self.used_series
        notes = left_out_notes(series, part) if part and last == part.days[-1] else []
        found = [
            finding.message
            for dataset in choices.datasets
            for finding in (dataset.reading.findings if dataset.reading else ())
            if finding.severity is Severity.WARNING
            and (
                not (finding.dates and calendar.start)
                or any(first <= calendar.day_of(d) <= last for d in finding.dates)
            )
        ]
        return [*notes, *found]

    def population_warnings(self) -> list[object]:
        scenario = self.session.state.scenario
        total = total_of(scenario)
        is_usual = scenario.preset in (None, "default") and math.isclose(total, total_of(Scenario.of(scenario.model)))
        if self.session.part(Populations).current or not is_usual:
            return []
        return [
            tr(
                "The series gives no population, so the model's {total} people were used. "
                "Type the real one: the estimates depend on it.",
                total=people_text(total),
            )
        ]

    def show_population(self) -> None:
        self.population.show_value(self.session.part(Populations).current or total_of(self.session.state.scenario))

    def _set_log_axis(self, is_log: bool) -> None:
        self.session.log_axis = is_log
        self.refresh()

    def _show_series(self, number: int) -> None:
        self.fits.shown_series = number
        self.refresh()

    def _heading(self, day: float) -> str:
        series = self.fits.choices.series
        return time_text(Calendar.of(series), day) if series else ""
