"""The eigenvalues at the time cursor, with the way they came, or those at an equilibrium."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from core.i18n import tr
from gui.explore.cards import ResultCard, values_day_caption
from gui.explore.eigenvalue_figures import cursor_figure, equilibrium_figure
from gui.explore.equilibrium_names import equilibrium_names, kind_text
from gui.formatting import complex_text, moment_text
from gui.plots.figure import Figure
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import combo, show_choices, tooltip

if TYPE_CHECKING:
    from core.analysis.equilibria import Equilibria
    from core.analysis.exploration import Exploration


def chosen_equilibrium(session: Session, found: Equilibria) -> int:
    """Until one is chosen, the last that is stable: the one that runs tend to end in."""
    chosen = session.view_of(found.dynamics.model).equilibrium
    stable = [index for index, each in enumerate(found.physical) if each.stable]
    return max(stable, default=0) if chosen is None else min(chosen, len(found.items) - 1)


class EigenvalueCard(ResultCard):
    """Without `offers_cursor` it has no list of its own, and shows the chosen equilibrium."""

    def __init__(self, session: Session, theme: Theme, offers_cursor: bool = True) -> None:
        picker = combo(tr("Where the eigenvalues are taken"))
        super().__init__(tr("Eigenvalue map"), session, theme, picker)
        self.picker, self._offers_cursor = picker, offers_cursor
        self._shown: object = None
        picker.setMinimumContentsLength(13)
        picker.setMinimumWidth(60)
        picker.setToolTip(picker.accessibleName())
        picker.setVisible(offers_cursor)
        picker.activated.connect(self._choose)
        session.results.spectrum_updated.connect(self.redraw)

    def draw(self, exploration: Exploration, hold: bool) -> None:
        results, model = self.session.results, exploration.trajectory.scenario.model
        found, spectrum = results.search.found, results.spectrum
        names = equilibrium_names(model, found.items) if found else []
        index = chosen_equilibrium(self.session, found) if found and names and not self._is_at_cursor() else None
        choices: dict[int | None, str] = {None: tr("At the cursor")} if spectrum else {}
        if found or not hold:
            show_choices(self.picker, choices | dict(enumerate(names)), index)
        held = self.canvas.figure if hold and index == self._shown else None
        self._shown = index
        if found and index is not None:
            each = found.items[index]
            title = tr("Characteristic roots") if found.dynamics.has_delays else tr("Eigenvalues")
            figure = equilibrium_figure(each, f"{title} · {names[index]}: {kind_text(each)}", held)
            self.canvas.draw(replace(figure, caption=values_day_caption(self.session)), hold)
            self._explain(figure.title, each.eigenvalues, hold)
        elif spectrum and self._is_at_cursor():
            self.canvas.draw(cursor_figure(exploration, spectrum, held), hold)
            title = tr("Eigenvalues of the Jacobian on {moment}", moment=moment_text(spectrum.day, None))
            self._explain(title, spectrum.eigenvalues, hold)

    def update_veil(self) -> None:
        results, search = self.session.results, self.session.results.search
        if results.staleness or self._is_at_cursor():
            self.set_veil(results.staleness)
        elif search.found and not search.found.items:
            self.set_veil(tr("There is no equilibrium with these values."), opaque=True)
        else:
            self.set_veil(search.staleness)

    def exportable(self) -> Figure | None:
        return super().exportable() if self._is_at_cursor() or self.session.results.search.complete else None

    def _is_at_cursor(self) -> bool:
        is_chosen = self.session.view_of(self.session.state.scenario.model).equilibrium is None
        return self._offers_cursor and is_chosen and self.session.results.spectrum is not None

    def _explain(self, title: str, values: np.ndarray, hold: bool) -> None:
        if not hold:
            listed = "; ".join(map(complex_text, np.sort_complex(values)[::-1][:12]))
            meaning = tr(
                "Small disturbances fade if all lie in the shaded half, and oscillate if any lies off the horizontal "
                "axis. A conserved total stays at 0."
            )
            self.canvas.setToolTip(tooltip(f"{title}: {listed}.") + tooltip(meaning))

    def _choose(self) -> None:
        self.session.view_of(self.session.state.scenario.model).equilibrium = self.picker.currentData()
        self.redraw()
        self.canvas.reset_zoom()
