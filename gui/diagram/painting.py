"""Draws a `Diagram` with any QPainter, as vectors and real text."""

import math
import re
import unicodedata
from collections.abc import Mapping

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QTransform
from PySide6.QtWidgets import QApplication

from core.diagram.lettering import SCRIPT_SIZE
from core.diagram.links import Kind
from core.diagram.shapes import STROKES, TINT, Arrow, Diagram, Label, Rect, Role
from gui.theme import Theme

_FONT_PIXELS = 48  # text is set large and scaled, so that its widths do not depend on the device
_SHIFTS = {0: 0.0, -1: 0.22, 1: -0.36}
_LEFT_TO_RIGHT = "\u200e"


def qrect(rect: Rect) -> QRectF:
    return QRectF(QPointF(rect.left, rect.top), QPointF(rect.right, rect.bottom))


def fitted(diagram: Diagram, room: QRectF, largest: float) -> QTransform:
    """Centres the diagram in `room`, at no more than `largest` times its natural size."""
    scale = min(diagram.scale_for(room.width(), room.height()), largest)
    offset = room.center() - qrect(diagram.bounds).center() * scale
    return QTransform(scale, 0, 0, scale, offset.x(), offset.y())


def blend(color: str, ground: str, share: float) -> QColor:
    pairs = zip(QColor(color).getRgb()[:3], QColor(ground).getRgb()[:3], strict=True)  # type: ignore[index]
    return QColor(*(round(share * front + (1 - share) * back) for front, back in pairs))


def paint(painter: QPainter, diagram: Diagram, colors: Mapping[str, str], theme: Theme, tint: float = TINT) -> None:
    """In the diagram's own coordinates. Boxes have `tint` of their colour inside."""
    painter.save()
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    for name, box in diagram.boxes.items():
        painter.setPen(QPen(QColor(colors[name]), 1.6))
        painter.setBrush(blend(colors[name], theme.card, tint))
        painter.drawRoundedRect(qrect(box), diagram.head / 2, diagram.head / 2)
    for arrow in sorted(diagram.arrows, key=lambda arrow: arrow.link.kind is Kind.INFECTION):
        _paint_arrow(painter, arrow, diagram.head, theme.muted if arrow.link.kind is Kind.FLOW else theme.error)
    for label in diagram.labels:
        is_infection = label.link is not None and label.link.kind is Kind.INFECTION
        _paint_label(
            painter, label, theme.error if is_infection else theme.muted if label.role is Role.KEY else theme.ink
        )
    painter.restore()


def _toward(start: QPointF, end: QPointF, distance: float, most: float = 0.5) -> QPointF:
    way = end - start
    return start + way * min(distance / math.hypot(way.x(), way.y()), most)


def _paint_arrow(painter: QPainter, arrow: Arrow, head: float, color: str) -> None:
    kind, points = arrow.link.kind, [QPointF(*point) for point in arrow.points]
    tip = _toward(points[-1], points[-2], 1.0)
    base = _toward(tip, points[-2], head * (1.2 if kind is Kind.INFECTION else 1), most=0.8)
    points[-1] = _toward(base, tip, 0.5)
    path = QPainterPath(points[0])
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        path.lineTo(_toward(corner, before, head))
        path.quadTo(corner, _toward(corner, after, head))
    path.lineTo(points[-1])
    pen = QPen(QColor(color), STROKES[kind], c=Qt.PenCapStyle.FlatCap)
    if kind is Kind.CONTAGION:
        pen.setDashPattern([3, 2])
    painter.strokePath(path, pen)
    wing = QPointF(base.y() - tip.y(), tip.x() - base.x()) * 0.45
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(color))
    painter.drawPolygon([tip, base + wing, base - wing])


def _font(level: int, is_bold: bool) -> QFont:
    font = QFont(QApplication.font())
    font.setPixelSize(round(_FONT_PIXELS * (SCRIPT_SIZE if level else 1)))
    font.setBold(is_bold)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return font


def _in_order(text: str) -> str:
    """A name in Arabic or Hebrew must not reverse the formula round it."""
    if not any(unicodedata.bidirectional(character) in ("R", "AL") for character in text):
        return text
    return _LEFT_TO_RIGHT + re.sub(r"\w+", rf"\g<0>{_LEFT_TO_RIGHT}", text)


def _paint_label(painter: QPainter, label: Label, color: str) -> None:
    """Text that this computer's font sets wider than expected is made smaller, so it never leaves its place."""
    fonts = [_font(run.level, label.role is Role.SYMBOL) for run in label.line]
    texts = [run.text if label.role is Role.NAME else _in_order(run.text) for run in label.line]
    widths = [QFontMetricsF(font).horizontalAdvance(text) for font, text in zip(fonts, texts, strict=True)]
    rect = qrect(label.rect)
    scale = min(label.size / _FONT_PIXELS, rect.width() / max(sum(widths), 1))
    painter.save()
    painter.translate(rect.left() + label.align * (rect.width() - scale * sum(widths)), rect.center().y())
    painter.scale(scale, scale)
    painter.setPen(QColor(color))
    left = 0.0
    for run, text, font, width in zip(label.line, texts, fonts, widths, strict=True):
        painter.setFont(font)
        painter.drawText(QPointF(left, _FONT_PIXELS * (0.32 + _SHIFTS[run.level])), text)
        left += width
    painter.restore()
