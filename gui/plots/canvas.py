"""Draws a `Figure`. pyqtgraph lays out the axes and follows the mouse."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

import numpy as np
import pyqtgraph as pg
from numpy.typing import ArrayLike
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHideEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QApplication, QGraphicsView

from gui.plots.areas import paint_areas
from gui.plots.axes import RulerAxis
from gui.plots.backdrop import paint_backdrop
from gui.plots.figure import Figure, Span
from gui.plots.projection import Pixels, Projection
from gui.plots.rulers import Categories, Linear
from gui.plots.traces import paint_traces
from gui.scale import FONT_PIXELS, covering_size, zoom
from gui.theme import Theme


class Overlay(Protocol):
    """An item of the scene that takes the mouse there, and that the canvas paints over the curves."""

    def paint_over(self, painter: QPainter, projection: Projection) -> None: ...


def held(shown: Span, needed: Span) -> Span:
    """`shown` while `needed` fits and fills a fair part of it. Else a span with room to spare, so it seldom moves."""
    width = needed[1] - needed[0]
    if 6 * width < shown[1] - shown[0]:
        return needed[0], needed[1] + 0.2 * width
    slack = 0.028 * width  # less than the padding of any span
    low = shown[0]
    if needed[0] + slack < low:
        is_from_zero = -0.07 * width < needed[0] <= 0  # but for its padding
        low = needed[0] - (0 if is_from_zero else 0.3 * width)
    return low, needed[1] + 0.5 * width if needed[1] - slack > shown[1] else shown[1]


def _same_rulers(before: Figure | None, figure: Figure) -> bool:
    return before is not None and (before.x.ruler, before.y.ruler) == (figure.x.ruler, figure.y.ruler)


def _setting(figure: Figure) -> object:
    """All that the axes and the backdrop take from a figure, but for the spans."""
    axes = [axis and (axis.title, axis.ruler) for axis in (figure.x, figure.y, figure.right)]
    return axes, figure.marks, figure.levels, figure.left_half


class _Underlay(pg.GraphicsObject):
    """Lets the canvas paint in the scene, under the axes."""

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint = paint
        self.setZValue(-1000)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, 1e5, 1e5)

    def paint(self, painter: QPainter, *_: Any) -> None:
        self._paint(painter)


class Canvas(pg.PlotWidget):
    """On screen the scene is drawn once, into a picture. A frame of a drag copies that, and paints only the curves."""

    zoom_changed = Signal(bool)
    view_moved = Signal()  # by the user
    clicked = Signal(float, float)  # in values

    def __init__(self, theme: Theme, for_export: bool = False) -> None:
        font = QApplication.font()
        if for_export:  # the same in presentation mode
            font.setPixelSize(FONT_PIXELS)
        axes = {side: RulerAxis(side, theme, font) for side in ("bottom", "left", "right")}
        super().__init__(background=theme.card, axisItems=axes, enableMenu=False)
        self.figure: Figure | None = None
        self.overlays: list[Overlay] = []
        self.setFont(font)
        self._theme, self._for_export, self._axes = theme, for_export, axes
        self._view = self.getPlotItem().getViewBox()
        self._picture: QPixmap | None = None
        self._setting: object = None
        self._zoomed = False
        self._underlay = _Underlay(self._paint_scene)
        self.scene().addItem(self._underlay)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setViewportUpdateMode(QGraphicsView.ViewportUpdateMode.FullViewportUpdate)

        self.getPlotItem().hideButtons()
        self.destroyed.connect(self.getPlotItem().ctrlMenu.deleteLater)  # it has no parent, and would outlive the plot
        self._size = size = 1.0 if for_export else zoom()
        axes["right"].setWidth(66 * size)
        axes["bottom"].setHeight(42 * size)
        self._make_room(left=72, top=8, has_right=False)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._view.disableAutoRange()
        self._view.sigRangeChangedManually.connect(self._note_zoom)
        self._view.sigRangeChanged.connect(self._drop_picture)
        self._view.geometryChanged.connect(self._drop_picture)
        self.scene().sigMouseClicked.connect(self._note_click)

    def draw(self, figure: Figure, hold: bool = False) -> None:
        """With `hold`, the axes stay put while the curves fit: it repaints faster and shows the change better."""
        spans, before, self.figure = self.spans_for(figure, hold), self.figure, figure
        if (setting := _setting(figure)) != self._setting:
            self._setting = setting
            if not _same_rulers(before, figure):
                self._set_zoomed(False)
            self._arrange(figure)
        self._set_spans(*spans)
        self.viewport().update(self._view.geometry().toAlignedRect())

    def _arrange(self, figure: Figure) -> None:
        for side, axis in (("bottom", figure.x), ("left", figure.y), ("right", figure.right)):
            if axis:
                self._axes[side].describe(axis)
        is_bare = not figure.y.title and figure.y.ruler == Categories()
        top = self.fontMetrics().height() if figure.left_half else 8
        self._make_room(8 if is_bare else 72, top, figure.right is not None)
        self._drop_picture()

    def _make_room(self, left: float, top: float, has_right: bool) -> None:
        self._axes["left"].setWidth(left * self._size)
        self.getPlotItem().layout.setContentsMargins(2, top, 28, 2)
        self.getPlotItem().showAxis("right", has_right)

    def paintEvent(self, event: QPaintEvent) -> None:
        viewport = self.viewport()
        ratio = viewport.devicePixelRatioF()
        picture = self._picture
        if picture is None or picture.devicePixelRatio() != ratio or picture.size() != covering_size(viewport):
            picture = self._picture = self._scene_picture(ratio)
        with QPainter(viewport) as painter:
            painter.drawPixmap(0, 0, picture)
            if self.figure and (projection := self._enter_axes(painter)):
                self._paint_contents(painter, self.figure, projection)
                for overlay in self.overlays:
                    overlay.paint_over(painter, projection)

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        self._picture = None

    def _drop_picture(self) -> None:
        self._picture = None
        self.viewport().update()

    def _scene_picture(self, ratio: float) -> QPixmap:
        picture, whole = QPixmap(covering_size(self.viewport())), QRectF(self.viewport().rect())
        picture.setDevicePixelRatio(ratio)
        picture.fill(QColor(self._theme.card))
        self.getPlotItem().layout.activate()
        self.scene().prepareForPaint()
        with QPainter(picture) as painter:
            self.scene().render(painter, whole, whole)
        return picture

    def _enter_axes(self, painter: QPainter) -> Projection | None:
        """Moves the painter's origin to the corner of the area inside the axes, unless that is empty."""
        (x, y), area = self.spans(), self._view.geometry()
        if not (x[1] > x[0] and y[1] > y[0]):
            return None
        painter.translate(area.topLeft())
        return Projection(x, y, area.width(), area.height())

    def _paint_scene(self, painter: QPainter) -> None:
        if self.figure and (projection := self._enter_axes(painter)):
            painter.setFont(self.font())
            ticks = [list(self._axes[side].ticks()) for side in ("bottom", "left")]
            paint_backdrop(painter, self.figure, projection, ticks, self._theme)
            if self._for_export:
                self._paint_contents(painter, self.figure, projection)

    def _paint_contents(self, painter: QPainter, figure: Figure, projection: Projection) -> None:
        painter.setClipRect(projection.box, Qt.ClipOperation.IntersectClip)
        paint_areas(painter, figure, projection, self._theme)
        paint_traces(painter, figure, projection, self._theme, self._for_export)

    def spans_for(self, figure: Figure, hold: bool) -> list[Span]:
        """Those that drawing it would give."""
        needed = [figure.x.span, figure.y.span]
        if not (_same_rulers(self.figure, figure) and (hold or self._zoomed)):
            return needed
        return self.spans() if self._zoomed else [*map(held, self.spans(), needed)]

    def spans(self) -> list[Span]:
        return [(low, high) for low, high in self._view.viewRange()]

    def figure_in_view(self) -> Figure | None:
        if self.figure is None:
            return None
        x, y = self.spans()
        return replace(self.figure, x=replace(self.figure.x, span=x), y=replace(self.figure.y, span=y))

    def reset_zoom(self) -> None:
        self._set_zoomed(False)
        if self.figure:
            self._set_spans(self.figure.x.span, self.figure.y.span)
            self.view_moved.emit()

    def _set_spans(self, x: Span, y: Span) -> None:
        if [x, y] != self.spans():
            self._view.setRange(xRange=x, yRange=y, padding=0)

    def values_at(self, position: QPointF) -> tuple[float, float] | None:
        """At a point of the scene, if it is inside the axes."""
        if self.figure is None or not self._view.sceneBoundingRect().contains(position):
            return None
        place = self._view.mapSceneToView(position)
        return self.figure.x.ruler.value(place.x()), self.figure.y.ruler.value(place.y())

    def pixels_apart(self, point: tuple[float, float], x: ArrayLike, y: ArrayLike) -> Pixels:
        rulers = (self.figure.x.ruler, self.figure.y.ruler) if self.figure else (Linear(), Linear())
        across, up = (
            ruler.place(many) - ruler.place(one) for ruler, many, one in zip(rulers, (x, y), point, strict=True)
        )
        width, height = self._view.viewPixelSize()
        return np.asarray(np.hypot(across / width, up / height))

    def _note_click(self, click: Any) -> None:
        if (
            click.button() == Qt.MouseButton.LeftButton
            and not click.isAccepted()
            and (place := self.values_at(click.scenePos()))
        ):
            self.clicked.emit(*place)

    def _note_zoom(self, _: object) -> None:
        self._set_zoomed(True)
        self.view_moved.emit()

    def _set_zoomed(self, zoomed: bool) -> None:
        if zoomed != self._zoomed:
            self._zoomed = zoomed
            self.zoom_changed.emit(zoomed)
