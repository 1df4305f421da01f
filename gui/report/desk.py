"""Where a report's results are obtained: the window's own pages, opened out of sight, and a worker.

Reading the real pages keeps their numbers, figures and warnings the same on paper as on screen.
"""

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from core.errors import ComputationError
from core.i18n import msg
from core.progress import Progress, ignore_progress
from gui.page import Page
from gui.report.steps import Steps
from gui.state.computation import Computation
from gui.state.session import Session
from gui.theme import LIGHT, Theme
from gui.widgets.progress_strip import ProgressStrip

T = TypeVar("T")
W = TypeVar("W", bound=QWidget)

_PAGE_SIZE = (1366, 768)


def await_job(session: Session, job: Callable[[Progress], T], progress: Progress = ignore_progress) -> Steps[T]:
    computation: Computation[T] = session.part(Computation)
    computation.request(object(), job)
    try:
        return (yield from _await_result(computation, progress))
    finally:
        computation.clear()


def _await_result(computation: Computation[T], progress: Progress) -> Steps[T]:
    """Of the last request. Raises its problem."""
    if computation.was_cancelled:
        computation.retry()
    done = [0.0]
    connection = computation.progressed.connect(done.append)
    try:
        while computation.busy:
            progress(done[-1])
            yield True
    finally:
        computation.progressed.disconnect(connection)
    if (result := computation.current) is None:
        raise ComputationError(computation.problem or msg("Cancelled."))
    return result


class Desk:
    def __init__(self, session: Session, topics: Collection[str]) -> None:
        self.session, self.topics = session, topics
        self.progress: Progress = ignore_progress  # of the present step
        self._others = self._running()
        self._stage = QWidget()
        self._stage.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self._stage.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self._stage.setUpdatesEnabled(False)  # or Qt paints it all the same
        self._stage.resize(*_PAGE_SIZE)
        self._stage.show()

    def open(self, make: Callable[[Session, Theme], W]) -> Steps[W]:
        """Returns once all that the page asks for has come.

        It is shown only then. Laying it out and drawing it take twice as long while a worker wants Python's lock.
        """
        yield True
        page = make(self.session, LIGHT)
        page.setParent(self._stage)
        page.resize(*_PAGE_SIZE)
        yield True
        strips = page.findChildren(ProgressStrip)
        for strip in strips:
            if not strip.again.isHidden():  # it was cancelled
                strip.again.click()
        while isinstance(page, Page):
            page.refresh()
            if not self.session.busy:
                break
            yield from self._settle(strips)
        yield True
        page.show()
        yield from self._settle(strips)
        return page

    def _settle(self, strips: list[ProgressStrip]) -> Steps[None]:
        """A result that arrives may ask for the next, so one idle moment is not enough."""
        idle = 0
        while idle < 2:
            idle = 0 if self.session.busy else idle + 1
            if strips:
                self.progress(max(strip.bar.value() / strip.bar.maximum() for strip in strips))
            yield True

    def await_result(self, computation: Computation[T]) -> Steps[T]:
        return _await_result(computation, self.progress)

    def compute(self, job: Callable[[Progress], T]) -> Steps[T]:
        return await_job(self.session, job, self.progress)

    def clear(self) -> None:
        """Closes the pages, whose results have been read."""
        for page in self._stage.findChildren(QWidget, options=Qt.FindChildOption.FindDirectChildrenOnly):
            page.hide()
            page.deleteLater()

    def close(self) -> None:
        """Also drops whatever was started here and still runs."""
        self._stage.hide()
        self._stage.deleteLater()
        for computation in self._running() - self._others:
            computation.clear()

    def _running(self) -> set[Computation[Any]]:
        return {computation for computation in self.session.findChildren(Computation) if computation.busy}
