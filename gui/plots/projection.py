"""Where a figure's values fall on the page."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QRectF

from gui.plots.figure import Span
from gui.plots.rulers import Ruler

Pixels = NDArray[np.float64]

FAR = 1e7  # pixels; Qt overflows on points much further out of view


@dataclass(frozen=True)
class Projection:
    """Pixels count from the top left corner of the area inside the axes."""

    x: Span
    y: Span
    width: float
    height: float

    @property
    def box(self) -> QRectF:
        return QRectF(0, 0, self.width, self.height)

    def across(self, ruler: Ruler, values: ArrayLike) -> Pixels:
        return (ruler.place(values) - self.x[0]) * (self.width / (self.x[1] - self.x[0]))

    def down(self, ruler: Ruler, values: ArrayLike) -> Pixels:
        return (ruler.place(values) - self.y[1]) * (self.height / (self.y[0] - self.y[1]))
