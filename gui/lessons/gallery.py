"""The lessons and the papers, to choose from."""

from collections.abc import Callable
from functools import cache, partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFrame, QGridLayout, QPushButton, QTabWidget, QWidget

from core.i18n import tr
from core.lessons.lesson import Lesson
from core.lessons.loader import read_lesson
from core.lessons.shelf import LESSONS, PAPERS, files_on
from gui.lessons.prose import paragraph
from gui.scale import scaled
from gui.state.places import PAGES
from gui.widgets.basic import STRETCH, button, card, column, holder, label, row, scrolling

_SIZE = (960, 600)


@cache
def lessons_on(shelf: str) -> tuple[Lesson, ...]:
    return tuple(read_lesson(path, PAGES) for path in files_on(shelf))


class Gallery(QDialog):
    def __init__(self, parent: QWidget, shelf: str, start: Callable[[Lesson], None], write: Callable[[], None]) -> None:
        super().__init__(parent)
        self._start, self._write = start, write
        self.starts: dict[Lesson, QPushButton] = {}
        self.setWindowTitle(tr("Learn"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        shelves = {
            LESSONS: (
                tr("Lessons"),
                tr("Each lesson sets Brote up, asks what you expect, and lets the model answer. Start with the first."),
            ),
            PAPERS: (
                tr("Reproduce the papers"),
                tr("Each paper's published numbers stand beside Brote's, with the reason for any difference."),
            ),
        }
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName(tr("Learn"))
        for name, (title, introduction) in shelves.items():
            self.tabs.addTab(self._shelf(name, introduction), title)
        self.tabs.setCurrentIndex(list(shelves).index(shelf))
        safe = paragraph(tr("Your own work is set aside, and comes back when you leave."), "muted")
        own = button(tr("Write your own lesson…"), self._leave_to_write)
        bottom = row(own, safe, button(tr("Close"), self.reject), spacing=10, grow=1)
        self.setLayout(column(self.tabs, bottom, margin=10, grow=0))
        self.resize(min(scaled(_SIZE[0]), parent.width() - 40), min(scaled(_SIZE[1]), parent.height() - 40))
        self.starts[lessons_on(shelf)[0]].setFocus()

    def _shelf(self, shelf: str, introduction: str) -> QWidget:
        grid = QGridLayout()
        grid.setSpacing(8)
        for place, lesson in enumerate(lessons_on(shelf)):
            title = f"{place + 1}. {lesson.title}" if shelf == LESSONS else str(lesson.title)
            grid.addWidget(self._card(lesson, title), *divmod(place, 2))
            grid.setColumnStretch(place % 2, 1)
        return scrolling(holder(column(paragraph(introduction), grid, STRETCH, spacing=10, margin=8)))

    def _card(self, lesson: Lesson, title: str) -> QFrame:
        start = self.starts[lesson] = button(tr("Begin"), partial(self._choose, lesson), "primary")
        start.setAutoDefault(True)
        start.setAccessibleName(f"{start.text()}: {title}")
        facts = [tr("{count} steps", count=len(lesson.steps))]
        if lesson.wanted_files:
            facts.append(tr("some need an official data file"))
        texts = (paragraph(title, "heading"), paragraph(lesson.summary), paragraph(lesson.source, "muted"))
        return card(column(*texts, STRETCH, row(label(" · ".join(facts), "muted"), STRETCH, start), spacing=4))

    def _leave_to_write(self) -> None:
        self.accept()
        self._write()

    def _choose(self, lesson: Lesson) -> None:
        self.accept()
        self._start(lesson)
