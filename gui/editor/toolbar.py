"""The top of the editor: what to start from, the model's name, undoing, and where the model goes."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu, QPushButton, QWidget

from core.editor.library import file_stem
from core.editor.starts import draft_name
from core.errors import InputError
from core.i18n import tr
from gui.editor.fields import Entry, TextField
from gui.explore.model_picker import ModelPicker
from gui.file_dialogs import ask_what_to_open, ask_where_to_save
from gui.state.editor.draft import Draft
from gui.state.own_models import OwnModels
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import button, label, literal, row, tooltip


class Toolbar(QWidget):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._session, self._theme, self._draft = session, theme, session.part(Draft)
        self.start = QPushButton(tr("Start from"), autoDefault=False)
        self._menu = QMenu(self.start)
        self._menu.aboutToShow.connect(self._list_starts)
        self.start.setMenu(self._menu)
        self.name = TextField(Entry(self._draft), "name")
        self.name.setAccessibleName(tr("Name"))
        self.undo, self.redo = button(tr("Undo"), self._draft.undo), button(tr("Redo"), self._draft.redo)
        self.save = button(tr("Save to a file…"), self._save)
        self.save.setToolTip(tooltip(tr("A model file, to share or to open on another computer.")))
        self.use = button(tr("Use this model"), self._use, "primary")
        self.use.setToolTip(tooltip(tr("Keeps it among your models, and opens it in every workspace.")))
        self.setLayout(row(self.start, label(tr("Name")), self.name, self.undo, self.redo, self.save, self.use, grow=2))

    def show_draft(self) -> None:
        review = self._draft.review
        if review.document:
            self.name.show_draft(review.document)
        self.name.setEnabled(review.document is not None)
        self.undo.setEnabled(self._draft.canUndo())
        self.redo.setEnabled(self._draft.canRedo())
        self.use.setEnabled(review.model is not None)

    def _list_starts(self) -> None:
        draft, menu, current = self._draft, self._menu, self._session.state.scenario.model
        menu.clear()
        menu.addAction(tr("Nothing: an empty model"), draft.start_blank)
        menu.addAction(literal(tr("The current model: {name}", name=current.name)), partial(draft.start_from, current))
        menu.addAction(tr("Another model…"), self._pick)
        menu.addAction(tr("A model file…"), self._choose_file)
        menu.addSeparator()
        for work in reversed(draft.shelved):
            menu.addAction(
                literal(tr("Unsaved draft: {name}", name=draft_name(work.text))), partial(draft.resume, work)
            )
        for path in self._session.part(OwnModels).damaged:
            menu.addAction(literal(tr("Damaged file: {name}", name=path.name)), partial(self._open, path))

    def _pick(self) -> None:
        ModelPicker(self, self._session, self._theme, to_edit=True).open()

    def _choose_file(self) -> None:
        if path := ask_what_to_open(self, self._session.settings):
            self._open(path)

    def _open(self, path: Path) -> None:
        try:
            self._draft.open_file(path)
        except InputError as error:
            self._session.announced.emit(str(error))

    def _save(self) -> None:
        if path := ask_where_to_save(self, self._session.settings, file_stem(draft_name(self._draft.text)), "toml"):
            try:
                self._draft.save_file(path)
            except InputError as error:
                self._session.announced.emit(str(error))
                return
            if self._draft.review.model:
                self._session.announced.emit(tr("Saved: {path}", path=path))
            else:
                self._session.announced.emit(
                    tr("Saved: {path}. Until it is complete, only the editor opens it.", path=path)
                )

    def _use(self) -> None:
        self._draft.use()
        self._session.workspace_requested.emit("explore")
