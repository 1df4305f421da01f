"""Draws the splash and each system's icon from the one SVG. Usage: artwork.py ICON.svg VERSION FOLDER"""

import sys
from importlib.resources import files
from pathlib import Path

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontDatabase, QGuiApplication, QImage, QPainter
from PySide6.QtSvg import QSvgRenderer

_ICON_SIDES = {"brote.ico": 256, "brote.icns": 1024}


def icon(drawing: QSvgRenderer, side: int) -> QImage:
    image = QImage(side, side, QImage.Format.Format_ARGB32)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        drawing.render(painter)
    return image


def splash(drawing: QSvgRenderer, version: str) -> QImage:
    """In both languages, since it comes before any setting is read."""
    families = QFontDatabase.applicationFontFamilies(
        QFontDatabase.addApplicationFont(str(files("ziafont") / "fonts" / "DejaVuSans.ttf"))
    )
    image = QImage(440, 200, QImage.Format.Format_RGB32)
    image.fill(QColor("white"))
    with QPainter(image) as painter:
        drawing.render(painter, QRectF(40, 44, 112, 112))
        for text, size, baseline, color in (
            ("Brote", 44, 92, "#0b6a8f"),
            (version, 15, 118, "#55606b"),
            ("Abriendo…  ·  Opening…", 15, 150, "#1c232b"),
        ):
            font = QFont(families)
            font.setPixelSize(size)
            painter.setFont(font)
            painter.setPen(QColor(color))
            painter.drawText(184, baseline, text)
        painter.setPen(QColor("#0b6a8f"))
        painter.drawRect(image.rect().adjusted(0, 0, -1, -1))
    return image


def main() -> None:
    source, version, folder = sys.argv[1:]
    _app = QGuiApplication(["artwork", "-platform", "offscreen"])
    drawing = QSvgRenderer(source)
    images = {name: icon(drawing, side) for name, side in _ICON_SIDES.items()}
    for name, image in (images | {"splash.png": splash(drawing, version)}).items():
        if not image.save(str(Path(folder) / name)):
            sys.exit(f"Qt could not write {name}.")


if __name__ == "__main__":
    main()
