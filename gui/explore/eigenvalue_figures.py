"""Eigenvalues in the complex plane."""

from __future__ import annotations

import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from core.analysis.stability import Eigenvalues, Equilibrium
from core.i18n import tr
from gui.formatting import moment_text
from gui.plots.colors import INDIGO, VERMILION
from gui.plots.figure import INK, Axis, Figure, Note, Shape, Style, Trace, extent, padded
from gui.plots.rulers import Linear, Ruler, SignedLogarithmic

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from core.analysis.exploration import Exploration, Spectrum

_FAINT = "#668a8f94"
_WIDE = 30  # on a linear axis, a rate this many times below the fastest is a few pixels from zero


def _ruler(typical: NDArray[np.float64]) -> Ruler:
    largest = extent(abs(typical))[1]
    smallest = extent(abs(typical)[abs(typical) > 1e-10 * largest])[0]
    return SignedLogarithmic(10.0 ** (math.floor(math.log10(smallest)) - 1)) if largest > _WIDE * smallest else Linear()


def complex_plane(title: str, traces: tuple[Trace, ...], typical: Eigenvalues, held: Figure | None) -> Figure:
    """The axes are logarithmic either side of zero if `typical` spans decades. With `held`, they stay as they are."""
    rulers = (held.x.ruler, held.y.ruler) if held else (_ruler(typical.real), _ruler(typical.imag))
    left, right = rulers[0].place(extent(np.zeros(1), *(trace.x for trace in traces))).tolist()
    height = float(rulers[1].place(extent(*(trace.y for trace in traces))[1]))
    is_even = rulers == (Linear(), Linear())
    size = max(right - left, 0.1 * height * is_even) or 1.0
    height = max(height, 0.05 * size * is_even) or 0.1
    across = tr("Real part: growth (1/day)") if rulers[0] == Linear() else tr("Real part: growth (1/day, log scale)")
    up = tr("Imaginary (1/day)") if rulers[1] == Linear() else tr("Imaginary (log)")
    x = Axis(across, padded(min(left, -0.2 * size), max(right, 0.1 * size)), rulers[0])
    return Figure(title, x, Axis(up, padded(-height, height, 0.08), rulers[1]), traces, left_half=tr("Stable"))


def _paths(rows: Eigenvalues, moving: NDArray[np.bool_], style: Style, name: str) -> Trace:
    """Every column that moves as one line, with gaps between them."""
    rows = rows[:, moving]
    points = np.vstack([rows, np.full(rows.shape[1], np.nan)]).T.ravel()
    return Trace(points.real, points.imag, style, name)


def cursor_figure(exploration: Exploration, spectrum: Spectrum, held: Figure | None) -> Figure:
    trail, now = exploration.trail, spectrum.eigenvalues
    passed = int(np.searchsorted(exploration.trail_days, spectrum.day, "right"))
    moving = np.asarray((abs(trail - now) > 1e-12).any(axis=0))
    traces = (
        _paths(trail[max(passed - 1, 0) :], moving, Style(_FAINT, size=1.0), tr("Still to come")),
        _paths(trail[:passed], moving, Style(INDIGO), tr("Since day 0")),
        Trace(now.real, now.imag, Style(INK, Shape.DOTS, 9), moment_text(spectrum.day, None)),
    )
    # Each path's largest size: every one that changes sign comes as near to zero as one likes.
    typical = now if held else np.fmax.reduce(abs(trail)).astype(complex)
    return complex_plane(tr("Eigenvalue map"), traces, typical, held)


def equilibrium_figure(each: Equilibrium, title: str, held: Figure | None) -> Figure:
    values, neutral = each.eigenvalues, np.zeros(min(each.neutral, 1))
    growing = values.real > 0
    traces = (
        Trace(neutral, neutral, Style(INK, Shape.RINGS, 9), tr("Neutral")),
        Trace(values.real[~growing], values.imag[~growing], Style(INK, Shape.DOTS, 8), tr("Fading")),
        Trace(values.real[growing], values.imag[growing], Style(VERMILION, Shape.DOTS, 10), tr("Growing")),
    )
    notes = (Note(0, 0, tr("neutral"), below=True),) * len(neutral)
    return replace(complex_plane(title, traces, values, held), notes=notes)
