"""A plot in the window: its title and controls, its canvas, and the veil over a stale result."""

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QFrame, QMenu, QSizePolicy, QToolButton, QWidget

from core.i18n import tr
from gui.plots.canvas import Canvas
from gui.plots.figure import Figure
from gui.plots.key import Key
from gui.scale import scaled
from gui.theme import Theme
from gui.widgets.basic import column, flat_button, label, row, show_text
from gui.widgets.heading import Heading


class PlotCard(QFrame):
    export_requested = Signal(object)  # this card
    copy_requested = Signal(object)

    def __init__(self, title: str, theme: Theme, *controls: QWidget) -> None:
        super().__init__()
        self.title, self.theme = title, theme
        self.canvas = Canvas(theme)
        self.canvas.setAccessibleName(title)
        self.canvas.setMinimumSize(220, 90)
        self.canvas.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)
        self.veil = label(wrap=True)
        self.veil.setParent(self.canvas)
        self.veil.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.veil.setMargin(6)
        self.veil.hide()
        self._veiled: tuple[object, bool] = (None, False)

        self.unzoom = flat_button(tr("Reset zoom"), self.canvas.reset_zoom)
        self.export = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.export.setText(tr("Export") + " ")
        self.export.setAccessibleName(tr("Export: {title}", title=title))
        menu = QMenu(self.export)
        menu.addAction(tr("Save as PNG, SVG or PDF…"), self._request_export)
        menu.addAction(tr("Copy to the clipboard"), self._request_copy)
        self.export.setMenu(menu)

        self.setProperty("role", "card")
        top = row(Heading(title), self.unzoom, *controls, self.export, grow=0)
        self.body = column(top, self.canvas, spacing=2, grow=1)
        self.body.setContentsMargins(10, 4, 6, 4)
        self.setLayout(self.body)
        self.unzoom.hide()
        self.canvas.zoom_changed.connect(self.unzoom.setVisible)
        self.canvas.installEventFilter(self)

    def exportable(self) -> Figure | None:
        """What is on view, unless it is veiled."""
        return None if self._veiled[0] else self.canvas.figure_in_view()

    def set_veil(self, text: object, opaque: bool = False) -> None:
        opaque = opaque or self.canvas.figure is None
        if (text, opaque) == self._veiled:
            return
        self._veiled = (text, opaque)
        color = QColor(self.theme.card)
        color.setAlpha(255 if opaque else 190)
        self.veil.setStyleSheet(f"background: {color.name(QColor.NameFormat.HexArgb)}; font-size: {scaled(13)}px;")
        show_text(self.veil, text)
        self.export.setEnabled(not text)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize and isinstance(watched, QWidget):
            self.veil.resize(watched.size())
        return False

    def _request_export(self) -> None:
        self.export_requested.emit(self)

    def _request_copy(self) -> None:
        self.copy_requested.emit(self)


class KeyedCard(PlotCard):
    """With a legend of whatever has a label in its figure."""

    def __init__(self, title: str, theme: Theme, *controls: QWidget) -> None:
        super().__init__(title, theme, *controls)
        self.key = Key(theme)
        self.body.insertWidget(1, self.key)

    def show_figure(self, figure: Figure, hold: bool = False) -> None:
        self.key.show_figure(figure)
        self.canvas.draw(figure, hold)
