"""The equilibria over a parameter's range."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from core.analysis import tables
from core.analysis.dynamics import Array, Dynamics
from core.analysis.grids import Varied
from core.i18n import msg, tr
from core.model.scenario import Scenario
from core.model.symbols import symbol_text
from core.progress import Progress
from gui.analyse.bifurcation_figures import branch_names, diagram_figure, diagram_in_words, locus_figure, point_rows
from gui.analyse.page import AnalysisPage, ValuesDay
from gui.analyse.pickers import RangePicker
from gui.captions import scenario_caption
from gui.explore.cards import values_day_caption
from gui.page import Tables
from gui.plots.card import KeyedCard, PlotCard
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, button, card, column, combo, label, row, show_choices, tooltip
from gui.widgets.notices import Notices
from gui.widgets.progress_strip import ProgressStrip
from gui.widgets.result_table import ResultTable
from gui.widgets.sentence import Sentence

if TYPE_CHECKING:
    from core.analysis.diagram import Diagram

_CLICK_REACH, _SNAP = 30, 9  # pixels


def _diagram(scenario: Scenario, varied: Varied, day: float, progress: Progress) -> Diagram:
    from core.analysis.bifurcation import bifurcation_diagram

    return bifurcation_diagram(scenario, varied.name, varied.low, varied.high, day, progress)


class BifurcationPage(AnalysisPage):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        problem = label(role="error", wrap=True)
        self.range, self.day = RangePicker(session.state, tr("Vary"), self._choose_range, problem), ValuesDay(session)
        self.drawn, self.branch = combo(tr("Vertical axis")), combo(tr("Branch"))
        self.diagram, self.locus = (
            KeyedCard(tr("Bifurcation diagram"), theme, self.day, self.drawn),
            KeyedCard(tr("Eigenvalue locus"), theme, self.branch),
        )
        self.sentence, self.notices, self.points = Sentence(), Notices(), ResultTable(tr("Special points"))
        self.load = button(tr("Load"), self._load_chosen)
        self.progress = ProgressStrip(self.analyses.diagram)
        self.cards = [self.diagram, self.locus]

        self.branch.setMinimumContentsLength(11)
        self.load.setToolTip(tooltip(tr("Take the chosen point's value, and start the run beside it")))
        self.diagram.canvas.setToolTip(tooltip(tr("Click a point of a branch to load it.")))
        listed = card(column(row(label(tr("Special points"), "heading"), STRETCH, self.load), self.points, spacing=2))
        bottom = row(self.locus, listed, spacing=8)
        bottom.setStretch(0, 4)
        bottom.setStretch(1, 3)
        layout = column(
            row(self.range, self.progress, spacing=14, grow=1),
            problem,
            self.sentence,
            self.notices,
            self.diagram,
            bottom,
        )
        layout.setStretch(4, 1)
        layout.setStretch(5, 1)
        self.setLayout(layout)
        self.drawn.activated.connect(self._choose_drawn)
        self.branch.activated.connect(self._choose_branch)
        self.diagram.canvas.clicked.connect(self._load_nearest)
        self.points.itemSelectionChanged.connect(self.refresh)
        self.points.cellDoubleClicked.connect(self._load_chosen)
        self.depend_on(self.analyses.diagram)
        self.watch(session.results.spectrum_updated, self.range.refusals.changed)

    def request(self) -> None:
        scenario, day = self.session.state.scenario, self.day.day
        if varied := self.analyses.choices.bifurcating:
            # The varied parameter's own slider only moves a marker.
            key = (Dynamics.of(scenario, day).with_values({varied.name: 0.0}), varied)
            self.analyses.diagram.request(key, partial(_diagram, scenario, varied, day))

    def show_results(self) -> None:
        computation, choices, scenario = self.analyses.diagram, self.analyses.choices, self.session.state.scenario
        diagram = computation.result
        self.day.refresh()
        self.range.setVisible(choices.bifurcating is not None)
        refusal = self.range.refusals.reason()
        if choices.bifurcating:
            self.range.show_range(choices.bifurcating, with_initial=False)
        else:
            refusal = msg("This model has no parameter to vary.")
        show_choices(self.drawn, {name: symbol_text(name) for name in scenario.initial}, choices.drawn)
        self.sentence.show_text(diagram_in_words(diagram) if diagram else "")
        self.notices.show_notices(diagram.warnings if diagram else [])
        header = [tr("Type"), symbol_text(diagram.name), symbol_text(choices.drawn), tr("Period")] if diagram else []
        self.points.show_rows(header, point_rows(diagram, choices.drawn) if diagram else [])
        if diagram:
            self._draw(diagram, scenario)
        self.veil(computation, *self.cards, refusal=refusal)
        for widget in (self.sentence, self.points):
            widget.setEnabled(not (refusal or computation.staleness))
        self.load.setEnabled(computation.current is not None and bool(self.points.selectedItems()))
        if diagram and not diagram.branches:
            self.locus.set_veil(tr("There is no equilibrium in this range."), opaque=True)

    def _draw(self, diagram: Diagram, scenario: Scenario) -> None:
        choices, names = self.analyses.choices, branch_names(diagram)
        present = float(scenario.parameter_at(diagram.name, self.day.day))
        caption = "\n".join(filter(None, (scenario_caption(scenario), values_day_caption(self.session))))
        figure = diagram_figure(scenario, diagram, choices.drawn, present)
        self.diagram.show_figure(
            replace(figure, caption="\n".join([caption, diagram_in_words(diagram), *map(str, diagram.warnings)]))
        )
        index = len(names) - 1 if choices.branch is None else min(choices.branch, len(names) - 1)
        show_choices(self.branch, dict(enumerate(names)), index)
        if names:
            branch, found = diagram.branches[index], self.session.results.search.found
            now = [
                each.eigenvalues
                for each in (found.physical if found else ())
                if branch.passes_through(present, each.state)
            ]
            title = f"{tr('Eigenvalue locus')} · {names[index]}"
            figure = locus_figure(diagram, branch, title, np.concatenate([np.empty(0, complex), *now]))
            self.locus.show_figure(replace(figure, caption=caption))

    def tables(self) -> Tables:
        diagram = self.analyses.diagram.current
        if diagram is None or self.session.state.rejected or self.range.refusals.reason():
            return {}
        return {
            tr("Bifurcation diagram"): tables.branch_columns(diagram),
            tr("Special points"): tables.point_columns(diagram),
            tr("Eigenvalue locus"): tables.locus_columns(diagram),
        }

    def _choose_range(self, varied: Varied) -> None:
        self.analyses.choices.bifurcating = varied
        self._look_afresh(*self.cards)

    def _choose_drawn(self) -> None:
        self.analyses.choices.drawn = self.drawn.currentData()
        self._look_afresh(self.diagram)

    def _choose_branch(self) -> None:
        self.analyses.choices.branch = self.branch.currentData()
        self._look_afresh(self.locus)

    def _look_afresh(self, *cards: PlotCard) -> None:
        self.refresh()
        for each in cards:
            each.canvas.reset_zoom()

    def _load_chosen(self) -> None:
        if (diagram := self.analyses.diagram.current) and 0 <= self.points.currentRow() < len(diagram.points):
            point = diagram.points[self.points.currentRow()]
            self._load(diagram, point.value, point.state)

    def _load_nearest(self, x: float, y: float) -> None:
        diagram, canvas = self.analyses.diagram.current, self.diagram.canvas
        if diagram is None or not diagram.branches:
            return
        column = [*self.session.state.scenario.initial].index(self.analyses.choices.drawn)
        special = [(point.value, point.state) for point in diagram.points]
        ordinary = [
            pair for branch in diagram.branches for pair in zip(branch.values.tolist(), branch.states, strict=True)
        ]
        for places, reach in ((special, _SNAP), (ordinary, _CLICK_REACH)):
            distances = canvas.pixels_apart(
                (x, y), [value for value, _ in places], [state[column] for _, state in places]
            )
            if distances.min(initial=np.inf) <= reach:
                self._load(diagram, *places[int(distances.argmin())])
                return

    def _load(self, diagram: Diagram, value: float, state: Array) -> None:
        self.start_beside(diagram.dynamics.with_values({diagram.name: value}), state)
