"""Fit a model: the choices at the side, and the fit that follows them."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QCheckBox, QSizePolicy

from core.data.series import Series
from core.errors import InputError
from core.estimate.fit.problem import Loss
from core.estimate.fit.result import Fit
from core.estimate.fit.tables import comparison_columns, curve_columns, estimate_columns
from core.i18n import tr
from gui.explore.model_chooser import ModelChooser
from gui.fit.model_figures import fit_figure, residual_figure
from gui.fit.model_free import FreeValues
from gui.fit.model_page import FittedPage
from gui.fit.model_results import FitFigures, FitTables
from gui.fit.model_series import Dates, Measures
from gui.formatting import percent_text
from gui.page import Tables
from gui.plots.handles import Handles
from gui.state.estimate.fit_choices import snapped
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import button, card, column, combo, holder, label, row, show_text, tooltip
from gui.widgets.notices import Notices
from gui.widgets.progress_strip import ProgressStrip

_ROOM = 0.25
_WIDE = 1200


class ModelFitPage(FittedPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session, theme)
        self._dragged: tuple[float, float] | None = None
        self.measures, self.dates, self.free = Measures(session), Dates(session), FreeValues(session)
        self.loss = combo(tr("Method"))
        self.loss.setToolTip(tooltip(tr("The negative binomial allows for counts that scatter more than Poisson.")))
        self.loss.addItems([tr("Automatic"), *(str(loss.label) for loss in Loss)])
        self.profile = QCheckBox(tr("Profile-likelihood intervals (slower)"))
        self.profile.setToolTip(tooltip(tr("More exact where the data determine a value poorly.")))
        self.apply = button(tr("Make these values the scenario"), self.fits.apply, "primary")
        self.explore = button(tr("See it in Explore"), lambda: session.workspace_requested.emit("explore"), "primary")
        self.outcome, self.progress = label(wrap=True), ProgressStrip(self.fits.fitting)

        self.all_dates = QCheckBox(tr("All dates"))
        self.refusal, self.figures, self.numbers = Notices(), FitFigures(), FitTables()
        self.plot = self.add_card(tr("Fitted model"), self.shown_series, self.all_dates, self.log_axis)
        self.residuals = self.add_card(tr("Residuals"))
        self.residuals.key.hide()
        self.handles = Handles(self.plot.canvas, theme)
        model = card(column(ModelChooser(session, theme), self.population, spacing=4))
        method = column(row(label(tr("Method")), self.loss, grow=1), self.profile, spacing=4)
        self.data_card = card(column(self.measures, self.dates, spacing=4))
        self.free_card = card(column(label(tr("Tick what to estimate"), "heading"), self.free, spacing=4))
        self._lower_row = below = row(self.numbers, self.residuals)
        below.setStretch(0, 5)
        below.setStretch(1, 4)
        self.below = holder(below)
        self.below.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        results = column(self.refusal, self.figures, self.plot, self.below)
        results.setStretch(2, 5)
        results.setStretch(3, 3)
        foot = (self.progress, self.outcome, self.apply, self.explore)
        self.arrange((self.data_card, model, self.free_card, card(method)), foot, results)

        self.loss.activated.connect(self._choose_loss)
        self.profile.clicked.connect(self._choose_profile)
        self.all_dates.clicked.connect(self._show_all_dates)
        self.handles.moved.connect(self._drag)
        self.handles.dropped.connect(self._drop)
        self.watch(self.fits.changed, self.free.validity_changed)

    def tables(self) -> Tables:
        fit = self.fits.fitting.current
        if fit is None or self.is_rejected:
            return {}
        return {
            tr("Estimates"): estimate_columns(fit),
            tr("The series and its fitted curves"): curve_columns(fit),
            tr("Models compared"): comparison_columns(self.fits.ranking(fit)),
        }

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.numbers.hold(self.residuals, self._lower_row if self.width() >= _WIDE else None)

    def refresh(self) -> None:
        self.fits.request()
        fitting, series = self.fits.fitting, self.fits.choices.series
        self._show_choices(series)
        fit = None if self.is_rejected else fitting.current
        self.figures.show_fit(fit)
        self.numbers.show_fit(fit, self.fits.ranking(fit) if fit else [])
        self._show_outcome(fit)
        if series:
            self._draw(series)
        if fit:
            self.residuals.show_figure(residual_figure(self.new_drawing(may_be_log=False), fit))
        if not self._dragged and (not fitting.busy or fitting.is_slow):  # or the plot would jump at each change
            warnings = self.population_warnings() if fit or fitting.busy else []  # a wrong one makes the search long
            warnings += [*fit.warnings, *self.data_warnings()] if fit else []
            self.remarks.show_remarks(warnings, [])
            self.refusal.show_notices([fitting.problem] if fitting.problem else [])
            for part in (self.figures, self.below):
                part.setVisible(series is not None and not fitting.problem)
        # The plot stays clear while there is no fit: it shows the data, whose dates may have to be dragged.
        lack = self.session.datasets.lack
        rejection = self.is_rejected and tr("Out of date: correct the value marked in red")
        self.plot.set_veil(lack or rejection, opaque=bool(lack))
        self.plot.key.setVisible(not lack)
        self.plot.export.setEnabled(fit is not None)
        self.residuals.set_veil(not fit and (tr("Fitting…") if fitting.busy else " "), opaque=True)

    def _show_choices(self, series: Series | None) -> None:
        choices = self.fits.choices
        for part in (self.data_card, self.free_card, self.population):
            part.setVisible(series is not None)
        if series:
            self.measures.show_choices()
            self.dates.show_dates(series)
            self.free.show_values(series)
            self.show_population()
        fit = self.fits.fitting.current
        automatic = tr("Automatic: {method}", method=fit.loss.label) if fit and not choices.loss else tr("Automatic")
        self.loss.setItemText(0, automatic)
        self.loss.setCurrentIndex([None, *Loss].index(choices.loss))
        self.profile.setChecked(choices.profile)
        self.all_dates.setChecked(self.fits.shows_all_dates)
        self.show_plot_controls()

    def _show_outcome(self, fit: Fit | None) -> None:
        is_applied, had_focus = fit is not None and self.fits.is_applied, self.apply.hasFocus()
        self.explore.setVisible(is_applied)
        if is_applied and had_focus:
            self.explore.setFocus()
        self.apply.setVisible(not is_applied)
        self.apply.setEnabled(fit is not None)
        self.progress.setVisible(self.fits.fitting.is_slow or self.fits.fitting.was_cancelled)
        lines = [tr("The fitted values are now the scenario.")] if is_applied else []
        if fit and is_applied and (share := min(fit.reporting)) < 1:
            lines.append(tr("Explore shows all cases, of which {share} are reported.", share=percent_text(share)))
        if fit and is_applied and not fit.calendar.start and fit.curves[0].observed.offset:
            lines.append(tr("Explore counts days from the first value, so the points will look shifted there."))
        show_text(self.outcome, " ".join(lines))

    def _draw(self, series: Series) -> None:
        choices, fitting = self.fits.choices, self.fits.fitting
        span, zero = self._dragged or choices.span(series), choices.day_zero(series)
        try:
            observed = choices.observed()
        except InputError:  # it is the fit's problem too, and shown as such
            observed = []
        self.plot.show_figure(
            fit_figure(
                self.new_drawing(), series, observed, span, self._view(series), fitting.current or fitting.interim
            )
        )
        if not self._dragged:
            changes = [zero + line.free.day for line in self.free.rows if line.free.day]
            self.handles.show_at([*span, *changes], (0, float(series.days[-1])))

    def _view(self, series: Series) -> tuple[float, float]:
        """The fitted dates, with room to drag their ends outwards."""
        (first, last), end = self.fits.choices.span(series), float(series.days[-1])
        room = end if self.fits.shows_all_dates else _ROOM * (last - first) + 2 * end / len(series)
        return max(0.0, first - room), min(end, last + room)

    def _show_all_dates(self, is_wanted: bool) -> None:
        self.fits.shows_all_dates = is_wanted
        self.plot.canvas.reset_zoom()
        self.refresh()

    def _drag(self, place: int, day: float) -> None:
        if (series := self.fits.choices.series) and place < 2:
            other = self.fits.choices.span(series)[1 - place]
            self._dragged = (min(day, other), max(day, other))
            self._draw(series)

    def _drop(self, place: int, day: float) -> None:
        self._dragged = None
        if place >= 2:
            [line for line in self.free.rows if line.free.day][place - 2].move_to(day)
        elif series := self.fits.choices.series:
            self.dates.move_end(place, snapped(series, day))

    def _choose_loss(self, index: int) -> None:
        self.fits.choices.loss = [None, *Loss][index]
        self.refresh()

    def _choose_profile(self, is_wanted: bool) -> None:
        self.fits.choices.profile = is_wanted
        self.refresh()
