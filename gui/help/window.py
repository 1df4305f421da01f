"""The offline help: a page for each part of the window, and the glossary."""

import re

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import QTextCursor
from PySide6.QtWidgets import QDialog, QLineEdit, QListWidget, QTextBrowser, QTextEdit, QWidget

from core.glossary import terms
from core.i18n import language, tr
from core.names import fold
from core.resources import RESOURCES
from gui.help.spacing import space_out
from gui.scale import FONT_PIXELS, scaled
from gui.widgets.basic import STRETCH, button, column, pass_arrows, row

GLOSSARY = "glossary"


def help_pages() -> dict[str, str]:
    """Markdown by topic. A file is named `NN-topic.md`, and a workspace's topic has its name."""
    files = sorted((RESOURCES / "help" / language()).glob("*.md"))
    pages = {file.stem.partition("-")[2]: file.read_text(encoding="utf-8") for file in files}
    entries = (f"**{term.name}.** {term.meaning}" for term in sorted(terms().values(), key=lambda t: fold(str(t.name))))
    return pages | {GLOSSARY: "\n\n".join([f"# {tr('Glossary')}", *entries])}


class HelpWindow(QDialog):
    """It stays beside the work: it is not modal."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self._pages = help_pages()
        self.setWindowTitle(tr("Brote help"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.search = QLineEdit(placeholderText=tr("Search the help"), clearButtonEnabled=True)
        self.topics, self.text = QListWidget(), QTextBrowser(openLinks=False)
        for widget, name in (
            (self.search, tr("Search the help")),
            (self.topics, tr("Topics")),
            (self.text, tr("Brote help")),
        ):
            widget.setAccessibleName(name)
        self.topics.addItems([page.partition("\n")[0].lstrip("# ") for page in self._pages.values()])
        for widget in (self.search, self.topics):
            widget.setFixedWidth(scaled(210))
        self.text.document().setDocumentMargin(scaled(14))
        font = self.text.font()
        font.setPixelSize(scaled(FONT_PIXELS + 2))
        self.text.setFont(font)
        self.topics.setSpacing(scaled(2))
        body = row(column(self.search, self.topics), self.text, spacing=10, grow=1)
        self.setLayout(column(body, row(STRETCH, button(tr("Close"), self.reject)), margin=10, grow=0))
        self.resize(parent.size() * 0.8)
        pass_arrows(self.search, self.topics)
        self.topics.currentRowChanged.connect(self._show_page)
        self.search.textChanged.connect(self._filter)
        self.text.anchorClicked.connect(self._follow)

    def show_topic(self, topic: str) -> None:
        self.search.clear()
        self.topics.setCurrentRow([*self._pages].index(topic) if topic in self._pages else 0)
        self.show()
        self.raise_()

    def _follow(self, link: QUrl) -> None:
        """Links lead to other topics only, so nothing opens a browser."""
        self.show_topic(link.toString().removeprefix("#"))

    def _filter(self) -> None:
        wanted = fold(self.search.text())
        matching = [index for index, page in enumerate(self._pages.values()) if wanted in fold(page)]
        for index in range(self.topics.count()):
            self.topics.setRowHidden(index, index not in matching)
        if self.topics.currentRow() not in matching:
            self.topics.setCurrentRow(matching[0] if matching else -1)
        self._show_page()

    def _show_page(self) -> None:
        index = self.topics.currentRow()
        self.text.setMarkdown(
            list(self._pages.values())[index] if index >= 0 else tr("Nothing in the help has those words.")
        )
        space_out(self.text.document(), self.palette().placeholderText().color())
        wanted = fold(self.search.text())
        # Letter by letter, so that places in it are places in the page.
        plain = "".join(fold(letter)[:1] or " " for letter in self.text.toPlainText())
        found = [self._selection(*match.span()) for match in re.finditer(re.escape(wanted), plain)] if wanted else []
        self.text.setExtraSelections(found)
        if found:
            self.text.setTextCursor(found[0].cursor)

    def _selection(self, start: int, end: int) -> QTextEdit.ExtraSelection:
        selection, cursor = QTextEdit.ExtraSelection(), QTextCursor(self.text.document())
        cursor.setPosition(start)
        cursor.setPosition(end, QTextCursor.MoveMode.KeepAnchor)
        selection.cursor = cursor
        selection.format.setBackground(self.palette().highlight())
        selection.format.setForeground(self.palette().highlightedText())
        return selection
