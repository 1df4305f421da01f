"""A lesson's texts and numbers as the panel writes them."""

import re

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QSizePolicy

from core.lessons.formulas import Formula, LiveText
from core.lessons.situation import Outcome
from gui.formatting import number_text
from gui.widgets.basic import label

NO_VALUE = "–"


def paragraph(text: object = "", role: str = "") -> QLabel:
    """However long a word, it cannot widen the panel."""
    widget = label(flowing(text), role, wrap=True)
    policy = widget.sizePolicy()
    policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
    widget.setSizePolicy(policy)
    widget.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
    if not text:
        widget.hide()
    return widget


def flowing(text: object) -> str:
    """A file's lines are joined, except at a blank line or a dash. A number keeps its percent sign."""
    joined = re.sub(r"(?<!\n)[ \t]*\n(?![ \t]*[\n-])[ \t]*", " ", str(text).strip())
    return joined.replace(" %", "\u202f%")


def value_text(outcome: Outcome | None, formula: Formula, digits: int) -> str:
    return number_text(outcome.values[formula], digits) if outcome and formula in outcome.values else NO_VALUE


def filled(text: LiveText, outcome: Outcome | None) -> str:
    return flowing(text.filled(lambda formula, digits: value_text(outcome, formula, digits)))
