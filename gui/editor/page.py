"""The model editor: forms or text on the left, and what they amount to on the right."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QSizePolicy

from core.editor.starts import draft_name
from core.i18n import tr
from core.solve.table import trajectory_columns
from gui.editor.preview import PreviewPane
from gui.editor.tabs import EditingTabs
from gui.editor.toolbar import Toolbar
from gui.page import Page, Tables
from gui.scale import scaled
from gui.state.editor.draft import Draft
from gui.state.editor.preview import Preview
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import column, row

_FORMS_WIDTH = 630  # in a narrow window, the preview gives way


class EditorPage(Page):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__(session)
        self.draft, self._trial = session.part(Draft), session.part(Preview).trial
        self.history = self.draft
        self.toolbar = Toolbar(session, theme)
        self.tabs, self.preview = EditingTabs(session, theme), PreviewPane(session, theme)
        self.cards = [self.preview.trial]
        self.tabs.setMinimumWidth(scaled(_FORMS_WIDTH))
        self.preview.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        body = row(self.tabs, self.preview, spacing=8)
        body.setStretch(0, 11)
        body.setStretch(1, 10)
        self.setLayout(column(self.toolbar, body, spacing=8, grow=1))
        self.watch(self.draft.changed, session.state.changed)

    def tables(self) -> Tables:
        run = self._trial.current
        return {tr("Trial run"): trajectory_columns(run, flows=True, start=None)} if run else {}

    def subject(self) -> str:
        return draft_name(self.draft.text)

    def is_catching_up(self) -> bool:
        return self._trial.busy

    def refresh(self) -> None:
        self.draft.follow_current_model()
        self.history_changed.emit()
        self.toolbar.show_draft()
        self.preview.show_draft()
        self.tabs.show_draft()

    def showEvent(self, event: QShowEvent) -> None:
        self.draft.finish_names()
        super().showEvent(event)
