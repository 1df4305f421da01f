"""What the window asks of a screen, and a workspace made of several."""

from collections.abc import Callable, Iterable, Sequence
from typing import Protocol

from PySide6.QtCore import Signal, SignalInstance
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget

from core.csv_output import Column
from gui.captions import scenario_title
from gui.plots.card import PlotCard
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import STRETCH, column, holder, row

Tables = dict[str, list[Column]]


class History(Protocol):
    def canUndo(self) -> bool: ...
    def canRedo(self) -> bool: ...
    def undo(self) -> None: ...
    def redo(self) -> None: ...


class Page(QWidget):
    history_changed = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.cards: list[PlotCard] = []  # the first is the main plot
        self.history: History = session.state.history  # what Undo acts on while the page is on view

    def tables(self) -> Tables:
        """What Save CSV offers, by title. Only results that match the controls."""
        raise NotImplementedError

    def subject(self) -> str:
        """The stem of an exported file's name."""
        return scenario_title(self.session.state.scenario)

    def is_catching_up(self) -> bool:
        """Whether an export should wait for a result that is on its way."""
        return False

    def refresh(self) -> None:
        """Asks for what the page shows, and shows what there is."""

    def watch(self, *signals: SignalInstance) -> None:
        """Refreshes on each of `signals`, but only while on view: a hidden page must not slow a slider."""
        for signal in signals:
            signal.connect(self._refresh_if_visible)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def _refresh_if_visible(self) -> None:
        if self.isVisible():
            self.refresh()


MakePage = Callable[[Session, Theme], Page]


def page_tabs(name: str, titles: Iterable[str]) -> QTabBar:
    bar = QTabBar(expanding=False, drawBase=False)
    bar.setProperty("role", "pages")
    bar.setAccessibleName(name)
    for title in titles:
        bar.addTab(title)
    return bar


class PagedWorkspace(QWidget):
    """Pages under a row of tabs. Each is built when it is first seen."""

    page_built = Signal(object)

    def __init__(self, session: Session, theme: Theme, title: str, pages: Sequence[tuple[str, MakePage]]) -> None:
        super().__init__()
        self.session, self.theme = session, theme
        self._makers = [make for _, make in pages]
        self._pages: dict[int, Page] = {}
        self._stack = QStackedWidget()
        self.bar = page_tabs(title, (name for name, _ in pages))
        if len(pages) == 1:
            self.bar.hide()
        self.bar.currentChanged.connect(self._turn)
        self._layout = row(holder(column(row(self.bar, STRETCH), self._stack, grow=1)), spacing=8, margin=8, grow=0)
        self.setLayout(self._layout)

    @property
    def page(self) -> Page:
        index = self.bar.currentIndex()
        if index not in self._pages:
            if not self._pages and (panel := self.side_panel()):
                self._layout.insertWidget(0, panel)
            self._pages[index] = self._makers[index](self.session, self.theme)
            self._stack.addWidget(self._pages[index])
            self.page_built.emit(self._pages[index])
        return self._pages[index]

    def side_panel(self) -> QWidget | None:
        """Made once, for all the pages."""
        return None

    def showEvent(self, event: QShowEvent) -> None:
        self._turn()

    def _turn(self) -> None:
        if self.isVisible():
            self._stack.setCurrentWidget(self.page)
