"""Growth by phases: turning points on the plot, each phase's rate, and the step from there to the model."""

from PySide6.QtWidgets import QCheckBox

from core.i18n import tr
from gui.explore.model_chooser import ModelChooser
from gui.fit.growth_points import TurningPoints
from gui.fit.growth_view import growth_figure, growth_tables, phase_rows
from gui.page import Tables
from gui.plots.handles import Handles
from gui.series_page import SeriesPage
from gui.series_time import incomplete_end
from gui.state.estimate.growth import GrowthState
from gui.state.estimate.populations import Populations
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import button, card, column, label, row, show_text, tooltip
from gui.widgets.notices import Notices
from gui.widgets.number_row import NumberRow, population_row
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.result_table import ResultTable

_MOST_ROWS = 6


class GrowthPage(SeriesPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        self.state = state = session.part(GrowthState)
        super().__init__(session, theme, state.growth)
        self.points = TurningPoints(state)
        self.infectious_days = NumberRow(
            tr("Days that a case is infectious"),
            state.set_infectious_days,
            tr("For the table's R₀ and β. The model keeps its own durations."),
        )
        self.unchosen = Notices()
        self.population = population_row(session.part(Populations).set, tr("The model is given this many people."))
        self.depletion = QCheckBox(tr("Allow for the fall in susceptible people"))
        self.depletion.setToolTip(tooltip(tr("If not, β is worked out as if nobody had been infected yet.")))
        self.apply = button(tr("Use these phases in the model"), state.apply, "primary")
        self.outcome = label(wrap=True)
        self.explore = button(tr("See it in Explore"), lambda: session.workspace_requested.emit("explore"))
        self.undo = button(tr("Undo"), session.state.history.undo)
        self.progress = ProgressStrip(state.schedule)

        self.log_axis = QCheckBox(tr("Log scale"))
        self.plot = self.add_card(tr("Growth by phases"), self.log_axis)
        self.handles = Handles(self.plot.canvas, theme)
        self.table = ResultTable(tr("Phases"))
        choices = (
            card(column(self.infectious_days, self.unchosen, self.population)),
            card(column(label(tr("Model"), "heading"), ModelChooser(session, theme), self.depletion)),
            card(column(label(tr("Turning points"), "heading"), self.points)),
        )
        foot = (self.outcome, self.apply, row(self.explore, self.undo), self.progress)
        self.arrange(choices, foot, column(self.plot, self.table, grow=0))

        self.depletion.clicked.connect(state.set_allow_for_depletion)
        self.log_axis.clicked.connect(self._set_log_axis)
        self.handles.moved.connect(self._drag)
        self.handles.dropped.connect(self._drop)
        self.plot.canvas.clicked.connect(self._add_at)
        self.watch(state.changed, session.state.history.indexChanged)

    def tables(self) -> Tables:
        growth = self.state.growth.current
        return growth_tables(growth, self.state.schedule.current) if growth and not self.is_rejected else {}

    def refresh(self) -> None:
        state = self.state
        state.request()
        self.points.show_points()
        self.infectious_days.show_value(state.infectious_days)
        assumed = tr(
            "The infectious period is one used for COVID-19. For another disease, change it: R₀ depends on it."
        )
        self.unchosen.show_notices([] if state.is_period_chosen else [assumed])
        self.population.show_value(self.session.part(Populations).current)
        self.depletion.setChecked(state.allow_for_depletion)
        self.log_axis.setChecked(self.session.log_axis)
        self._show_outcome()
        self.handles.show_at(state.days[list(state.points)].tolist())
        growth, schedule = None if state.growth.problem else state.growth.result, state.schedule.current
        self.table.setVisible(growth is not None)
        whole, part = self.whole_series, state.series
        if growth is None or whole is None or part is None:
            self.remarks.show_remarks([], [])
        else:
            end = incomplete_end(whole, part, growth.period_days)
            self.plot.show_figure(growth_figure(growth, self.series_name, self.session.log_axis, end), state.dragging)
            self.table.show_rows(*phase_rows(growth, schedule), words=(0, 1))
            self.table.setEnabled(not (self.is_rejected or state.growth.staleness))
        if growth and not state.dragging:  # or the plot would change size under the pointer
            most = _MOST_ROWS if self.window().height() > 680 else _MOST_ROWS - 2
            self.table.setFixedHeight(self.table.height_for(min(len(growth.phases), most)))
            warnings = [*self.data_warnings(), *growth.warnings, *(schedule.warnings if schedule else ())]
            self.remarks.show_remarks(
                warnings,
                [growth.assumption, " ".join(map(str, schedule.assumptions if schedule else ()))],
            )
        self.veil_cards()

    def _show_outcome(self) -> None:
        schedule, is_applied = self.state.schedule, self.state.is_applied
        self.apply.setEnabled(schedule.current is not None and not self.is_rejected)
        had_focus = self.apply.hasFocus()
        for shown in (self.explore, self.undo):
            shown.setVisible(is_applied)
        if is_applied and had_focus:
            self.explore.setFocus()
        self.apply.setVisible(not is_applied)
        self.undo.setEnabled(self.session.state.history.canUndo())
        self.progress.setVisible(schedule.is_slow or schedule.was_cancelled)
        show_text(self.outcome, tr("These phases are now the model's schedule.") if is_applied else schedule.problem)

    def _set_log_axis(self, is_log: bool) -> None:
        self.session.log_axis = is_log
        self.refresh()

    def _drag(self, place: int, day: float) -> None:
        self.state.dragging = True
        self.state.move(place, self.state.nearest(day))

    def _drop(self, place: int, day: float) -> None:
        self.state.dragging = False
        self.state.move(place, self.state.nearest(day))

    def _add_at(self, day: float, _: float) -> None:
        if not self.state.is_editable:
            return
        index = self.state.nearest(day)
        if self.state.can_add(index):
            self.state.add(index)
        else:
            self.session.announced.emit(tr("A phase needs at least 3 values. Click farther from the nearest line."))
