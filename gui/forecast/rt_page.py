"""R(t) from cases, beside the model's R(t)."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox

from core.data.incomplete import complete_part
from core.data.series import Floats, Series
from core.estimate.rt.cautions import ASSUMPTION, Caution
from core.estimate.rt.cori import CaseReproduction, rt_columns
from core.estimate.rt.diseases import DISEASES
from core.i18n import tr
from gui.explore.model_chooser import ModelChooser
from gui.forecast.rt_figures import cases_figure, rt_figure
from gui.formatting import decimals_text, interval_text, number_text
from gui.page import Tables
from gui.series_page import SeriesPage
from gui.series_time import time_text
from gui.state.estimate.rt import RtState
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import card, column, combo, label, row, show_text
from gui.widgets.key_figure import KeyFigure
from gui.widgets.notices import Notices
from gui.widgets.number_row import NumberRow
from gui.widgets.progress_strip import ProgressStrip


class RtPage(SeriesPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        self.state = state = session.part(RtState)
        super().__init__(session, theme, state.estimate)
        meaning = tr("The time from one person's symptoms to those of the people whom they infect.")
        self.numbers = {
            name: NumberRow(title, partial(state.choose, name), explanation)
            for name, title, explanation in (
                ("si_mean", tr("Mean, in days"), meaning),
                ("si_sd", tr("Standard deviation, in days"), meaning),
                ("window", tr("Days in each estimate"), tr("More days give a steadier R, which reacts later.")),
            )
        }
        self.disease, self.source = combo(tr("Disease")), label(role="muted", wrap=True)
        self.disease.addItems([str(disease.name) for disease in DISEASES])
        self.unchosen = Notices()
        self.skip_negative = QCheckBox(tr("Take negative counts as missing"))
        self.shows_model = QCheckBox(tr("Show the model's R(t)"))
        self.model_note = label(role="muted", wrap=True)
        self.latest, self.trend, self.cases = KeyFigure(), KeyFigure(), KeyFigure()
        self.plot, self.counts = self.add_card(tr("R(t) from cases")), self.add_card(tr("Cases"))

        mean, deviation, window = self.numbers.values()
        heading, disease = label(tr("Serial interval"), "heading"), row(label(tr("Disease")), self.disease, grow=1)
        choices = (
            card(column(heading, label(meaning, "muted", True), disease, self.unchosen, mean, deviation, self.source)),
            card(column(window, self.skip_negative)),
            card(column(self.shows_model, ModelChooser(session, theme), self.model_note)),
        )
        results = column(row(self.latest, self.trend, self.cases), self.plot, self.counts)
        results.setStretch(1, 5)
        results.setStretch(2, 3)
        self.arrange(choices, [ProgressStrip(state.estimate)], results)
        self.disease.activated.connect(self._choose_disease)
        self.skip_negative.clicked.connect(self._set_skip_negative)
        self.shows_model.clicked.connect(state.show_model)
        self.watch(state.changed, session.results.updated)

    @property
    def used_series(self) -> Series | None:
        return complete_part(self.whole_series) if self.whole_series else None

    def tables(self) -> Tables:
        result = self.state.estimate.current
        if result is None or self.is_rejected:
            return {}
        columns = [*rt_columns(result), ("cases", result.cases), ("caution", result.cautions)]
        if model := self._model_curve(result):
            columns.append(("model", np.interp(result.days, *model[1:], np.nan, np.nan).tolist()))
        return {tr("R(t) from cases"): columns}

    def refresh(self) -> None:
        state, dataset = self.state, self.session.datasets.selected
        state.request()
        choices = state.in_force
        for name, number in self.numbers.items():
            number.show_value(getattr(choices, name))
        self.skip_negative.setChecked(state.choices.skip_negative)
        self.shows_model.setChecked(state.is_model_shown)
        self._show_disease()
        result = state.estimate.current
        self._show_latest(None if self.is_rejected else result)
        show_text(self.model_note, result and self._model_note(result))
        if result and dataset and dataset.series:
            self._show(result, dataset.series)
        elif not state.estimate.busy:
            self.remarks.show_remarks([], [])
        self.veil_cards()

    def _show_disease(self) -> None:
        disease = self.state.disease
        self.disease.setPlaceholderText(tr("Other values") if self.state.is_interval_chosen else tr("Choose one…"))
        self.disease.setCurrentIndex(DISEASES.index(disease) if disease else -1)
        source = disease and tr("From {source}. Prefer local values, if you have them.", source=disease.source)
        show_text(self.source, source)
        if self.state.proposed and disease:
            notice = tr("The disease, {name}, was taken from the name of the data. R depends on it.", name=disease.name)
        else:
            notice = tr(
                "The serial interval is one used for COVID-19. For another disease, change it: R depends on it."
            )
        self.unchosen.show_notices([] if self.state.is_interval_chosen else [notice])

    def _show(self, result: CaseReproduction, series: Series) -> None:
        self.plot.show_figure(rt_figure(result, series, self.series_name, self._model_curve(result)))
        self.counts.show_figure(cases_figure(result, series, self.series_name))
        found = [finding.message for finding in self.data_findings()]
        self.remarks.show_remarks([*found, *result.warnings], [ASSUMPTION])

    def _show_latest(self, result: CaseReproduction | None) -> None:
        if result is None:
            self.latest.show_figure(tr("Latest R"))
            self.trend.show_figure(tr("Trend"))
            self.cases.show_figure(tr("Cases behind it"))
            return
        latest = result.latest
        last = time_text(result.calendar, result.days[latest])
        plain = interval_text(result.lower[latest], result.upper[latest], decimals_text)
        widened = interval_text(*result.latest_range, decimals_text)
        if self._is_in_doubt(result):
            interval = tr("Not to be trusted")
        elif widened == plain:
            interval = tr("95%: {interval}", interval=plain)
        else:
            interval = tr("95%, with scatter: {interval}", interval=widened)
        heading = tr("Latest R, if it is COVID-19") if self.state.is_assumed else tr("Latest R")
        self.latest.show_figure(f"{heading} · {last}", decimals_text(result.mean[latest]), interval)
        self.trend.show_figure(tr("Trend"), *self._trend(result))
        span = tr("{count} days to {date}", count=number_text(result.window_days), date=last)
        self.cases.show_figure(tr("Cases behind it"), number_text(round(result.cases[latest])), span)

    def _trend(self, result: CaseReproduction) -> tuple[str, str]:
        low, high = (round(bound, 2) for bound in result.latest_range)  # as they are shown
        if caution := result.cautions[result.latest]:
            reasons = {
                Caution.FEW_CASES: tr("too few cases"),
                Caution.EARLY: tr("the series is too short"),
                Caution.GAP: tr("too many missing days"),
            }
            return tr("Unknown"), reasons[caution]
        if self._is_in_doubt(result):
            return tr("Unknown"), tr("the last counts are in doubt")
        if low <= 1 <= high:
            return tr("Unclear"), tr("R may be above or below 1")
        if low > 1:
            return tr("Growing"), tr("R is above 1")
        is_late = Caution.INCOMPLETE in result.cautions
        return tr("Declining"), tr("late reports may explain it") if is_late else tr("R is below 1")

    def _is_in_doubt(self, result: CaseReproduction) -> bool:
        """A backlog just before the window lowers R as much as one inside it raises R."""
        last = result.days[result.latest]
        since = last - result.window_days - result.si_mean
        doubted = (day for finding in self.data_findings() for day in finding.dates)
        return bool(result.calendar.start) and any(since < result.calendar.day_of(day) <= last for day in doubted)

    def _model_curve(self, result: CaseReproduction) -> tuple[str, Floats, Floats] | None:
        """The part that falls within the series' dates."""
        times, values = self.state.of_model.current or (None, None)
        if times is None or values is None:
            return None
        scenario, first = self.session.state.scenario, result.calendar.start
        start = self.session.start_of(scenario)
        days = times + ((start - first).days if start and first else 0)
        within = (days >= -7) & (days <= result.days[-1])
        return (str(scenario.model.name), days[within], values[within]) if np.isfinite(values[within]).any() else None

    def _model_note(self, result: CaseReproduction) -> object:
        current = self.state.of_model.current
        if current is None:
            return self.state.of_model.problem
        if current[1] is None or not np.isfinite(current[1]).any():
            return tr("R(t) is not defined for this model.")
        if self._model_curve(result) is None:
            return tr("The model's run lies outside the series' dates. Set its start date in Explore.")
        return tr("The model is as it stands in Explore. It follows these cases only if it was fitted to them.")

    def _choose_disease(self, index: int) -> None:
        for name in ("si_mean", "si_sd"):
            self.numbers[name].show_value(None)  # or a refused value would stay in its field
        self.state.choose_disease(DISEASES[index])

    def _set_skip_negative(self, skip: bool) -> None:
        self.state.choose("skip_negative", skip)
