"""Gives a heading or key figure that has no tooltip of its own the glossary's."""

import html

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QHelpEvent
from PySide6.QtWidgets import QLabel, QToolTip, QWidget

from core.glossary import term_in
from gui.widgets.key_figure import KeyFigure

_LONGEST_HEADING = 45  # a sentence may mention a term without being about it


def glossary_tip(text: str) -> str:
    """The brackets let a phrase such as "[Period]" ask for the whole heading."""
    one_line = " ".join(text.split())
    term = term_in(f"[{one_line}]") if len(one_line) <= _LONGEST_HEADING else None
    return f"<p><b>{html.escape(str(term.name))}</b><br>{html.escape(str(term.meaning))}</p>" if term else ""


class GlossaryTips(QObject):
    """Answers the requests that come up to `area` because nothing under the pointer did."""

    def __init__(self, area: QWidget) -> None:
        super().__init__(area)
        area.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip and isinstance(watched, QWidget):
            widget = watched.childAt(event.pos())
            text = (
                widget.heading if isinstance(widget, KeyFigure) else widget.text() if isinstance(widget, QLabel) else ""
            )
            QToolTip.showText(event.globalPos(), glossary_tip(text), widget)
        return False
