"""A finished diagram as plain data. Lengths are pixels at natural size, and y runs down."""

from dataclasses import dataclass
from enum import Enum
from typing import NamedTuple

from core.diagram.lettering import Line
from core.diagram.links import Kind, Link

Point = tuple[float, float]

STROKES = {Kind.FLOW: 1.3, Kind.INFECTION: 2.6, Kind.CONTAGION: 1.4}
TINT = 0.2  # of a compartment's colour, inside its box


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float


class Role(Enum):
    SYMBOL = "symbol"
    NAME = "name"
    RATE = "rate"
    KEY = "key"


@dataclass(frozen=True)
class Label:
    line: Line
    rect: Rect
    size: float
    role: Role
    align: float = 0.5  # 0 against the left of `rect`, 1 against its right
    link: Link | None = None  # whose rate it is


@dataclass(frozen=True)
class Arrow:
    link: Link  # with neither end, it is a sample in the key
    points: tuple[Point, ...]


@dataclass(frozen=True, eq=False)
class Diagram:
    bounds: Rect
    boxes: dict[str, Rect]
    arrows: tuple[Arrow, ...]
    labels: tuple[Label, ...]
    head: float  # an arrowhead's length

    def scale_for(self, width: float, height: float) -> float:
        return min(width / (self.bounds.right - self.bounds.left), height / (self.bounds.bottom - self.bounds.top))
