"""The list of scenarios, and the interventions of the one that is selected."""

import math
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QIcon, QPixmap
from PySide6.QtWidgets import QFrame, QLineEdit, QListWidget, QListWidgetItem, QMenu, QPushButton, QSizePolicy, QWidget

from core.errors import InputError
from core.i18n import tr
from core.plan.interventions.defaults import kinds_for, usual_intervention, with_parameter
from core.plan.interventions.plans import Intervention, Kind, Plan
from gui.plan.figures import plan_color
from gui.plan.intervention_fields import InterventionFields
from gui.plan.intervention_wording import assumptions, kind_names, overlap_rule
from gui.state.plan.baseline import end_of_data, shown_start
from gui.state.plan.editor import PlanEditor
from gui.state.session import Session
from gui.widgets.basic import STRETCH, button, card, column, flat_button, label, literal, row, set_role, show_text

_ROWS_IN_VIEW = 5


class ScenarioList(QFrame):
    def __init__(self, editor: PlanEditor) -> None:
        super().__init__()
        self._editor = editor
        self._shown: object = None
        self.list = QListWidget()
        self.list.setAccessibleName(tr("Scenarios"))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.add = button(tr("New scenario"), self._add)
        self.copy, self.delete = button(tr("Duplicate"), editor.copy), button(tr("Delete"), editor.delete)
        self.restore = button("", editor.restore)
        self.restore.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.name, self.problem = QLineEdit(maxLength=60), label(role="error", wrap=True)
        self.name.setAccessibleName(tr("Name of the scenario"))
        layout = column(
            *(label(tr("Scenarios"), "heading"), self.list, row(self.add, self.copy, self.delete), self.restore),
            *(row(label(tr("Name")), self.name), self.problem),
            spacing=4,
        )
        layout.setContentsMargins(10, 6, 10, 6)
        self.setLayout(layout)
        self.setProperty("role", "card")
        self.list.currentRowChanged.connect(editor.select)
        self.name.editingFinished.connect(self._rename)

    def show_plans(self) -> None:
        editor, names = self._editor, [plan.name for plan in self._editor.plans]
        if (shown := (names, editor.selected, editor.last_deleted)) == self._shown:
            return
        self._shown = shown
        self.list.blockSignals(True)
        if names != [self.list.item(index).text() for index in range(self.list.count())]:
            self.list.clear()
            for index, name in enumerate(names):
                self.list.addItem(QListWidgetItem(_swatch(plan_color(index)), name))
        self.list.setCurrentRow(editor.selected)
        self.list.blockSignals(False)
        self.list.setFixedHeight(max(self.list.sizeHintForRow(0), 18) * min(max(len(names), 1), _ROWS_IN_VIEW) + 6)
        for widget in (self.copy, self.delete, self.name):
            widget.setEnabled(bool(names))
        self.name.setText(editor.plan.name if editor.plan else "")
        self._show_problem(None)
        self.restore.setVisible(editor.last_deleted is not None)
        if editor.last_deleted:
            self.restore.setText(literal(tr("Bring back “{name}”", name=editor.last_deleted.name)))

    def _add(self) -> None:
        self._editor.add(Plan(tr("Scenario {number}", number=len(self._editor.plans) + 1)))
        self.name.setFocus()
        self.name.selectAll()

    def _rename(self) -> None:
        try:
            self._editor.rename(self.name.text())
        except InputError as error:
            self._show_problem(error)
        else:
            self._show_problem(None)

    def _show_problem(self, error: InputError | None) -> None:
        set_role(self.name, "invalid" if error else "")
        show_text(self.problem, error)


def _swatch(color: str) -> QIcon:
    picture = QPixmap(12, 12)
    picture.fill(QColor(color))
    icon = QIcon(picture)
    icon.addPixmap(picture, QIcon.Mode.Selected)
    return icon


class InterventionList(QWidget):
    def __init__(self, session: Session, editor: PlanEditor) -> None:
        super().__init__()
        self._session, self._editor = session, editor
        self.rows: list[InterventionRow] = []
        self._slot = column()
        self.add = QPushButton(tr("Add an intervention"), autoDefault=False)
        menu = QMenu(self.add)
        self.kinds = {kind: menu.addAction(name, partial(self._add, kind)) for kind, name in kind_names().items()}
        self.add.setMenu(menu)
        self.rules = label(role="muted", wrap=True)
        self.setLayout(column(self._slot, self.add, self.rules))

    def show_interventions(self) -> None:
        baseline, plan = self._session.state.scenario, self._editor.plan
        interventions = plan.interventions if plan else ()
        while len(self.rows) > len(interventions):
            spare = self.rows.pop()
            for field in spare.findChildren(QLineEdit):
                field.setModified(False)  # losing the focus would store what was half typed, and bring the row back
            spare.hide()
            spare.deleteLater()
        while len(self.rows) < len(interventions):
            self.rows.append(InterventionRow(self._session, self._editor, len(self.rows)))
            self._slot.addWidget(self.rows[-1])
        for each, one in zip(self.rows, interventions, strict=True):
            each.show_intervention(one)
        self.add.setEnabled(plan is not None)
        for kind, action in self.kinds.items():
            action.setEnabled(kind in kinds_for(baseline))
        used = {one.kind for each in self._editor.plans for one in each.interventions}
        self.rules.setText("\n\n".join(filter(None, (overlap_rule(), " ".join(assumptions(baseline.model, used))))))

    def _add(self, kind: Kind) -> None:
        """It starts where the data end, or else early in the run."""
        baseline = self._session.state.scenario
        start = end_of_data(self._session) or baseline.days / 10
        self._editor.put(len(self.rows), usual_intervention(kind, baseline, float(math.floor(start))))
        if self.rows:
            self.rows[-1].fields.amount.setFocus(Qt.FocusReason.TabFocusReason)


class InterventionRow(QWidget):
    def __init__(self, session: Session, editor: PlanEditor, index: int) -> None:
        super().__init__()
        self._session, self._editor, self._index = session, editor, index
        self._one: Intervention
        self.title, self.fields = label(role="heading"), InterventionFields(self._put, self._pick)
        self.remove = flat_button("✕", partial(editor.put, index, None), tr("Remove this intervention"))
        # By taking the focus, it has a value that is half typed in another row stored before the rows move up.
        self.remove.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setLayout(column(card(column(row(self.title, STRETCH, self.remove), self.fields, spacing=0))))

    def show_intervention(self, one: Intervention) -> None:
        self._one = one
        self.title.setText(kind_names()[one.kind])
        self.fields.show_intervention(one, self._session.state.scenario, shown_start(self._session))

    def _put(self, one: Intervention) -> None:
        self._editor.put(self._index, one)

    def _pick(self, parameter: str) -> None:
        self._put(with_parameter(self._one, parameter, self._session.state.scenario))
