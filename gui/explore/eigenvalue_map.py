"""The Jacobian's eigenvalues at the time cursor, and the way they came."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from core.i18n import tr
from gui.explore.cards import ResultCard
from gui.formatting import moment_text, number_text
from gui.plots.colors import INDIGO
from gui.plots.figure import INK, Axis, Figure, Shape, Style, Trace, extent, padded
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import tooltip

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from core.analysis.exploration import Exploration, Spectrum

_FAINT = "#668a8f94"


def _paths(rows: NDArray[np.complex128], moving: NDArray[np.bool_], style: Style, name: str) -> Trace:
    """Every column that moves as one line, with gaps between them."""
    rows = rows[:, moving]
    points = np.vstack([rows, np.full(rows.shape[1], np.nan)]).T.ravel()
    return Trace(points.real, points.imag, style, name)


def eigenvalue_figure(exploration: Exploration, spectrum: Spectrum) -> Figure:
    trail, now = exploration.trail, spectrum.eigenvalues
    passed = int(np.searchsorted(exploration.trail_days, spectrum.day, "right"))
    moving = np.asarray((abs(trail - now) > 1e-12).any(axis=0))
    traces = (
        _paths(trail[max(passed - 1, 0) :], moving, Style(_FAINT, size=1.0), tr("Still to come")),
        _paths(trail[:passed], moving, Style(INDIGO), tr("Since day 0")),
        Trace(now.real, now.imag, Style(INK, Shape.DOTS, 9), moment_text(spectrum.day, None)),
    )
    left, right = extent(trail.real, now.real, np.zeros(1))
    height = extent(trail.imag, now.imag)[1]
    size = max(right - left, height) or 1.0
    height = max(height, 0.05 * size)
    x = Axis(tr("Real part: growth (1/day)"), padded(min(left, -0.2 * size), max(right, 0.1 * size)))
    y = Axis(tr("Imaginary (1/day)"), padded(-height, height, 0.08))
    return Figure(tr("Eigenvalue map"), x, y, traces, left_half=tr("Stable"))


class EigenvalueCard(ResultCard):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(tr("Eigenvalue map"), session, theme)
        session.results.spectrum_updated.connect(self.redraw)
        self.redraw()

    def draw(self, exploration: Exploration, hold: bool) -> None:
        spectrum = self.session.results.spectrum
        if spectrum is None:
            return
        self.canvas.draw(eigenvalue_figure(exploration, spectrum), hold)
        if not hold:
            values = "; ".join(map(_complex_text, np.sort_complex(spectrum.eigenvalues)[::-1][:12]))
            explanation = tr(
                "Eigenvalues of the Jacobian on {moment}: {values}. Small disturbances fade if all lie in the "
                "shaded half, and oscillate if any lies off the horizontal axis. A conserved total stays at 0.",
                moment=moment_text(spectrum.day, None),
                values=values,
            )
            self.canvas.setToolTip(tooltip(explanation))

    def update_veil(self) -> None:
        results = self.session.results
        if results.exploration and results.spectrum is None and not results.staleness:
            self.canvas.figure = None
            self.set_veil(
                tr(
                    "Not available yet for models with delays. Their stability depends on the roots of a "
                    "characteristic equation, and the Jacobian's eigenvalues would mislead."
                )
            )
        else:
            super().update_veil()


def _complex_text(value: complex) -> str:
    real, imaginary = (part if abs(part) > 1e-14 else 0.0 for part in (value.real, value.imag))
    text = number_text(real, 3)
    return f"{text} {'+' if imaginary > 0 else '−'} {number_text(abs(imaginary), 3)}i" if imaginary else text
