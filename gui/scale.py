"""How large the window draws. Presentation mode enlarges the font, and every size in pixels follows it."""

from PySide6.QtWidgets import QApplication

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
