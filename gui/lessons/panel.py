"""The side panel that leads through a lesson."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QFrame, QProgressBar, QWidget

from core.i18n import tr
from gui.appearance import Appearance
from gui.lessons.prose import paragraph
from gui.lessons.running import Lessons
from gui.lessons.step_view import EndView, StepView
from gui.scale import scaled
from gui.state.session import Session
from gui.widgets.basic import STRETCH, button, column, flat_button, holder, label, row, scrolling, set_role, show_text

PANEL_WIDTH = 320
_FOLDED_WIDTH = 34


def _style_sheet(appearance: Appearance) -> str:
    """The text grows further for an audience, since the pages have had to make room."""
    theme, pixels = appearance.theme, 15 if appearance.is_presenting else 13
    return f"""
LessonPanel {{ background: {theme.card}; border-left: 1px solid {theme.line}; }}
QScrollArea, StepView, EndView, #qt_scrollarea_viewport {{ background: transparent; }}
QScrollArea QLabel {{ font-size: {scaled(pixels)}px; }}
QScrollArea QLabel[role="muted"] {{ font-size: {scaled(pixels - 1)}px; }}
QScrollArea QLabel[role="step"] {{ font-size: {scaled(pixels + 3)}px; font-weight: 600; color: {theme.accent}; }}
[role="task"] {{ background: {theme.window}; border-radius: 6px; }}
[role="right"], [role="wrong"] {{ border-radius: 4px; padding: 2px 3px; }}
[role="right"] {{ background: {theme.stable}; }}
[role="wrong"] {{ background: {theme.warning}; }}
#place {{ border: 0; background: {theme.grid}; }}
#place::chunk {{ background: {theme.accent}; }}
"""


class LessonPanel(QFrame):
    reshaped = Signal()

    def __init__(self, parent: QWidget, session: Session, appearance: Appearance, browse: Callable[[], None]) -> None:
        super().__init__(parent)
        self.lessons = lessons = session.part(Lessons)
        self._settings, self._browse = session.settings, browse
        self.view: StepView | EndView | None = None
        self.setAccessibleName(tr("Lesson"))
        self.setStyleSheet(_style_sheet(appearance))
        self.title, self.place = paragraph(role="heading"), label(role="muted")
        self.bar = QProgressBar(textVisible=False)
        self.bar.setObjectName("place")
        self.bar.setAccessibleName(tr("Progress"))
        self.bar.setFixedHeight(scaled(3))
        self.fold = flat_button("»", partial(self._set_folded, True), tr("Fold the panel away"))
        self.unfold = flat_button("«", partial(self._set_folded, False), tr("Show the lesson"))
        self.leave = flat_button("×", lessons.leave, tr("Leave, and go back to my own work"))
        self.back, self.next = button(tr("Previous"), partial(lessons.go, -1)), button("", partial(lessons.go, 1))
        self._area = scrolling(QWidget())
        self._area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._area.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        top = row(self.title, self.fold, self.leave, spacing=0, grow=0)
        bottom = row(self.back, STRETCH, self.place, STRETCH, self.next)
        self._body = holder(column(top, self.bar, self._area, bottom, spacing=8, margin=8, grow=2))
        self.setLayout(column(self.unfold, self._body, spacing=0, margin=2))
        lessons.staged.connect(self._show_step)
        lessons.changed.connect(self._refresh)
        self._show_step()
        self._refresh()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_PageUp, Qt.Key.Key_PageDown):
            self._area.keyPressEvent(event)
        else:
            super().keyPressEvent(event)

    def _set_folded(self, is_folded: bool) -> None:
        self.lessons.is_folded = is_folded
        self._reshape()
        (self.unfold if is_folded else self.fold).setFocus()

    def _reshape(self) -> None:
        is_folded = self.lessons.is_folded
        self._body.setVisible(not is_folded)
        self.unfold.setVisible(is_folded)
        self.setFixedWidth(scaled(_FOLDED_WIDTH if is_folded else PANEL_WIDTH))
        self.setVisible(self.lessons.run is not None)
        self.reshaped.emit()

    def _show_step(self) -> None:
        self._reshape()
        if old := self._area.takeWidget():
            old.deleteLater()  # one of its buttons may be what asked for this
        if (run := self.lessons.run) is None:
            self.view = None
            return
        count, done = len(run.lesson.steps), run.place + 1
        self.view = (
            EndView(self.lessons, run, self._browse) if run.is_finished else StepView(self.lessons, run, self._settings)
        )
        self._area.setWidget(self.view)
        show_text(self.title, run.lesson.title)
        self.place.setText("" if run.is_finished else tr("Step {number} of {count}", number=done, count=count))
        self.bar.setRange(0, count + 1)
        self.bar.setValue(done + run.is_finished)
        self.back.setEnabled(run.place > 0 or run.is_finished)
        self.next.setVisible(not run.is_finished)
        if isinstance(self.view, EndView):
            self.view.leave.setFocus()
        else:
            self.view.explained.connect(self._scroll_later)
            (self.view.task.entry if run.is_asking and self.view.task else self.next).setFocus()

    def _refresh(self) -> None:
        if (run := self.lessons.run) and isinstance(self.view, StepView):
            self.view.refresh()
            is_open = run.is_asking or (
                run.step.goal and not (run.attempt.has_reached_goal or run.attempt.saw_solution)
            )
            is_last = run.step is run.lesson.steps[-1]
            self.next.setText(tr("Skip") if is_open else tr("Finish") if is_last else tr("Next"))
            set_role(self.next, "" if is_open else "primary")

    def _scroll_later(self) -> None:
        """Once the explanation has been laid out."""
        QTimer.singleShot(30, self, self._scroll_to_verdict)

    def _scroll_to_verdict(self) -> None:
        if isinstance(self.view, StepView) and (task := self.view.task):
            self._area.verticalScrollBar().setValue(task.y() + task.verdict.y() - scaled(8))
