"""The two ways to edit the draft, forms and text, under one row of tabs."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from core.i18n import tr
from core.model.fields import Address
from gui.editor import sections
from gui.editor.forms import GeneralForm, ListsForm, rate_help
from gui.editor.status import Status
from gui.editor.text_view import TextView
from gui.page import page_tabs
from gui.state.editor.draft import Draft
from gui.state.editor.preview import Preview
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, card, column, label, row

Panel = ListsForm | GeneralForm | TextView
# The keys of the file that each tab of forms shows. The last tab, the text, shows all the others.
_KEYS = (("compartments",), ("flows",), ("parameters",), ("definitions", "outputs", "presets"), ("days",))
_TEXT = len(_KEYS)


def _tab_of(address: Address) -> int:
    return next((tab for tab, keys in enumerate(_KEYS) if address and address[0] in keys), _TEXT)


class EditingTabs(QWidget):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._draft = draft = session.part(Draft)
        self._makers: dict[str, Callable[[], Panel]] = {
            tr("Compartments"): lambda: ListsForm(session, [sections.compartments()]),
            tr("Flows"): lambda: ListsForm(session, [sections.flows()], rate_help()),
            tr("Parameters"): lambda: ListsForm(session, [sections.parameters()]),
            tr("Extras"): lambda: ListsForm(session, [sections.definitions(), sections.outputs(), sections.presets()]),
            tr("General"): lambda: GeneralForm(session),
            tr("Text"): lambda: TextView(draft, theme),
        }
        self._panels: dict[int, Panel] = {}
        self.bar = page_tabs(tr("Parts of the model"), self._makers)
        self.bar.setCurrentIndex(draft.open_tabs.get("editing", 0))
        self.unreadable = label(
            tr("The forms cannot show the text as it stands. Mend it under Text, or undo."), wrap=True
        )
        self.unreadable.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._stack = QStackedWidget()
        self._stack.addWidget(self.unreadable)
        self.status = Status(session)
        self.setLayout(column(row(self.bar, STRETCH), card(column(self._stack)), self.status, grow=1))
        self.bar.currentChanged.connect(self._turn)
        self.status.place_wanted.connect(self._reveal)
        session.part(Preview).trial.changed.connect(self._show_status)

    @property
    def panel(self) -> Panel:
        tab = self.bar.currentIndex()
        if tab not in self._panels:
            self._panels[tab] = panel = list(self._makers.values())[tab]()
            self._stack.addWidget(panel)
            if isinstance(panel, TextView):
                panel.cursorPositionChanged.connect(self._show_status)
        return self._panels[tab]

    def show_draft(self) -> None:
        review, panel = self._draft.review, self.panel
        if isinstance(panel, TextView):
            panel.show_draft()
        elif review.document:
            panel.show_draft(review.document)
        self._stack.setCurrentWidget(panel if review.document or isinstance(panel, TextView) else self.unreadable)
        faulty = {_tab_of(problem.address) if review.document else _TEXT for problem in review.problems}
        for tab, title in enumerate(self._makers):
            self.bar.setTabText(tab, f"{title} ⚠" if tab in faulty else title)
        self._show_status()

    def _show_status(self) -> None:
        panel = self._panels.get(self.bar.currentIndex())
        is_text = isinstance(panel, TextView)
        self.status.show_draft(is_text, panel.textCursor().position() if isinstance(panel, TextView) else 0)

    def _turn(self, tab: int) -> None:
        self._draft.open_tabs["editing"] = tab
        self._draft.finish_names()
        self.show_draft()

    def _reveal(self, address: Address, offset: int) -> None:
        if self.bar.currentIndex() != _TEXT:
            self.bar.setCurrentIndex(_tab_of(address) if self._draft.review.document else _TEXT)
        if isinstance(panel := self.panel, TextView):
            panel.reveal(offset)
        else:
            panel.reveal(address)
