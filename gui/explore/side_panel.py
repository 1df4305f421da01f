"""The left side of Explore and Analyse: the model, its diagram, its preset with a note, and the scenario's controls."""

from PySide6.QtCore import QSize
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from core.i18n import tr
from core.model.scenario import Scenario
from gui.captions import is_modified
from gui.diagram.strip import DiagramStrip
from gui.explore.model_chooser import ModelChooser
from gui.explore.scenario_form import ScenarioForm
from gui.scale import scaled
from gui.state.session import Session
from gui.theme import Theme
from gui.widgets.basic import (
    SIDE_WIDTH,
    STRETCH,
    button,
    clear,
    column,
    flat_button,
    label,
    row,
    side_scroller,
    tooltip,
)

_BRIEF_NOTE = 125  # characters: about three lines
_DIAGRAM_SHARE = 0.22  # of the panel's height, at most


class SidePanel(QWidget):
    def __init__(self, session: Session, theme: Theme, with_diagram: bool = True) -> None:
        super().__init__()
        self._session, self._state = session, session.state
        self._subject: object = None
        self._note, self._expanded = "", False
        self.form: ScenarioForm

        self.chooser = ModelChooser(session, theme)
        self.note = label(role="muted", wrap=True)
        self.more = flat_button("", self._toggle_note)
        self.undo = button(tr("Undo"), self._state.history.undo)
        self.redo = button(tr("Redo"), self._state.history.redo)
        self.reset = button(tr("Reset"), self._state.reset)
        self.reset.setToolTip(tooltip(tr("Go back to the preset's values")))

        self._slot = column()
        self.area = side_scroller(column(self.note, row(self.more, STRETCH), self._slot, STRETCH, spacing=2))
        self.diagram = DiagramStrip(session, theme) if with_diagram else None
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(6)
        grid.addWidget(self.chooser, 0, 0)
        grid.addWidget(self.area, 2, 0)
        grid.addLayout(row(self.undo, self.redo, self.reset), 3, 0)
        grid.setRowStretch(2, 1)
        if self.diagram:
            grid.addWidget(self.diagram, 1, 0)  # added last, so that Tab reaches the sliders first
        self.setFixedWidth(scaled(SIDE_WIDTH))

        self._state.changed.connect(self._show_if_visible)
        self._state.rejection_changed.connect(self._show_actions)
        self._state.history.indexChanged.connect(self._show_actions)
        session.datasets.changed.connect(self._suggest_start)
        self._show()

    def showEvent(self, event: QShowEvent) -> None:
        self._show()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self.diagram:
            self.diagram.allow(QSize(self.width(), round(_DIAGRAM_SHARE * self.height())))

    def _show_if_visible(self) -> None:
        if self.isVisible():
            self._show()

    def _show(self) -> None:
        scenario = self._state.scenario
        if (scenario.model, scenario.preset) != self._subject:
            self._subject = (scenario.model, scenario.preset)
            self._rebuild(scenario)
        self.form.show_scenario(scenario)
        self._show_actions()

    def _suggest_start(self) -> None:
        self.form.start.show_date(self._state.scenario.start, self._session.start_of(self._state.scenario))

    def _show_actions(self) -> None:
        self.undo.setEnabled(self._state.history.canUndo())
        self.redo.setEnabled(self._state.history.canRedo())
        self.reset.setEnabled(self._state.rejected or is_modified(self._state.scenario))

    def _rebuild(self, scenario: Scenario) -> None:
        model = scenario.model
        chosen = model.presets.get(scenario.preset or "")
        source = (chosen and chosen.source) or model.source
        parts = (str(chosen.note) if chosen else "", tr("Source: {source}", source=source) if source else "")
        self._note = "\n".join(filter(None, parts))
        self._show_note()

        clear(self._slot)
        self.form = ScenarioForm(self._session)
        self._slot.addWidget(self.form)
        self.area.verticalScrollBar().setValue(0)

    def _show_note(self) -> None:
        is_long = len(self._note) > _BRIEF_NOTE
        brief = self._note[:_BRIEF_NOTE].rsplit(" ", 1)[0].split("\n")[0] + " …"
        self.note.setText(brief if is_long and not self._expanded else self._note)
        self.more.setText(tr("Show less") if self._expanded else tr("Read the whole note"))
        self.more.setAccessibleName(self.more.text())
        self.more.setVisible(is_long)

    def _toggle_note(self) -> None:
        self._expanded = not self._expanded
        self._show_note()
