"""Project a fit: the fitted model run forward, beside a check on dates that it did not see."""

from functools import partial

from core.estimate.fit.outlook import Projection
from core.estimate.fit.result import Fit
from core.estimate.fit.tables import curve_columns
from core.i18n import tr
from gui.fit.model_page import FittedPage
from gui.fit.model_wording import dates_text, free_text, r0_texts
from gui.fit.workspace import FitWorkspace
from gui.forecast.projection_view import check_texts, outlook_texts, projection_figure
from gui.page import Tables
from gui.plots.card import KeyedCard
from gui.state.computation import Computation
from gui.state.estimate.projection import Projections, has_later_values
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import button, card, column, label, row, show_text
from gui.widgets.key_figure import KeyFigure
from gui.widgets.number_row import NumberRow
from gui.widgets.progress_strip import ProgressStrip


class ProjectionPage(FittedPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session, theme)
        self.state = state = session.part(Projections)
        self.summary = label(wrap=True)
        self.change = button(tr("Change the fit…"), self._open_fit)
        self.days_ahead = NumberRow(
            tr("Days to project"), partial(state.choose, "ahead"), tr("Counted from the last fitted date.")
        )
        self.days_held = NumberRow(
            tr("Last days to hold out"), partial(state.choose, "held"), tr("Counted back from the last fitted date.")
        )
        self.method = label(role="muted", wrap=True)
        self.strips = {work: ProgressStrip(work) for work in (self.fits.fitting, state.ahead, state.check)}
        self.figures = [KeyFigure() for _ in range(4)]
        self.plot = self.add_card(tr("Projection"), self.shown_series, self.log_axis)
        self.past = self.add_card(tr("Check on held-out dates"))
        assumption = tr(
            "The projection assumes no changes but those that the scenario schedules. Its band holds the doubt about "
            "the estimates, and not new measures, variants or habits."
        )
        self.ahead_card = card(column(self.days_ahead, label(assumption, "muted", wrap=True)))
        self.check_card = card(column(label(tr("Check on held-out dates"), "heading"), self.days_held, self.method))
        fit_card = card(column(label(tr("Fitted model"), "heading"), self.summary, self.population, self.change))
        results = column(row(*self.figures), self.plot, self.past)
        results.setStretch(1, 1)
        results.setStretch(2, 1)
        self.arrange((fit_card, self.ahead_card, self.check_card), list(self.strips.values()), results)
        self.watch(state.changed)

    def tables(self) -> Tables:
        shown = {self.plot.title: self.state.ahead.current, self.past.title: self.state.check.current}
        return {
            title: curve_columns(projection.fit, projection.curves)
            for title, projection in shown.items()
            if projection and not self.is_rejected
        }

    def is_catching_up(self) -> bool:
        return any(work.busy for work in self.strips)

    def refresh(self) -> None:
        state = self.state
        state.request()
        fit = self.fits.fitting.current
        is_checked_apart = fit is not None and not has_later_values(fit)
        self._show_choices(fit, is_checked_apart)
        self.past.setVisible(is_checked_apart)
        ahead, check = self._show(self.plot, state.ahead), self._show(self.past, state.check)
        self.past.key.hide()  # it would repeat the one above
        index = self.fits.shown_series - 1 if fit and 0 < self.fits.shown_series <= len(fit.curves) else 0
        tested = check if is_checked_apart else ahead
        texts = outlook_texts(ahead, index, tested) + check_texts(tested, index)
        for figure, text in zip(self.figures, texts, strict=True):
            figure.show_figure(*text)
        warnings = [
            *(self.population_warnings() if fit else ()),
            *((*check.notes, *check.verdicts()) if check else ()),
            *(ahead.warnings if ahead else ()),
        ]
        notes = []
        if fit and fit.warnings:
            notes.append(tr("Warnings on the fit itself: {count}. Read them on its page.", count=len(fit.warnings)))
        if fit and len(fit.curves) > 1:
            notes.append(tr("The figures above are those of “{name}”.", name=fit.curves[index].observed.series.name))
        self.remarks.show_remarks(list({str(one): one for one in [*warnings, *self.data_warnings()]}), notes)

    def _show_choices(self, fit: Fit | None, is_checked_apart: bool) -> None:
        self.show_plot_controls()
        self.show_population()
        self.population.setVisible(self.whole_series is not None)
        for part in (self.ahead_card, self.check_card):
            part.setVisible(fit is not None)
        slowest = next((work for work in self.strips if work.is_slow or work.was_cancelled), None)
        for work, strip in self.strips.items():
            strip.setVisible(work is slowest)
        self.days_ahead.show_value(self.state.days_ahead(fit) if fit else None)
        self.days_held.show_value(self.state.days_held(fit) if fit and is_checked_apart else None)
        self.days_held.setVisible(is_checked_apart)
        self.method.setText(
            tr("The model is fitted again without these days, and projected over them.")
            if is_checked_apart
            else tr("The series goes on after the fitted dates, so the projection is checked against those values.")
        )
        lines = [str(self.session.state.scenario.model.name)]
        if fit:
            lines += [dates_text(fit), tr("Estimated: {names}", names=free_text(fit))]
            lines += ["R₀: " + " · ".join(r0_texts(fit))] if fit.r0 else []
        show_text(self.summary, "\n".join(lines))

    def _show(self, plot: KeyedCard, work: Computation[Projection]) -> Projection | None:
        fitting, projection = self.fits.fitting, work.current
        if projection:
            plot.show_figure(projection_figure(self.new_drawing(), projection, plot.title))
        hindrance = self.session.datasets.lack or fitting.problem or (fitting.busy and tr("Fitting…")) or work.problem
        rejection = self.is_rejected and tr("Out of date: correct the value marked in red")
        plot.set_veil(hindrance or rejection or work.staleness, opaque=bool(hindrance))
        plot.key.setVisible(not hindrance)
        return None if rejection else projection

    def _open_fit(self) -> None:
        for workspace in self.window().findChildren(FitWorkspace):
            workspace.bar.setCurrentIndex(0)
        self.session.workspace_requested.emit("fit")
