"""The draft as text, highlighted, with each fault underlined where it stands."""

import re

from PySide6.QtCore import QEvent, QPoint
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontDatabase,
    QHelpEvent,
    QSyntaxHighlighter,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
)
from PySide6.QtWidgets import QApplication, QPlainTextEdit, QTextEdit, QToolTip

from core.editor.starts import tidy
from core.editor.statements import TOKEN
from core.i18n import tr
from gui.editor.undo_keys import yield_undo_keys
from gui.state.editor.draft import Draft
from gui.theme import Theme
from gui.widgets.basic import tooltip


def _qt_length(text: str) -> int:
    """Qt counts an emoji as two characters."""
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _shared_start(one: str, other: str) -> int:
    pairs = enumerate(zip(one, other, strict=False))
    return next((place for place, (mine, theirs) in pairs if mine != theirs), min(len(one), len(other)))


def _format(color: str, is_bold: bool = False, is_italic: bool = False) -> QTextCharFormat:
    look = QTextCharFormat()
    look.setForeground(QColor(color))
    look.setFontWeight(QFont.Weight.Bold if is_bold else QFont.Weight.Normal)
    look.setFontItalic(is_italic)
    return look


def _selection(cursor: QTextCursor, look: QTextCharFormat) -> QTextEdit.ExtraSelection:
    selection = QTextEdit.ExtraSelection()
    selection.cursor, selection.format = cursor, look
    return selection


def syntax_colors(theme: Theme) -> tuple[str, str]:
    """For strings, and for numbers."""
    return ("#8fd3a8", "#e6b673") if QColor(theme.card).lightness() < 128 else ("#1a6b3c", "#8a4b00")


class Highlighter(QSyntaxHighlighter):
    def __init__(self, document: QTextDocument, theme: Theme) -> None:
        super().__init__(document)
        string, number = syntax_colors(theme)
        self._header, self._key, self._number = _format(theme.accent, True), _format(theme.accent), _format(number)
        self._kinds = {"string": _format(string), "comment": _format(theme.muted, is_italic=True)}

    def highlightBlock(self, text: str) -> None:
        is_header = re.fullmatch(r"\s*\[[^,=]*\]\s*(#.*)?", text)
        for token in TOKEN.finditer(text):
            look = self._kinds.get(str(token.lastgroup))
            if is_header and token.lastgroup != "comment":
                look = self._header
            elif token.lastgroup == "word":
                look = self._key if text[token.end() :].lstrip().startswith("=") else self._number
            if look:
                self.setFormat(_qt_length(text[: token.start()]), _qt_length(token[0]), look)


class TextView(QPlainTextEdit):
    def __init__(self, draft: Draft, theme: Theme) -> None:
        super().__init__(tabChangesFocus=True, undoRedoEnabled=False)
        self._draft, self._theme, self._is_showing = draft, theme, False
        font = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont)
        font.setStyleHint(QFont.StyleHint.Monospace)
        font.setPixelSize(QApplication.font().pixelSize())
        self.setFont(font)
        self.setAccessibleName(tr("The model as text"))
        self._highlighter = Highlighter(self.document(), theme)
        self.textChanged.connect(self._take)
        yield_undo_keys(self)

    @property
    def _text(self) -> str:
        """toPlainText would turn no-break spaces into plain ones."""
        return self.document().toRawText().replace("\u2029", "\n").replace("\u2028", "\n")

    def show_draft(self) -> None:
        old, new = self._text, self._draft.text
        if old != new:  # only the part that differs, so that the view stays where it is, or goes to what was undone
            same = _shared_start(old, new)
            tail = _shared_start(old[same:][::-1], new[same:][::-1])
            cursor = self._span(same, len(old) - tail)
            self._is_showing = True
            cursor.insertText(new[same : len(new) - tail])
            self._is_showing = False
            if not self.hasFocus():
                cursor = self._span(same, same)
            self.setTextCursor(cursor)
        self.setExtraSelections(
            [mark for problem in self._draft.review.problems for mark in self._marks(problem.offset)]
        )

    def reveal(self, offset: int) -> None:
        self.setTextCursor(self._span(offset, offset))
        self.centerCursor()
        self.setFocus()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), self._faults_at(event.pos()), self)
            return True
        return super().viewportEvent(event)

    def _faults_at(self, point: QPoint) -> str:
        line, text = self.cursorForPosition(point).blockNumber(), self._draft.text
        problems = self._draft.review.problems
        return "".join(tooltip(one.message) for one in problems if text.count("\n", 0, one.offset) == line)

    def _span(self, start: int, end: int) -> QTextCursor:
        cursor, text = QTextCursor(self.document()), self._text
        cursor.setPosition(_qt_length(text[:start]))
        cursor.setPosition(_qt_length(text[:end]), QTextCursor.MoveMode.KeepAnchor)
        return cursor

    def _marks(self, offset: int) -> list[QTextEdit.ExtraSelection]:
        text, tint = self._draft.text, QColor(self._theme.error)
        tint.setAlpha(36)
        line, wave = QTextCharFormat(), QTextCharFormat()
        line.setBackground(tint)
        line.setProperty(QTextFormat.Property.FullWidthSelection, True)
        wave.setUnderlineStyle(QTextCharFormat.UnderlineStyle.WaveUnderline)
        wave.setUnderlineColor(QColor(self._theme.error))
        word = re.match(r"\w+|.", text[offset:])
        spot = self._span(offset, offset + word.end()) if word else self._span(max(0, offset - 1), offset)
        return [_selection(self._span(offset, offset), line), _selection(spot, wave)]

    def _take(self) -> None:
        if not self._is_showing:
            self._draft.set_text(tidy(self._text), "text")
