"""The list of recent projects, in the File menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QMenu

from core.i18n import tr
from gui.settings import Settings
from gui.widgets.basic import literal


class RecentMenu(QMenu):
    """Filled as it opens, since another Brote may have added to the list."""

    def __init__(self, parent: QMenu, settings: Settings, open_project: Callable[[Path], None]) -> None:
        super().__init__(tr("Recent projects"), parent)
        self._settings, self._open = settings, open_project
        self.aboutToShow.connect(self._fill)

    def _fill(self) -> None:
        self.clear()
        paths = self._settings.recent_projects()
        for path in paths:
            self.addAction(literal(f"{path.stem}  ({path.parent})"), partial(self._open, path))
        if paths:
            self.addSeparator()
            self.addAction(tr("Clear this list"), self._settings.forget_projects)
        else:
            self.addAction(tr("None yet")).setEnabled(False)
