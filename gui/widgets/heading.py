"""A heading that gives way to the controls beside it."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont, QFontMetrics
from PySide6.QtWidgets import QLabel


class Heading(QLabel):
    """Short of room it takes two lines, which are hardly taller than a row of controls."""

    def __init__(self, text: str) -> None:
        super().__init__(text, textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.setProperty("role", "heading")
        font, words = self.font(), text.split()
        font.setWeight(QFont.Weight.DemiBold)
        advance = QFontMetrics(font).horizontalAdvance
        splits = ((" ".join(words[:place]), " ".join(words[place:])) for place in range(len(words) + 1))
        self.setMinimumWidth(min(max(map(advance, lines)) for lines in splits) + 2)
