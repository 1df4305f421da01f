"""Hands Qt a whole array in one call: a Python object for each point would cost more than painting it."""

import numpy as np
from numpy.typing import NDArray
from pyqtgraph import functions
from pyqtgraph.Qt.internals import PrimitiveArray
from PySide6.QtCore import QLineF
from PySide6.QtGui import QPainter, QPixmap, QPolygonF

Points = NDArray[np.complex128]
"""In pixels: the real part across, and the imaginary part down. That is how Qt lays out a QPointF."""

# All painting is on the window's thread, so one buffer of each kind serves.
_lines, _fragments = PrimitiveArray(QLineF, 4), PrimitiveArray(QPainter.PixmapFragment, 10)


def polygon(points: Points) -> QPolygonF:
    result: QPolygonF = functions.create_qpolygonf(len(points))
    functions.ndarray_from_qpolygonf(result).view(complex)[:, 0] = points  # the same memory
    return result


def draw_strokes(painter: QPainter, ends: Points) -> None:
    """A row of two for each."""
    if len(ends):
        _lines.resize(len(ends))
        _lines.ndarray().view(complex)[:] = ends
        painter.drawLines(*_lines.drawargs())


def draw_stamps(painter: QPainter, stamp: QPixmap, centres: Points) -> None:
    if len(centres):
        scale = 1 / stamp.devicePixelRatio()
        _fragments.resize(len(centres))
        rows = _fragments.ndarray()
        rows[:] = (0, 0, 0, 0, stamp.width(), stamp.height(), scale, scale, 0, 1)  # the last two: rotation, opacity
        rows.view(complex)[:, 0] = centres
        first, count = _fragments.drawargs()
        painter.drawPixmapFragments(first, count, stamp)
