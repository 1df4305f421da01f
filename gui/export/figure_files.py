"""A `Figure` as PNG, SVG or PDF: always on white, with its title, legend and caption.

We paint onto the device ourselves, because pyqtgraph's SVG exporter fails on this stack.
"""

from dataclasses import dataclass, replace

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPageSize, QPaintDevice, QPainter, QPdfWriter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QApplication

from core.errors import InputError
from core.i18n import msg
from gui.plots.canvas import Canvas
from gui.plots.figure import Figure
from gui.plots.key import key_entries, paint_key
from gui.theme import LIGHT

FORMATS = ("png", "svg", "pdf")
SCREEN_DPI = 96
_CM_PER_INCH = 2.54
_MOST_PIXELS = 120e6
_MARGIN = 10.0
_UNDER_KEY = 5.0  # the top tick's label stands partly above the plot
_LEAST_PLOT_HEIGHT = 110
_ROOMY_PLOT_CM = 9.0


@dataclass(frozen=True)
class PageSize:
    width_cm: float = 20.0
    height_cm: float = 12.0
    dpi: int = 300

    def pixels(self, dpi: float) -> QSize:
        return QSize(round(self.width_cm / _CM_PER_INCH * dpi), round(self.height_cm / _CM_PER_INCH * dpi))


def figure_image(figure: Figure, page: PageSize) -> QImage:
    size = page.pixels(page.dpi)
    if size.width() * size.height() > _MOST_PIXELS:
        raise InputError(msg("That image would have over 120 million pixels. Lower its size or its resolution."))
    image = QImage(size, QImage.Format.Format_RGB32)
    image.fill(QColor(LIGHT.card))
    _paint(image, figure, page, page.dpi / SCREEN_DPI)
    # Only now: text would have been scaled twice.
    image.setDotsPerMeterX(round(page.dpi / _CM_PER_INCH * 100))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    return image


def png_bytes(image: QImage) -> bytes:
    buffer = QBuffer()
    image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def figure_bytes(figure: Figure, page: PageSize, file_format: str) -> bytes:
    if file_format == "png":
        return png_bytes(figure_image(figure, page))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if file_format == "svg":
        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)  # the default, SVG Tiny, cannot clip
        svg.setOutputDevice(buffer)
        svg.setResolution(SCREEN_DPI)
        svg.setSize(page.pixels(SCREEN_DPI))
        svg.setViewBox(QRectF(0, 0, svg.size().width(), svg.size().height()))
        svg.setTitle(figure.title)
        svg.setDescription(figure.caption)
        _paint(svg, figure, page, 1.0)
    else:
        pdf = QPdfWriter(buffer)
        pdf.setResolution(SCREEN_DPI)
        millimetres = QSizeF(page.width_cm, page.height_cm) * 10
        pdf.setPageSize(QPageSize(millimetres, QPageSize.Unit.Millimeter, "", QPageSize.SizeMatchPolicy.ExactMatch))
        pdf.setPageMargins(QMarginsF())
        pdf.setTitle(figure.title)
        pdf.setCreator("Brote")
        _paint(pdf, figure, page, 1.0)
    return bytes(buffer.data().data())


def paper_font(pixels: int, bold: bool = False) -> QFont:
    font = QFont(QApplication.font())
    font.setPixelSize(pixels)
    font.setBold(bold)
    font.setFeature(QFont.Tag("liga"), 0)  # or a search of a PDF would not find “fi”
    return font


def _paint(device: QPaintDevice, figure: Figure, page: PageSize, scale: float) -> None:
    with QPainter(device) as painter:
        painter.scale(scale, scale)
        paint_figure(painter, figure, QSizeF(page.pixels(SCREEN_DPI)))


def paint_figure(painter: QPainter, figure: Figure, size: QSizeF) -> None:
    """From the origin, in 96ths of an inch."""
    whole = QRectF(0, 0, size.width(), size.height())
    painter.setRenderHints(QPainter.RenderHint.Antialiasing | QPainter.RenderHint.TextAntialiasing)
    painter.fillRect(whole, QColor(LIGHT.card))
    free = _paint_heading(painter, figure, whole)
    if free.height() < _LEAST_PLOT_HEIGHT:
        raise InputError(msg("The legend leaves no room for the plot. Make the figure larger."))
    _paint_plot(painter, figure, free)


def heading_height(figure: Figure, width: float) -> float:
    """What the title, caption and legend take at that width."""
    scrap = QImage(1, 1, QImage.Format.Format_RGB32)
    with QPainter(scrap) as painter:
        return _paint_heading(painter, figure, QRectF(0, 0, width, 1e6)).top()


def roomy_page(figure: Figure) -> PageSize:
    """The usual size, or as much taller as a long caption or legend needs."""
    usual = PageSize()
    heading_cm = heading_height(figure, usual.pixels(SCREEN_DPI).width()) / SCREEN_DPI * _CM_PER_INCH
    return replace(usual, height_cm=max(usual.height_cm, heading_cm + _ROOMY_PLOT_CM))


def _paint_heading(painter: QPainter, figure: Figure, whole: QRectF) -> QRectF:
    """Returns what is left for the plot."""
    free = whole.adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
    for text, font, color in (
        (figure.title, paper_font(15, True), LIGHT.ink),
        (figure.caption, paper_font(11), LIGHT.muted),
    ):
        if text:
            painter.setFont(font)
            painter.setPen(QColor(color))
            painter.drawText(free, Qt.TextFlag.TextWordWrap, text)
            free.setTop(
                free.top() + QFontMetricsF(font).boundingRect(free, Qt.TextFlag.TextWordWrap, text).height() + 2
            )
    painter.setFont(paper_font(12))
    free.setTop(paint_key(painter, key_entries(figure), free, LIGHT) + _UNDER_KEY)
    return free


def _paint_plot(painter: QPainter, figure: Figure, area: QRectF) -> None:
    canvas = Canvas(LIGHT, for_export=True)
    try:
        canvas.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        canvas.resize(area.size().toSize())
        canvas.draw(figure)
        canvas.show()
        canvas.getPlotItem().layout.activate()
        canvas.scene().prepareForPaint()
        canvas.scene().render(painter, area, QRectF(canvas.rect()), Qt.AspectRatioMode.IgnoreAspectRatio)
    finally:
        canvas.hide()
        canvas.deleteLater()
