"""A plot as plain data. The screen and every export draw the same description."""

from dataclasses import dataclass, field
from enum import Enum, auto

import numpy as np
from numpy.typing import NDArray

from gui.plots.rulers import Linear, Ruler

Span = tuple[float, float]

INK = "ink"
"""As a colour: that of the text in whichever theme draws the figure."""


class Shape(Enum):
    LINE = auto()
    DASHES = auto()
    DOTTED = auto()
    SEGMENTS = auto()  # each two points are one stroke
    ARROWS = auto()  # each two points are an arrow's middle and a point that it aims at
    HEADS = auto()  # likewise, without the shaft
    DOTS = auto()
    RINGS = auto()
    DIAMONDS = auto()
    OPEN_DIAMONDS = auto()
    SQUARES = auto()
    OPEN_SQUARES = auto()
    TRIANGLES = auto()
    CROSSES = auto()
    AREA = auto()


_LINES = (Shape.LINE, Shape.DASHES, Shape.DOTTED, Shape.SEGMENTS)


@dataclass(frozen=True)
class Style:
    color: str
    shape: Shape = Shape.LINE
    size: float = 2.0  # a line's width, a point's diameter or an arrow's length, in pixels; an area's opacity

    @property
    def is_line(self) -> bool:
        return self.shape in _LINES


@dataclass(frozen=True, eq=False)
class Trace:
    x: NDArray[np.float64]
    y: NDArray[np.float64]
    style: Style
    label: str = ""  # for the legend
    on_right: bool = False


def fill(color: str, opacity: float = 0.25) -> Style:
    return Style(color, Shape.AREA, opacity)


@dataclass(frozen=True, eq=False)
class Band:
    """The area between two curves. NaN leaves a gap."""

    x: NDArray[np.float64]
    low: NDArray[np.float64]
    high: NDArray[np.float64]
    style: Style
    label: str = ""


@dataclass(frozen=True, eq=False)
class Boxes:
    """Rectangles, as bars or as a shaded range. The sides broadcast, and an infinite one is the plot's edge."""

    left: NDArray[np.float64]
    right: NDArray[np.float64]
    bottom: NDArray[np.float64]
    top: NDArray[np.float64]
    style: Style
    label: str = ""


@dataclass(frozen=True)
class Note:
    """A short text, centred just above its point, or below."""

    x: float
    y: float
    text: str
    below: bool = False


@dataclass(frozen=True)
class Axis:
    title: str
    span: Span  # in places on the ruler, not values
    ruler: Ruler = field(default_factory=Linear)


@dataclass(frozen=True)
class Figure:
    title: str
    x: Axis
    y: Axis
    traces: tuple[Trace, ...]
    right: Axis | None = None
    marks: tuple[float, ...] = ()  # vertical lines
    left_half: str = ""  # if given, negative x is shaded and named so
    caption: str = ""
    levels: tuple[float, ...] = ()  # horizontal lines
    areas: tuple[Band | Boxes, ...] = ()  # under the traces
    notes: tuple[Note, ...] = ()


def padded(low: float, high: float, share: float = 0.05) -> Span:
    """A span with room at both ends, and never too narrow to draw."""
    room = max(share * (high - low), 1e-6 * abs(high)) if high > low else 0.05 * abs(high)
    return (low - room, high + room) if room > 1e-250 else (low - 1, high + 1)


def extent(*arrays: NDArray[np.float64]) -> tuple[float, float]:
    """The least and greatest values, NaN aside; (0, 0) if there are none."""
    values = arrays[0] if len(arrays) == 1 else np.concatenate([np.empty(0), *(array.ravel() for array in arrays)])
    low, high = (
        float(np.fmin.reduce(values, None, initial=np.inf)),
        float(np.fmax.reduce(values, None, initial=-np.inf)),
    )
    return (low, high) if low <= high else (0.0, 0.0)


def vertical_axis(title: str, arrays: list[NDArray[np.float64]], ruler: Ruler) -> Axis:
    """From zero; or on a log scale, no deeper than is of any interest."""
    low, high = extent(*arrays)
    if isinstance(ruler, Linear):
        return Axis(title, padded(min(low, 0), high, 0.03) if high > 0 or low < 0 else (-0.03, 1), ruler)
    low, high = extent(*(array[array > 0] for array in arrays)) if high > 0 else (1, 10)
    bottom, top = ruler.place([max(low, min(0.1, high * 1e-5)), high])
    return Axis(title, padded(min(bottom, top - 1), top, 0.03), ruler)
