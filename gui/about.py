"""What Brote is, and the licences of what it includes."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QWidget

from core import __version__
from core.i18n import tr
from core.resources import NOTICES
from gui.scale import scaled
from gui.widgets.basic import STRETCH, button, column, label, row


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("About Brote"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        icon = label()
        icon.setPixmap(parent.windowIcon().pixmap(scaled(64)))
        text = tr(
            "Brote {version}\n\nEpidemic models for health ministries and classrooms. It works offline, and your "
            "data never leaves this computer.\n\nA model is a simplification: read its notes before you rely on it.",
            version=__version__,
        )
        title, _, description = text.partition("\n\n")
        words = label(description, wrap=True)
        words.setMinimumWidth(scaled(400))
        self.notices = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notices.setAccessibleName(tr("Third-party licences"))
        self.notices.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.licences, close = button(tr("Third-party licences"), self._show_notices), button(tr("Close"), self.reject)
        heading = row(column(icon, STRETCH), column(label(title, "figure"), words), spacing=16, grow=1)
        self.setLayout(column(heading, self.notices, row(self.licences, STRETCH, close), spacing=14, margin=16, grow=1))
        self.notices.hide()
        self.licences.setVisible(NOTICES.exists())
        close.setFocus()

    def _show_notices(self) -> None:
        self.notices.setPlainText(NOTICES.read_text(encoding="utf-8"))
        self.notices.show()
        self.notices.setFocus()
        self.licences.hide()
        if window := self.parentWidget():
            self.resize(min(scaled(800), window.width()), round(0.85 * window.height()))
            self.move(window.geometry().center() - self.rect().center())
