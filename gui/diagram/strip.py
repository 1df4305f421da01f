"""The diagram in the side panel: it follows the time cursor, and folds away."""

import math

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QSizePolicy

from core.diagram.levels import levels_at
from core.i18n import tr
from gui.diagram.levels import LevelsView
from gui.diagram.painting import qrect
from gui.formatting import moment_text
from gui.scale import zoom
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import column, flat_button, label, row, tooltip

_SETTING, _SHOWN, _FOLDED = "diagram", "shown", "folded"
_MARGIN = 4
_MOST_COMPARTMENTS = 60  # more would be specks


class DiagramStrip(QFrame):
    def __init__(self, session: Session, theme: Theme) -> None:
        super().__init__()
        self._session, self._room = session, QSize()
        self._filled_for: object = None
        self.view = LevelsView(theme)
        self.fold = flat_button("", self._toggle, tr("Show or hide the flow diagram"))
        self.day = label(role="muted")
        self.day.setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.day.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.day.setToolTip(tooltip(tr("Each box fills with its share of the population on the time cursor's day.")))
        self.setProperty("role", "card")
        layout = column(row(self.fold, self.day, grow=1), self.view, spacing=0)
        layout.setContentsMargins(_MARGIN, 0, _MARGIN, 2)
        self.setLayout(layout)
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        session.state.changed.connect(self._follow_model)
        for signal in (session.results.cursor_moved, session.results.staleness_changed):  # the second, with each result
            signal.connect(self.show_levels)

    def allow(self, room: QSize) -> None:
        """The most that it may take, with its heading."""
        self._room = room
        self._arrange()

    def showEvent(self, event: QShowEvent) -> None:
        self._arrange()

    def _is_folded(self) -> bool:
        return self._session.settings.choice(_SETTING, (_SHOWN, _FOLDED), _SHOWN) == _FOLDED

    def _toggle(self) -> None:
        self._session.settings.set(_SETTING, _SHOWN if self._is_folded() else _FOLDED)
        self._arrange()

    def _follow_model(self) -> None:
        if self.isVisible() and self.view.model is not self._session.state.scenario.model:
            self._arrange()

    def _arrange(self) -> None:
        model = self._session.state.scenario.model
        fits = len(model.compartments) <= _MOST_COMPARTMENTS
        is_open = fits and not self._is_folded()
        self.fold.setText(f"{'▾' if is_open else '▸'} {tr('Flow diagram')}")
        self.fold.setEnabled(fits)
        self.day.setText("" if fits else tr("Too large to show here"))
        if self.view.model is not model:
            self.view.show_model(model)
        if is_open:
            bounds = qrect(self.view.shown(model)[0].bounds)
            scale = min(self.view.largest * zoom(), (self._room.width() - 2 * _MARGIN) / bounds.width())
            room = self._room.height() - self.fold.sizeHint().height() - _MARGIN
            self.view.setFixedHeight(max(1, min(math.ceil(scale * bounds.height()), room)))
        self.view.setVisible(is_open)
        self._filled_for = None
        self.show_levels()

    def show_levels(self) -> None:
        """The boxes stay empty rather than show a run that is out of date."""
        if not self.view.isVisible():
            return
        results, levels, caption = self._session.results, {}, ""
        run = results.exploration.trajectory if results.exploration and not results.staleness else None
        if self._filled_for == (run, results.cursor):
            return
        self._filled_for = (run, results.cursor)
        if run and run.scenario.model is self.view.model:
            index = run.nearest(results.cursor)
            caption = tr("Levels on {day}", day=moment_text(float(run.times[index]), None))
            levels = levels_at(run, index)
        self.view.show_levels(levels)
        self.day.setText(caption)
