"""A card for the diagram or the equations, which says when it lags behind the draft, and exports when it does not."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QApplication, QFrame, QGraphicsOpacityEffect, QMenu, QSizePolicy, QToolButton, QWidget

from core.editor.library import file_stem
from core.errors import InputError
from core.files import write_file
from core.i18n import tr
from core.model.model import Model
from gui.file_dialogs import ask_where_to_save
from gui.state.editor.draft import Draft
from gui.state.session import Session
from gui.widgets.basic import STRETCH, column, label, row, show_text


class DrawingCard(QFrame):
    def __init__(
        self, session: Session, title: str, body: QWidget, svg: Callable[[Model], bytes], latex: Callable[[Model], str]
    ) -> None:
        super().__init__()
        self._session, self._title, self._latex = session, title, latex
        self._draft, self.body = session.part(Draft), body
        self._fade = QGraphicsOpacityEffect(body, opacity=0.3)
        body.setGraphicsEffect(self._fade)
        self.note = label(role="muted", wrap=True)
        self.export = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
        self.export.setText(tr("Export") + " ")
        self.export.setAccessibleName(tr("Export: {title}", title=title))
        menu = QMenu(self.export)
        menu.addAction(tr("Save as SVG…"), partial(self._save, "svg", svg))
        menu.addAction(tr("Save as LaTeX…"), partial(self._save, "tex", lambda model: latex(model).encode()))
        menu.addAction(tr("Copy LaTeX"), self._copy)
        self.export.setMenu(menu)
        layout = column(row(label(title, "heading"), STRETCH, self.export), body, self.note, spacing=2, grow=1)
        layout.setContentsMargins(10, 4, 6, 4)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Ignored)

    def show_state(self, is_ready: bool = True, failure: object = None) -> None:
        review = self._draft.review
        is_empty = review.document is not None and not review.document.get("compartments")
        if is_empty:
            note = tr("This will follow the model as you build it.")
        elif review.sketch is None:
            note = tr("Out of date: correct what is marked in red.")
        else:
            note = tr("Incomplete: correct what is marked in red.") if review.problems else ""
        show_text(self.note, failure or note)
        self._fade.setOpacity(0 if is_empty else 0.3)
        self._fade.setEnabled(review.sketch is None)
        self.export.setEnabled(review.model is not None and is_ready)

    def _save(self, suffix: str, content: Callable[[Model], bytes]) -> None:
        if (model := self._draft.review.model) is None:
            return
        if path := ask_where_to_save(self, self._session.settings, file_stem(f"{self._title} {model.name}"), suffix):
            try:
                write_file(path, content(model))
                self._session.announced.emit(tr("Saved: {path}", path=path))
            except InputError as error:
                self._session.announced.emit(str(error))

    def _copy(self) -> None:
        if model := self._draft.review.model:
            QApplication.clipboard().setText(self._latex(model))
            self._session.announced.emit(tr("Copied to the clipboard: {title}", title="LaTeX"))
