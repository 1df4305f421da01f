"""Tracks transmission: the model follows the series count by count, while its transmission rate drifts."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QCheckBox

from core.data.series import Series
from core.i18n import tr
from core.model.symbols import symbol_text
from core.solve.curves import Measure, ModelCurve
from gui.captions import curve_label, flow_label
from gui.explore.model_chooser import ModelChooser
from gui.forecast.assimilation_figures import curve_figure, rate_figure
from gui.formatting import decimals_text, editable_number, interval_text, number_text, percent_text
from gui.page import Tables
from gui.series_page import SeriesPage
from gui.series_time import time_text
from gui.state.estimate.assimilation import AssimilationState
from gui.state.estimate.populations import Populations
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import card, column, combo, label, row, show_text
from gui.widgets.key_figure import KeyFigure
from gui.widgets.number_row import NumberRow, population_row
from gui.widgets.progress_strip import ProgressStrip

if TYPE_CHECKING:
    from core.estimate.assimilation.tracking import Assimilation, Estimate


class AssimilationPage(SeriesPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        self.state = state = session.part(AssimilationState)
        super().__init__(session, theme, state.filtered)
        self.fixed = label(role="muted", wrap=True)
        self.target = combo(tr("The series counts"))
        self.population = population_row(session.part(Populations).set, tr("The model is given this many people."))
        self.reported = NumberRow(
            tr("Share of cases reported, 0 to 1"),
            state.set_reported,
            tr("0.25 means that one case in four is reported. The counts cannot tell this share."),
        )
        self.skip_negative = QCheckBox(tr("Take negative counts as missing"))
        self.as_reproduction = QCheckBox(tr("Show as R"))
        self.progress = ProgressStrip(state.filtered)
        self.latest, self.reproduction, self.scatter = KeyFigure(), KeyFigure(), KeyFigure()
        self.plot = self.add_card(tr("Transmission over time"), self.as_reproduction)
        self.curve = self.add_card(tr("The filtered curve"))

        about = tr("The model is corrected at each count, and its transmission rate is left free to drift.")
        counted = row(label(tr("The series counts")), self.target, grow=1)
        choices = (
            label(about, "muted", wrap=True),
            card(column(label(tr("Model"), "heading"), ModelChooser(session, theme), self.fixed)),
            card(column(counted, self.population, self.reported, self.skip_negative)),
        )
        results = column(row(self.latest, self.reproduction, self.scatter), self.plot, self.curve, grow=1)
        results.setStretch(2, 1)
        self.arrange(choices, [self.progress], results)
        self.target.activated.connect(self._choose_target)
        self.skip_negative.clicked.connect(state.set_skip_negative)
        self.as_reproduction.clicked.connect(state.show_reproduction)
        self.watch(state.changed)

    def tables(self) -> Tables:
        result = self.state.filtered.current
        if result is None or self.is_rejected:
            return {}
        from core.estimate.assimilation.tracking import assimilation_columns  # its worker has loaded SciPy by now

        return {tr("Transmission over time"): assimilation_columns(result)}

    def refresh(self) -> None:
        state = self.state
        state.request()
        self.population.show_value(self.session.part(Populations).current)
        self.reported.show_value(state.reported)
        self.skip_negative.setChecked(state.skip_negative)
        self._show_targets()
        result = state.filtered.current
        self.as_reproduction.setEnabled(bool(result and result.reproduction))
        self.as_reproduction.setChecked(state.shows_reproduction)
        self._show_latest(None if self.is_rejected else result)
        if result and (whole := self.whole_series) and (part := self.used_series):
            self._show(result, whole, part)
        elif not state.filtered.busy:
            self.remarks.show_remarks([], [])
        show_text(self.fixed, result and self._fixed_values(result))
        self.veil_cards()

    def _show(self, result: Assimilation, whole: Series, part: Series) -> None:
        model = self.session.state.scenario.model
        caption = " · ".join([self.series_name, str(model.name), tr("ensemble Kalman filter")])
        self.plot.show_figure(rate_figure(result, model, caption, self.state.shows_reproduction, whole))
        self.curve.show_figure(curve_figure(result, self.series_name, caption, whole, part))
        self.remarks.show_remarks([*result.warnings, *self.data_warnings()], [" ".join(map(str, result.assumptions))])

    def _show_latest(self, result: Assimilation | None) -> None:
        if result is None:
            self.latest.show_figure(tr("Latest transmission rate"))
            self.reproduction.show_figure(tr("Latest R"))
            self.scatter.show_figure(tr("Scatter of the counts"))
            return
        heading = f"{symbol_text(result.parameter)} · {time_text(result.calendar, result.days[-1])}"
        self.latest.show_figure(heading, *_last(result, result.rate, partial(number_text, digits=3)))
        self.reproduction.show_figure(tr("Latest R"), *_last(result, result.reproduction, decimals_text))
        scatter = percent_text(round(result.scatter, 2))
        self.scatter.show_figure(tr("Scatter of the counts"), scatter, tr("beyond chance, as the filter found"))

    def _fixed_values(self, result: Assimilation) -> str:
        parameters = self.session.state.scenario.parameters.items()
        values = [f"{symbol_text(k)} = {editable_number(v)}" for k, v in parameters if k not in (*result.drifting, "N")]
        return tr("Held as in Explore: {values}", values="; ".join(values)) if values else ""

    def _show_targets(self) -> None:
        targets, chosen = self.state.targets, self.state.target
        names = [self._name_of(curve) for curve in targets]
        if names != [self.target.itemText(index) for index in range(self.target.count())]:
            self.target.clear()
            self.target.addItems(names)
        self.target.setCurrentIndex(targets.index(chosen) if chosen else -1)
        self.target.setEnabled(bool(targets))

    def _name_of(self, curve: ModelCurve) -> str:
        model = self.session.state.scenario.model
        return curve_label(model, curve) if curve.measure is Measure.COMPARTMENT else flow_label(model, curve.name)

    def _choose_target(self, index: int) -> None:
        if dataset := self.session.datasets.selected:
            dataset.compare_with(self.state.targets[index].key)


def _last(result: Assimilation, estimate: Estimate | None, write: Callable[[float], str]) -> tuple[str, str]:
    if estimate is None:
        return "–", ""
    if not result.is_followed:
        return write(estimate.median[-1]), tr("Not to be trusted")
    interval = interval_text(estimate.lower[-1], estimate.upper[-1], write)
    return write(estimate.median[-1]), tr("95%: {interval}", interval=interval)
