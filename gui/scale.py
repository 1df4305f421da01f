"""How large the window draws. Presentation mode enlarges the font, and every size in pixels follows it."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QApplication, QWidget

FONT_PIXELS = 12
SMALLEST_WINDOW = (1024, 600)  # in which every page is usable

_zoom = 1.0


def set_zoom(wanted: float) -> None:
    """To a whole size of font. Widgets that exist keep their sizes, and must be built again."""
    global _zoom
    font = QApplication.font()
    font.setPixelSize(int(FONT_PIXELS * wanted))
    QApplication.setFont(font)
    _zoom = font.pixelSize() / FONT_PIXELS


def zoom() -> float:
    return _zoom


def scaled(pixels: float) -> int:
    return round(pixels * _zoom)


def covering_size(widget: QWidget) -> QSize:
    """In device pixels. At a fractional scale, a widget can touch one more at either edge than its size says."""
    return widget.size() * widget.devicePixelRatioF() + QSize(2, 2)
